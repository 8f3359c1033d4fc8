package link

import "slices"

// side is one half of a search. It always takes the cheapest step that it has seen.
type side struct {
	sources []step
	marks   []mark   // of each place
	touched []uint32 // the places that have a mark
	queue   []uint64 // a binary heap, least first: a cost, then a place
	work    int64
}

type mark struct {
	from   uint32 // a source is its own
	grade  grade  // of the best step here
	done   bool
	proven bool // every edge on the way here has passed its test
}

// placeBits is enough for maxEntries and a few lists more.
const placeBits = 28

// restart forgets all but the sources.
func (s *side) restart() {
	for _, p := range s.touched {
		s.marks[p] = mark{}
	}
	s.touched, s.queue = s.touched[:0], s.queue[:0]
	for _, source := range s.sources {
		s.offer(source, source.to)
	}
}

func (s *side) clear() {
	s.sources, s.work = s.sources[:0], 0
	s.restart()
}

// cover makes room for the marks of n places. Those past the end are all zero.
func (s *side) cover(n int) {
	if n > len(s.marks) {
		s.marks = slices.Grow(s.marks, n-len(s.marks))
		s.marks = s.marks[:cap(s.marks)]
	}
}

func (s *side) set(p uint32, m mark) {
	if s.marks[p].grade == untouched {
		s.touched = append(s.touched, p)
	}
	s.marks[p] = m
}

// improves reports whether a step is better than any before it to its place.
func (s *side) improves(to step) bool { return to.grade > s.marks[to.to].grade && !s.marks[to.to].done }

// offer queues a step, if it improves on those before.
func (s *side) offer(to step, from uint32) {
	if !s.improves(to) {
		return
	}
	s.set(to.to, mark{from: from, grade: to.grade})
	key, i := to.cost()<<placeBits|uint64(to.to), len(s.queue)
	s.queue = append(s.queue, key)
	for ; i > 0 && key < s.queue[(i-1)/2]; i = (i - 1) / 2 {
		s.queue[i] = s.queue[(i-1)/2]
	}
	s.queue[i] = key
}

// best returns the place of the best step, and leaves that in the queue.
func (s *side) best() uint32 { return uint32(s.queue[0] & (1<<placeBits - 1)) }

func (s *side) dropBest() {
	last := len(s.queue) - 1
	key, i := s.queue[last], 0
	for child := 1; child < last; i, child = child, 2*child+1 {
		if s.queue[child+1] < s.queue[child] {
			child++
		}
		if key <= s.queue[child] {
			break
		}
		s.queue[i] = s.queue[child]
	}
	s.queue[i] = key
	s.queue = s.queue[:last]
}
