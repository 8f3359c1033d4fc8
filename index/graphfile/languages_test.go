package graphfile_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/encoding/dot"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/cks-graph/cks/index/graphfile"
)

var dotExamples = []example{
	{name: "a chain", text: "graph { a -- b -- c -- a }", want: abc, says: "dot"},
	{name: "comments and attributes", text: "// x\n/* y */\n# 1 \"f\"\nstrict DiGraph \"a \\\"g\\\"\" {\n rankdir=LR; node [shape=box] a->\"b\" [color=red, style=\"a]\"][x=1]; /**/ b:p:n -> c // z\n c -> a; d }", want: abc + " d"},
	{name: "a list that GML has too", text: "graph G {\n graph [bb=\"0,0\"];\n a -- b }", want: "a-b"},
	{name: "subgraphs as ends", text: "graph { a -- {b c}; subgraph s {b} subgraph s {} -- subgraph {c} d -- {} }", want: abc + " d"},
	{name: "lists of nodes", text: "graph { a, b -- c; a -- b }", want: abc},
	{name: "labels", text: `graph { 1 [label="Ann\nA"]; 2 [name=Bob]; 3 [label=<<b>C&amp;D</b>>]; 4 [label="\N"]; 1 -- 2 -- 3 -- 1 [label=x]; 3 -- 4 }`, want: kite + " 1=Ann A 2=Bob 3=C&D"},
	{name: "strings", text: "graph { \"a\" + \"b\" -- \"c\\\nd\" -- \"e\\\"\" -- -1.5 }", want: `-1.5-e" ab-cd cd-e"`},
	{name: "Latin-1", text: "graph { \xe9 -- a }", want: "a-é"},
	{name: "an id that needs quotes", text: "graph {\n a -- 3rd }", want: `!line 2: "3rd" is neither a word nor a number`},
	{name: "an id with a hyphen", text: "graph { n-1 -- n-2 }", want: `!"n-1" is neither`},
	{name: "two graphs", text: "graph { a -- b }\ngraph { a -- c }", want: "!line 2: a second graph"},
	{name: "truncated", text: "graph { a -- b; b -- c", opts: skipping, want: "!truncated"},
	{name: "truncated string", text: "graph { a -- \"b", want: "!truncated"},
	{name: "empty id", text: "graph { a -- b\n a -- \"\" }", want: "!line 2: an endpoint is empty"},
	{name: "nested too deeply", text: "graph " + strings.Repeat("{", 200), want: "!limit of 100"},
}

var gdfExamples = []example{
	{name: "GDF", text: "nodedef>name VARCHAR,label VARCHAR\na,Ann\nb,'B, O''Neil'\nc,'t Hooft\nd\nedgedef>node1 VARCHAR,node2 VARCHAR\na,b\n\"b\", c\nc,a,\n", want: abc + " d a=Ann b=B, O'Neil c='t Hooft", says: "gdf"},
	{name: "columns by name", text: "NodeDef> x DECIMAL(5,2), name VARCHAR(9)\r\n1,a\r\nedgedef> color VARCHAR default '1,2,3',node1,node2,weight DOUBLE\r\n'4,5,6',a,b,0\r\n", want: "a-b", says: "--min-weight"},
	{name: "surplus field", text: "nodedef>name\nedgedef>node1,node2\nSmith, J,b\n", want: "!line 3: "},
	{name: "open quote", text: "nodedef>name,label\na,\"Ann\nA\"\n", want: "!line 2: the quotes"},
}

