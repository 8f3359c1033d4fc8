package update

import (
	"cmp"
	"math"
	"slices"

	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/store"
)

// arc is an edge seen from the node in its high half.
type arc uint64

func newArc(from, to uint32) arc { return arc(from)<<32 | arc(to) }

func (a arc) from() uint32 { return uint32(a >> 32) }
func (a arc) to() uint32   { return uint32(a) }

// arcsFrom returns a node's part of a sorted list.
func arcsFrom(arcs []arc, node uint32) []arc {
	lo, _ := slices.BinarySearch(arcs, newArc(node, 0))
	hi := lo
	for hi < len(arcs) && arcs[hi].from() == node {
		hi++
	}
	return arcs[lo:hi]
}

// step is a change to an edge, seen from its higher node. That one has the
// shorter list in the old index, or is new.
type step struct {
	arc
	// turn is twice the change's place in the series, plus 1 for a removal.
	turn   int
	weight float64
}

func (s step) removes() bool { return s.turn%2 == 1 }

// take notes a batch's changes, to be settled with the others.
func (u *updater) take(batch *graphfile.Changes) {
	nodeOf := make([]uint32, batch.IDs.Len())
	for i := range nodeOf {
		nodeOf[i] = u.node(batch.IDs.At(uint32(i)))
		if batch.Names != nil && batch.Names[i] != "" {
			u.labels[nodeOf[i]] = batch.Names[i]
		}
	}
	u.steps = slices.Grow(u.steps, len(batch.Rows))
	u.checkWeights(batch)
	for i, row := range batch.Rows {
		a, b, weight := nodeOf[row.U], nodeOf[row.V], math.NaN()
		if batch.RowWeights != nil {
			weight = batch.RowWeights[i]
		}
		switch u.turn += 2; {
		case a == b && !row.Remove:
			u.declared[a] = u.turn
		case a != b && row.Remove:
			u.steps = append(u.steps, step{newArc(max(a, b), min(a, b)), u.turn + 1, weight})
		case a != b:
			u.steps = append(u.steps, step{newArc(max(a, b), min(a, b)), u.turn, weight})
		}
	}
	out := u.out
	out.Sources, out.Warnings = append(out.Sources, batch.Sources...), append(out.Warnings, batch.Warnings...)
	for _, name := range batch.Unread {
		if !slices.Contains(out.Unread, name) {
			out.Unread = append(out.Unread, name)
		}
	}
	out.Loops, out.Repeats, out.SkippedLines = out.Loops+batch.Loops, out.Repeats+batch.Repeats, out.SkippedLines+batch.SkippedLines
	out.Light, out.LeftOut = out.Light+batch.Light, out.LeftOut+batch.LeftOut
}

// settle replays each edge's steps from its state in the old index.
func (u *updater) settle(v *store.View) {
	slices.SortFunc(u.steps, func(a, b step) int {
		if a.arc != b.arc {
			return cmp.Compare(a.arc, b.arc)
		}
		return cmp.Compare(a.turn, b.turn)
	})
	var list []uint32
	for steps, listed := u.steps, absent; len(steps) > 0; {
		edge := steps[0].arc
		a, b := edge.from(), edge.to()
		if a != listed {
			if list, listed = list[:0], a; a < u.known {
				list = v.AppendNeighborsBelow(list, a, a, store.All)
			}
		}
		_, was := slices.BinarySearch(list, b)
		is, own := was, steps
		for ; len(steps) > 0 && steps[0].arc == edge; steps = steps[1:] {
			u.replay(steps[0], is)
			is = !steps[0].removes()
		}
		if is && u.info != nil {
			is = u.settleWeight(v, own[:len(own)-len(steps)], was)
		}
		switch {
		case was && !is:
			u.cut = append(u.cut, edge, newArc(b, a))
			u.degree[a]--
			u.degree[b]--
		case is && !was:
			u.joined = append(u.joined, edge, newArc(b, a))
			u.degree[a]++
			u.degree[b]++
		}
	}
	u.steps = nil
	slices.Sort(u.cut)
	slices.Sort(u.joined)
}

func (u *updater) replay(s step, present bool) {
	switch {
	case s.removes() && present:
		u.counts.EdgesRemoved++
		for _, node := range [...]uint32{s.from(), s.to()} {
			u.lastLoss[node] = max(u.lastLoss[node], s.turn)
		}
	case s.removes():
		u.counts.AlreadyAbsent++
	case present:
		u.counts.AlreadyPresent++
	default:
		u.counts.EdgesAdded++
	}
}
