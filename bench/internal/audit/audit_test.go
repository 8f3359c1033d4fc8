package audit

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/store"
)

func edgeList(g *graph.Graph) string {
	var text strings.Builder
	for u := range uint32(g.Nodes()) {
		for _, v := range g.Neighbors(u) {
			if u < v {
				fmt.Fprintln(&text, u, v)
			}
		}
	}
	return text.String()
}

// audited writes the index of g as forge leaves it, and audits it against source.
func audited(t *testing.T, g *graph.Graph, forge func(*index.Index), source string, budget int) (Result, error) {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	idx, err := index.Build(t.Context(), g, index.Options{})
	must(err)
	forge(idx)
	ids := make([]int64, g.Nodes())
	for i := range ids {
		ids[i] = int64(i)
	}
	path := filepath.Join(t.TempDir(), "graph.cks")
	w, err := store.Create(path, store.Options{})
	must(err)
	_, err = w.Commit(t.Context(), &graphfile.Input{IDs: graph.NumberIDs(ids)}, idx)
	must(err)
	r, err := store.Open(path)
	must(err)
	defer r.Close()
	return Run(t.Context(), r, strings.NewReader(source), Options{Samples: 60, Budget: budget})
}

func TestASoundIndexIsProved(t *testing.T) {
	for seed := range uint64(20) {
		g := indextest.Random(rand.New(rand.NewPCG(seed, 5)), 30)
		if g.Edges() == 0 {
			continue
		}
		if result, err := audited(t, g, func(*index.Index) {}, edgeList(g), 1000); err != nil || result.Proved != 60 {
			t.Errorf("seed %d: %+v, %v", seed, result, err)
		}
	}
}

func TestFaultsAreFound(t *testing.T) {
	clique := graph.FromEdges(4, []graph.Edge{{U: 0, V: 1}, {U: 0, V: 2}, {U: 0, V: 3}, {U: 1, V: 2}, {U: 1, V: 3}, {U: 2, V: 3}})
	source, sound := edgeList(clique), func(*index.Index) {}
	all := func(k uint16) func(*index.Index) {
		return func(idx *index.Index) {
			for e := range idx.Trussness {
				idx.Trussness[e] = k
			}
		}
	}
	for want, c := range map[string]struct {
		forge  func(*index.Index)
		source string
	}{
		"support 3, and it is in 2":  {func(idx *index.Index) { idx.Support[2]++ }, source},
		"trussness 5, but":           {all(5), source},
		"is in a 4-truss":            {all(3), source},
		"lacks the edge 3-4":         {sound, source + "3 4\n"},
		"and the edge list does not": {sound, strings.TrimPrefix(source, "0 1\n")},
		"line 7 of the edge list":    {sound, source + "a b\n"},
	} {
		if _, err := audited(t, clique, c.forge, c.source, 1000); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if result, err := audited(t, clique, sound, source, 2); err != nil || result.Proved != 0 || result.Undecided != 60 {
		t.Errorf("with too small a budget: %+v, %v", result, err)
	}
}
