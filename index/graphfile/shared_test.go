package graphfile_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/index/trussness"
)

// sharedErrors holds what the message for each bad reference file must say.
var sharedErrors = map[string]string{
	"missing-endpoint.csv": "line 3: an endpoint is empty",
	"one-column.txt":       "line 2: an edge needs two endpoints",
	"only-comments.txt":    "there are no edges",
	"cut-short.txt.gz":     "the file is truncated",
	"short-matrix.mtx":     "line 2: 6 entries were declared and 3 found",
	"error-page.csv":       "this is a web page, not a graph",
}

func TestReferenceFilesNeedNoOptions(t *testing.T) {
	for _, folder := range []string{"formats", "inputs"} {
		table, err := os.ReadFile(indextest.Shared(t, folder, "expected.tsv"))
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
			want := strings.Split(line, "\t")
			t.Run(want[0], func(t *testing.T) {
				path := indextest.Shared(t, folder, want[0])
				in, err := graphfile.Read(t.Context(), []string{path}, graphfile.Options{})
				if want[1] == "error" {
					if cause := sharedErrors[want[0]]; err == nil || !strings.HasPrefix(err.Error(), path+": "+cause) {
						t.Fatalf("got %v, want %q", err, cause)
					}
					return
				}
				if err != nil {
					t.Fatal(err)
				}
				t.Log(in.Sources[0].Guesses(), in.Warnings)
				if got, want := summarize(t, in.Graph), strings.Join(want[1:5], " "); got != want {
					t.Errorf("nodes, edges, triangles and trussness are %s, want %s", got, want)
				}
			})
		}
	}
}

func summarize(t *testing.T, g *graph.Graph) string {
	levels, err := trussness.Of(t.Context(), g, 1)
	if err != nil {
		t.Fatal(err)
	}
	triangles := 0
	for u := range uint32(g.Nodes()) {
		for _, v := range g.Neighbors(u) {
			for _, w := range g.Neighbors(v) {
				if u < v && v < w && slices.Contains(g.Neighbors(u), w) {
					triangles++
				}
			}
		}
	}
	return fmt.Sprint(g.Nodes(), g.Edges(), triangles, slices.Max(levels))
}

func TestGitHubNames(t *testing.T) {
	in, err := graphfile.Read(t.Context(), []string{indextest.Shared(t, "graphs", "github.csv.gz")},
		graphfile.Options{NamesFile: indextest.Shared(t, "graphs", "github-names.csv.gz")})
	if err != nil {
		t.Fatal(err)
	}
	if node, _ := in.IDs.Find("20053"); in.Graph.Nodes() != 37700 || in.Graph.Edges() != 289003 || in.Names[node] != "temilaj" {
		t.Errorf("got %d nodes, %d edges and the name %q", in.Graph.Nodes(), in.Graph.Edges(), in.Names[node])
	}
	t.Log(in.NamesSource.Guesses(), in.Warnings)
}
