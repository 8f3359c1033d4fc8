package nodes

import (
	"context"
	"slices"
	"strings"

	"github.com/cks-graph/cks/query/internal/spelling"
	"github.com/cks-graph/cks/query/internal/words"
)

const (
	// MaxNamesakes is how many nodes of one name are listed.
	MaxNamesakes = 20
	// maxNear is how many near matches an unknown node gets.
	maxNear = 5
)

// Find returns the node that has exactly the given id.
func (g *Graph) Find(id string) (u uint32, ok bool) {
	if u, ok = g.View.Find(id); !ok {
		u, ok = g.newNodes[id]
	}
	return u, ok
}

// AppendMatches appends the nodes that text stands for: the one with that id, or
// else those with that name, or else those with it in another letter case. Of
// namesakes it appends one more than MaxNamesakes at most.
func (g *Graph) AppendMatches(dst []uint32, text string) []uint32 {
	if u, ok := g.Find(text); ok {
		return append(dst, u)
	}
	if !g.named || text == "" {
		return dst
	}
	namesakes := g.View.FindName(text, MaxNamesakes+1) // those of the same case come first
	if same := slices.IndexFunc(namesakes, func(u uint32) bool { return g.View.Name(u) != text }); same > 0 {
		namesakes = namesakes[:same]
	}
	return append(dst, namesakes...)
}

// Suggest returns up to limit nodes whose id or name, or a word in them, starts with prefix.
func (g *Graph) Suggest(ctx context.Context, prefix string, limit int) (found []uint32, err error) {
	byWord, err := g.byWord(ctx)
	if err != nil {
		return nil, err
	}
	v := g.View
	if u, ok := v.Find(prefix); ok {
		found = append(found, u)
	}
	return firstDistinct(slices.Concat(found, v.FindName(prefix, limit), byWord.Whole(prefix, limit),
		v.IDsWithPrefix(prefix, limit), v.NamesWithPrefix(prefix, limit), byWord.Begun(prefix, limit)), limit), nil
}

func firstDistinct(nodes []uint32, limit int) []uint32 {
	seen := map[uint32]bool{}
	return slices.DeleteFunc(nodes, func(u uint32) bool {
		drop := seen[u] || len(seen) == limit
		if !drop {
			seen[u] = true
		}
		return drop
	})
}

// byWord returns the words of the names and ids, which it indexes at first need.
func (g *Graph) byWord(ctx context.Context) (*words.Index, error) {
	return g.words.Get(ctx, func() (*words.Index, error) {
		return words.New(func(yield func(uint32, []byte) bool) {
			var text []byte
			for u := uint32(0); u < g.stored && (g.named || !g.numeric) && ctx.Err() == nil; u++ {
				if text = g.View.AppendNameAt(text[:0], g.Order(u)); !g.numeric {
					text = g.View.AppendIDAt(append(text, ' '), g.Order(u))
				}
				if !yield(u, text) {
					return
				}
			}
		}), ctx.Err()
	})
}

// Near returns a few nodes that text, which is none, may have been meant for.
func (g *Graph) Near(ctx context.Context, text string) ([]uint32, error) {
	v := g.View
	// A number that differs in a digit is another node, not a near match. Only
	// another spelling of the same number is, as a spreadsheet leaves it.
	if plain, ok := plainNumber(text); ok {
		if u, ok := v.Find(plain); ok {
			return []uint32{u}, nil
		}
		return nil, nil
	}
	table := func(withPrefix func(string, int) []uint32, textOf func(uint32) string) spelling.Table {
		return func(prefix string, limit int) (entries []spelling.Entry) {
			for _, u := range withPrefix(prefix, limit) {
				entries = append(entries, spelling.Entry{Node: u, Text: textOf(u)})
			}
			return entries
		}
	}
	near := spelling.Near(text, maxNear, table(v.NamesWithPrefix, v.Name), table(v.IDsWithPrefix, v.ID))
	byWord, err := g.byWord(ctx)
	if err != nil {
		return nil, err
	}
	found := slices.Concat(byWord.Whole(text, maxNear), near, byWord.Begun(text, maxNear))
	if len(found) == 0 {
		found = byWord.Near(text, maxNear)
	}
	return firstDistinct(found, maxNear), nil
}

// plainNumber turns " 007" and "+7.0" into "7".
func plainNumber(text string) (plain string, ok bool) {
	whole, fraction, _ := strings.Cut(strings.TrimPrefix(strings.TrimSpace(text), "+"), ".")
	if whole == "" || strings.Trim(whole, "0123456789") != "" || strings.Trim(fraction, "0") != "" {
		return "", false
	}
	return strings.TrimLeft(whole[:len(whole)-1], "0") + whole[len(whole)-1:], true
}
