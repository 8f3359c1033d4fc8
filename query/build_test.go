package query_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cks-graph/cks/query"
)

func TestFromEdgesAnswersLikeAFile(t *testing.T) {
	eachRandomGraph(t, 24, func(t *testing.T, tr trial, rng *rand.Rand) {
		var edges [][2]string
		for u := range uint32(tr.g.Nodes()) {
			for _, v := range append([]uint32{u}, tr.g.Neighbors(u)...) {
				edges = append(edges, [2]string{tr.id(u), tr.id(v)})
			}
		}
		rng.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
		e, err := query.FromEdges(t.Context(), slices.Values(edges), query.EdgeOptions{})
		if err != nil {
			t.Fatal(err)
		}
		defer e.Close()
		if info := e.Info(); info.Loops != int64(tr.g.Nodes()) || info.Repeats != int64(tr.g.Edges()) || e.Verify(t.Context()) != nil {
			t.Errorf("got %+v, %v", info, e.Verify(t.Context()))
		}
		for range 12 {
			req := query.Request{Nodes: tr.id.all(tr.randomQuery(rng)), Community: true}
			if got, want := mustSearch(t, e, req), mustSearch(t, tr.engine, req); !reflect.DeepEqual(got, want) {
				t.Fatalf("got  %+v\nwant %+v", got, want)
			}
		}
	})
}

func TestIntegerIDsKeepTheirValue(t *testing.T) {
	big, err := query.FromEdges(t.Context(), slices.Values([][2]uint64{{math.MaxUint64, 9}, {9, 10}}), query.EdgeOptions{Names: map[string]string{"9": "nine"}})
	if err != nil {
		t.Fatal(err)
	}
	defer big.Close()
	if got := mustSearch(t, big, query.Request{Nodes: []string{"nine"}}).KeyMembers; !slices.Equal(got, []string{"9", "10", "18446744073709551615"}) {
		t.Errorf("got %q", got)
	}
	stringers, err := query.FromEdges(t.Context(), slices.Values([][2]time.Duration{{-1, time.Second}}), query.EdgeOptions{})
	if err != nil {
		t.Fatal(err)
	}
	defer stringers.Close()
	if got := mustSearch(t, stringers, query.Request{Nodes: []string{"-1"}}).KeyMembers; !slices.Equal(got, []string{"-1", "1000000000"}) {
		t.Errorf("got %q", got)
	}
}

func TestWriteIndexLeavesTheOldFileOnFailure(t *testing.T) {
	path := filepath.Join(t.TempDir(), "g.cks")
	write := func(ctx context.Context, edges ...[2]string) error {
		_, err := query.WriteIndex(ctx, path, slices.Values(edges), query.EdgeOptions{})
		return err
	}
	if err := write(t.Context(), [2]string{"a", "b"}); err != nil {
		t.Fatal(err)
	}
	before, _ := os.ReadFile(path)
	if err := write(t.Context(), [2]string{"a", "b"}, [2]string{"b", ""}); err == nil || !strings.Contains(err.Error(), "edge 2") {
		t.Errorf("an empty id: got %v", err)
	}
	if err := write(t.Context()); err == nil {
		t.Error("no edges gave no error")
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, err := query.WriteIndex(ctx, path, func(yield func([2]int) bool) {
		for i := 0; yield([2]int{i, i + 1}); i++ { // endless, but for the context
			cancel()
		}
	}, query.EdgeOptions{})
	if cancel(); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
	if after, _ := os.ReadFile(path); !slices.Equal(before, after) {
		t.Error("the old index changed")
	}
}
