package render_test

import (
	"encoding/xml"
	"fmt"
	"math"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

// drawable returns an answer with a clique of key-members, a path of some steps
// from the query, and a sample of nodes on both.
func drawable(keyMembers, steps, sample int, id func(int) string) query.Result {
	r := query.Result{Status: query.OK, Exact: true, K: 3, KeyK: keyMembers, Subgraph: new(query.Subgraph)}
	g := r.Subgraph
	add := func(role query.Role, neighbors ...int) {
		u := len(g.Nodes)
		g.Nodes = append(g.Nodes, query.SubgraphNode{Node: query.Node{ID: id(u)}, Role: role, KeyMember: u < keyMembers, Trussness: 3})
		for _, v := range neighbors {
			g.Edges = append(g.Edges, query.SubgraphEdge{Source: v, Target: u, Role: role, Trussness: 3})
		}
	}
	var clique []int
	for u := range keyMembers {
		add(query.RoleKeyMember, clique...)
		clique, r.KeyMembers = append(clique, u), append(r.KeyMembers, id(u))
	}
	for range steps {
		add(query.RolePath, len(g.Nodes)-1)
	}
	last := len(g.Nodes) - 1
	g.Nodes[last].Role, r.Query = query.RoleQuery, []string{id(last)}
	for i := range sample {
		add(query.RoleCommunity, i%(keyMembers-1), last)
	}
	r.CommunitySize = len(g.Nodes)
	return r
}

type picture struct {
	Width  float64 `xml:"width,attr"`
	Height float64 `xml:"height,attr"`
	Groups []struct {
		Transform string `xml:"transform,attr"`
		Nodes     []struct {
			ID        string `xml:"data-node,attr"`
			Transform string `xml:"transform,attr"`
			Label     string `xml:"text"`
			Circle    struct {
				Radius float64 `xml:"r,attr"`
			} `xml:"circle"`
		} `xml:"g"`
	} `xml:"g"`
}

// checkPicture checks that r's picture is well formed and repeatable, and that
// its dots are inside it and apart. It returns the label of each node drawn.
func checkPicture(t rapid.TB, r query.Result) map[string]string {
	text := output(render.Options{Format: render.SVG}, r)
	var p picture
	if err := xml.Unmarshal([]byte(text), &p); err != nil || text != output(render.Options{Format: render.SVG}, r) {
		t.Fatalf("not well formed, or not repeatable: %v\n%s", err, text)
	}
	type dot struct{ x, y, radius float64 }
	var dots []dot
	labels := map[string]string{}
	for _, group := range p.Groups {
		for _, n := range group.Nodes {
			if n.ID == "" {
				continue
			}
			var dx, dy, x, y float64
			if _, err := fmt.Sscanf(group.Transform+n.Transform, "translate(%f %f)translate(%f %f)", &dx, &dy, &x, &y); err != nil {
				t.Fatal(err)
			}
			d := dot{x + dx, y + dy, n.Circle.Radius}
			touches := func(e dot) bool { return math.Hypot(d.x-e.x, d.y-e.y) < d.radius+e.radius }
			if inside := 0 < d.x && d.x < p.Width && 0 < d.y && d.y < p.Height; !inside || slices.ContainsFunc(dots, touches) {
				t.Fatalf("%s at %v is outside the picture or on another node", n.ID, d)
			}
			id, _ := url.PathUnescape(n.ID)
			dots, labels[id] = append(dots, d), n.Label
		}
	}
	return labels
}

func TestSVGLabelsEveryNode(t *testing.T) {
	for _, keyMembers := range []int{2, 5, 14, 15, 139} {
		for _, steps := range []int{0, 1, 6} {
			r := drawable(keyMembers, steps, 10*steps, strconv.Itoa)
			labels := checkPicture(t, r)
			for _, n := range r.Subgraph.Nodes {
				if id := n.ID; labels[id] != id || len(labels) != r.CommunitySize {
					t.Fatalf("%d key-members, %d steps: %s has the label %q among %d nodes", keyMembers, steps, id, labels[id], len(labels))
				}
			}
		}
	}
}

func TestSVGSaysWhatItLeavesOut(t *testing.T) {
	r := drawable(200, 500, 100, strconv.Itoa)
	r.Exact, r.FallbackReason = false, "only bounds"
	if labels := checkPicture(t, r); labels[r.Query[0]] == "" || len(labels) > 250 {
		t.Errorf("%d nodes are drawn, and the query is labelled %q", len(labels), labels[r.Query[0]])
	}
	text := output(render.Options{Format: render.SVG}, r)
	for _, want := range []string{
		"160 of the 200 key-members", "245 of the 800 nodes of the community", "--output edges",
		">495 more<", "approximate: only bounds",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("the picture does not say %q", want)
		}
	}
	whole := drawable(5, 1, 2, strconv.Itoa)
	whole.Explanation = explainedResult().Explanation
	if text := output(render.Options{Format: render.SVG}, whole); strings.Contains(text, "Drawn") || !strings.Contains(text, "density 1") {
		t.Errorf("want the explanation, and nothing left out; got %s", text)
	}
	if text := output(render.Options{Format: render.SVG}, unknownResult()); !strings.Contains(text, "unknown node") {
		t.Errorf("got %s", text)
	}
}

