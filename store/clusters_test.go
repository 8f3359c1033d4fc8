package store

import (
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/internal/base/cover"
)

func storedClusters(t *testing.T, r *Reader) (all [][]uint32) {
	t.Helper()
	must(t, r.View(func(v *View) error {
		for i := range uint32(v.Clusters().Len()) {
			all = append(all, v.Clusters().AppendMembers(nil, i+1))
		}
		return nil
	}))
	return all
}

// spoiler changes the clusters on their way to the file.
type spoiler struct {
	*sink
	spoil func(*cover.Cover)
}

func (s spoiler) Clusters(c *cover.Cover) error {
	s.spoil(c)
	return s.sink.Clusters(c)
}

func streamed(t *testing.T, spoil func(*cover.Cover)) *Reader {
	t.Helper()
	in, path := numbered(groups(1, 300)), filepath.Join(t.TempDir(), "graph.cks")
	w, err := Create(path, Options{})
	must(t, err)
	_, err = w.prepare(t.Context(), in, index.Options{}, func(to index.Sink) (*index.Index, error) {
		return index.Stream(t.Context(), in.Graph, index.Options{}, spoiler{to.(*sink), spoil})
	})
	must(t, err)
	must(t, w.Swap(t.Context()))
	return open(t, path)
}

func TestBothWaysToWriteGiveTheSameClusters(t *testing.T) {
	got := storedClusters(t, streamed(t, func(*cover.Cover) {}))
	if want := storedClusters(t, open(t, build(t, numbered(groups(1, 300)), index.Exact).write(t))); len(got) < 2 || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v; want %v", got, want)
	}
}

func TestVerifyFindsBrokenClusters(t *testing.T) {
	for fault, spoil := range map[string]func(*cover.Cover){
		"its members do not rise":      func(c *cover.Cover) { slices.Reverse(c.Members[:2]) },
		"empty or out of order":        func(c *cover.Cover) { c.MemberStart[1] = 1 },
		"just if it has an edge":       func(c *cover.Cover) { c.OfStart[1] = 0 },
		"not the nodes that list them": func(c *cover.Cover) { c.Of[0] ^= 1 },
	} {
		wantError(t, streamed(t, spoil).Verify(t.Context()), ErrDamaged, fault)
	}
}
