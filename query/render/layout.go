package render

import (
	"math"
	"slices"

	"github.com/cks-graph/cks/query"
)

// A picture has three parts. The key-members stand on a ring about the origin,
// where each can have a label however dense the group is. The paths run in from
// the left. The sample of the community fills the free space near its
// neighbours. Nothing is random, so one result always gives one picture.

// Bounds that keep a picture legible.
const (
	mostOnRing       = 160 // key-members
	mostLevelLabels  = 14  // a larger ring has its labels along the radii
	mostLanes        = 8   // paths drawn in full
	mostSteps        = 6   // a longer path loses its middle
	mostLabelColumns = 22
)

// spot is a node's place in the picture.
type spot struct {
	drawn  bool
	at     point
	radius float64

	label   string // may be empty
	size    float64
	labelAt point   // relative to at, before turning
	anchor  string  // start, middle or end
	turn    float64 // of the label about at, in degrees
}

// shortcut stands for the middle of a long path.
type shortcut struct{ from, to, skipped int }

type layout struct {
	*query.Subgraph
	neighbors [][]int
	spots     []spot
	shortcuts []shortcut

	ring      []int
	radius    float64 // of the ring
	clearance float64 // other nodes keep this far from the origin
	obstacles []box   // and out of these
}

func newLayout(g *query.Subgraph) *layout {
	l := &layout{Subgraph: g, spots: make([]spot, len(g.Nodes))}
	l.neighbors = l.adjacency(func(e query.SubgraphEdge) bool { return e.Role != query.RoleOther })
	lanes := l.lanes()
	l.placeRing(l.entries(lanes))
	l.placeLanes(lanes)
	l.placeSample()
	return l
}

func (l *layout) adjacency(keep func(query.SubgraphEdge) bool) [][]int {
	lists := make([][]int, len(l.Nodes))
	for _, e := range l.Edges {
		if keep(e) {
			lists[e.Source] = append(lists[e.Source], e.Target)
			lists[e.Target] = append(lists[e.Target], e.Source)
		}
	}
	for _, list := range lists {
		slices.Sort(list)
	}
	return lists
}

