package render_test

import (
	"cmp"
	"encoding/xml"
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

	"github.com/cks-graph/cks/internal/base/need"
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

// group is an element of an SVG.
type group struct {
	Attributes []xml.Attr `xml:",any,attr"`
	Groups     []group    `xml:"g"`
	Circles    []group    `xml:"circle"`
	Paths      []group    `xml:"path"`
	Texts      []string   `xml:"text"`
}

func (g group) get(name string) (value string, ok bool) {
	if i := slices.IndexFunc(g.Attributes, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
		return g.Attributes[i].Value, true
	}
	return "", false
}

func (g group) numbers(name string) (numbers []float64) {
	text, _ := g.get(name)
	for _, field := range strings.FieldsFunc(text, func(c rune) bool { return !strings.ContainsRune("-.0123456789", c) }) {
		x, _ := strconv.ParseFloat(field, 64)
		numbers = append(numbers, x)
	}
	return numbers
}

// all returns the groups inside g that have an attribute.
func (g group) all(name string) (found []group) {
	for _, inner := range g.Groups {
		if _, ok := inner.get(name); ok {
			found = append(found, inner)
		}
		found = append(found, inner.all(name)...)
	}
	return found
}

// picture is what an SVG shows, by the ids of its dots.
type picture struct {
	labels        map[string]string // their lines, joined by "|"
	radii         map[string]float64
	lines, legend []string
}

// readPicture checks that an SVG is well formed, and that its dots are inside it and apart.
func readPicture(t rapid.TB, text string) picture {
	var svg group
	if err := xml.Unmarshal([]byte(text), &svg); err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	p, places := picture{labels: map[string]string{}, radii: map[string]float64{}}, map[[2]float64]string{}
	for _, drawing := range svg.all("data-drawing") {
		shift, labels := drawing.numbers("transform"), drawing.all("data-labels")[0].Groups
		for i, dot := range drawing.all("data-dot") {
			id, _ := dot.get("data-dot")
			id, _ = url.PathUnescape(id)
			at, radius := [2]float64(dot.numbers("transform")), dot.Circles[0].numbers("r")[0]
			for place, other := range places {
				if math.Hypot(at[0]-place[0], at[1]-place[1]) < radius+p.radii[other] {
					t.Fatalf("%s is on %s", id, other)
				}
			}
			if x, y := at[0]+shift[0], at[1]+shift[1]; min(x, y, svg.numbers("width")[0]-x, svg.numbers("height")[0]-y) < radius {
				t.Fatalf("%s is outside the picture", id)
			}
			places[at], p.radii[id], p.labels[id] = id, radius, strings.Join(labels[i].Texts, "|")
		}
		for _, like := range drawing.all("data-lines")[0].Groups {
			for _, path := range like.Paths {
				for ends := range slices.Chunk(path.numbers("d"), 4) {
					p.lines = append(p.lines, places[[2]float64(ends)]+" "+places[[2]float64(ends[2:])])
				}
			}
		}
	}
	for _, key := range svg.all("data-key") {
		p.legend = append(p.legend, key.Texts...)
	}
	return p
}

// checkPicture reads r's picture, and checks that it is repeatable and has every edge among its nodes.
func checkPicture(t rapid.TB, r query.Result) picture {
	text := output(render.Options{Format: render.SVG}, r)
	p := readPicture(t, text)
	var want []string
	for _, e := range cmp.Or(r.Subgraph, new(query.Subgraph)).Edges {
		if e.Target < len(p.labels) {
			want = append(want, r.Subgraph.Nodes[e.Source].ID+" "+r.Subgraph.Nodes[e.Target].ID)
		}
	}
	slices.Sort(want)
	if slices.Sort(p.lines); !slices.Equal(p.lines, want) || text != output(render.Options{Format: render.SVG}, r) {
		t.Fatalf("not repeatable, or the lines are %q and not %q", p.lines, want)
	}
	return p
}

func TestSVGLabelsEveryNode(t *testing.T) {
	for _, keyMembers := range []int{2, 5, 14, 15, 139} {
		for _, steps := range []int{0, 1, 6} {
			r := drawable(keyMembers, steps, 10*steps, strconv.Itoa)
			labels := checkPicture(t, r).labels
			for _, n := range r.Subgraph.Nodes {
				if id := n.ID; labels[id] != id || len(labels) != r.CommunitySize {
					t.Fatalf("%d key-members, %d steps: %s has the label %q among %d nodes", keyMembers, steps, id, labels[id], len(labels))
				}
			}
		}
	}
}

func TestSVGSaysWhatItLeavesOut(t *testing.T) {
	r := drawable(20, 600, 0, strconv.Itoa)
	r.Exact, r.FallbackReason = false, "only bounds"
	text := output(render.Options{Format: render.SVG}, r)
	for _, want := range []string{"A sample of 500 nodes", "500 of the 620 nodes of the community", "only a part of the path", "approximate: only bounds"} {
		if !strings.Contains(text, want) {
			t.Errorf("the picture does not say %q", want)
		}
	}
	whole := drawable(5, 1, 2, strconv.Itoa)
	whole.Explanation = explainedResult().Explanation
	if text := output(render.Options{Format: render.SVG}, whole); !strings.Contains(text, "The whole community: 8 nodes") || !strings.Contains(text, "density 1") {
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
		labels := checkPicture(t, r).labels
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
		labels := checkPicture(t, r).labels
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
	if testing.Short() {
		t.Skip("runs Python")
	}
	pythons := []string{os.Getenv("CKS_PYTHON"), "python3", "/usr/bin/python3"}
	found := slices.IndexFunc(pythons, func(python string) bool { return exec.Command(python, "-c", "import networkx").Run() == nil })
	if found < 0 {
		need.Missing(t, "python", "set CKS_PYTHON to one that has networkx")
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
