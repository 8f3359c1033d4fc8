package store_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/query"
)

// TestFormat1 answers from files that an earlier build wrote. Their graph is
// the 4-clique -7 1 2 3, which shares node 3 with the triangle 3 10 20, which a
// bridge joins to the triangle 30 40 9000000000. Node 50 has no edge.
func TestFormat1(t *testing.T) {
	for _, folder := range []string{"format1", "41a81d4"} {
		t.Run(folder, func(t *testing.T) { checkFrozen(t, folder) })
	}
}

func checkFrozen(t *testing.T, folder string) {
	for _, c := range []struct {
		file, nodes string
		request     query.Request
		want        string
	}{
		{"exact", "10", query.Request{}, "ok exact k=3 key_k=4 size=6 [-7 1 2 3]"},
		{"exact", "Ébène", query.Request{}, "ok exact k=4 key_k=4 size=4 [-7 1 2 3]"},
		{"exact", "1 40", query.Request{}, "ok exact k=2 key_k=4 size=9 [-7 1 2 3]"},
		{"exact", "40", query.Request{}, "ok exact k=3 key_k=3 size=3 [30 40 9000000000]"},
		{"exact", "10", query.Request{Connectivity: query.Triangle}, "ok exact k=3 key_k=3 size=3 [10 20 3]"},
		{"exact", "3 20", query.Request{Method: query.TCP}, "ok tcp k=3 key_k=3 size=3 [10 20 3]"},
		{"exact", "50", query.Request{}, "no_community exact"},
		{"exact", "FIR", query.Request{}, "unknown_node"},
		{"exact", "10", query.Request{Model: query.Core, Scope: query.Ego}, "ok exact k=2 key_k=2 size=3 [10 20 3]"},
		{"bounds", "Fir", query.Request{}, "ok walk [-7 1 2 3]"},
		{"bounds", "9000000000", query.Request{}, "ok walk [30 40 9000000000]"},
		{"bounds", "10", query.Request{Method: query.RWTB, N: 4}, "ok rw-tb [-7 1 2 3]"},
		{"text", "n20", query.Request{}, "ok exact k=3 key_k=4 size=6 [n-7 n1 n2 n3]"},
	} {
		engine := openEngine(t, filepath.Join("testdata", folder, c.file+".cks"))
		if info := engine.Info(); info.FormatVersion != 1 || info.Nodes != 10 || info.Edges != 13 || info.Triangles != 6 {
			t.Errorf("%s: got %+v", c.file, info)
		}
		if err := engine.Verify(t.Context()); err != nil {
			t.Error(err)
		}
		c.request.Nodes = strings.Fields(c.nodes)
		result, err := engine.Search(t.Context(), c.request)
		if got := summary(result); err != nil || !strings.HasPrefix(got, c.want) {
			t.Errorf("%s, %s: got %s, %v; want %s", c.file, c.nodes, got, err, c.want)
		}
	}
}

func TestAnUpdatedIndexOfARelease(t *testing.T) {
	parent, engine := openEngine(t, "testdata/41a81d4/exact.cks").Info(), openEngine(t, "testdata/41a81d4/updated.cks")
	if info := engine.Info(); info.ParentBuildID != parent.BuildID || info.Updates != 1 || len(info.ContentDigest) != 32 || info.Edges != 14 {
		t.Errorf("got %+v", info)
	}
	if err := engine.Verify(t.Context()); err != nil {
		t.Error(err)
	}
	result, err := engine.Search(t.Context(), query.Request{Nodes: []string{"10"}})
	if got := summary(result); err != nil || got != "ok exact k=4 key_k=4 size=5 [-7 1 10 2 3]" {
		t.Errorf("got %s, %v", got, err)
	}
	_, err = engine.Search(t.Context(), query.Request{Nodes: []string{"10"}, Model: query.Core})
	if !errors.Is(err, query.ErrNotExact) || !strings.Contains(err.Error(), "add it with cks-index update INDEX,") {
		t.Errorf("the k-core of an index that lacks it: got %v", err)
	}
}

func summary(r query.Result) string {
	text := fmt.Sprint(r.Status, " ", r.Method)
	if r.Exact {
		text += fmt.Sprintf(" k=%d key_k=%d size=%d", r.K, r.KeyK, r.CommunitySize)
	}
	return fmt.Sprint(text, " ", slices.Sorted(slices.Values(r.KeyMembers)))
}
