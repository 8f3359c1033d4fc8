package server

import (
	"context"
	"errors"
	"net/http"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

// keyMembers answers what the URL asks: one query, or the peaks.
func (s *Server) keyMembers(x *exchange) error {
	var p parameters
	if err := p.parse(x.request.URL.RawQuery, searchParameters); err != nil {
		return err
	}
	return s.answer(x, &p)
}

func (s *Server) answer(x *exchange, p *parameters) error {
	x.setFormat(p.output.Format)
	if p.top > 0 {
		return s.peaks(x, p)
	}
	if err := checkGroup(p.request.Nodes); err != nil {
		return err
	}
	x.body = p.output.AppendHeader(x.body)
	p.request.Classes = p.output.Format == render.Text
	var err error
	if p.output.Format == render.Edges {
		err = s.streamEdges(x, p)
	} else {
		err = s.searchOrQueue(x, p)
	}
	x.status = statusOf(&x.result)
	return err
}

// searchOrQueue answers a plain look-up at once, and anything else in a costly slot.
func (s *Server) searchOrQueue(x *exchange, p *parameters) error {
	r := p.request
	falls := r.Method == "" || r.Method == query.Auto
	if (falls || r.Method == query.Exact) && !r.Community && !r.Explain && !r.Subgraph && !p.output.Scope {
		// Only the engine knows whether auto would walk, so ask for exact first.
		r.Method = query.Exact
		if err := s.search(context.Background(), x, r, p.output); !falls || !errors.Is(err, query.ErrNotExact) {
			return err
		}
	}
	return s.runCostly(func(ctx context.Context) error {
		if err := p.findWithin(ctx, x); err != nil {
			return err
		}
		return s.search(ctx, x, p.request, p.output)
	})
}

// findWithin puts the body's listed nodes, if it has any, into the request.
func (p *parameters) findWithin(ctx context.Context, x *exchange) (err error) {
	if p.within != nil {
		p.request.Within, err = x.build.engine.NodeSet(ctx, p.within)
	}
	return err
}

// search adds a query's result to the body.
func (s *Server) search(ctx context.Context, x *exchange, r query.Request, output render.Options) (err error) {
	if x.result, err = x.build.engine.Search(ctx, r); err != nil {
		return err
	}
	s.metrics.countResult(&x.result)
	x.body = output.Append(x.body, &x.result)
	return nil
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