// lanes returns the path of each of the first query nodes, key-member first.
func (l *layout) lanes() [][]int {
	const none, unseen = -1, -2
	onPath := l.adjacency(func(e query.SubgraphEdge) bool { return e.Role == query.RolePath })
	next := slices.Repeat([]int{unseen}, len(l.Nodes))
	var queue []int
	for u, n := range l.Nodes {
		if n.KeyMember {
			next[u], queue = none, append(queue, u)
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, v := range onPath[queue[i]] {
			if next[v] == unseen {
				next[v], queue = queue[i], append(queue, v)
			}
		}
	}
	var lanes [][]int
	for u, n := range l.Nodes {
		if n.Role == query.RoleQuery && next[u] != unseen && len(lanes) < mostLanes {
			var lane []int
			for v := u; v != none; v = next[v] {
				lane = append(lane, v)
			}
			slices.Reverse(lane)
			lanes = append(lanes, lane)
		}
	}
	return lanes
}

// entries returns the key-members at which lanes end.
func (l *layout) entries(lanes [][]int) []int {
	var entries []int
	for _, lane := range lanes {
		if !slices.Contains(entries, lane[0]) {
			entries = append(entries, lane[0])
		}
	}
	return entries
}

// groups returns the key-members to draw, group by group, starting from the
// entries. Depth-first order puts neighbours side by side in a sparse group.
func (l *layout) groups(entries []int) [][]int {
	ties := l.adjacency(func(e query.SubgraphEdge) bool { return e.Role == query.RoleKeyMember })
	seen, room := make([]bool, len(l.Nodes)), mostOnRing-len(entries)
	var groups [][]int
	var visit func(u int)
	visit = func(u int) {
		isEntry := slices.Contains(entries, u)
		if seen[u] || !l.Nodes[u].KeyMember || room == 0 && !isEntry {
			return
		}
		seen[u] = true
		if group := &groups[len(groups)-1]; isEntry {
			*group = slices.Insert(*group, 0, u)
		} else {
			*group, room = append(*group, u), room-1
		}
		for _, v := range ties[u] {
			visit(v)
		}
	}
	starts := slices.Clone(entries)
	for u := range l.Nodes {
		starts = append(starts, u)
	}
	for _, u := range starts {
		groups = append(groups, nil)
		visit(u)
	}
	return slices.DeleteFunc(groups, func(group []int) bool { return group == nil })
}

// ringSlots fills l.ring, and returns each one's position along the ring and the
// ring's length. Space is left between groups, and for a path to pass labels.
func (l *layout) ringSlots(entries []int) (slots []float64, length float64) {
	groups := l.groups(entries)
	l.ring = slices.Concat(groups...)
	for _, group := range groups {
		for _, u := range group {
			width := 1.0
			if len(l.ring) > mostLevelLabels && slices.Contains(entries, u) {
				width = 3
			}
			slots, length = append(slots, length+width/2), length+width
		}
		if len(groups) > 1 {
			length += min(1, 16/float64(len(groups)))
		}
	}
	return slots, length
}

func (l *layout) placeRing(entries []int) {
	slots, length := l.ringSlots(entries)
	n := float64(len(l.ring))
	l.radius = max(70+14*math.Sqrt(n), length*14/(2*math.Pi))
	l.clearance = l.radius + 36
	leading := 0 // the entries that lead the ring are centred on its left
	for leading+1 < len(l.ring) && slices.Contains(entries, l.ring[leading+1]) {
		leading++
	}
	for i, u := range l.ring {
		angle := math.Pi + 2*math.Pi*(slots[i]-(slots[0]+slots[leading])/2)/length
		s := l.put(u, polar(l.radius, angle), max(4.5, 11.5-0.65*math.Sqrt(n)))
		s.label, s.size = l.label(u), max(11, 15-0.4*math.Sqrt(n))
		if len(l.ring) <= mostLevelLabels {
			s.labelBeside(angle)
		} else {
			s.labelAlongRadius(angle)
			l.clearance = max(l.clearance, l.radius+textWidth(s.label, s.size)+24)
		}
		if slices.Contains(entries, u) && l.Nodes[u].Role != query.RoleQuery {
			s.labelAt.y -= 0.9 * s.size // above the path
		}
		l.obstacles = append(l.obstacles, s.extent())
	}
}

func (l *layout) placeLanes(lanes [][]int) {
	const laneHeight = 72
	lanes = slices.DeleteFunc(lanes, func(lane []int) bool { return len(lane) == 1 })
	slices.SortStableFunc(lanes, func(a, b []int) int { return int(l.spots[a[0]].at.y - l.spots[b[0]].at.y) })
	var columns [mostSteps]float64 // the width of each step out from the ring
	for i, lane := range lanes {
		if skipped := len(lane) - mostSteps; skipped > 1 {
			const half = mostSteps / 2
			l.shortcuts = append(l.shortcuts, shortcut{lane[half-1], lane[half+skipped], skipped})
			lanes[i] = slices.Delete(lane, half, half+skipped)
		}
		for j, u := range lanes[i][1:] {
			columns[j] = max(columns[j], 84, textWidth(l.label(u), 14)+20)
		}
	}
	start := -l.clearance
	for _, taken := range l.obstacles {
		start = min(start, taken.min.x)
	}
	for i, lane := range lanes {
		x := start
		y := (float64(i) - float64(len(lanes)-1)/2) * laneHeight
		for j, u := range lane[1:] {
			if !l.spots[u].drawn {
				s := l.put(u, point{x - columns[j]/2, y}, 7)
				s.labelAbove(l.label(u), 14)
				l.obstacles = append(l.obstacles, s.extent())
			}
			l.reserveLine(l.spots[lane[j]].at, l.spots[u].at)
			x -= columns[j]
		}
	}
}

// reserveLine keeps other nodes off the line from p to q.
func (l *layout) reserveLine(p, q point) {
	const pieces = 6
	for i := range pieces {
		along := func(i int) box {
			t := float64(i) / pieces
			return around(p.times(1-t).plus(q.times(t)), 0, 12)
		}
		l.obstacles = append(l.obstacles, along(i).union(along(i+1)))
	}
}

func (l *layout) put(u int, at point, radius float64) *spot {
	if l.Nodes[u].Role == query.RoleQuery {
		radius = min(11, radius+4)
	}
	l.spots[u] = spot{drawn: true, at: at, radius: radius}
	return &l.spots[u]
}

func (l *layout) label(u int) string {
	return shorten(Printable(displayName(l.Nodes[u].Node)), mostLabelColumns)
}

// extent returns the box that holds everything drawn.
func (l *layout) extent() box {
	all := around(point{}, l.radius+haloWidth, l.radius+haloWidth)
	for _, s := range l.spots {
		if s.drawn {
			all = all.union(s.extent())
		}
	}
	return all
}

func (s *spot) labelAbove(label string, size float64) {
	s.label, s.size, s.anchor = label, size, "middle"
	s.labelAt = point{0, -s.radius - 0.5*size - 4}
}

// labelBeside sets the label level, on the side away from the ring's centre.
func (s *spot) labelBeside(angle float64) {
	s.labelAt, s.anchor = polar(s.radius+7, angle), "start"
	s.labelAt.y += 0.5 * s.size * math.Sin(angle)
	if across := math.Cos(angle); across < -0.1 {
		s.anchor = "end"
	} else if across < 0.1 {
		s.anchor = "middle"
	}
}

// labelAlongRadius turns the label outwards, never upside down.
func (s *spot) labelAlongRadius(angle float64) {
	s.labelAt, s.anchor = point{s.radius + 5, 0}, "start"
	if math.Cos(angle) < 0 {
		s.labelAt.x, s.anchor, angle = -s.labelAt.x, "end", angle-math.Pi
	}
	s.turn = math.Remainder(angle*180/math.Pi, 360)
}

// extent returns the box that holds the dot and its label.
func (s *spot) extent() box {
	all := around(point{}, s.radius, s.radius)
	if s.label != "" {
		width := textWidth(s.label, s.size)
		left := s.labelAt.x
		switch s.anchor {
		case "middle":
			left -= width / 2
		case "end":
			left -= width
		}
		turn := s.turn * math.Pi / 180
		for _, x := range []float64{left, left + width} {
			end := polar(x, turn).plus(polar(s.labelAt.y, turn+math.Pi/2))
			all = all.union(around(end, 2, 0.6*s.size))
		}
	}
	return all.moved(s.at)
}
