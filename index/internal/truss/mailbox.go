package truss

import (
	"iter"
	"slices"

	"github.com/cks-graph/cks/internal/base/kernel"
)

// mailbox sorts words by the shard of an edge, in one pass. Each shard has a chain of
// pages, so the memory follows the words however unevenly they fall.
type mailbox struct {
	words []uint32
	// ends holds where each shard's latest page ends, or 0. earlier holds the same for the page before each.
	ends, earlier []uint32
}

const pageWords = 128

func newMailbox(shards int) mailbox {
	return mailbox{ends: make([]uint32, shards, shards+len(cacheLine{})/4)}
}

func (m *mailbox) empty() {
	if len(m.words) > 0 {
		clear(m.ends)
		m.words, m.earlier = m.words[:0], m.earlier[:0]
	}
}

// newPage returns the start of a page that follows the one which ends at end.
func (m *mailbox) newPage(end uint32) uint32 {
	start := len(m.words)
	m.words, m.earlier = slices.Grow(m.words, pageWords)[:start+pageWords], append(m.earlier, end)
	return uint32(start)
}

// post adds each edge.
func (m *mailbox) post(edges []uint32) {
	ends, words := m.ends, m.words
	for _, e := range edges {
		end := &ends[kernel.ShardOf(e, len(ends))]
		at := *end
		if at%pageWords == 0 {
			at = m.newPage(at)
			words = m.words
		}
		words[at], *end = e, at+1
	}
}

// postTallies adds an edge and a count for each tally.
func (m *mailbox) postTallies(tallies []kernel.Tally) {
	for _, t := range tallies {
		end := &m.ends[kernel.ShardOf(t.Name, len(m.ends))]
		at := *end
		if at%pageWords == 0 {
			at = m.newPage(at)
		}
		m.words[at], m.words[at+1], *end = t.Name, t.Count, at+2
	}
}

// mail yields a shard's words, a page at a time.
func (m *mailbox) mail(shard int) iter.Seq[[]uint32] {
	return func(yield func([]uint32) bool) {
		for end := m.ends[shard]; end > 0; {
			page := (end - 1) / pageWords
			if !yield(m.words[page*pageWords : end]) {
				return
			}
			end = m.earlier[page]
		}
	}
}
