package query_test

import (
	"errors"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/query"
)

// openNamed indexes a 4-clique of nodes 1 to 4, a triangle 4, 5, 6 and a tail 6, 7, 80.
func openNamed(t *testing.T) *query.Engine {
	names := tempFile(t, "names.csv", "id,name\n1,Oak\n2,Ash\n3,Ash\n4,1\n5,elm\n6,Elm\n80,Hawthorn\n")
	edges := strings.NewReplacer("-", "\t", " ", "\n").Replace("1-2 1-3 1-4 2-3 2-4 3-4 4-5 4-6 5-6 6-7 7-80 ")
	return openEdges(t, edges, query.GraphOptions{Read: graphfile.Options{NamesFile: names}})
}

func TestQueryByName(t *testing.T) {
	e := openNamed(t)
	for text, id := range map[string]string{"Oak": "1", "oAK": "1", "1": "1", "elm": "5", "Elm": "6", "7": "7"} {
		if r := mustSearch(t, e, query.Request{Nodes: []string{text}}); r.Status != query.OK || r.Query[0] != id {
			t.Errorf("%q: got %+v, want node %s", text, r, id)
		}
	}
}

func TestUnknownNodes(t *testing.T) {
	e := openNamed(t)
	hawthorn := []query.Node{{ID: "80", Name: "Hawthorn"}}
	for _, want := range []query.Unknown{
		{Node: "Ash", Ambiguous: true, Candidates: []query.Node{{ID: "2", Name: "Ash"}, {ID: "3", Name: "Ash"}}},
		{Node: "ELM", Ambiguous: true, Candidates: []query.Node{{ID: "6", Name: "Elm"}, {ID: "5", Name: "elm"}}},
		{Node: "Hawthron", Candidates: hawthorn},
		{Node: "gawthorn", Candidates: hawthorn},
		{Node: "haw", Candidates: hawthorn},
		{Node: "080", Candidates: hawthorn},
		{Node: "80.0", Candidates: hawthorn},
		{Node: "81"},
		{Node: "Willow"},
		{Node: ""},
	} {
		r := mustSearch(t, e, query.Request{Nodes: []string{"Oak", want.Node}})
		if r.Status != query.UnknownNode || !slices.Equal(r.Query, []string{"1", want.Node}) || r.KeyMembers != nil ||
			!reflect.DeepEqual(r.Unknown, []query.Unknown{want}) {
			t.Errorf("got %+v, want %+v", r, want)
		}
		if has, err := e.Has(want.Node); has != want.Ambiguous || err != nil {
			t.Errorf("Has(%q) = %v, %v", want.Node, has, err)
		}
	}
}

func TestNamesCoverTheIDsThatAreShown(t *testing.T) {
	e := openNamed(t)
	want := map[string]string{"80": "Hawthorn", "1": "Oak", "2": "Ash", "3": "Ash", "4": "1"}
	check := func(req query.Request) {
		req.Nodes = []string{"Hawthorn"}
		if got := mustSearch(t, e, req).Names; !maps.Equal(got, want) {
			t.Errorf("%+v: got %v, want %v", req, got, want)
		}
	}
	check(query.Request{})
	want["6"] = "Elm"
	check(query.Request{Explain: true})
	want["5"] = "elm"
	check(query.Request{Community: true})
}

func TestSuggest(t *testing.T) {
	e := openNamed(t)
	for prefix, want := range map[string]string{"1": "1 4", "8": "80", "e": "6 5", "elm": "5 6", "HAW": "80", "": "1 2 3", "x": ""} {
		nodes, err := e.Suggest(prefix, 3)
		var got []string
		for _, node := range nodes {
			got = append(got, node.ID)
		}
		if strings.Join(got, " ") != want || err != nil {
			t.Errorf("Suggest(%q) = %v, %v; want %s", prefix, nodes, err, want)
		}
	}
}

func TestBadArguments(t *testing.T) {
	e, oak := openNamed(t), []string{"Oak"}
	errorOf := func(_ any, err error) error { return err }
	for want, err := range map[string]error{
		"at least one node":         errorOf(e.Search(t.Context(), query.Request{})),
		"unknown method":            errorOf(e.Search(t.Context(), query.Request{Nodes: oak, Method: "guess"})),
		"at least 1, not 0":         errorOf(e.Members(t.Context(), query.Request{Nodes: oak}, "", 0)),
		`after "Oak"`:               errorOf(e.Members(t.Context(), query.Request{Nodes: oak}, "Oak", 5)),
		"cannot list the community": errorOf(e.Members(t.Context(), query.Request{Nodes: oak, Method: query.Walk}, "", 5)),
		"at least 1, not -1":        errorOf(e.Suggest("a", -1)),
		"no node at 8":              errorOf(e.NodeAt(8)),
		"no node at -1":             errorOf(e.NodeAt(-1)),
	} {
		if !errors.Is(err, query.ErrBadRequest) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a bad request that says %q", err, want)
		}
	}
}
