package server

import (
	"context"

	"github.com/cks-graph/cks/query"
)

// community answers with a page of a community's members.
func (s *Server) community(x *exchange) error {
	if err := x.parseQuery(communityParameters); err != nil {
		return err
	}
	x.request.N, x.request.Method = 1, query.Exact // a page lists no key-members
	plan, err := x.build.engine.Plan(x.request)
	if err != nil {
		return err
	}
	return s.queue(x, plan.Bytes, func(ctx context.Context) error {
		page, err := x.build.engine.Members(ctx, x.request, x.settings.Get("after"), x.limit(communityParameters))
		if err != nil {
			return err
		}
		c := communityPage{Build: x.build.info.BuildID, Result: page.Result, Members: neverNil(page.Members)}
		if c.KeyMembers, c.Scores, c.KeyMemberCount, c.Names = nil, nil, 0, nil; page.More {
			c.Next = page.Members[len(page.Members)-1].ID
		}
		x.status = statusOf(&c.Result)
		return appendJSON(x, c)
	})
}

type communityPage struct {
	Build string `json:"build" help:"If this changes between pages, start again."`
	query.Result
	Members []query.Node `json:"members"`
	Next    string       `json:"next,omitempty" help:"The after of the next page. The last page has none."`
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
	if err := x.parse(nodesParameters); err != nil {
		return err
	}
	found, err := x.build.engine.Suggest(x.settings.Get("prefix"), x.limit(nodesParameters))
	if err != nil {
		return err
	}
	return appendJSON(x, nodeList{neverNil(found)})
}

type nodeList struct {
	Nodes []query.Node `json:"nodes"`
}

// attribute lists the values of one.
func attribute(x *exchange) error {
	if err := x.parse(attributeParameters); err != nil {
		return err
	}
	a, err := x.build.engine.Attribute(x.settings.Get("name"))
	if err != nil {
		return err
	}
	return appendJSON(x, a)
}
