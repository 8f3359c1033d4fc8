package link

import (
	"math"
	"slices"

	"github.com/cks-graph/cks/internal/base/kernel"
	"github.com/cks-graph/cks/query/walk/internal/source"
	"github.com/cks-graph/cks/query/walk/internal/work"
)

const (
	// longestList is how much of a node's list is read.
	longestList = 1 << 18
	// maxEntries ends a search, and so bounds its memory.
	maxEntries = 1 << 22
)

// Lists holds, for the nodes that a search has come to, the edges whose bounds
// reach a level k. The k-truss is among them.
type Lists struct {
	*source.Reader
	k int
	// Doubtful is set once an edge that may be in the truss has been left out.
	Doubtful bool

	seen  work.NodeSet
	nodes []node // of each of seen
	// The lists that were read lie end to end: an entry is a neighbour and a grade.
	neighbors []uint32
	grades    []grade
	// Of each list, in that order:
	starts, owners []uint32

	inFirst, inSecond []uint32 // the results of common
	apexes            []uint64
}

type node struct {
	list     kernel.Span
	degree   uint32
	bound    uint16
	read     bool
	excluded bool
}

// Reset empties the lists, and readies them for level k of r's graph.
func (l *Lists) Reset(r *source.Reader, k int) {
	l.Reader, l.k, l.Doubtful = r, k, false
	l.seen.Reset(r.G.Nodes())
	l.nodes, l.neighbors, l.grades, l.starts, l.owners = l.nodes[:0], l.neighbors[:0], l.grades[:0], l.starts[:0], l.owners[:0]
}

func (l *Lists) full() bool { return len(l.neighbors) > maxEntries }

// number returns u's place in l.nodes.
func (l *Lists) number(u uint32) uint32 {
	if at := l.seen.Find(u); at >= 0 {
		return uint32(at)
	}
	return l.enter(u)
}

func (l *Lists) enter(u uint32) uint32 {
	n := node{bound: uint16(min(l.G.TightBound(u), math.MaxUint16))}
	if int(n.bound) >= l.k && l.k > 3 {
		n.degree = uint32(l.G.Degree(u))
	}
	l.nodes = append(l.nodes, n)
	l.Spent += 12 * work.PerEntry
	return uint32(l.seen.Add(u))
}

// read returns u's neighbours and supports, as far as they are read at all.
func (l *Lists) read(u uint32) (neighbors, supports []uint32) {
	neighbors, supports = l.Prefix(u, longestList)
	l.Doubtful = l.Doubtful || len(neighbors) == longestList
	return neighbors, supports
}

// list returns u's entries, which it reads the first time.
func (l *Lists) list(u uint32) kernel.Span {
	at := l.number(u)
	if l.nodes[at].read {
		return l.nodes[at].list
	}
	start, own := uint32(len(l.neighbors)), int(l.nodes[at].bound)
	neighbors, supports := l.read(u)
	for i, v := range neighbors {
		if bound := min(int(supports[i])+2, own); bound >= l.k {
			other := l.number(v)
			if bound = min(bound, int(l.nodes[other].bound)); bound >= l.k {
				g := estimate(l.k, bound, min(l.nodes[at].degree, l.nodes[other].degree))
				l.neighbors, l.grades = append(l.neighbors, v), append(l.grades, g)
			}
		}
	}
	list := kernel.Span{Start: start, End: uint32(len(l.neighbors))}
	l.Spend(3 * work.PerEntry * list.Len())
	if list.Len() > 0 {
		l.starts, l.owners = append(l.starts, start), append(l.owners, u)
	}
	l.nodes[at].list, l.nodes[at].read = list, true
	return list
}

// ends returns the node whose list holds an entry, and the neighbour.
func (l *Lists) ends(entry uint32) (u, v uint32) {
	i, first := slices.BinarySearch(l.starts, entry)
	if !first {
		i--
	}
	return l.owners[i], l.neighbors[entry]
}

