package server

import (
	"context"
	"net/http"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

// keyMembers answers the URL's query, the body's queries, or the peaks.
func (s *Server) keyMembers(x *exchange) (err error) {
	var body postBody
	if x.http.Method == http.MethodPost {
		if body, err = parseBody(x.input); err != nil {
			return err
		}
	}
	if err := x.parse(searchParameters); err != nil {
		return err
	}
	if body.Within != nil {
		if x.request.Within, err = x.build.engine.NodeSet(context.Background(), body.Within); err != nil {
			return err
		}
	}
	if err := x.output.Fit(&x.request); err != nil {
		return badRequest("%v", err)
	}
	x.setFormat(x.output.Format)
	switch {
	case body.Queries != nil:
		return s.batch(x, body.Queries)
	case x.request.Top > 0:
		return s.admit(x, func(ctx context.Context) error { return s.appendResults(ctx, x, nil) })
	case !x.hasQuery():
		return errNoNode
	case x.output.Format == render.Edges:
		return s.streamEdges(x)
	}
	x.request.Classes = x.output.Format == render.Text
	return s.admit(x, func(ctx context.Context) (err error) {
		if x.result, err = x.build.engine.Search(ctx, x.request); err == nil {
			s.metrics.countResult(&x.result)
			x.status, x.body = statusOf(&x.result), x.output.Append(x.output.AppendHeader(x.body), &x.result)
		}
		x.result = query.Result{} // a slow reader must pin only the body
		return err
	})
}

// admit calls work at once if the engine's plan is a look-up, and otherwise in its turn.
func (s *Server) admit(x *exchange, work func(context.Context) error) error {
	plan, err := x.build.engine.Plan(x.request)
	switch {
	case err != nil:
		return err
	case plan.Costly:
		return s.queue(x, plan.Bytes, work)
	}
	return work(context.Background())
}

// queue calls work when there is a slot and memory for it, within the time limit.
func (s *Server) queue(x *exchange, bytes int, work func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(context.Background(), s.config.Timeout)
	defer cancel()
	x.ticket.client, x.ticket.price = x.http.Context(), bytes
	return s.costly.run(ctx, &x.ticket, func(ctx context.Context) error {
		x.body = x.body[:0]
		return work(ctx)
	})
}

func statusOf(r *query.Result) int {
	if r.Status == query.UnknownNode {
		return http.StatusNotFound
	}
	return http.StatusOK
}

func (x *exchange) setFormat(f render.Format) {
	switch f {
	case render.Text:
		x.setDocumentType("text/plain; charset=utf-8")
	case render.CSV, render.Edges:
		x.setDocumentType("text/csv; charset=utf-8")
	case render.GraphML:
		x.setDocumentType("application/graphml+xml")
	case render.SVG:
		x.setDocumentType("image/svg+xml")
	}
}