var dlExamples = []example{
	{name: "full matrix", text: "DL N = 3\nData:\n0 1 1\n1 0\n1 1 . 0\n", want: numbered, says: "dl"},
	{name: "labels", text: "dl n=4, format=edgelist1\nlabels:\n\"Ann A\",data, row\nDee\ndata:\n1 2 1.5\n2,3\n3 1\n", want: numbered + " 4 1=Ann A 2=data 3=row 4=Dee"},
	{name: "embedded list", text: "dl n=4 format=nl1\nlabels embedded\ndata: a b c\nb c\nd\n", want: abc + " d"},
	{name: "embedded matrix", text: "dl\nn=3\nlabels embedded\ndata:\n a b c\na 0 1 0\nb 0 0 0\nc 0 0 0\n", want: "a-b c"},
	{name: "embedded rows", text: "dl n=2 row labels embedded data:\na 0 1\nb 1 0\n", want: "1-2 1=a 2=b"},
	{name: "as UCINET exports", text: "DL\nN=3 NM=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\nA\nB\nC\nCOLUMN LABELS:\nA\nB\nC\nLEVEL LABELS:\nX\nY\nDATA:\n0 1 0 0 0 0 0 0 0\n0 0 1 0 0 1 0 0 0\n", want: numbered + " 1=A 2=B 3=C", says: "2 matrices"},
	{name: "no diagonal", text: "dl n=3 diagonal absent\ndata:\n0 1\n0 0\n0 1\n", want: "1-3 2-3"},
	{name: "lower half", text: "dl n=4 format=lowerhalf diagonal=absent\ndata:\n1\n1 1\n0 0 1\n", want: kite},
	{name: "upper half", text: "dl n=4 format=uh\ndata:\n0 1 1 0\n0 1 0\n0 1\n0\n", want: kite},
	{name: "counted lists", text: "dl n=4 format=nodelist1b\ndata:\n2 2 3\n1 3\n1 4\n0\n", want: kite},
	{name: "two modes", text: "dl nr=3 nc=2\ndata:\n1 0\n1 1\n0 1\n", want: "!--project 1"},
	{name: "short matrix", text: "dl n=3\ndata:\n0 1 1\n1 0 1\n", want: "!truncated"},
	{name: "long matrix", text: "dl n=2\ndata:\n0 1 1\n1 0 1\n", want: "!more cells"},
	{name: "missing cell", text: "dl n=2 labels embedded\ndata:\na b\nb 1 0\na 0 1\n", want: `!line 4: row 1 has the label "b"`},
	{name: "labels not declared", text: "dl n=2 format=el1\ndata:\na b\n", want: "!labels embedded"},
	{name: "label with a space", text: "dl n=2 format=el1 labels embedded\ndata:\nAnn A Bob\n", want: "!in quotes"},
	{name: "blocks", text: "dl n=2 format=blockmatrix\ndata:\n", want: "!is not read"},
	{name: "a node called dl", text: "dl n\nn x\nx dl\n", want: "dl-n dl-x n-x"},
}

var sifExamples = []example{
	{name: "spaces g.sif", text: "a pp b c\nb pd c\nd\n", want: abc + " d", says: "sif"},
	{name: "tabs g.sif", text: "a a\tinteracts with\tb\t\nc c\n", want: "a a-b c c"},
	{name: "signs g.sif", text: "1 1 2\n2 -1 3\n3 1 1\n", want: numbered},
	{name: "by content", text: "a\tpp\tb\tc\nb\tpp\tc\nc\tpp\td\ta\n", want: abc + " c-d", says: "sif"},
	{name: "with columns g.sif", text: "a pp b\nb pp c\nc pp a\n", opts: columns("1", "3"), want: abc},
	{name: "a header g.sif", text: "source\tinteraction\ttarget\na\tpp\tb\nb\tpp\tc\nc\tpp\ta\n", want: abc},
	{name: "plain edges g.sif", text: "a b\nb c\nc a\n", want: abc},
	{name: "weighted edges g.sif", text: "a b 1\nb c 2\nc a 1\n", want: abc},
	{name: "short line g.sif", text: "a pp b\nb pp c\nc pp\n", want: "!line 3: "},
}

var lglExamples = []example{
	{name: "bare", text: "# a\nb\nc\n# b\nc\n# d\n", want: abc + " d", says: "lgl"},
	{name: "whole weights", text: "# 1\n2 5\n3 7\n# 2\n3 1\n", want: numbered},
	{name: "one block g.lgl", text: "#a\nb 0\n", want: "a-b", says: "--min-weight"},
	{name: "edges under a comment", text: "# edges\n1 2\n2 3\n3 1\n", want: numbered},
	{name: "edges in snapshots", text: "# 1\n1 2\n1 3\n# 2\n2 3\n", want: numbered},
	{name: "no weight g.lgl", text: "# a\nb c\n", want: "!line 2: "},
}

var tgfExamples = []example{
	{name: "TGF", text: "1 Ann A\n2\n3 C\n4\n#\n1 2 likes\n2 3 0.5\n3 1\n", want: numbered + " 4 1=Ann A 3=C", says: "tgf"},
	{name: "edges around a bare comment", text: "1 2\n2 3\n#\n3 1\n", want: numbered},
	{name: "no edges g.tgf", text: "1 a\n2 b\n", want: "!no edges"},
	{name: "one endpoint g.tgf", text: "1\n#\n1\n", want: "!line 3: "},
}

