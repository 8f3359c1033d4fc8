package query

import (
	"context"
	"slices"

	"github.com/cks-graph/cks/query/internal/nodes"
)

// Has reports whether text is some node's id or name.
func (e *Engine) Has(text string) (found bool, err error) {
	err = e.view(func(g *nodes.Graph) error {
		found = len(g.AppendMatches(nil, text)) > 0
		return nil
	})
	return found, err
}

// NodeAt returns the node at a place in id order, from 0 to Info().Nodes-1.
func (e *Engine) NodeAt(order int) (node Node, err error) {
	if order < 0 || order >= e.info.Nodes {
		return Node{}, badRequest("no node at %d: the index has %d", order, e.info.Nodes)
	}
	err = e.view(func(g *nodes.Graph) error {
		node.ID, node.Name = g.Describe(g.NodeAt(uint32(order)))
		return nil
	})
	return node, err
}

// Suggest returns up to limit nodes whose id or name, or any word in them, starts
// with prefix, in any letter case and with or without accents. Those that prefix
// matches in full come first.
// Words are indexed at first need, those of the best connected nodes up to 48 MB.
func (e *Engine) Suggest(prefix string, limit int) (suggested []Node, err error) {
	if limit < 1 {
		return nil, badRequest("limit must be at least 1, not %d", limit)
	}
	err = e.view(func(g *nodes.Graph) error {
		found, err := g.Suggest(context.Background(), prefix, limit)
		suggested = describe(g, found)
		return err
	})
	return suggested, err
}

func describe(g *nodes.Graph, list []uint32) (described []Node) {
	for _, u := range list {
		id, name := g.Describe(u)
		described = append(described, Node{id, name})
	}
	return described
}

// NodeSet is a list of one engine's nodes, for [Request.Within]. It keeps its
// solved subgraph, so that only the first query among its nodes pays for that.
// It is safe for concurrent use.
type NodeSet struct {
	engine  *Engine
	nodes   []uint32 // rising, and never nil
	unknown []string

	shared shared
}

// NodeSet returns the set of the nodes that have the given ids or names. An entry
// that is no node, or is the name of several, is left out: see [NodeSet.Unknown].
func (e *Engine) NodeSet(ctx context.Context, entries []string) (*NodeSet, error) {
	set := &NodeSet{engine: e, nodes: []uint32{}}
	err := e.view(func(g *nodes.Graph) error {
		for i := 0; i < len(entries) && ctx.Err() == nil; i++ {
			before := len(set.nodes)
			if set.nodes = g.AppendMatches(set.nodes, entries[i]); len(set.nodes) != before+1 {
				set.nodes, set.unknown = set.nodes[:before], append(set.unknown, entries[i])
			}
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	slices.Sort(set.nodes)
	set.nodes = slices.Compact(set.nodes)
	return set, nil
}

// Len returns the number of nodes.
func (set *NodeSet) Len() int { return len(set.nodes) }

// Has reports whether the set holds the node that has an id.
func (set *NodeSet) Has(id string) (found bool) {
	if len(set.nodes) > 0 {
		_ = set.engine.view(func(g *nodes.Graph) error { // a damaged or closed index has no nodes
			if u, ok := g.Find(id); ok {
				_, found = slices.BinarySearch(set.nodes, u)
			}
			return nil
		})
	}
	return found
}

// Unknown returns the entries that were left out, in the list's order.
func (set *NodeSet) Unknown() []string { return slices.Clone(set.unknown) }
