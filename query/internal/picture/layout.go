package picture

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// A layout has four steps. Each line gets a length, which is short if its ends share
// their neighbours or it is heavy. The dots are moved until their distances match those
// along the lines (Zheng, Pawar and Goodman, 2018). Then they are drawn towards an even
// spread, which opens crowds and pulls in stragglers. Last, each in turn takes the
// nearest place where it and its label are clear of the others.

// point is a place in pixels, with y growing downwards.
type point struct{ x, y float64 }

// box is an upright rectangle.
type box struct{ min, max point }

func (b box) moved(by point) box {
	return box{point{b.min.x + by.x, b.min.y + by.y}, point{b.max.x + by.x, b.max.y + by.y}}
}

func (b box) overlaps(c box) bool {
	return b.min.x < c.max.x && c.min.x < b.max.x && b.min.y < c.max.y && c.min.y < b.max.y
}

func (b box) union(c box) box {
	return box{point{min(b.min.x, c.min.x), min(b.min.y, c.min.y)}, point{max(b.max.x, c.max.x), max(b.max.y, c.max.y)}}
}

func (b box) size() point { return point{b.max.x - b.min.x, b.max.y - b.min.y} }

const (
	// leastArea leaves a few dots room.
	leastArea = 200_000
	// aspect is the width of a drawing over its height, as screens have it.
	aspect = 1.65
)

// place returns the position of each shape, given as a box about its dot. Its evenness
// is from 0, which keeps the distances, to 1, which keeps only the arrangement.
func place(shapes []box, lines []Line, weights scale, evenness float64) []point {
	all, filled := make([]int, len(shapes)), 0.0
	for i, s := range shapes {
		all[i], filled = i, filled+s.size().x*s.size().y
	}
	area := max(leastArea, filled*(3.4-2*evenness)) // crowds need room between them
	at := relax(distances(len(shapes), lines, weights))
	normalize(at, area)
	corner := point{math.Sqrt(area*aspect) / 2, math.Sqrt(area/aspect) / 2}
	even(at, shapes, all, box{point{-corner.x, -corner.y}, corner}, evenness)
	separate(at, shapes)
	return at
}

// distances returns those between all pairs of n dots, along the lines. Row u has those to the dots before u.
func distances(n int, lines []Line, weights scale) [][]float32 {
	near, d := make([][]uint64, n), make([][]float32, n)
	join := func(u, v int) { near[u][v/64] |= 1 << (v % 64) }
	for u := range n {
		near[u], d[u] = make([]uint64, n/64+1), slices.Repeat([]float32{math.MaxFloat32}, u+1)
	}
	for _, l := range lines {
		join(l.A, l.B)
		join(l.B, l.A)
	}
	for _, l := range lines {
		around := 0 // the dots that need room near the two
		for i := range near[l.A] {
			around += bits.OnesCount64(near[l.A][i] | near[l.B][i])
		}
		length := float32(math.Sqrt(float64(around)) * math.Exp2(-2.5*weights.share(l.Weight)))
		d[max(l.A, l.B)][min(l.A, l.B)] = length
	}
	through := make([]float32, n) // the distances from via
	for via := range n {
		for u := range n {
			through[u] = d[max(u, via)][min(u, via)]
		}
		for u, row := range d {
			for v, onward := range through[:u] {
				if length := through[u] + onward; length < row[v] {
					row[v] = length
				}
			}
		}
	}
	longest := float32(1)
	for _, row := range d {
		for _, length := range row {
			if length < math.MaxFloat32 {
				longest = max(longest, length)
			}
		}
	}
	for _, row := range d { // separate parts stand side by side
		for v := range row {
			row[v] = min(row[v], longest)
		}
	}
	return d
}

