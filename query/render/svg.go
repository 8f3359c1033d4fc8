package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/internal/picture"
)

const (
	usuallyDrawn = 200 // nodes
	labelColumns = 22
)

// appendSVG appends a picture of r: a heading, its subgraph and a legend.
func appendSVG(b []byte, r *query.Result) []byte {
	p := picture.Picture{Title: title(r), Summary: headline(r), Caveats: caveats(r), Details: explained(r), Weighs: "weight", Evenness: 0.4}
	if r.Subgraph == nil {
		return p.Append(b)
	}
	g := firstNodes(r.Subgraph, picture.MostDots)
	for _, n := range g.Nodes {
		kind := kindOf(r, n)
		p.Dots = append(p.Dots, picture.Dot{
			ID: n.ID, Look: kind.Look, Leads: n.KeyMember || n.Role == query.RoleQuery || n.Role == query.RolePath,
			Label: []string{picture.Shorten(Printable(displayName(n.Node)), labelColumns)},
			Hint:  label(n.ID, n.Name) + ": " + kind.Text + described(r, n.ID),
		})
		if kind.Radius = min(kind.Radius, 7); g.Color != nil {
			kind.Fill = picture.Grey
		}
		p.Legend = withKey(p.Legend, kind)
	}
	for _, e := range g.Edges {
		line := picture.Line{A: e.Source, B: e.Target, Weight: *cmp.Or(e.Weight, new(math.NaN()))}
		if key, ok := lineKeys[e.Role]; ok {
			line.Stroke, p.Legend = key.Stroke, withKey(p.Legend, key)
		}
		p.Lines = append(p.Lines, line)
	}
	if g.Color != nil {
		var values []string
		for _, n := range g.Nodes {
			values = append(values, r.Attributes[n.ID][g.Color.Name].Text)
		}
		colors := newPalette(g.Color, values, "none")
		for i, value := range values {
			p.Dots[i].Fill = colors.colors[value]
		}
		p.Colors = colors.legend
	}
	p.Foot = extent(r, g)
	return p.Append(b)
}

func title(r *query.Result) string {
	switch {
	case isCluster(r):
		return fmt.Sprint("Key-members of cluster ", r.Cluster)
	case len(r.Query) == 0:
		return "A peak"
	}
	return "Key-members for " + strings.Join(labels(r, r.Query), ", ")
}

// firstNodes returns the part of g that its first n nodes make.
func firstNodes(g *query.Subgraph, n int) *query.Subgraph {
	if len(g.Nodes) <= n {
		return g
	}
	part := *g
	part.Nodes, part.Truncated = g.Nodes[:n], true
	part.PathsCut = g.PathsCut || slices.ContainsFunc(g.Edges, func(e query.SubgraphEdge) bool { return e.Role == query.RolePath && e.Target >= n })
	part.Edges = slices.DeleteFunc(slices.Clone(g.Edges), func(e query.SubgraphEdge) bool { return e.Target >= n })
	return &part
}

var lineKeys = map[query.Role]picture.Key{
	query.RoleKeyMember: {Text: "edge between key-members", Stroke: picture.Strong},
	query.RolePath:      {Text: "shortest path to them", Stroke: picture.Path},
}

// kindOf returns how a node is drawn, unless an attribute gives its fill, and what that means.
func kindOf(r *query.Result, n query.SubgraphNode) picture.Key {
	key := func(text string, radius float64, fill, rim, ring string) picture.Key {
		return picture.Key{Text: text, Look: picture.Look{Radius: radius, Fill: fill, Rim: rim, Ring: ring}}
	}
	switch {
	case n.Role == query.RoleQuery && n.KeyMember:
		return key("searched for, and a key-member", 9, picture.Blue, picture.Ink, picture.Orange)
	case n.Role == query.RoleQuery:
		return key("searched for", 7, picture.Grey, "", picture.Orange)
	case n.KeyMember:
		return key("key-member", 9, picture.Blue, picture.Ink, "")
	case n.Role == query.RolePath:
		return key("on the path", 6.5, picture.Grey, picture.Orange, "")
	case r.Method.Walks():
		return key("other node", 5, picture.Grey, "", "")
	case n.Role == query.RoleCommunity:
		return key("in the community", 6.5, "#7f9bdc", "", "")
	}
	return key("rest of the "+scopeName(r), 5, picture.Grey, "", "")
}

func withKey(legend []picture.Key, key picture.Key) []picture.Key {
	if slices.Contains(legend, key) {
		return legend
	}
	return append(legend, key)
}
