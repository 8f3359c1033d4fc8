package server

import (
	"context"
	"errors"
	"net/http"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

// keyMembers answers one query.
func (s *Server) keyMembers(x *exchange) error {
	var p parameters
	if err := p.parse(x.request.URL.RawQuery, searchParameters); err != nil {
		return err
	}
	if err := checkGroup(p.request.Nodes); err != nil {
		return err
	}
	x.setFormat(p.output.Format)
	x.body = p.output.AppendHeader(x.body)
	err := s.searchOrQueue(x, &p)
	x.status = statusOf(&x.result)
	return err
}

// searchOrQueue answers a plain look-up at once, and anything else in a costly slot.
func (s *Server) searchOrQueue(x *exchange, p *parameters) error {
	r := p.request
	falls := r.Method == "" || r.Method == query.Auto
	if (falls || r.Method == query.Exact) && !r.Community && !r.Explain && !r.Subgraph {
		// Only the engine knows whether auto would walk, so ask for exact first.
		r.Method = query.Exact
		if err := s.search(x.request.Context(), x, r, p.output); !falls || !errors.Is(err, query.ErrNotExact) {
			return err
		}
	}
	return s.runCostly(x.request.Context(), func(ctx context.Context) error {
		return s.search(ctx, x, p.request, p.output)
	})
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
	case render.CSV:
		x.setDocumentType("text/csv; charset=utf-8")
	case render.GraphML:
		x.setDocumentType("application/graphml+xml")
	case render.SVG:
		x.setDocumentType("image/svg+xml")
	}
}

// community answers with a page of a community's members.
func (s *Server) community(x *exchange) error {
	var p parameters
	if err := p.parse(x.request.URL.RawQuery, communityParameters); err != nil {
		return err
	}
	limit, err := p.parseLimit(defaultPageSize, maxPageSize)
	if err != nil {
		return err
	}
	if err := checkGroup(p.request.Nodes); err != nil {
		return err
	}
	return s.runCostly(x.request.Context(), func(ctx context.Context) error {
		page, err := x.build.engine.Members(ctx, p.request, p.after, limit)
		if err != nil {
			return err
		}
		x.status = statusOf(&page.Result)
		return appendJSON(x, newCommunityPage(x.build, &page))
	})
}

type communityPage struct {
	Build         string             `json:"build"`
	Query         []string           `json:"query"`
	Status        query.Status       `json:"status"`
	Connectivity  query.Connectivity `json:"connectivity"`
	K             int                `json:"k,omitempty"`
	CommunitySize int                `json:"community_size,omitempty"`
	AsOfBuild     bool               `json:"as_of_build,omitempty"`
	Note          string             `json:"note,omitempty"`
	Unknown       []query.Unknown    `json:"unknown,omitempty"`
	Members       []query.Node       `json:"members"`
	Next          string             `json:"next,omitempty"`
}

func newCommunityPage(b *build, page *query.Page) communityPage {
	r := &page.Result
	c := communityPage{
		Build: b.info.BuildID, Query: r.Query, Status: r.Status, Connectivity: r.Connectivity,
		K: r.K, CommunitySize: r.CommunitySize, AsOfBuild: r.AsOfBuild, Note: r.Note, Unknown: r.Unknown,
		Members: neverNil(page.Members),
	}
	if page.More {
		c.Next = page.Members[len(page.Members)-1].ID
	}
	return c
}

// neverNil makes an empty list [] in JSON, not null.
func neverNil(nodes []query.Node) []query.Node {
	if nodes == nil {
		return []query.Node{}
	}
	return nodes
}

// nodes finds nodes by the start of their id or name.
func nodes(x *exchange) error {
	var p parameters
	if err := p.parse(x.request.URL.RawQuery, nodesParameters); err != nil {
		return err
	}
	limit, err := p.parseLimit(defaultSuggestions, maxSuggestions)
	if err != nil {
		return err
	}
	found, err := x.build.engine.Suggest(p.prefix, limit)
	if err != nil {
		return err
	}
	return appendJSON(x, struct {
		Nodes []query.Node `json:"nodes"`
	}{neverNil(found)})
}
