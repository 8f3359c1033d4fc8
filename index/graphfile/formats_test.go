package graphfile_test

import (
	"strings"
	"testing"

	"github.com/cks-graph/cks/index/graphfile"
)

var listExamples = []example{
	{name: "both directions", text: "1 2 3\n2 1 3\n3 1 2 4\n4 3\n", want: kite, says: "adjlist"},
	{name: "one direction", text: "1 2 3\n2 3\n3 4\n4\n5\n", want: kite + " 5"},
	{name: "networkx", text: "#-c\n# GMT Mon Dec 21\n# \na b\nb c\nc\n", want: "a-b b-c"},
	{name: "networkx with spaces", text: "# GMT Mon\nAl Ng Bo Li\nBo Li\n", want: "!ids may hold spaces"},
	{name: "words", text: "a b c d\nb a c\nc a b\nd a\n", want: "a-b a-c a-d b-c"},
	{name: "commas", text: "a,b,c,d\nb,a,c,\nc,a,b,\nd,a,,\n", want: "a-b a-c a-d b-c"},
	{name: "colons", text: "1: 2, 3\n2: 3\n3: 4\n", want: kite},
	{name: "by name g.adjlist", text: "1 2 3\n2 1 3\n3 1 2\n", want: numbered},
	{name: "weights under a wrong name g.adjlist", text: "1 2 9\n1 3 9\n2 3 9\n", want: numbered},
	{name: "a regular graph", text: "1 2 3\n2 1 3\n3 1 2\n", want: "!--format edgelist or --format adjlist"},
	{name: "some weights", text: "1 2 5\n2 3\n3 1\n", want: "!--format edgelist or --format adjlist"},
	{name: "told of weights", text: "1 2 5\n2 3\n3 1\n", opts: format(graphfile.EdgeList), want: numbered},
	{name: "weights like ids", text: "1 2 1\n2 3 1\n3 1 1\n", want: numbered, says: "edgelist"},
	{name: "some fractions", text: "a b 0.5\nb c\nc a\n", want: abc},
	{name: "lists in a column", text: "1\t2,3\n2\t3\n3\t4\n", want: "!--format adjlist"},
	{name: "told of lists in a column", text: "1\t2,3\n2\t3\n3\t4\n", opts: format(graphfile.AdjacencyList), want: kite},
	{name: "networkx over many lines", text: "# GMT x\n1 2\n2 {}\n3 {}\n2 0\n", want: "!multi-line"},
}

var matrixExamples = []example{
	{name: "bare", text: "0 1 1\n1 0 1\n1 1 0\n", want: "0-1 0-2 1-2", says: "numbered from 0"},
	{name: "NumPy", text: "0.0e+00 2.5e+00 0.0e+00 0.0e+00\n2.5e+00 0.0e+00 1.0e+00 0.0e+00\n0.0e+00 1.0e+00 0.0e+00 0.0e+00\n0.0e+00 0.0e+00 0.0e+00 0.0e+00\n", want: "0-1 1-2 3"},
	{name: "pandas", text: ",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n", want: abc},
	{name: "pandas with numbers", text: ",1,2,3\n1,0.0,1.0,1.0\n2,1.0,0.0,1.0\n3,1.0,1.0,0.0\n", want: numbered},
	{name: "pandas without an index", text: "0,1,2\n0,1,1\n1,0,0\n1,0,0\n", want: "0-1 0-2"},
	{name: "R", text: "\"a\" \"b\" \"c\"\n\"a\" 0 1 1\n\"b\" 1 0 1\n\"c\" 1 1 0\n", want: abc},
	{name: "only a header", text: "a;b;c\n0;1;1\n1;0;1\n1;1;0\n", want: abc},
	{name: "empty cells", text: "who,a,b,c\na,,1,1\nb,,,1\nc,,,\n", want: abc},
	{name: "labels that differ", text: "X,A,B,C\na,0,1,1\nb,1,0,1\nc,1,1,0\n", want: "!looks like an adjacency matrix"},
	{name: "labels in the middle", text: "b,,a,c\n1,a,0,1\n0,b,1,1\n1,c,1,0\n", want: "!looks like an adjacency matrix"},
	{name: "small with weights", text: "0 1 2\n1 0 3\n2 3 0\n", want: "!--format edgelist or --format matrix"},
	{name: "two labels", text: ",a,b\na,0,1\nb,1,0\n", want: "!--format edgelist or --format matrix"},
	{name: "two labels and empty cells", text: ",a,b\na,,\nb,1,\n", want: "!--format edgelist or --format matrix"},
	{name: "two labels, as told", text: ",a,b\na,,\nb,1,\n", opts: format(graphfile.AdjacencyMatrix), want: "a-b"},
	{name: "short rows under two numbers", text: "A 2 3\n2 \n3 0", want: "!--format edgelist or --format adjlist"},
	{name: "cut short", text: "0 1 1 0\n1 0 1 0\n1 1 0 1\n", want: "!4 columns and 3 rows"},
	{name: "too long", text: "0 1\n1 0\n1 1\n", opts: format(graphfile.AdjacencyMatrix), want: "!line 3"},
}