var tveExamples = []example{
	{name: "matching", text: "t 4 3\nv 1 0 2\nv 2 0 2\nv 3 1 2\nv 4 0 0\ne 1 2\ne 2 3 0\ne 3 1\n", want: numbered + " 4", says: "tve"},
	{name: "gSpan", text: "t # 0\nv 1 C\nv 2 N\ne 1 2 s\nt # -1\n", want: "1-2"},
	{name: "a number and a count of nodes", text: "t 1 2\nv 1 0\nv 2 0\ne 1 2 0\n", want: "1-2"},
	{name: "truncated", text: "t 3 3\nv 1 0\nv 2 0\nv 3 0\ne 1 2\n", want: "!3 edges were declared and 1 found"},
	{name: "two graphs", text: "t # 0\nv 1 C\nv 2 N\ne 1 2 s\nt # 1\n", want: "!line 5: a second graph"},
	{name: "nodes called t, v and e", text: "t v\nv e\ne t\n", want: "e-t e-v t-v"},
}

const graphMLHead = `<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:x="urn:x">`

var dialectExamples = []example{
	{name: "another namespace", text: graphMLHead + `<graph><x:node id="p"/><node x:id="q" id="a"><data key="d"><node id="r"/><x:edge source="s" target="t"/></data></node><edge source="a" target="b"/></graph><x:graph/></graphml>`, want: "a-b"},
	{name: "yEd's label", text: graphMLHead + `<graph><node id="a"><data key="d"><x:ShapeNode><x:NodeLabel>Ann</x:NodeLabel></x:ShapeNode></data></node><edge source="a" target="b"/></graph></graphml>`, want: "a-b a=Ann"},
	{name: "Pajek's titles", text: "2004 survey\nof friends\n*Vertices 3\n*Edges\n1 2\n2 3\n3 1\n", want: numbered, says: "title on line 2"},
	{name: "Pajek's relations", text: "*Vertices 4\n*Arcs:1 \"work\"\n1 2\n*Edges\n2: 2 3 1\n2:3 1 c Blue\n*Edgeslist\n1: 3 4\n", want: kite},
}

func TestDOT(t *testing.T)      { runExamples(t, dotExamples) }
func TestGDF(t *testing.T)      { runExamples(t, gdfExamples) }
func TestDL(t *testing.T)       { runExamples(t, dlExamples) }
func TestSIF(t *testing.T)      { runExamples(t, sifExamples) }
func TestLGL(t *testing.T)      { runExamples(t, lglExamples) }
func TestTGF(t *testing.T)      { runExamples(t, tgfExamples) }
func TestTVE(t *testing.T)      { runExamples(t, tveExamples) }
func TestDialects(t *testing.T) { runExamples(t, dialectExamples) }

func FuzzDOT(f *testing.F) { fuzz(f, graphfile.DOT, dotExamples) }
func FuzzGDF(f *testing.F) { fuzz(f, graphfile.GDF, gdfExamples) }
func FuzzDL(f *testing.F)  { fuzz(f, graphfile.DL, dlExamples) }
func FuzzSIF(f *testing.F) { fuzz(f, graphfile.SIF, sifExamples) }
func FuzzLGL(f *testing.F) { fuzz(f, graphfile.LGL, lglExamples) }
func FuzzTGF(f *testing.F) { fuzz(f, graphfile.TGF, tgfExamples) }
func FuzzTVE(f *testing.F) { fuzz(f, graphfile.TVE, tveExamples) }

func FuzzOpenings(f *testing.F) {
	fuzz(f, graphfile.Auto, dlExamples, sifExamples, lglExamples, tgfExamples, tveExamples, dialectExamples)
}

// The fuzzer's changes to bytes seldom leave a file that parses, so this swaps,
// drops and repeats whole tokens.
func TestShuffledTokensDoNotCrash(t *testing.T) {
	rounds := 1500
	if testing.Short() {
		rounds = 200
	}
	rng, token := rand.New(rand.NewPCG(5, 6)), regexp.MustCompile(`(?s)"[^"]*"|\[[^][]*\]|\{[^{}]*\}|<[^<>]*>|\w+|.`)
	groups := [][]example{jsonExamples, jsonExamples, jsonExamples, dotExamples, gdfExamples, dlExamples, dlExamples, sifExamples, lglExamples, tgfExamples, tveExamples, dialectExamples}
	least := 1.0
	options := []graphfile.Options{{}, {}, skipping, {Project: "2"}, {MinWeight: &least}, columns("1", "3")}
	for range rounds {
		group := groups[rng.IntN(len(groups))]
		tokens := func() []string {
			text := group[rng.IntN(len(group))].text
			if list := token.FindAllString(text, -1); len(list) > 3 && rng.IntN(2) == 0 {
				return list
			}
			return smallToken.FindAllString(text, -1)
		}
		text, others := tokens(), tokens()
		for range 1 + rng.IntN(3) {
			at, other := rng.IntN(len(text)), others[rng.IntN(len(others))]
			text[at] = []string{"", other, other, text[at] + other, "[]", "{}", "0"}[rng.IntN(7)]
		}
		opts := options[rng.IntN(len(options))]
		opts.Threads = 1
		in, err := readString(t, strings.Join(text, ""), opts)
		checkOutcome(t, in, err)
	}
}

