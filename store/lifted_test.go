package store_test

import (
	"reflect"
	"strconv"
	"testing"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/store"
)

func TestSearchesAtPositionsPast31Bits(t *testing.T) {
	if testing.Short() {
		t.Skip("writes 270 MB")
	}
	const nodes = 600
	path := store.WriteNumbered(t, nodes)
	var engines [2]*query.Engine
	for i, path := range []string{path, store.WriteLifted(t, path)} {
		var err error
		if engines[i], err = query.Open(path, query.Options{}); err != nil {
			t.Fatal(err)
		}
		defer engines[i].Close()
	}
	for node := 0; node < nodes; node += 13 {
		for _, req := range []query.Request{
			{Explain: true, Rank: true, Subgraph: true}, {Connectivity: query.Triangle, Explain: true, K: 3}, {Method: query.TCP, Community: true},
			{Model: query.Core, Explain: true}, {Scope: query.Ego}, {Scope: query.Circle}, {Scope: query.Cluster, Links: true},
			{Without: []string{"1"}, Scope: query.Ego}, {Method: query.Walk}, {Method: "rw-tb-rf"},
		} {
			req.Nodes = []string{strconv.Itoa(node)}
			want, err := engines[0].Search(t.Context(), req)
			got, liftedErr := engines[1].Search(t.Context(), req)
			if err != nil || liftedErr != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("%+v: got %+v, %v; want %+v, %v", req, got, liftedErr, want, err)
			}
		}
	}
}