func TestSVGOfGroupQueries(t *testing.T) {
	engine, err := query.OpenGraph(t.Context(), []string{"../../docs/example.csv"}, query.GraphOptions{})
	if err != nil {
		t.Fatal(err)
	}
	defer engine.Close()
	rapid.Check(t, func(t *rapid.T) {
		request := query.Request{Subgraph: true, Connectivity: rapid.SampledFrom([]query.Connectivity{query.Edge, query.Triangle}).Draw(t, "connectivity")}
		for _, order := range rapid.SliceOfN(rapid.IntRange(0, engine.Info().Nodes-1), 1, 12).Draw(t, "nodes") {
			node, _ := engine.NodeAt(order)
			request.Nodes = append(request.Nodes, node.ID)
		}
		r, err := engine.Search(t.Context(), request)
		if err != nil {
			t.Fatal(err)
		}
		labels := checkPicture(t, r)
		for _, id := range slices.Concat(r.Query, r.KeyMembers) {
			if r.Status == query.OK && labels[id] != id {
				t.Fatalf("%s has the label %q", id, labels[id])
			}
		}
	})
}

func TestDocumentsKeepIDsAsText(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ids := rapid.SliceOfNDistinct(awkwardText(), 5, 5, rapid.ID).Draw(t, "ids")
		r := drawable(3, 1, 1, func(u int) string { return ids[u] })
		labels := checkPicture(t, r)
		var document struct {
			Nodes []struct {
				ID string `xml:"id,attr"`
			} `xml:"graph>node"`
		}
		if err := xml.Unmarshal([]byte(output(render.Options{Format: render.GraphML}, r)), &document); err != nil {
			t.Fatal(err)
		}
		for u, id := range ids {
			if got := document.Nodes[u].ID; got != id && got != render.Printable(id) {
				t.Errorf("GraphML has %q for %q", got, id)
			}
			if got := labels[id]; got == "" || !strings.HasPrefix(render.Printable(id), strings.TrimSuffix(got, "…")) {
				t.Errorf("SVG has %q for %q", got, id)
			}
		}
	})
}

func TestGraphMLOpensInNetworkX(t *testing.T) {
	pythons := []string{"python3", "/usr/bin/python3"}
	found := slices.IndexFunc(pythons, func(python string) bool {
		return !testing.Short() && exec.Command(python, "-c", "import networkx").Run() == nil
	})
	if found < 0 {
		t.Skip("needs python3 with networkx, and no -short")
	}
	// XML cannot hold the third id, and the fourth is spelt as its escape.
	ids := []string{`<a href="x">`, "two\nlines", "\x01", `\x01`}
	path := filepath.Join(t.TempDir(), "answer.graphml")
	document := output(render.Options{Format: render.GraphML}, drawable(3, 1, 0, func(u int) string { return ids[u] }))
	if err := os.WriteFile(path, []byte(document), 0o600); err != nil {
		t.Fatal(err)
	}
	got, err := exec.Command(pythons[found], "-c", `import sys, networkx
g = networkx.read_graphml(sys.argv[1])
print(g.is_directed(), g.graph["key_k"], g.graph["truncated"],
      [(n, d["role"], d["trussness"], d["key_member"]) for n, d in g.nodes(data=True)],
      [(d["role"], d["trussness"]) for _, _, d in g.edges(data=True)][2:])`, path).CombinedOutput()
	want := `False 3 False [('<a href="x">', 'key-member', 3, True), ('two\nlines', 'key-member', 3, True), ` +
		`('\\x01~', 'key-member', 3, True), ('\\x01', 'query', 3, False)] [('key-member', 3), ('path', 3)]`
	if err != nil || strings.TrimSpace(string(got)) != want {
		t.Errorf("got %s%v\nwant %s", got, err, want)
	}
}

func BenchmarkSVG(b *testing.B) {
	r := drawable(139, 2, 60, strconv.Itoa)
	var buf []byte
	for b.Loop() {
		buf = render.Options{Format: render.SVG}.Append(buf[:0], &r)
	}
}
