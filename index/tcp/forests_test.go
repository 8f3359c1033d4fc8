package tcp_test

import (
	"slices"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/index/tcp"
	"github.com/cks-graph/cks/index/trussness"
)

// kite is the clique 0123, the triangle 014 on its edge 01, and the tail 05. Its
// nodes are already in order of falling degree.
var kite = &trussness.Ranked{Graph: graph.Graph{
	Offsets: []uint32{0, 5, 9, 12, 15, 17, 18},
	Targets: []uint32{1, 2, 3, 4, 5, 0, 2, 3, 4, 0, 1, 3, 0, 1, 2, 0, 1, 0},
}}

var kiteLevels = []uint16{4, 4, 4, 3, 2, 4, 4, 4, 3, 4, 4, 4, 4, 4, 4, 3, 3, 2}

func TestForestsOfAKite(t *testing.T) {
	f, err := tcp.Build(parallel.Pool{Ctx: t.Context(), Threads: 1}, kite, kiteLevels)
	if err != nil {
		t.Fatal(err)
	}
	for x, want := range []struct {
		parent []uint32
		weight []uint16
	}{
		{[]uint32{0, 0, 0, 0, 4}, []uint16{0, 4, 4, 3, 0}}, // 2, 3 and 4 hang from 1, and 5 is alone
		{[]uint32{0, 0, 0, 0}, []uint16{0, 4, 4, 3}},
		{[]uint32{0, 0, 0}, []uint16{0, 4, 4}},
		{[]uint32{0, 0, 0}, []uint16{0, 4, 4}},
		{[]uint32{0, 0}, []uint16{0, 3}}, // the edge 01 has trussness 4, but the link weighs its triangle's least
		{[]uint32{0}, []uint16{0}},
	} {
		from, to := kite.Offsets[x], kite.Offsets[x+1]
		if !slices.Equal(f.Parent[from:to], want.parent) || !slices.Equal(f.Weight[from:to], want.weight) {
			t.Errorf("node %d: got %v and %v, want %v", x, f.Parent[from:to], f.Weight[from:to], want)
		}
	}
}

func TestBuildRefusesWhatDoesNotFit(t *testing.T) {
	if _, err := tcp.Build(parallel.Pool{}, kite, kiteLevels[:9]); err == nil {
		t.Error("a level for each edge, not each entry: no error")
	}
	for _, r := range []*trussness.Ranked{nil, {}} {
		if _, err := tcp.Build(parallel.Pool{}, r, nil); err == nil {
			t.Errorf("%v: no error", r)
		}
	}
}
