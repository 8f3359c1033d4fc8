package query

import (
	"slices"
	"strings"
	"sync"

	"github.com/cks-graph/cks/query/internal/spelling"
	"github.com/cks-graph/cks/query/internal/words"
	"github.com/cks-graph/cks/store"
)

// maxNearMatches is how many near matches an unknown node gets.
const maxNearMatches = 5

// Suggest returns up to limit nodes whose id or name, or any word in them, starts
// with prefix, in any letter case. Those that prefix matches in full come first.
// Words are indexed at first need, those of the best connected nodes up to 48 MB.
func (e *Engine) Suggest(prefix string, limit int) ([]Node, error) {
	if limit < 1 {
		return nil, badRequest("limit must be at least 1, not %d", limit)
	}
	var nodes []Node
	err := e.file().View(func(v *store.View) error {
		var found []uint32
		if u, ok := v.Find(prefix); ok {
			found = append(found, u)
		}
		byWord := e.wordsOf(v)
		found = slices.Concat(found, v.FindName(prefix, limit), byWord.Whole(prefix, limit),
			v.IDsWithPrefix(prefix, limit), v.NamesWithPrefix(prefix, limit), byWord.Begun(prefix, limit))
		for _, u := range firstDistinct(found, limit) {
			nodes = append(nodes, describe(v, u))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return nodes, nil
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

// wordIndex holds the words of an engine's names and ids, once they are needed.
type wordIndex struct {
	mu    sync.Mutex
	index *words.Index
}

func (e *Engine) wordsOf(v *store.View) *words.Index {
	e.words.mu.Lock()
	defer e.words.mu.Unlock() // damage unwinds through here
	if e.words.index == nil {
		e.words.index = words.New(func(yield func(uint32, []byte) bool) {
			var text []byte
			for u := uint32(0); u < e.nodes && (e.named || !e.numeric); u++ {
				if text = v.AppendNameAt(text[:0], v.Order(u)); !e.numeric {
					text = v.AppendIDAt(append(text, ' '), v.Order(u))
				}
				if !yield(u, text) {
					return
				}
			}
		})
	}
	return e.words.index
}

func (e *Engine) nearMatches(v *store.View, text string) []uint32 {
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
	near := spelling.Near(text, maxNearMatches, table(v.NamesWithPrefix, v.Name), table(v.IDsWithPrefix, v.ID))
	byWord := e.wordsOf(v)
	return firstDistinct(slices.Concat(byWord.Whole(text, maxNearMatches), near, byWord.Begun(text, maxNearMatches)), maxNearMatches)
}

// plainNumber turns " 007" and "+7.0" into "7".
func plainNumber(text string) (plain string, ok bool) {
	whole, fraction, _ := strings.Cut(strings.TrimPrefix(strings.TrimSpace(text), "+"), ".")
	if whole == "" || strings.Trim(whole, "0123456789") != "" || strings.Trim(fraction, "0") != "" {
		return "", false
	}
	return strings.TrimLeft(whole[:len(whole)-1], "0") + whole[len(whole)-1:], true
}
