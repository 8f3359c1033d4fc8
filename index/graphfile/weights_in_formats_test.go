package graphfile_test

import (
	"strings"
	"testing"

	"github.com/cks-graph/cks/index/graphfile"
)

// weighted holds a triangle whose edge 1-3 is light. Its weights are called W,
// in a format that names them.
var weighted = map[string]string{
	"JSON links":   quoted("{'nodes':[{'id':1},{'id':2},{'id':3}],'links':[{'source':1,'target':2,'W':5},{'source':2,'target':3,'W':2},{'source':1,'target':3,'W':0.5}]}"),
	"JSON records": quoted("[{'source':1,'target':2,'W':5},{'source':2,'target':3,'W':2},{'source':1,'target':3,'W':0.5}]"),
	"JSON triples": "[[1,2,5.5],[2,3,2.5],[1,3,0.5]]",
	"JSON map":     quoted("{'1':{'2':5,'3':{'weight':0.5}},'2':{'3':2}}"),
	"DOT":          "graph { { edge [W=0.5]; 1 -- 3; 1 -- 2 [W=5] } 2 -- 3 [W=2] }",
	"GDF":          "nodedef>name\nedgedef>node1,node2,W DOUBLE\n1,2,5\n2,3,2\n1,3,0.5\n",
	"GML":          "graph [ edge [ source 1 target 2 W 5 ] edge [ W 2 source 2 target 3 ] edge [ source 1 target 3 W 0.5 ] ]",
	"GraphML": `<graphml><key id="d" for="edge" attr.name="W"><default>0.5</default></key><graph><edge source="1" target="3"/>` +
		`<edge source="1" target="2"><data key="d">5</data></edge><edge source="2" target="3"><data key="d"> 2 </data></edge></graph></graphml>`,
	"GEXF": `<gexf><graph><attributes class="edge"><attribute id="0" title="W"/></attributes><edges><edge source="1" target="2" W="5"/><edge source="1" target="3" W="0.5"/>` +
		`<edge source="2" target="3"><attvalues><attvalue for="0" value="2"/><attvalue for="0" value="0"/></attvalues></edge></edges></graph></gexf>`,
	"sheet":         workbookOf("S", "Source,Target,W\n1,2,5\n2,3,2\n1,3,0.5"),
	"DL list":       "dl n=3 format=el1\ndata:\n1 2 5\n2 3 2\n1 3 0.5\n",
	"DL matrix":     "dl n=3\ndata:\n0 5 0.5\n0 0 2\n0 0 0\n",
	"LGL":           "# 1\n2 5\n3 0.5\n# 2\n3 2\n",
	"TGF":           "1\n2\n3\n#\n1 2 5\n2 3 2\n1 3 0.5\n",
	"Pajek list":    "*Vertices 3\n*Edges\n1 2 5\n1: 2 3 2\n1 3 0.5\n",
	"Pajek matrix":  "*Vertices 3\n*Matrix\n0 5 0.5\n0 0 2\n0 0 0\n",
	"DIMACS":        "p sp 3 3\na 1 2 5\na 2 3 2\na 1 3 1\n",
	"METIS g.graph": "3 3 1\n2 5 3 1\n1 5 3 2\n1 1 2 2\n",
}

func TestMinWeightInEveryFormat(t *testing.T) {
	least := 2.0
	for name, text := range weighted {
		usual := strings.ReplaceAll(text, "W", "weight")
		if name == "sheet" {
			usual = workbookOf("S", "Source,Target,Weight\n1,2,5\n2,3,2\n1,3,0.5")
		}
		runExamples(t, []example{
			{name: "all of " + name, text: usual, want: numbered},
			{name: name, text: usual, opts: graphfile.Options{MinWeight: &least}, want: "1-2 2-3", says: "below --min-weight"},
		})
		if usual != text {
			runExamples(t, []example{{name: "named " + name, text: text, opts: graphfile.Options{MinWeight: &least, Weight: "W"}, want: "1-2 2-3"}})
		}
	}
}

func TestProjectionOfTwoModeFormats(t *testing.T) {
	rows, others := graphfile.Options{Project: "1"}, graphfile.Options{Project: "2"}
	const matrix, pajek = "dl nr=3 nc=2 labels embedded\ndata:\nx y\na 1 0\nb 1 1\nc 0 1\n", "*Vertices 5 3\n1 a\n4 x\n*Edges\n1 4\n4 2\n2 5\n3 5\n"
	runExamples(t, []example{
		{name: "DL rows", text: matrix, opts: rows, want: "a-b b-c"},
		{name: "DL columns", text: matrix, opts: others, want: "x-y"},
		{name: "DL list", text: "dl nr=3 nc=2 format=el2\nrow labels:\na b c\ncol labels:\nx y\ndata:\n1 1\n2 1\n", opts: rows, want: "1-2 3 1=a 2=b 3=c"},
		{name: "Pajek rows", text: pajek, opts: rows, want: "1-2 2-3 1=a"},
		{name: "Pajek columns", text: pajek, opts: others, want: "4-5 4=x"},
		{name: "JSON map", text: quoted("{'a':['x'],'b':['x','y'],'c':['y']}"), opts: others, want: "x-y"},
		{name: "JSON lists", text: quoted("[{'film':'x','cast':['a','b','c']}]"), opts: graphfile.Options{Project: "cast"}, want: abc},
		{name: "sheet", text: workbookOf("S", "user,film\n1,1\n2,1\n3,1"), opts: graphfile.Options{Project: "user"}, want: numbered},
		{name: "one mode", text: "graph { a -- b }", opts: rows, want: "!--project"},
	})
}

func TestSheetIsChosenByName(t *testing.T) {
	book := workbookOf("A", edgeSheet, ".B", "Source,Target\na,b")
	runExamples(t, []example{
		{name: "hidden", text: book, opts: graphfile.Options{Sheet: "b"}, want: "a-b"},
		{name: "unknown", text: book, opts: graphfile.Options{Sheet: "C"}, want: `!the sheets are "A", "B"`},
	})
}
