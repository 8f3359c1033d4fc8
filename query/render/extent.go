package render

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cks-graph/cks/query"
)

func scopeName(r *query.Result) string {
	switch r.Scope {
	case "":
		return "graph"
	case query.Ego:
		return "neighbourhood"
	case query.Listed:
		return "list"
	}
	return string(r.Scope)
}

// extent says how much of r a subgraph holds.
func extent(r *query.Result, g *query.Subgraph) string {
	var queries, keyMembers, members int
	for _, n := range g.Nodes {
		if n.Role == query.RoleQuery {
			queries++
		}
		if n.KeyMember {
			keyMembers++
		}
		if n.Role != query.RoleOther {
			members++
		}
	}
	var lacks []string
	part := func(held, all int, things string) {
		if held < all {
			lacks = append(lacks, fmt.Sprintf("%s of the %s %s", grouped(held), grouped(all), things))
		}
	}
	part(queries, len(slices.Compact(slices.Sorted(slices.Values(r.Query)))), "nodes searched for")
	part(keyMembers, keyCount(r), "key-members")
	if r.CommunitySize > keyCount(r) {
		part(members, r.CommunitySize, "nodes of the community")
	}
	if g.PathsCut {
		lacks = append(lacks, "only a part of the path")
	}
	size, text := count(len(g.Nodes), "node"), ""
	switch {
	case !g.Truncated && g.OfScope && (r.Scope != "" || r.Filter == ""):
		text = fmt.Sprintf("The whole %s: %s", scopeName(r), size)
	case !g.Truncated && !g.OfScope && !r.Method.Walks():
		text = "The whole community: " + size
	case g.OfScope && r.Scope != "":
		text = fmt.Sprintf("A sample of %s of the %s's %s", size, scopeName(r), grouped(r.ScopeSize))
	default:
		text = "A sample of " + size
	}
	if text += ", with every edge among them."; lacks != nil {
		text += " It has " + strings.Join(lacks, ", and ") + "."
	}
	return text
}
