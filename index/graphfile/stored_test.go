package graphfile_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
)

// stored spells a graph's edges with their weights, its names, and its nodes' attributes.
func stored(in *graphfile.Input) string {
	parts := strings.Fields(describe(in))
	for i, part := range parts {
		a, b, isEdge := strings.Cut(part, "-")
		u, _ := in.IDs.Find(a)
		if v, _ := in.IDs.Find(b); isEdge && in.Weights != nil && !math.IsNaN(in.Weights.Of(u, v)) {
			parts[i] += fmt.Sprint(":", in.Weights.Of(u, v))
		}
	}
	for _, a := range in.Attributes {
		parts = append(parts, a.Name+"["+strings.Join(a.Values, "|")+"]")
	}
	return strings.Join(parts, " ")
}

// storing is files, as their names and texts in turn, and what reading them must
// store or say. The one called "given" is that of --nodes.
type storing struct {
	name       string
	files      []string
	opts       graphfile.Options
	want, says string
}

func one(text string) []string { return []string{"graph.txt", text} }

func runStoring(t *testing.T, examples []storing) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			dir := t.TempDir()
			path := dir
			for i := 0; i < len(e.files); i += 2 {
				if file := writeFile(t, dir, e.files[i], e.files[i+1]); e.files[i] == "given" {
					e.opts.NodesFile = file
				} else if len(e.files) == 2 {
					path = file
				}
			}
			in, err := graphfile.Read(t.Context(), []string{path}, e.opts)
			if cause, bad := strings.CutPrefix(e.want, "!"); bad && err != nil && strings.Contains(err.Error(), cause) {
				return
			} else if err != nil {
				t.Fatalf("got the error %q, want %q", err, e.want)
			}
			said := strings.Join(append(in.Warnings, in.Hints...), "\n")
			if got := stored(in); got != e.want || !strings.Contains(said, e.says) || (said == "") != (e.says == "") {
				t.Errorf("got %q, saying %q; want %q, saying %q", got, said, e.want, e.says)
			}
		})
	}
}

