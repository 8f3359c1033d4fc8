package truss

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/classes"
	"github.com/cks-graph/cks/index/internal/forest"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/base/ceiling"
	"github.com/cks-graph/cks/internal/base/kernel"
)

// after returns values after so many zeros, which take addresses and no memory.
func after[T any](t *testing.T, zeros int, values []T) []T {
	n, size := zeros+len(values)+kernel.Block, int(unsafe.Sizeof(values[0]))
	bytes, err := unix.Mmap(-1, 0, n*size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS|unix.MAP_NORESERVE)
	if err != nil {
		t.Skip("the system will not map so much:", err)
	}
	_ = unix.Madvise(bytes, unix.MADV_HUGEPAGE) // which makes the zeros quicker to read
	t.Cleanup(func() { must(0, unix.Munmap(bytes))(t) })
	return append(unsafe.Slice((*T)(unsafe.Pointer(&bytes[0])), n)[:zeros], values...)
}

func plus(values []uint32, n int) []uint32 {
	raised := slices.Clone(values)
	for i := range raised {
		raised[i] += uint32(n)
	}
	return raised
}

// A small graph's lists are laid out as if a billion edges came before them, so that their
// positions cross 2^31. Every step must then find what it finds for the graph itself.
func TestPositionsPast31Bits(t *testing.T) {
	if testing.Short() || ceiling.Available().Bytes < 6e9 {
		t.Skip("needs some seconds, and a system that grants arrays of 4 GB, though they stay untouched")
	}
	pool := parallel.Pool{Ctx: t.Context(), Threads: 1}
	r := must(Rank(pool, patchy(rand.New(rand.NewPCG(5, 5))), false))(t)
	lift := (1<<31 - len(r.Targets)/2) / 2 &^ (kernel.ShardRun - 1) // in edges
	high := &Graph{
		Graph:     graph.Graph{Offsets: plus(r.Offsets, 2*lift), Targets: after(t, 2*lift, r.Targets)},
		FirstEdge: plus(r.FirstEdge, lift), lowerEdges: after(t, lift, plus(r.lowerEdges, lift)),
	}
	same := func(what string, equal bool) {
		if t.Helper(); !equal {
			t.Fatalf("%s differ", what)
		}
	}
	wantSupport, wantTrussness := plainly(r)
	support := must(Supports(pool, high))(t)
	same("the supports", slices.Equal(support[lift:], wantSupport))
	byEntry := must(SpreadSupports(pool, high, support))(t)
	same("the features", reflect.DeepEqual(must(NewFeatures(pool, high, support, byEntry))(t),
		must(NewFeatures(pool, r, wantSupport, must(SpreadSupports(pool, r, wantSupport))(t)))(t)))

	// The levels are scanned here, so that the edges before stay as they are.
	p := tuned.newPeeler(parallel.Pool{Ctx: t.Context(), Threads: 3}, newLiveGraph(high, high.lowerEdges, support, false, tuned))
	defer p.team.Close()
	for ; slices.Min(support[lift:]) < fallenBit; p.level++ {
		for run := (high.Edges() - 1) &^ (kernel.ShardRun - 1); run >= lift; run -= kernel.ShardRun {
			q := &p.queues[kernel.ShardOf(uint32(run), len(p.queues))]
			q.scanRun(p.live.support, run, min(run+kernel.ShardRun, high.Edges()), p.level)
			p.live.through.add(q.fallen)
		}
		for p.startRound() {
			p.denseWork = 0
			must(0, p.round())(t)
		}
	}
	for e, want := range wantTrussness {
		same("the trussnesses", trussnessOf(support[lift+e]) == want)
	}

	high.lowerEdges = nil // so that the lists are transposed
	levels, highLevels := must(Spread(pool, r, wantTrussness))(t), must(Spread(pool, high, after(t, lift, wantTrussness)))(t)
	same("the levels", slices.Equal(highLevels[2*lift:], levels))
	type grown struct {
		parent []uint32
		weight []uint16
		trees  [2]*classes.Tree
	}
	grow := func(g *graph.Graph, levels []uint16) grown {
		outline := forest.NewOutline(g, levels, slices.Max(wantTrussness))
		f := grown{parent: make([]uint32, len(r.Targets)), weight: make([]uint16, len(r.Targets))}
		must(0, must(forest.NewGrower(pool, g, levels, outline))(t).Grow(pool, 0, uint32(g.Nodes()), f.parent, f.weight))(t)
		outline.Close()
		for i := range f.trees {
			f.trees[i] = must(classes.Grow(pool, outline, r.Node, i == 1))(t)
		}
		return f
	}
	same("the forests or the trees", reflect.DeepEqual(grow(&high.Graph, highLevels), grow(&r.Graph, levels)))
	same("the cores", reflect.DeepEqual(must(classes.OfCores(t.Context(), &high.Graph, r.Node))(t), must(classes.OfCores(t.Context(), &r.Graph, r.Node))(t)))
}
