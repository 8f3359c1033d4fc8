// Package link tells whether two parts of a graph are in one k-class, without
// peeling the graph between them.
//
// It searches from both ends over the edges whose bounds reach k, which include
// the k-truss. If one end runs out of edges, the parts are apart. If the ends
// meet, only the edges of that one path are put to the test, and the search goes
// round any that fails.
package link

import (
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/query/walk/internal/work"
)

// Kind says what a search's paths are made of.
type Kind int

// The kinds of path.
const (
	ByEdges Kind = iota
	ByTriangles
	// ByBounds is ByEdges with no edge doubted. It reaches all that the others do.
	ByBounds
)

// End names one of a search's two ends.
type End int

// The near end keeps what it has seen while far ends come and go.
const (
	Near End = iota
	Far
)

// Outcome is how a search ended.
type Outcome int

// The outcomes. That an end ran out is a proof, unless the lists are doubtful.
const (
	GaveUp    Outcome = iota
	Met               // there is a path
	NearEnded         // the near end has seen all that it can reach
	FarEnded          // likewise the far end
)

const (
	// The work of taking a place from the queue, and of putting one there.
	perPlace = 150
	perOffer = 30
	// evenWork is how long the two ends of a search by bounds get equal work. Then the
	// near one gets nearShare times as much: if it runs out, that settles every far end.
	evenWork  = 1 << 20
	nearShare = 4
)

// Finder searches for paths. The zero value is ready for Reset.
type Finder struct {
	lists   *Lists
	kind    Kind
	places  places
	sides   [2]side
	meeting [2]uint32 // the place at which each side's half of the path ends

	test Test
	stop int64 // of the meter
	// wary is the highest grade at which an edge has failed. A step that is no better
	// is tested before it is taken, so that no more work is built on such edges.
	wary grade

	steps []step
	path  []uint32
	edges []graph.Edge
}

// Reset begins a search with no sources. One ByBounds needs no test.
func (f *Finder) Reset(l *Lists, kind Kind, test Test) {
	f.lists, f.kind, f.test, f.wary = l, kind, test, untouched
	f.places = [...]places{ByEdges: nodePlaces{l}, ByTriangles: edgePlaces{l}, ByBounds: boundPlaces{nodePlaces{l}}}[kind]
	f.sides[Near].clear()
	f.sides[Far].clear()
}

// ClearFar forgets the far end.
func (f *Finder) ClearFar() {
	f.sides[Far].clear()
	f.sides[Near].work = 0
}

// AddEdge starts an end from the class of an edge that is known to be in the truss.
func (f *Finder) AddEdge(end End, u, v uint32) {
	if f.lists.full() {
		f.lists.Doubtful = true
	} else if p, found := f.places.ofEdge(u, v); found {
		f.addSource(end, f.places.at(p))
	}
}

// AddNode starts an end from every class that touches u.
func (f *Finder) AddNode(end End, u uint32) {
	f.steps = f.places.ofNode(f.steps[:0], u)
	for _, s := range f.steps {
		f.addSource(end, s)
	}
}

func (f *Finder) addSource(end End, source step) {
	f.cover()
	if s := &f.sides[end]; source.grade >= hard && s.improves(source) {
		s.sources = append(s.sources, source)
		f.offer(end, source, source.to)
	}
}

func (f *Finder) cover() {
	f.sides[Near].cover(f.places.count())
	f.sides[Far].cover(f.places.count())
}

// offer queues a step, ahead of others if the other end has come to its place.
func (f *Finder) offer(end End, to step, from uint32) {
	if f.sides[1-end].marks[to.to].grade >= hard {
		to.rank = 0
	}
	f.sides[end].offer(to, from)
	f.lists.Spent += perOffer
}

// Search goes on until a path is proven, an end runs out, or the meter reaches
// stop. With no far end it explores the near one.
func (f *Finder) Search(stop int64) Outcome {
	for f.stop = stop; ; {
		if outcome := f.meet(); outcome != Met || f.kind == ByBounds {
			return outcome
		}
		if f.prove(Near, f.meeting[Near]) && f.prove(Far, f.meeting[Far]) {
			return Met
		}
		if f.spent() {
			return GaveUp
		}
	}
}

func (f *Finder) spent() bool { return !f.lists.Spend(perPlace) || f.lists.Spent > f.stop }

// meet advances the two ends in turn until they meet.
func (f *Finder) meet() Outcome {
	l, near, far := f.lists, &f.sides[Near], &f.sides[Far]
	for _, source := range far.sources {
		if p := source.to; near.marks[p].done && far.marks[p].grade >= hard {
			f.meeting = [2]uint32{p, p}
			return Met
		}
	}
	for len(near.queue) > 0 {
		end, before, share := Near, l.Spent, int64(1)
		if f.kind == ByBounds && far.work > evenWork {
			share = nearShare
		}
		if len(far.sources) > 0 && share*far.work < near.work {
			end = Far
		}
		switch {
		case len(f.sides[end].queue) == 0:
			return FarEnded
		case f.spent() || l.full():
			return GaveUp
		case f.advance(end):
			return Met
		}
		f.sides[end].work += l.Spent - before
	}
	return NearEnded
}

// advance takes an end's best step, unless that meets the other end, which it reports.
func (f *Finder) advance(end End) (met bool) {
	s, other := &f.sides[end], &f.sides[1-end]
	p := s.best()
	if m := s.marks[p]; m.done || m.grade < hard {
		s.dropBest()
		return false
	}
	if s.marks[p].grade <= f.wary && !f.prove(end, p) {
		return false
	}
	m, twin := s.marks[p], f.places.twin(p)
	f.cover()
	for _, q := range [...]uint32{p, twin} {
		// The other end may yet find a better step here than a hard one.
		if o := other.marks[q]; o.done || o.grade > hard || o.grade == hard && o.from == q {
			f.meeting[end], f.meeting[1-end] = p, q
			return true
		}
	}
	s.dropBest()
	m.done = true
	if s.set(p, m); m.from == p {
		m.from = twin
	}
	s.set(twin, m)

	f.steps = f.places.next(f.steps[:0], p, s)
	f.cover()
	f.lists.Spent += int64(work.PerEntry * len(f.steps))
	for _, to := range f.steps {
		if s.improves(to) {
			f.offer(end, to, p)
		}
	}
	return false
}

// ExcludeFar rules out, for every search on the same lists, all that the far end
// has been to.
func (f *Finder) ExcludeFar() {
	far := &f.sides[Far]
	for _, p := range far.touched {
		if m := far.marks[p]; m.done || m.from == p {
			f.places.exclude(p)
			if !m.done {
				f.places.exclude(f.places.twin(p))
			}
		}
	}
	f.cover()
}

// AppendReach appends the nodes that the near end has come to. They may repeat.
func (f *Finder) AppendReach(dst []uint32) []uint32 {
	near := &f.sides[Near]
	for _, p := range near.touched {
		if near.marks[p].grade >= hard {
			dst = append(dst, f.places.node(p))
		}
	}
	return dst
}

// Reaches reports whether the near end has been to an edge.
func (f *Finder) Reaches(u, v uint32) bool {
	p, found := f.places.find(u, v)
	f.cover()
	return found && f.sides[Near].marks[p].done
}