// find returns the entry for v in u's list, if that has been read and has one.
func (l *Lists) find(u, v uint32) (entry uint32, found bool) {
	at := l.seen.Find(u)
	if at < 0 {
		return 0, false
	}
	list := l.nodes[at].list
	i, found := slices.BinarySearch(l.neighbors[list.Start:list.End], v)
	l.Spent += 8 * work.PerEntry
	return list.Start + uint32(i), found
}

// entry is find, but reads the list if need be.
func (l *Lists) entry(u, v uint32) (entry uint32, found bool) {
	l.list(u)
	return l.find(u, v)
}

// setGrade grades an edge anew, in the lists that have been read.
func (l *Lists) setGrade(u, v uint32, g grade) {
	for range 2 {
		if entry, found := l.find(u, v); found && l.grades[entry] != excluded {
			l.grades[entry] = g
		}
		u, v = v, u
	}
}

// Refute notes that an edge is not in the truss.
func (l *Lists) Refute(u, v uint32) { l.setGrade(u, v, refused) }

// Confirm notes that an edge is in the truss.
func (l *Lists) Confirm(u, v uint32) { l.setGrade(u, v, certain) }

// gradeOf returns an edge's grade, on which it makes the lists of both ends agree.
func (l *Lists) gradeOf(u, v uint32) grade {
	least, most := certain, untouched
	for range 2 {
		if entry, found := l.entry(u, v); found {
			least, most = min(least, l.grades[entry]), max(most, l.grades[entry])
		}
		u, v = v, u
	}
	if least <= hard && most != certain || least == excluded {
		most = least
	}
	l.setGrade(u, v, most)
	return most
}

// common intersects two nodes' lists, and returns the entries of each that they
// share. Both are valid until the next call.
func (l *Lists) common(u, v uint32) (ofU, ofV []uint32) {
	long, short := l.list(u), l.list(v)
	if long.Len() < short.Len() {
		ofV, ofU = l.common(v, u)
		return ofU, ofV
	}
	if short.Len() == 0 {
		return nil, nil
	}
	room := short.Len() + kernel.Slack
	l.inFirst, l.inSecond = slices.Grow(l.inFirst[:0], room)[:room], slices.Grow(l.inSecond[:0], room)[:room]
	var n int
	if kernel.Searches(long.Len(), short.Len()) {
		n = kernel.Search(l.neighbors, long, short, l.inFirst, l.inSecond)
	} else {
		n = kernel.Merge(l.neighbors, long, short, 0, 0, l.inFirst, l.inSecond)
	}
	// The charge must not depend on the processor's choice above.
	l.Spend(min(long.Len()+short.Len(), 24*short.Len()) + 2*work.PerEntry*n)
	return l.inFirst[:n], l.inSecond[:n]
}

// AppendApexes appends the nodes that may form a triangle of the truss with u
// and v, the likeliest first.
func (l *Lists) AppendApexes(dst []uint32, u, v uint32) []uint32 {
	ofU, ofV := l.common(u, v)
	l.apexes = l.apexes[:0]
	for i, entry := range ofU {
		if g := min(l.grades[entry], l.grades[ofV[i]], strongest); g >= hard {
			l.apexes = append(l.apexes, uint64(strongest-g)<<32|uint64(l.neighbors[entry]))
		}
	}
	slices.Sort(l.apexes)
	l.Spend(8 * work.PerEntry * len(l.apexes))
	for _, key := range l.apexes {
		dst = append(dst, uint32(key))
	}
	return dst
}

// Excludes reports whether [Finder.ExcludeFar] has ruled out the edge.
func (l *Lists) Excludes(u, v uint32) bool {
	entry, found := l.find(u, v)
	return found && l.grades[entry] == excluded
}

// ExcludesNode reports whether [Finder.ExcludeFar] has ruled out u, or so many of
// its edges that the rest cannot be in a truss of the given level.
func (l *Lists) ExcludesNode(u uint32, level int) bool {
	at := l.seen.Find(u)
	if at < 0 {
		return false
	}
	n := l.nodes[at]
	if n.excluded || !n.read {
		return n.excluded
	}
	left := level - 1
	for _, g := range l.grades[n.list.Start:n.list.End] {
		if g != excluded {
			if left--; left == 0 {
				return false
			}
		}
	}
	return true
}
