package query

import (
	"context"
	"slices"

	"github.com/cks-graph/cks/store"
)

const (
	// maxCandidates is how many nodes an ambiguous name lists.
	maxCandidates = 20
	// maxRespelled is how many unknown nodes of one query get near matches.
	maxRespelled = 5
)

// Has reports whether text is some node's id or name.
func (e *Engine) Has(text string) (found bool, err error) {
	err = e.file().View(func(v *store.View) error {
		found = len(e.appendMatches(nil, v, text)) > 0
		return nil
	})
	return found, err
}

// NodeAt returns the node at a place in id order, from 0 to Info().Nodes-1.
func (e *Engine) NodeAt(order int) (node Node, err error) {
	if order < 0 || order >= int(e.nodes) {
		return Node{}, badRequest("no node at %d: the index has %d", order, e.nodes)
	}
	err = e.file().View(func(v *store.View) error {
		node = describe(v, v.NodeAt(uint32(order)))
		return nil
	})
	return node, err
}

func describe(v *store.View, u uint32) Node { return Node{ID: v.ID(u), Name: v.Name(u)} }

// appendMatches appends the nodes that text stands for: the one with that id,
// or else those with that name, or else those with it in another letter case.
func (e *Engine) appendMatches(dst []uint32, v *store.View, text string) []uint32 {
	if u, ok := v.Find(text); ok {
		return append(dst, u)
	}
	if u, ok := e.added.find(text); ok {
		return append(dst, u)
	}
	if !e.named || text == "" {
		return dst
	}
	namesakes := v.FindName(text, maxCandidates+1) // those of the same case come first
	if same := slices.IndexFunc(namesakes, func(u uint32) bool { return v.Name(u) != text }); same > 0 {
		namesakes = namesakes[:same]
	}
	return append(dst, namesakes...)
}

// resolve turns the request's ids and names into nodes, and reports whether
// each is exactly one.
func (s *search) resolve(ctx context.Context) (known bool, err error) {
	s.result.Query = slices.Clone(s.req.Nodes)
	s.query = make([]uint32, 0, len(s.req.Nodes))
	for i, text := range s.req.Nodes {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		before := len(s.query)
		s.query = s.appendMatches(s.query, s.v, text)
		if matches := s.query[before:]; len(matches) != 1 {
			s.result.Unknown = append(s.result.Unknown, s.unknown(text, matches))
			s.query = s.query[:before]
		} else if s.named {
			s.result.Query[i] = s.id(matches[0])
		}
	}
	s.distinct = s.query
	if len(s.query) > 1 {
		s.distinct = slices.Compact(slices.Sorted(slices.Values(s.query)))
	}
	return len(s.result.Unknown) == 0, nil
}

// unknown describes a query node that is the name of all the candidates, or of none.
func (s *search) unknown(text string, candidates []uint32) Unknown {
	u := Unknown{Node: text, Ambiguous: len(candidates) > 0, More: len(candidates) > maxCandidates}
	if !u.Ambiguous && len(s.result.Unknown) < maxRespelled {
		candidates = s.nearMatches(s.v, text)
	}
	for _, node := range candidates[:min(len(candidates), maxCandidates)] {
		u.Candidates = append(u.Candidates, describe(s.v, node))
	}
	return u
}
