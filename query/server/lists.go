package server

import (
	"context"

	"github.com/cks-graph/cks/query"
)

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
	return s.runCostly(func(ctx context.Context) error {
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
	Scope         query.Scope        `json:"scope,omitempty"`
	ScopeSize     int                `json:"scope_size,omitempty"`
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
		Scope: r.Scope, ScopeSize: r.ScopeSize,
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

// nodes finds nodes by the start of their id or name, or of a word in them.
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
