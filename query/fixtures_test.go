package query_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/query"
)

const exampleGraph = "../docs/example.csv"

// openFile indexes a graph file for the length of a test.
func openFile(tb testing.TB, path string, options query.GraphOptions) *query.Engine {
	tb.Helper()
	e, err := query.OpenGraph(tb.Context(), []string{path}, options)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() {
		if err := e.Close(); err != nil {
			tb.Error(err)
		}
	})
	return e
}

// openEdges indexes lines of two tab-separated ids.
func openEdges(tb testing.TB, edges string, options query.GraphOptions) *query.Engine {
	tb.Helper()
	options.Read.Stdin, options.Read.AllowEmpty = strings.NewReader(edges), true
	options.Read.Format, options.Read.Header = graphfile.EdgeList, graphfile.HeaderNo
	return openFile(tb, "-", options)
}

func tempFile(tb testing.TB, name, content string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

func mustSearch(tb testing.TB, e *query.Engine, req query.Request) query.Result {
	tb.Helper()
	r, err := e.Search(tb.Context(), req)
	if err != nil {
		tb.Fatalf("%+v: %v", req, err)
	}
	return r
}

// spelling gives nodes their ids, which sort as the nodes do.
type spelling func(u uint32) string

func integerID(u uint32) string { return strconv.Itoa(7*int(u) - 20) }
func textID(u uint32) string    { return fmt.Sprintf("node %03d", u) }

func (id spelling) all(nodes []uint32) (ids []string) {
	for _, u := range nodes {
		ids = append(ids, id(u))
	}
	return ids
}

// edgeList writes g down. A self-loop keeps each isolated node.
func (id spelling) edgeList(g *graph.Graph) string {
	var b strings.Builder
	for u := range uint32(g.Nodes()) {
		for _, v := range append([]uint32{u}, g.Neighbors(u)...) {
			if u <= v {
				b.WriteString(id(u) + "\t" + id(v) + "\n")
			}
		}
	}
	return b.String()
}

// exactMethods holds a request for each way to an exact answer.
var exactMethods = []query.Request{{}, {Connectivity: query.Triangle}, {Method: query.TCP}}

// everyModel adds the k-core to those. Its first three have peaks.
var everyModel = append([]query.Request{{Model: query.Core}}, exactMethods...)

func byTriangles(req query.Request) bool {
	return req.Connectivity == query.Triangle || req.Method == query.TCP
}