var smallToken = regexp.MustCompile(`(?s)"[^"]*"|\w+|.`)

func TestTGFIsKnownPastTheSample(t *testing.T) {
	const nodes = 20000
	var text strings.Builder
	for u := range nodes {
		fmt.Fprintf(&text, "%d name%d\n", u+1, u)
	}
	in, err := readString(t, text.String()+"#\n1 2\n", graphfile.Options{})
	if err != nil || in.Graph.Nodes() != nodes || in.Graph.Edges() != 1 {
		t.Fatalf("another graph, or %v", err)
	}
}

func TestDOTTokensSpanBuffers(t *testing.T) {
	const edges = 20000
	text := []byte("graph {")
	for u := range edges {
		text = fmt.Appendf(text, "%d -- \"%d\" /* -- x */\n", u, u+1)
	}
	in, err := readString(t, string(text)+"}", graphfile.Options{})
	if err != nil || in.Graph.Nodes() != edges+1 || in.Graph.Edges() != edges {
		t.Fatalf("another graph, or %v", err)
	}
}

func TestDOTRefusesAHugeProduct(t *testing.T) {
	var side strings.Builder
	for u := range 4000 {
		fmt.Fprint(&side, u, " ")
	}
	example{want: "!more edges than the limit"}.check(t, writeFile(t, t.TempDir(), "g.dot", "graph { {"+side.String()+"} -- {"+side.String()+"} }"))
}

// Gonum's parser is the reference on random statements with nested subgraphs.
func TestDOTAgreesWithGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		next := 0
		node := func() string { next++; return fmt.Sprint(next) }
		var statements []string
		for range 1 + rng.IntN(4) {
			ends := []string{fmt.Sprint(100 + rng.IntN(3))}
			for range 1 + rng.IntN(3) {
				ends = append(ends, []string{node(), node() + ":p", "{" + node() + " " + node() + "}", "subgraph {" + node() + "; {" + node() + "}}"}[rng.IntN(4)])
			}
			statements = append(statements, strings.Join(ends, " -- ")+[]string{"", ";", " [color=red]"}[rng.IntN(3)])
		}
		text := "graph {\n" + strings.Join(statements, "\n") + "\n}"
		reference := dotGraph{simple.NewUndirectedGraph()}
		if err := dot.Unmarshal([]byte(text), reference); err != nil {
			t.Fatal(err)
		}
		var want []string
		for edges := reference.Edges(); edges.Next(); {
			want = append(want, edges.Edge().From().(*dotNode).id+" "+edges.Edge().To().(*dotNode).id)
		}
		slices.Sort(want)
		plain, err := readString(t, strings.Join(want, "\n"), graphfile.Options{Format: graphfile.EdgeList, Header: graphfile.HeaderNo, Columns: []string{"1", "2"}})
		if err != nil {
			t.Fatal(err)
		}
		if in, err := readString(t, text, graphfile.Options{}); err != nil || describe(in) != describe(plain) {
			t.Fatalf("%s\nwant %s, got another graph or %v", text, describe(plain), err)
		}
	}
}

type dotGraph struct{ *simple.UndirectedGraph }

type dotNode struct {
	gonum.Node
	id string
}

func (g dotGraph) NewNode() gonum.Node { return &dotNode{Node: g.UndirectedGraph.NewNode()} }

func (n *dotNode) SetDOTID(id string) { n.id = id }

func TestCaseAndHashtagsInLanguages(t *testing.T) {
	runExamples(t, []example{
		{name: "DL's labels", text: "dl n=3 format=edgelist1\nlabels embedded\ndata:\na b\nB c\nC A\n", want: abc},
		{name: "hashtags g.sif", text: "# made by hand\na pp b\n#c pp a\n", want: "#c-a a-b"},
	})
}

func TestDefaultsInDOTFollowItsScopes(t *testing.T) {
	const text = `graph { edge [weight=2]; subgraph s { edge [weight=3] } subgraph t {} edge [weight=4]
		subgraph s { a -- b } subgraph t { b -- c } { subgraph s { c -- d } } d -- e [weight=""] }`
	in, err := readString(t, text, graphfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(in.Weights.Of(0, 1), in.Weights.Of(1, 2), in.Weights.Of(2, 3), in.Weights.Of(3, 4)); got != "3 4 4 NaN" {
		t.Errorf("the weights are %s, want 3 4 4 NaN", got)
	}
}
