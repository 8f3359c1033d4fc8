package clusters

import (
	"cmp"
	"slices"
	"sync"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/internal/base/strength"
)

// joinShare is how much of the attachment of a part's median member it takes to join it.
const joinShare = 0.3

// A sum of ties holds their number from this bit on, and their strength below it.
const countBit = 40

func strengthIn(total int64) float32 { return float32(total & (1<<countBit - 1)) }

// sumTies sums a node's ties by their far ends' labels, and returns the strength of all.
func (f *finder) sumTies(s *sums, u uint32, label []uint32) float32 {
	neighbors := f.Graph.Neighbors(u)
	if s.reset(len(neighbors)); f.Strengths == nil {
		return strengthIn(addAll[uint8](s, neighbors, nil, label, 1<<countBit+strength.Usual))
	}
	return strengthIn(addAll(s, neighbors, f.Strengths[f.Graph.Offsets[u]:][:len(neighbors)], label, 1<<countBit))
}

// heaviest returns the first key whose ties are the strongest.
func (s *sums) heaviest() uint32 {
	return slices.MaxFunc(s.list, func(a, b sum) int { return cmp.Compare(strengthIn(a.total), strengthIn(b.total)) }).key
}

// strengthAt returns that of an entry's edge.
func (f *finder) strengthAt(entry uint32) int64 {
	if f.Strengths == nil {
		return strength.Usual
	}
	return int64(f.Strengths[entry])
}

// attachment is the strength of a node's ties to a part, times their share of all its ties.
// It is low both for one who only passes by, and for a hub who knows everyone.
func attachment(ties, all float32) float32 { return ties * ties / all }

// join is a node's membership of a cluster other than that of its part.
type join struct {
	node, part uint32
	attachment float32
}

// widen returns the nodes that join each part. Such a node has two ties there, unless
// the part is one node, and an attachment that reaches its bar.
func (f *finder) widen(parts groups) ([]join, error) {
	bars, err := f.bars(parts)
	if err != nil {
		return nil, err
	}
	defer memory.Release(bars)
	var all []join
	var mu sync.Mutex
	most := f.Room/joinBytes + int64(f.linked/8) // this step leaves some of nodeBytes free
	err = f.eachNode(func(s *sums, u uint32) {
		total := f.sumTies(s, u, parts.label)
		for _, e := range s.list {
			if e.key == parts.label[u] || e.total>>countBit < 2 && len(parts.of(int(e.key))) > 1 {
				continue
			}
			if a := attachment(strengthIn(e.total), total); a >= bars[e.key] {
				if mu.Lock(); int64(len(all)) <= most {
					all = append(all, join{u, e.key, a})
				}
				mu.Unlock()
			}
		}
	})
	if int64(len(all)) > most {
		return nil, cmp.Or(err, ErrNoRoom)
	}
	return f.admit(parts, all), err
}

// bars returns the attachment that it takes to join each part.
func (f *finder) bars(parts groups) ([]float32, error) {
	g, own, bars := f.Graph, memory.Make[float32](f.linked), memory.Make[float32](parts.len())
	defer memory.Release(own)
	err := f.eachNode(func(_ *sums, u uint32) {
		var inside, all int64
		for entry := g.Offsets[u]; entry < g.Offsets[u+1]; entry++ {
			tie := f.strengthAt(entry)
			if all += tie; parts.label[g.Targets[entry]] != parts.label[u] {
				tie = 0
			}
			inside += tie
		}
		own[u] = attachment(float32(inside), float32(all))
	})
	f.each(parts.len(), 4*f.linked, func(_ *sums, lo, hi int) {
		attachments := make([]float32, 0, 256)
		for part := lo; part < hi; part++ {
			attachments = attachments[:0]
			for _, u := range parts.of(part) {
				attachments = append(attachments, own[u])
			}
			slices.Sort(attachments)
			bars[part] = joinShare * attachments[len(attachments)/2]
		}
	})
	return bars, err
}

// admit keeps the best attached of each part's joins, as long as they no more than
// double it. So a node is in at most two clusters on average.
func (f *finder) admit(parts groups, joins []join) []join {
	slices.SortFunc(joins, func(a, b join) int {
		if a.part != b.part {
			return cmp.Compare(a.part, b.part)
		}
		return cmp.Or(cmp.Compare(b.attachment, a.attachment), cmp.Compare(a.node, b.node))
	})
	part, nodes, edges := -1, 0, 0
	return slices.DeleteFunc(joins, func(j join) bool {
		if int(j.part) != part {
			part, nodes, edges = int(j.part), 0, 0
		}
		nodes, edges = nodes+1, edges+int(f.Graph.Uppers(j.node))
		return nodes > len(parts.of(part)) || edges > partEdges
	})
}