// relax moves each pair of dots towards its distance in turn, by steps that shrink.
func relax(d [][]float32) []point {
	const rounds = 20
	rng := rand.New(rand.NewPCG(1, 2))
	at := make([]point, len(d))
	type pair struct {
		u, v     int32
		distance float32
	}
	pairs := make([]pair, 0, len(d)*len(d)/2)
	shortest, longest := math.Inf(1), 0.0
	for u, row := range d {
		at[u] = point{rng.Float64(), rng.Float64()}
		for v, length := range row[:u] {
			pairs = append(pairs, pair{int32(u), int32(v), length})
			shortest, longest = min(shortest, float64(length)), max(longest, float64(length))
		}
	}
	rng.Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
	first, last := longest*longest, 0.02*shortest*shortest
	for round := range rounds {
		step := first * math.Pow(last/first, float64(round)/(rounds-1))
		for _, pair := range pairs {
			p, q, want := &at[pair.u], &at[pair.v], float64(pair.distance)
			dx, dy := p.x-q.x, p.y-q.y
			got := math.Sqrt(dx*dx+dy*dy) + 1e-9
			move := min(step/(want*want), 1) * (got - want) / (2 * got)
			p.x, p.y, q.x, q.y = p.x-move*dx, p.y-move*dy, q.x+move*dx, q.y+move*dy
		}
	}
	return at
}

// normalize centres the points, lays their long side level, and spreads them as widely as a disc of an area.
func normalize(at []point, area float64) {
	var centre point
	n := float64(len(at))
	for _, p := range at {
		centre = point{centre.x + p.x/n, centre.y + p.y/n}
	}
	var xx, xy, yy float64
	for _, p := range at {
		x, y := p.x-centre.x, p.y-centre.y
		xx, xy, yy = xx+x*x/n, xy+x*y/n, yy+y*y/n
	}
	sin, cos := math.Sincos(math.Atan2(2*xy, xx-yy) / 2)
	size, stretch := math.Sqrt(area/(2*math.Pi)/(xx+yy+1e-9)), math.Pow(aspect, 0.25)
	for i, p := range at {
		x, y := (p.x-centre.x)*size, (p.y-centre.y)*size
		at[i] = point{(x*cos + y*sin) * stretch, (y*cos - x*sin) / stretch}
	}
}

// even halves some dots and their room by turns, and then moves each a share of the
// way to the middle of its own room.
func even(at []point, shapes []box, some []int, room box, share float64) {
	if len(some) == 1 {
		p, shape := &at[some[0]], shapes[some[0]]
		p.x += share * ((room.min.x+room.max.x)/2 - p.x)
		p.y += share * ((room.min.y+room.max.y-shape.min.y-shape.max.y)/2 - p.y)
	}
	if len(some) <= 1 {
		return
	}
	var sum point
	for _, i := range some {
		sum = point{sum.x + shapes[i].size().x, sum.y + shapes[i].size().y}
	}
	first, second, half := room, room, len(some)/2
	part := float64(half) / float64(len(some))
	if room.size().x/sum.x > room.size().y/sum.y { // more of them fit side by side than one above another
		slices.SortFunc(some, func(i, j int) int { return cmp.Or(cmp.Compare(at[i].x, at[j].x), i-j) })
		first.max.x = room.min.x + part*room.size().x
		second.min.x = first.max.x
	} else {
		slices.SortFunc(some, func(i, j int) int { return cmp.Or(cmp.Compare(at[i].y, at[j].y), i-j) })
		first.max.y = room.min.y + part*room.size().y
		second.min.y = first.max.y
	}
	even(at, shapes, some[:half], first, share)
	even(at, shapes, some[half:], second, share)
}

// separate moves each point along a sunflower's spiral until its shape is clear of
// the earlier ones. Places are whole pixels.
func separate(at []point, shapes []box) {
	goldenAngle := math.Pi * (3 - math.Sqrt(5))
	var taken []box
	for i, wanted := range at {
		for try := 0.0; len(taken) == i; try++ {
			sin, cos := math.Sincos(try * goldenAngle)
			radius := 6*math.Sqrt(try) + try/4
			at[i] = point{math.Round(wanted.x + radius*cos), math.Round(wanted.y + radius*sin)}
			if shape := shapes[i].moved(at[i]); !slices.ContainsFunc(taken, shape.overlaps) {
				taken = append(taken, shape)
			}
		}
	}
}
