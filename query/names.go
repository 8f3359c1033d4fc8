package query

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/cks-graph/cks/query/internal/spelling"
	"github.com/cks-graph/cks/store"
)

const (
	// maxCandidates is how many nodes an ambiguous name lists.
	maxCandidates = 20
	// maxNearMatches is how many near matches an unknown node gets.
	maxNearMatches = 5
	// maxRespelled is how many unknown nodes of one query get near matches.
	maxRespelled = 5
)

// Has reports whether text is some node's id or name.
func (e *Engine) Has(text string) (found bool, err error) {
	err = e.reader.View(func(v *store.View) error {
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
	err = e.reader.View(func(v *store.View) error {
		node = describe(v, v.NodeAt(uint32(order)))
		return nil
	})
	return node, err
}

// Suggest returns up to limit nodes whose id or name starts with prefix, in any
// letter case. Those that prefix matches in full come first.
func (e *Engine) Suggest(prefix string, limit int) ([]Node, error) {
	if limit < 1 {
		return nil, badRequest("limit must be at least 1, not %d", limit)
	}
	var nodes []Node
	err := e.reader.View(func(v *store.View) error {
		var found []uint32
		if u, ok := v.Find(prefix); ok {
			found = append(found, u)
		}
		seen := map[uint32]bool{}
		for _, u := range slices.Concat(found, v.FindName(prefix, limit), v.IDsWithPrefix(prefix, limit), v.NamesWithPrefix(prefix, limit)) {
			if !seen[u] && len(nodes) < limit {
				seen[u] = true
				nodes = append(nodes, describe(v, u))
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return nodes, nil
}

func describe(v *store.View, u uint32) Node { return Node{ID: v.ID(u), Name: v.Name(u)} }

// appendMatches appends the nodes that text stands for: the one with that id,
// or else those with that name, or else those with it in another letter case.
func (e *Engine) appendMatches(dst []uint32, v *store.View, text string) []uint32 {
	if u, ok := v.Find(text); ok {
		return append(dst, u)
	}
	if u, ok := e.walker.find(text); ok {
		return append(dst, u)
	}
	if !e.named || text == "" {
		return dst
	}
	namesakes := v.FindName(text, maxCandidates) // those of the same case come first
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
	u := Unknown{Node: text, Ambiguous: len(candidates) > 0}
	if !u.Ambiguous && len(s.result.Unknown) < maxRespelled {
		candidates = nearMatches(s.v, text)
	}
	for _, node := range candidates {
		u.Candidates = append(u.Candidates, describe(s.v, node))
	}
	return u
}

func nearMatches(v *store.View, text string) []uint32 {
	// A number that differs in a digit is another node, not a near match. Only
	// another spelling of the same number is, as a spreadsheet leaves it.
	if plain, ok := plainNumber(text); ok {
		if u, ok := v.Find(plain); ok {
			return []uint32{u}
		}
		return nil
	}
	table := func(withPrefix func(string, int) []uint32, textOf func(uint32) string) spelling.Table {
		return func(prefix string, limit int) (entries []spelling.Entry) {
			for _, u := range withPrefix(prefix, limit) {
				entries = append(entries, spelling.Entry{Node: u, Text: textOf(u)})
			}
			return entries
		}
	}
	return spelling.Near(text, maxNearMatches, table(v.NamesWithPrefix, v.Name), table(v.IDsWithPrefix, v.ID))
}

// plainNumber turns " 007" and "+7.0" into "7".
func plainNumber(text string) (plain string, ok bool) {
	whole, fraction, _ := strings.Cut(strings.TrimPrefix(strings.TrimSpace(text), "+"), ".")
	if whole == "" || strings.Trim(whole, "0123456789") != "" || strings.Trim(fraction, "0") != "" {
		return "", false
	}
	return strings.TrimLeft(whole[:len(whole)-1], "0") + whole[len(whole)-1:], true
}

// node describes any node, even one that only the added edges have.
func (s *search) node(u uint32) Node {
	if u >= s.nodes {
		return Node{ID: s.walker.id(u)}
	}
	return describe(s.v, u)
}

// id returns a node's id, and puts its name into the result.
func (s *search) id(u uint32) string {
	node := s.node(u)
	if node.Name != "" {
		if s.result.Names == nil {
			s.result.Names = map[string]string{}
		}
		s.result.Names[node.ID] = node.Name
	}
	return node.ID
}

func (s *search) ids(nodes []uint32) []string {
	ids := make([]string, len(nodes))
	for i, u := range nodes {
		ids[i] = s.id(u)
	}
	return ids
}

// idsAt is ids for nodes that are given by their orders.
func (s *search) idsAt(orders []uint32) []string {
	ids := s.v.IDsAt(orders)
	if !s.named {
		return ids
	}
	// One string for all the names, and a map that never grows, save a third of the time.
	text, ends := make([]byte, 0, 16*len(orders)), make([]int, len(orders)+1)
	for i, order := range orders {
		text = s.v.AppendNameAt(text, order)
		ends[i+1] = len(text)
	}
	if len(text) == 0 {
		return ids
	}
	all, names := string(text), make(map[string]string, len(s.result.Names)+len(ids))
	maps.Copy(names, s.result.Names)
	for i, id := range ids {
		if name := all[ends[i]:ends[i+1]]; name != "" {
			names[id] = name
		}
	}
	s.result.Names = names
	return ids
}