const banner = "%%MatrixMarket matrix coordinate real general\n"

var mtxExamples = []example{
	{name: "a lone node", text: banner + "% note\n\n4 4 3\n2 1 0.5\n3 1 -1\n3 2 1e3\n", want: numbered + " 4"},
	{name: "a sloppy banner", text: "% matrixmarket MATRIX coordinate\n3 3 3\n2 1\n3 1\n3 2\n", want: numbered, says: "mtx"},
	{name: "the size in a comment", text: banner + "% 3 3 3\n2 1 5\n3 1 5\n3 2 5\n", want: numbered},
	{name: "more than declared", text: banner + "3 3 2\n2 1\n3 1\n3 2\n", want: numbered, says: "2 entries were declared and 3 found"},
	{name: "a huge claim", text: banner + "2000000000 2000000000 1\n2 1\n", want: "1-2", says: "far more than the file mentions"},
	{name: "past the limit", text: banner + "3000000000 3000000000 1\n2 1\n", want: "!the limit is 2000000000"},
	{name: "not square", text: banner + "2 3 1\n2 1\n", want: "!2 rows and 3 columns"},
	{name: "out of range", text: banner + "3 3 2\n2 1\n0 1\n", want: `!line 4: "0" is not a node's number`},
	{name: "no size", text: banner + "2 1\n", want: "!line 2: the line of rows"},
	{name: "an array", text: "%%MatrixMarket matrix array real general\n2 2\n0\n1\n0\n0\n", want: "1-2"},
	{name: "a symmetric array", text: "%%MatrixMarket matrix array real symmetric\n3 3\n0\n0\n1\n0\n1\n0\n", want: "1-3 2-3"},
	{name: "a skew array", text: "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n0\n-1\n", want: "1-2 2-3"},
}

var metisExamples = []example{
	{name: "a lone node", text: "% note\n5 4\n2 3\n1 3\n1 2 5\n\n3\n", want: "1-2 1-3 2-3 3-5 4", says: "metis"},
	{name: "a cycle", text: "4 4\n2 4\n1 3\n2 4\n1 3\n", want: "1-2 1-4 2-3 3-4"},
	{name: "all weights", text: "3 2 111 2\n1 5 5 2 9\n1 5 5 1 9 3 9\n1 5 5 2 9\n", want: "1-2 2-3"},
	{name: "trimmed", text: "5 4\n2 3\n1 3\n1 2 4\n3\n", want: kite + " 5"},
	{name: "cut short", text: "4 4\n2 3\n1 3\n1 2 4\n", want: "!4 lines of nodes were declared and 3 found"},
	{name: "one-sided g.graph", text: "3 2\n2 3\n3\n2\n", want: "!only one of its ends"},
	{name: "out of range g.graph", text: "3 2\n2 7\n1\n1\n", want: `!line 2: "7" is not`},
	{name: "edges under its name g.graph", text: "1 2\n2 3\n3 1\n", want: numbered},
}