func TestWeightsAreStored(t *testing.T) {
	const log = "from,to,minutes,weight\na,b,1,0.1\nb,a,2,0.7\nb,c,5,\nc,a,9,3\n"
	const weighted = "1-2:2.5 2-3:4"
	by := func(r graph.Repeats, least ...float64) (o graphfile.Options) {
		if o.Repeats = r; least != nil {
			o.MinWeight = &least[0]
		}
		return o
	}
	runStoring(t, []storing{
		{name: "the largest", files: one(log), want: "a-b:0.7 a-c:3 b-c"},
		{name: "sum", files: one(log), opts: by(graph.Sum), want: "a-b:0.8 a-c:3 b-c"},
		{name: "count", files: one(log), opts: by(graph.Count), want: "a-b:2 a-c:1 b-c:1"},
		{name: "a threshold on rows", files: one(log), opts: by("", 0.8), want: "a-c:3 b-c", says: "1 edge with no weight"},
		{name: "on sums", files: one(log), opts: by(graph.Sum, 0.8), want: "a-b:0.8 a-c:3 b-c", says: "have no weight"},
		{name: "on counts", files: one(log), opts: by(graph.Count, 2), want: "a-b:2 c"},
		{name: "on all counts", files: one(log), opts: by(graph.Count, 3), want: "!--min-weight dropped 3"},
		{name: "another column", files: one(log), opts: graphfile.Options{Weight: "minutes"}, want: "a-b:2 a-c:9 b-c:5"},
		{name: "none", files: one(log), opts: graphfile.Options{Weight: "none"}, want: abc},
		{name: "an unknown column", files: one(log), opts: graphfile.Options{Weight: "hours"}, want: `!the columns are "from", "to", "minutes", "weight"`},
		{name: "count and a column", files: one(log), opts: graphfile.Options{Weight: "minutes", Repeats: graph.Count}, want: "!give --repeats sum"},
		{name: "a sum of nothing", files: one("a b\nb c\n"), opts: by(graph.Sum), want: "!--repeats count"},
		{name: "an unknown way", files: one(log), opts: by("mean"), want: "!max, sum or count"},
		{name: "an unnamed column", files: one("1 2 25\n2 3 4\n3 1 9\n"), want: numbered, says: "give --weight 3"},
		{name: "an unnamed column, asked", files: one("1 2 2.5\n2 3 4\n"), opts: graphfile.Options{Weight: "3"}, want: weighted},
		{name: "unnamed in JSON", files: one(`{"nodes":[{"id":1},{"id":2},{"id":3}],"links":[[1,2,5],[2,3,4]]}`), want: "1-2 2-3"},
		{name: "a time", files: one("source,target,time\n1,2,5\n2,3,4\n"), want: "1-2 2-3"},
		{name: "a log", files: one("a b\na b\nb a\nb a\nb c\n"), want: "a-b b-c", says: "--repeats count"},
		{name: "both directions are no log", files: one("a b\nb a\nb c\nc b\n"), want: "a-b b-c"},
		{name: "truth values", files: one("source,target,weight\n1,2,True\n2,3,false\n"), want: "1-2:1 2-3:0", says: "weight 0 or less"},
		{name: "words", files: one("source,target,weight\n1,2,strong\n2,3,weak\n"), want: "1-2 2-3", says: `line 2: the weight "strong" is not a finite number`},
		{name: "thousands, perhaps", files: one("source;target;weight\n1;2;15\n2;3;1,200\n"), want: "1-2:15 2-3:1.2", says: `line 3: the weight "1,200" was read with three decimals`},
		{name: "decimal commas", files: one("source;target;weight\n1;2;0,125\n2;3;1,200\n"), want: "1-2:0.125 2-3:1.2"},
		{name: "a point among them", files: one("source;target;weight\n1;2;1,5\n2;3;1.200\n"), want: "1-2:1.5 2-3:1.2", says: `line 3: the weight "1.200" was read with three decimals`},
		{name: "decimal points", files: one("source;target;weight\n1;2;1.125\n2;3;1.200\n"), want: "1-2:1.125 2-3:1.2"},
		{name: "infinity", files: one("source,target,weight\n1,2,inf\n2,3,2\n"), opts: by("", 1), want: "1-2 2-3", says: "no weights were stored"},
		{name: "a word, asked", files: one("source,target,w\n1,2,1\n2,3,x\n"), opts: graphfile.Options{Weight: "w"}, want: `!line 3: the weight "x" is not a number`},
		{name: "things shared", files: one("user,film\nann,x\nbob,x\nann,y\nbob,y\nbob,y\ncy,y\n"), opts: graphfile.Options{Project: "user", Repeats: graph.Count}, want: "ann-bob:2 ann-cy:1 bob-cy:1"},
		{name: "ratings are no pair's", files: one("user,film,rating\nann,x,4\nbob,x,5\n"), opts: graphfile.Options{Project: "user"}, want: "ann-bob"},
		{name: "nor their sum", files: one("user,film,rating\nann,x,4\nbob,x,5\n"), opts: graphfile.Options{Project: "user", Repeats: graph.Sum}, want: "!does not carry over"},

		{name: "networkx", files: one("1 2 {'weight': 2.5}\n2 3 {'weight': 4}\n"), want: weighted},
		{name: "Matrix Market", files: one(banner + "3 3 2\n2 1 2.5\n3 2 4\n"), want: weighted},
		{name: "a matrix", files: one(",a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\n"), want: "a-b:2 b-c:3"},
		{name: "a matrix of ones", files: one(",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n"), want: "a-b b-c"},
		{name: "Pajek", files: one("*Vertices 3\n*Edges\n1 2 2.5\n2 3 4\n"), want: weighted},
		{name: "METIS", files: []string{"a.graph", "3 2 1\n2 7\n1 7 3 4\n2 4\n"}, want: "1-2:7 2-3:4"},
		{name: "GML", files: one("graph [ edge [ source 1 target 2 value 2.5 ] edge [ source 2 target 3 weight 4 ] ]"), want: weighted},
		{name: "an unknown attribute", files: one("graph [ edge [ source 1 target 2 km 2 ] ]"), opts: graphfile.Options{Weight: "miles"}, want: `!in "miles"; the edges have "km"`},
		{name: "DOT", files: one("graph { 1 -- 2 [weight=2.5]; 2 -- 3 [weight=4] }"), want: weighted},
		{name: "node-link", files: one(`{"nodes":[],"links":[{"source":1,"target":2,"weight":2.5},{"source":2,"target":3,"value":4}]}`), want: weighted},
		{name: "a workbook", files: one(workbookOf("S", "Source,Target,Weight\n1,2,2.5\n2,3,4")), want: weighted},
	})
}

func TestSumsDoNotDependOnThreads(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	text := []byte("source,target,weight\n")
	for range 100_000 {
		text = fmt.Appendf(text, "%d,%d,%.3f\n", rng.IntN(5), rng.IntN(5), rng.NormFloat64()*math.Pow10(rng.IntN(15)))
	}
	var first *graph.Weights
	for threads := 1; threads <= 4; threads++ {
		in, err := readString(t, string(text), graphfile.Options{Repeats: graph.Sum, Threads: threads})
		if err != nil {
			t.Fatal(err)
		} else if first = cmp.Or(first, in.Weights); !reflect.DeepEqual(in.Weights, first) {
			t.Errorf("on %d threads the sums are %v, not %v", threads, in.Weights, first)
		}
	}
}

