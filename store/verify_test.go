package store

import (
	"context"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
)

// TestVerifyFindsBrokenInvariants writes wrong indexes, whose checksums hold.
func TestVerifyFindsBrokenInvariants(t *testing.T) {
	linked := func(x *index.Index) int { // an entry of node 0 that is no root
		return slices.IndexFunc(x.Forests.Weight, func(w uint16) bool { return w > 0 })
	}
	for fault, spoil := range map[string]func(*index.Index){
		"its node has another id":     func(x *index.Index) { x.Graph.Original[5] = x.Graph.Original[6] },
		"neighbours are out of order": func(x *index.Index) { x.Graph.Targets[1] = x.Graph.Targets[0] },
		"two ends of some edge":       func(x *index.Index) { x.Graph.Targets[x.Graph.Offsets[1]-1] = 299 },
		"features do not fit":         func(x *index.Index) { x.Features.Skew[3] = float32(math.NaN()) },
		"bounds do not fit":           func(x *index.Index) { x.Features.TightBound[0] = 2 },
		"trussness does not fit":      func(x *index.Index) { x.Trussness[7] = 200 },
		"counts do not fit":           func(x *index.Index) { x.Stats.Triangles++ },
		"link of its forest":          func(x *index.Index) { x.Forests.Parent[linked(x)] = 9999 },
		"not inside its parent":       func(x *index.Index) { x.EdgeTree.Parent[2] = 0 },
		"levels do not fit":           func(x *index.Index) { x.EdgeTree.K[1] = x.EdgeTree.K[0] },
		"not its highest leaves":      func(x *index.Index) { x.EdgeTree.KeyEnd[0] = x.EdgeTree.KeyStart[0] },
		"in the list of leaves":       func(x *index.Index) { slices.Reverse(x.TriangleTree.Leaves) },
		"members are out of order":    func(x *index.Index) { slices.Reverse(x.TriangleTree.Members) },
		"size does not fit":           func(x *index.Index) { x.EdgeTree.Size[0]-- },
		"highest class is not at its": func(x *index.Index) { x.EdgeTree.Homes[0] = 0 },
		"support is too large":        func(x *index.Index) { clear(x.Trussness); x.Level, x.Support[0] = index.Bounds, 9999 },
		"core class 1: its levels":    func(x *index.Index) { x.CoreTree.K[1] = x.CoreTree.K[0] },
		"coreness does not fit": func(x *index.Index) {
			for class := range x.CoreTree.K {
				x.CoreTree.K[class]++
				x.CoreTree.KeyK[class]++
			}
			x.Stats.MaxCoreness++
		},
		"it is not the highest": func(x *index.Index) { x.Stats.MaxCoreness++ },
		"not the nodes whose home it is": func(x *index.Index) {
			members := x.EdgeTree.Members
			members[0] = uint32(slices.Index(x.Graph.Original, 0))
		},
		"its forest has a cycle": func(x *index.Index) {
			child := linked(x)
			parent := x.Forests.Parent[child]
			x.Forests.Parent[parent], x.Forests.Weight[parent] = uint32(child), 3
		},
	} {
		// Clusters are found as the file is written, and need a sound graph.
		in := numbered(groups(1, 300))
		idx, err := index.Build(t.Context(), in.Graph, index.Options{NoClusters: true})
		must(t, err)
		spoil(idx)
		r := open(t, built{in, idx}.write(t))
		must(t, r.VerifyChecksums(t.Context()))
		wantError(t, r.Verify(t.Context()), ErrDamaged, fault)
	}
}

func TestVerifyFindsUnsortedIDs(t *testing.T) {
	b := build(t, numbered(graph.FromEdges(2, nil)), index.Exact)
	numbers := []int64{1, 2}
	b.in.IDs = graph.NumberIDs(numbers)
	path := filepath.Join(t.TempDir(), "graph.cks")
	// The writer refuses unsorted ids, so they change after it has looked.
	w, err := Create(path, Options{Progress: func(done, _ int64) {
		if done == 0 {
			slices.Reverse(numbers)
		}
	}})
	must(t, err)
	_, err = w.Commit(t.Context(), b.in, b.idx)
	must(t, err)
	wantError(t, open(t, path).Verify(t.Context()), ErrDamaged, "id 1: out of order")
}

// expiring is a context that is cancelled after a number of looks at it.
type expiring struct {
	context.Context
	looks int
}

func (e *expiring) Err() error {
	if e.looks--; e.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancelledVerifyBlamesNothing(t *testing.T) {
	b := build(t, numbered(groups(1, 60)), index.Exact)
	b.in.Names = slices.Repeat([]string{"name"}, 60)
	r := open(t, b.write(t))
	for looks := 0; ; looks++ {
		ctx := &expiring{t.Context(), looks}
		err := r.Verify(ctx)
		if err == nil && ctx.looks >= 0 {
			return
		}
		wantError(t, err, context.Canceled, "")
		if ctx.looks < -20 {
			t.Fatalf("Verify took %d more steps after it was cancelled", -ctx.looks)
		}
	}
}