var dimacsExamples = []example{
	{name: "colouring", text: "c note\nc\np edge 4 3\nn 1 5\ne 1 2\ne 2 3\ne 3 1\n", want: numbered + " 4"},
	{name: "roads", text: "p sp 3 3\na 1 2 7\na 2 3 7\na 3 1 7\n", want: numbered},
	{name: "PACE", text: "p tw 3 3\n1 2\n2 3\n3 1\n", want: numbered},
	{name: "letters like its own", text: "c p\np e\n", want: "c-p e-p"},
	{name: "cut short", text: "p edge 3 3\ne 1 2\n", want: "!3 edges were declared and 1 found"},
	{name: "half an edge", text: "p edge 3 1\ne 1\n", want: "!line 2: an edge needs two"},
}

var pajekExamples = []example{
	{name: "labels", text: "*Network x\n*vertices 4\n1 \"A a\" 0.1\n2 b 0.0 ellipse\n*ARCS :1 \"likes\"\n1 2 1\n*Edges\n2 3\n1 3\n", want: numbered + " 4 1=A a 2=b"},
	{name: "lists", text: "*Vertices 4\n*Edgeslist\n1 2 3\n3 2 -4\n", want: kite},
	{name: "a matrix", text: "*Vertices 3\n*Matrix\n0 1 1\n0 0 1\n0 0 0\n", want: numbered},
	{name: "two modes", text: "*Vertices 3 1\n*Matrix\n1 1\n", want: "1-2 1-3"},
	{name: "a project", text: "*Network a\n*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n", want: "1-2"},
	{name: "numbers as labels", text: "*vertices 2\n1 0\n2 1\n*edges\n1 2\n", want: "1-2 1=0 2=1", says: "also another node's id"},
	{name: "two networks", text: "*Vertices 2\n*Edges\n1 2\n*Network b\n", want: "!line 4: a second network"},
	{name: "out of range", text: "*Vertices 2\n*Edges\n1 3\n", want: "!line 3"},
	{name: "half a matrix", text: "*Vertices 2\n*Matrix\n0 1\n", want: "!4 cells were declared and 2 found"},
}