func TestKeep(t *testing.T) {
	const log = "source,target,kind,day\n1,2,call,2024-03-01\n2,3,mail,2024-03-02 10:00\n3,4,text,2024-03-05\n4,5,,NA\n"
	keep := func(conditions ...string) graphfile.Options { return graphfile.Options{Keep: conditions} }
	type contact struct {
		Source, Target int
		When           time.Time `parquet:"when,timestamp(millisecond)"`
		Day            int32     `parquet:"day,date"`
	}
	march := time.Date(2024, 3, 1, 12, 0, 0, 0, time.UTC)
	contacts := parquetOf(contact{1, 2, march, 19783}, contact{2, 3, march.AddDate(0, 0, 1), 19784})
	const links = `[{"source":1,"target":2,"kind":"call"},{"source":2,"target":3,"kind":"mail"}]`
	runStoring(t, []storing{
		{name: "alternatives", files: one(log), opts: keep("kind=call", "Kind=text"), want: "1-2 3-4"},
		{name: "all but", files: one(log), opts: keep("kind!=call"), want: "2-3 3-4 4-5"},
		{name: "a window", files: one(log), opts: keep("day>2024-03-01", "day<2024-03-05"), want: "2-3"},
		{name: "an endpoint, by number", files: one("1 2\n2 3\n3 1\n1 4\n"), opts: keep("2!=4"), want: numbered},
		{name: "an unknown column", files: one(log), opts: keep("type=call"), want: `!the columns are "source", "target", "kind", "day"`},
		{name: "malformed", files: one(log), opts: keep("kind"), want: "!NAME OP VALUE"},
		{name: "no row", files: one(log), opts: keep("kind=Call"), want: `!none of the 4 rows; column "kind" has in its first rows "call", "mail", "text"`},
		{name: "another kind of value", files: one(log), opts: keep("day>1700000000"), want: `!line 2: --keep "day>1700000000" needs a number, and the row has "2024-03-01"`},
		{name: "Parquet's times", files: one(contacts), opts: keep("when>2024-03-01T12:00"), want: "2-3"},
		{name: "Parquet's dates", files: one(contacts), opts: keep("day=2024-03-01"), want: "1-2"},
		{name: "a time as a weight", files: one(contacts), opts: graphfile.Options{Weight: "day", MinWeight: new(19784.0)}, want: "1 2-3:19784"},
		{name: "a workbook", files: one(workbookOf("S", "Source,Target,Day\n1,2,@45000\n2,3,@45001")), opts: keep("Day>2023-03-15"), want: "2-3"},
		{name: "records", files: one(links), opts: keep("kind=mail"), want: "2-3"},
		{name: "node-link", files: one(`{"nodes":[{"id":1},{"id":2},{"id":3}],"links":` + links + "}"), opts: keep("kind=mail"), want: "1 2-3"},
		{name: "no table", files: one(banner + "3 3 2\n2 1 2.5\n3 2 4\n"), opts: keep("3>3"), want: "!--keep needs a table"},
		{name: "nodes that went are no surprise", files: []string{"e.csv", log, "given", "id,age\n1,30\n2,40\n3,50\n"}, opts: keep("kind=call"), want: "1-2 age[30|40]"},
	})
}

