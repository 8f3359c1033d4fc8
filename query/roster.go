package query

import (
	"cmp"
	"context"
	"slices"

	"github.com/cks-graph/cks/query/internal/words"
)

// Member is a row of a [Engine.Roster].
type Member struct {
	Node
	// Role is RoleKeyMember, RoleCommunity, or RoleOther for the rest of the scope.
	Role Role `json:"role"`
	// Rank, from 1, and Score are a key-member's, as in a ranked [Result].
	Rank       int              `json:"rank,omitempty"`
	Score      *float64         `json:"score,omitempty"`
	Attributes map[string]Value `json:"attributes,omitempty"`
}

// Rows chooses from a [Engine.Roster]. The zero value takes all.
type Rows struct {
	// Matching keeps the nodes whose id or name holds each of its words, in any
	// letter case and with or without accents.
	Matching string
	// Offset leaves out the first of those, and Limit, unless it is 0, bounds the rest.
	Offset, Limit int
}

// Roster answers req, and calls visit for the key-members by rank, then for the rest
// of the community in id order, and then for the rest of any scope. After a walk there
// are only the nodes that it lists. It returns how many nodes match, whatever the
// offset and the limit. An error from visit ends it, and is returned.
func (e *Engine) Roster(ctx context.Context, req Request, rows Rows, visit func(Member) error) (result Result, matching int, err error) {
	if visit == nil || req.Top != 0 || rows.Offset < 0 || rows.Limit < 0 {
		return Result{}, 0, badRequest("a roster needs one query, a function to visit it, and an offset and a limit that are not negative")
	}
	err = e.answer(ctx, req, func(s *search) error {
		if result = s.result; result.Status != OK {
			return nil
		}
		keyMembers, scores, err := s.ranked(ctx)
		if err != nil {
			return err
		}
		rest, inCommunity, err := s.beyond(ctx, keyMembers)
		matches := s.matcher(rows.Matching)
		for i, order := range s.graph.InWhole(slices.Concat(keyMembers, rest)) {
			if i%1024 == 0 && err == nil {
				err = ctx.Err()
			}
			if err != nil {
				break
			} else if !matches(order) {
				continue
			}
			if matching++; matching <= rows.Offset || rows.Limit > 0 && matching-rows.Offset > rows.Limit {
				continue
			}
			u := s.whole.NodeAt(order)
			m := Member{Role: RoleOther, Attributes: s.attributesOf(u)}
			m.ID, m.Name = s.whole.Describe(u)
			if i < len(keyMembers) {
				m.Rank, m.Score = i+1, &scores[i]
			}
			if i < cmp.Or(result.KeyMemberCount, len(keyMembers)) {
				m.Role = RoleKeyMember
			} else if i < len(keyMembers)+inCommunity && !s.method.Walks() {
				m.Role = RoleCommunity
			}
			err = visit(m)
		}
		return err
	})
	if err != nil {
		return Result{}, 0, err
	}
	return result, matching, nil
}

// beyond returns the orders of the community's other nodes, of which it gives the
// number, and then those of the rest of the scope.
func (s *search) beyond(ctx context.Context, keyMembers []uint32) (rest []uint32, inCommunity int, err error) {
	members, err := s.community.Members(ctx)
	less := func(all, rising []uint32) []uint32 {
		return slices.DeleteFunc(all, func(order uint32) bool { _, found := slices.BinarySearch(rising, order); return found })
	}
	var outside []uint32
	for order := 0; s.result.Scope != "" && order < s.graph.Nodes(); order++ {
		outside = append(outside, uint32(order))
	}
	outside = less(outside, members)
	rest = less(members, slices.Sorted(slices.Values(keyMembers)))
	return append(rest, outside...), len(rest), err
}

// matcher returns a test of whether the id or the name of one of the whole graph's orders holds a text.
func (s *search) matcher(text string) func(order uint32) bool {
	if text == "" {
		return func(uint32) bool { return true }
	}
	holds := words.Matcher(text)
	var label []byte
	return func(order uint32) bool {
		label = s.whole.AppendText(label[:0], order)
		return holds(label)
	}
}