var gmlExamples = []example{
	{name: "one line", text: `graph[node[id 1 label "A &amp; &#233;"]node[id 2 name "b"]node[id 9]edge[source 1 target 2]]`, want: "1-2 9 1=A & é 2=b"},
	{name: "yEd", text: "Creator \"y\"\nVersion 2.2\ngraph [ # note\n node [ id 1 graphics [ id 7 label \"]\" ] ]\n edge [ target 1 source 2 ] ]", want: "1-2"},
	{name: "an odd first line", text: "Créateur \"x\"\ngraph\n[ edge [ source 1 target 2 ] ]", want: "1-2"},
	{name: "backslashes", text: "graph [\nnode [ id 1 label \"a \\\"b\\\"\" ]\nnode [ id 2 label \"c\\\" ]\nedge [ source 1 target 2 ] ]", want: `1-2 1=a "b" 2=c\`},
	{name: "cut short", text: "graph [\nedge [ source 1 target 2 ]\n", want: "!truncated"},
	{name: "no target", text: "graph [\nedge [ source 1 ]\n]", want: "!line 2: an endpoint is empty"},
	{name: "two graphs", text: "graph [ ]\ngraph [ ]", want: "!line 2: a second graph"},
	{name: "deep", text: "graph [" + strings.Repeat(" a [", 200), want: "!nested deeper"},
}

var xmlExamples = []example{
	{name: "igraph", text: `<graphml><key id="v" for="node" attr.name="name"/><graph><node id="n0"><data key="v">A &lt;</data></node><node id="n2"/><edge source="n0" target="n1"/></graph></graphml>`, want: "n0-n1 n2 n0=A <", says: "graphml"},
	{name: "yEd", text: `<?xml version="1.0"?><graphml xmlns:y="y"><graph><node id="a"><data key="d"><y:S><y:NodeLabel>A<y:M> x </y:M></y:NodeLabel></y:S></data><graph><node id="b"/></graph></node><edge source="a" target="b"/></graph></graphml>`, want: "a-b a=A"},
	{name: "a declared encoding", text: "<?xml version='1.0' encoding='ISO-8859-1'?><graphml><graph><edge source='\xe9' target='b'/></graph></graphml>", want: "b-é"},
	{name: "an undeclared encoding", text: "<graphml><graph><edge source='\xe9' target='b'/></graph></graphml>", want: "!--encoding"},
	{name: "GEXF as g.graphml", text: `<gexf><graph><nodes><node id="1" label="A"/></nodes><edges count="1"><edge source="1" target="2"/></edges></graph></gexf>`, want: "1-2 1=A", says: "gexf"},
	{name: "fewer than counted", text: `<gexf><graph><edges count="2"><edge source="1" target="2"/></edges></graph></gexf>`, want: "!2 edges were declared and 1 found"},
	{name: "cut short", text: "<graphml>\n<graph><edge source='a' target='b'/>", want: "!line 2: the file is truncated"},
	{name: "no target", text: "<graphml><graph>\n<edge source='a'/></graph></graphml>", want: "!line 2: an endpoint is empty"},
	{name: "a hyperedge", text: "<graphml><graph><hyperedge/></graph></graphml>", want: "!hyperedge"},
	{name: "entities", text: `<!DOCTYPE g [<!ENTITY x SYSTEM "other.txt">]><graphml><graph><edge source="&x;" target="b"/></graph></graphml>`, want: "!malformed"},
	{name: "another root", text: `<?xml version="1.0"?><Error>denied</Error>`, want: `!the root "error"`},
	{name: "deep", text: "<graphml>" + strings.Repeat("<a>", 200), want: "!nested deeper"},
}

func TestAdjacencyLists(t *testing.T) { runExamples(t, listExamples) }
func TestMatrices(t *testing.T)       { runExamples(t, matrixExamples) }
func TestMatrixMarket(t *testing.T)   { runExamples(t, mtxExamples) }
func TestMETIS(t *testing.T)          { runExamples(t, metisExamples) }
func TestDIMACS(t *testing.T)         { runExamples(t, dimacsExamples) }
func TestPajek(t *testing.T)          { runExamples(t, pajekExamples) }
func TestGML(t *testing.T)            { runExamples(t, gmlExamples) }
func TestXML(t *testing.T)            { runExamples(t, xmlExamples) }

func TestLongLinesAreRefused(t *testing.T) {
	long := strings.Repeat("x", 9<<20)
	runExamples(t, []example{
		{name: "row", text: "a,b\nb," + long, want: "!line 2: the line is longer than the limit of 4 MiB"},
		{name: "GML", text: `graph [ label "` + long, want: "!longer than the limit"},
		{name: "XML", text: `<graphml a="` + long, want: "!longer than the limit"},
	})
}

func TestNames(t *testing.T) {
	const named = numbered + " 1=Ann A 2=Bob"
	for _, e := range []example{
		{name: "header", text: "id,age,name\n1,30,Ann A\n2,40,Bob\n3,50,\n", want: named},
		{name: "no header", text: "1\tAnn A\n2\tBob\n", want: named},
		{name: "spaces", text: "1 Ann A\n2 Bob\n", want: named},
		{name: "names first", text: "Ann A,1\nBob,2\n", want: named},
		{name: "two kinds of id", text: "id,page,new_id\n71,Ann A,1\n72,Bob,2\n", want: named},
		{name: "pandas", text: ",id,label\n0,1,Ann A\n1,2,Bob\n", want: named},
		{name: "other nodes", text: "1,Ann A\n2,Bob\n9,Zed\n", want: named, says: `line 3: "9" is no node`},
		{name: "a second name", text: "1,Ann A\n2,Bob\n2,Rob\n", want: named, says: "another name above"},
		{name: "another graph's", text: "8,Yan\n9,Zed\n", want: "!names.csv: line 1: no id in the file is a node"},
		{name: "no names", text: "1\n2\n", want: "!there are no names"},
	} {
		t.Run(e.name, func(t *testing.T) {
			dir := t.TempDir()
			e.opts.NamesFile = writeFile(t, dir, "names.csv", e.text)
			writeFile(t, dir, "g.txt", "1 2\n2 3\n3 1\n")
			e.check(t, dir)
		})
	}
}