func TestAttributesAreStored(t *testing.T) {
	const edges, people = "source,target\n1,2\n2,3\n", "1-2 2-3 role[nurse|doctor|] age[31||7.5]"
	const table = "id,role,age\n1,nurse,31\n2,doctor,NA\n3,,7.5\n"
	given := func(text string) []string { return []string{"edges.csv", edges, "given", text} }
	type person struct {
		ID   int      `parquet:"id"`
		Role string   `parquet:"role"`
		Age  *float64 `parquet:"age"`
	}
	const records = `[{"id":1,"role":"nurse","age":31},{"id":2,"role":"doctor","age":null},{"id":3,"age":7.5}]`
	runStoring(t, []storing{
		{name: "given", files: given(table), want: people},
		{name: "beside", files: []string{"edges.csv", edges, "nodes.csv", table}, want: people},
		{name: "above", files: one(table + edges), want: people},
		{name: "ids last, and row numbers", files: given(",role,age,person\n0,nurse,31,1\n1,doctor,,2\n2,,7.5,3\n"), want: people},
		{name: "ids with no name", files: given(",role,age\n1,nurse,31\n2,doctor,\n3,,7.5\n"), want: people},
		{name: "no header", files: given("1 4\n2 4\n3 9\n"), want: "1-2 2-3 2[4|4|9]"},
		{name: "names", files: given("id,name,country\n1,Ann,NA\n2,Bob,ZA\n3,Cy,\n"), want: "1-2 2-3 1=Ann 2=Bob 3=Cy country[NA|ZA|]"},
		{name: "labels that are classes", files: given("id,label\n1,x\n2,x\n3,x\n"), want: "1-2 2-3 label[x|x|x]"},
		{name: "Parquet", files: given(parquetOf(person{1, "nurse", new(31.0)}, person{2, "doctor", nil}, person{3, "", new(7.5)})), want: people},
		{name: "a workbook", files: given(workbookOf("Ties", "Source,Target\n1,2\n2,3", "People", "id,role,age\n1,nurse,31\n2,doctor\n3,,7.5")), want: people},
		{name: "records", files: given(records), want: people},
		{name: "records by id", files: given(`{"1":{"role":"nurse","age":31},"2":{"role":"doctor"},"3":{"age":7.5}}`), want: people},
		{name: "a late key", files: given(strings.Repeat(`{"id":1,"a":"x"}`+"\n", 1500) + `{"id":2,"b":"y"}`), want: "1-2 2-3 a[x||] b[|y|]"},
		{name: "given wins", files: []string{"edges.csv", edges, "nodes.csv", table, "given", "id,role\n1,\n3,cook\n"}, want: "1-2 2-3 role[|doctor|cook] age[31||7.5]"},
		{name: "an unknown id", files: given(table + "9,cook,1\n"), want: people, says: `"9" is no node`},
		{name: "an id twice", files: given(table + "1,cook,31\n"), want: people, says: `"1" has two values of "role", and the first was kept`},
		{name: "no id", files: given("id,role\n7,nurse\n"), want: "!no id in the file is a node"},
		{name: "edges", files: given(edges), want: "!look like a table of edges"},
		{name: "a surplus field", files: given("id,role,age\n1,nurse,31\n2,doctor, chief,50\n"), want: "!line 3: the row of \"2\" has 4 fields"},
		{name: "a surplus field, unasked", files: []string{"edges.csv", edges, "nodes.csv", "id,role,age\n1,nurse,31\n2,doctor, chief,50\n3,cook,2\n"}, want: "1-2 2-3 role[nurse||cook] age[31||2]", says: "has 4 fields"},
		{name: "node-link", files: one(`{"nodes":` + records + `,"links":[{"source":1,"target":2},{"source":2,"target":3}]}`), want: people},
		{name: "Cytoscape", files: one(`[{"group":"nodes","data":{"id":1,"role":"x"}},{"group":"edges","data":{"source":1,"target":2}}]`), want: "1-2 role[x|]"},
		{name: "GML", files: one(`graph [ node [ id 1 role "nurse" age 31 graphics [ x 1 ] ] node [ role "doctor" id 2 ] node [ id 3 age 7.5 ] edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]`), want: people},
		{name: "GDF", files: one("nodedef>name VARCHAR,role VARCHAR,age DOUBLE\n1,nurse,31\n2,doctor,\n3,,7.5\nedgedef>node1,node2\n1,2\n2,3\n"), want: people},
		{name: "GraphML", want: "1-2:2 1=Ann role[nurse|cook]", files: one(`<graphml xmlns:y="urn:y"><key id="r" for="node" attr.name="role"><default>cook</default></key>` +
			`<key id="l" for="node" attr.name="label"/><key id="s" for="node" attr.name="shape"/><key id="w" for="edge" attr.name="weight"/><graph>` +
			`<node id="1"><data key="r">nurse</data><data key="l">Ann</data><data key="s"> <y:Shape>x</y:Shape> </data></node><node id="2"/>` +
			`<edge source="1" target="2"><data key="w">2</data></edge></graph></graphml>`)},
		{name: "GEXF", want: "1-2:2 role[nurse|cook]", files: one(`<gexf><graph><attributes class="node"><attribute id="0" title="role"><default>cook</default></attribute></attributes>` +
			`<attributes class="edge"><attribute id="0" title="kind"/></attributes><nodes><node id="1"><attvalues><attvalue for="0" value="nurse"/></attvalues></node><node id="2"/></nodes>` +
			`<edges><edge source="1" target="2" weight="2"><attvalues><attvalue for="0" value="call"/></attvalues></edge></edges></graph></gexf>`)},
	})
}
