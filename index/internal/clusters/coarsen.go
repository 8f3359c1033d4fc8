package clusters

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	"github.com/cks-graph/cks/index/internal/memory"
)

const (
	// firstPasses and lastPasses are the most times that a node is looked at before its
	// modules are, and after. Nearly all moves are made in the first three.
	firstPasses, lastPasses = 8, 2
	// levels bounds the depth. Past the fourth, few modules of a real graph still merge,
	// but a web crawl has some that would take a level each.
	levels = 6
	// negligible is the factor by which a link must be less than its ends' cuts to be left out.
	negligible = 64
)

// partition returns the module of each of a level's nodes, which the caller releases on an error too. Once the nodes have
// settled, their modules do so as the nodes of a coarser level, and then the nodes again.
func partition[W uint16 | uint32](f *finder, l *level[W], waiting nodeSet, depth int) (label []uint32, err error) {
	m := newMover(f, l, waiting)
	defer memory.Release(m.next)
	defer memory.Release(m.modules)
	defer memory.Release(m.order)
	if m.settle(firstPasses); !m.moved.Load() || depth == 1 || f.pool.Ctx.Err() != nil {
		return m.label, f.pool.Ctx.Err()
	}
	room := f.Room
	coarse, grown, err := m.coarsen()
	if err != nil {
		return m.label, err
	}
	defer func() { coarse.release(); f.Room = room }()
	if len(coarse.start) == len(l.start) {
		return m.label, nil
	}
	merged, err := partition(f, coarse, grown, depth-1)
	defer memory.Release(merged)
	if err != nil {
		return m.label, err
	}
	m.takeLabels(coarse, merged)
	m.settle(lastPasses)
	return m.label, f.pool.Ctx.Err()
}

// groups lists the nodes of each label, rising.
type groups struct{ label, start, nodes []uint32 }

// groupBy numbers the labels anew, in the order of their first nodes, and fills nodes.
// It calls renamed, if that is set, with each old label and its first node.
func groupBy(label, nodes []uint32, renamed func(old, first uint32)) groups {
	number, count := nodes, uint32(0) // 1 more than each label's new number
	clear(number)
	for u, old := range label {
		if number[old] == 0 {
			if count++; renamed != nil {
				renamed(old, uint32(u))
			}
			number[old] = count
		}
		label[u] = number[old] - 1
	}
	start := memory.Make[uint32](int(count) + 2)
	for _, group := range label {
		start[group+2]++
	}
	for group := range count {
		start[group+2] += start[group+1]
	}
	for u, group := range label {
		nodes[start[group+1]] = uint32(u)
		start[group+1]++
	}
	return groups{label, start[:count+1], nodes}
}

func (g groups) len() int              { return len(g.start) - 1 }
func (g groups) of(group int) []uint32 { return g.nodes[g.start[group]:g.start[group+1]] }

// within returns the first of the nodes of a range of groups, as many as the cache holds the lists of.
func (g groups) within(lo, hi int) []uint32 {
	return g.nodes[g.start[lo]:min(g.start[hi], g.start[lo]+stepWork)]
}

// coarsen returns the level whose nodes are the modules. It leaves out the links
// that are a negligible share of both ends' cuts, and would never decide a move.
// They still count in the cuts. grown holds the modules that have not yet had a turn as they are.
func (m *mover[W]) coarsen() (_ *level[uint32], grown nodeSet, _ error) {
	n := 0
	for _, module := range m.modules {
		n += int(min(module.volume, 1))
	}
	if m.Room < moduleBytes*int64(n) {
		return nil, nil, ErrNoRoom
	}
	c, bands := &level[uint32]{own: memory.Make[module](n)[:0], seed: memory.Make[uint16](n)[:0]}, m.bands
	members := groupBy(m.label, m.order, func(old, first uint32) {
		for ; len(bands) > 0 && first >= bands[0]; bands = bands[1:] {
			c.bands = append(c.bands, uint32(len(c.own)))
		}
		c.own, c.seed = append(c.own, m.modules[old]), append(c.seed, m.seed[first])
	})
	defer memory.Release(members.start)
	most := min(len(m.to), 2*negligible*n) // of which only what is used takes memory
	c.start, c.end, c.to, c.weight = memory.Make[uint32](n), memory.Make[uint32](n), memory.Make[uint32](most), memory.Make[uint32](most)
	var used atomic.Int64
	grown = newNodeSet(n)
	room := (m.Room - moduleBytes*int64(n)) / linkBytes
	m.each(n, len(m.to), func(s *sums, lo, hi int) {
		s.warmed += m.warm(members.within(lo, hi), false)
		for group := lo; group < hi; group++ {
			if len(members.of(group)) > 1 || m.own == nil {
				grown.add(uint32(group))
			}
			s.reset(8 * len(members.of(group)))
			for _, u := range members.of(group) {
				addAll(s, m.to[m.start[u]:m.end[u]], m.weight[m.start[u]:m.end[u]], m.label, 0)
			}
			kept := 0
			for i, e := range s.list {
				if int(e.key) != group && (e.total*negligible >= c.own[group].cut || e.total*negligible >= c.own[e.key].cut) {
					s.list[kept], s.list[i] = e, s.list[kept]
					kept++
				}
			}
			if end := used.Add(int64(kept)); end <= room {
				c.start[group], c.end[group] = uint32(end)-uint32(kept), uint32(end)
				for i, e := range s.list[:kept] {
					c.to[int(c.start[group])+i], c.weight[int(c.start[group])+i] = e.key, uint32(min(e.total, math.MaxUint32))
				}
			}
		}
	})
	if used.Load() > room {
		c.release()
		return nil, nil, cmp.Or(m.pool.Ctx.Err(), ErrNoRoom)
	}
	c.to, c.weight, m.Room = c.to[:used.Load()], c.weight[:used.Load()], (room-used.Load())*linkBytes
	c.bands = slices.Compact(c.bands)
	return c, grown, m.pool.Ctx.Err()
}

func (l *level[W]) release() {
	memory.Release(l.start)
	memory.Release(l.end)
	memory.Release(l.to)
	memory.Release(l.weight)
	memory.Release(l.own)
	memory.Release(l.seed)
}

// takeLabels gives each node the module that its own has joined at the coarser level.
// Those whose module has changed wait again.
func (m *mover[W]) takeLabels(coarse *level[uint32], merged []uint32) {
	clear(m.modules)
	var cut int64
	for group, own := range coarse.own {
		var inside int64
		for i := coarse.start[group]; i < coarse.end[group]; i++ {
			if merged[coarse.to[i]] == merged[group] {
				inside += int64(coarse.weight[i])
			}
		}
		into := &m.modules[merged[group]]
		into.volume, into.cut, cut = into.volume+own.volume, into.cut+own.cut-inside, cut+own.cut-inside
	}
	m.cut.Store(cut)
	for u, group := range m.label {
		m.label[u], m.next[u] = merged[group], merged[group]
		if m.modules[merged[group]].volume != coarse.own[group].volume {
			m.waiting[u/64] |= 1 << (u % 64)
		}
	}
}
