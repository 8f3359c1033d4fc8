package graphfile_test

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/cks-graph/cks/index/graphfile"
)

// quoted lets a test write JSON with apostrophes.
func quoted(text string) string { return strings.ReplaceAll(text, "'", `"`) }

const (
	abcLinks      = `[{"source":"a","target":"b"},{"source":"b","target":"c"},{"source":"c","target":"a"}]`
	positionLinks = `[{"source":0,"target":1},{"source":1,"target":2},{"source":2,"target":0}]`
)

var jsonExamples = []example{
	{name: "networkx", text: `{"directed":false,"graph":{"nodes":3},"nodes":[{"id":"a"},{"id":"b","x":NaN},{"id":"c"},{"id":"d"}],"edges":` + abcLinks + `}`, want: abc + " d", says: "json"},
	{name: "links first", text: `{"links":` + abcLinks + `,"nodes":[{"id":"a","label":"Ann"},{"id":"b"},{"id":"c"}]}`, want: abc + " a=Ann"},
	{name: "by position", text: `{"nodes":[{"name":"a"},{"name":"b"},{"name":"c"},{}],"links":` + positionLinks + `}`, want: "0-1 0-2 1-2 3 0=a 1=b 2=c", says: "by position"},
	{name: "by position with ids", text: `{"links":` + positionLinks + `,"nodes":[{"id":1},{"id":2},{"id":3}]}`, want: numbered, says: "positions from 0"},
	{name: "ids win over positions", text: `{"nodes":[{"id":2},{"id":0},{"id":1}],"links":[{"source":0,"target":1}]}`, want: "0-1 2"},
	{name: "by name", text: `{"nodes":[{"name":"a"},{"name":"b"},{"name":"c"},{"name":"d"}],"links":` + abcLinks + `}`, want: abc + " d"},
	{name: "by name with ids", text: `{"nodes":[{"id":1,"name":"a"},{"id":2,"name":"b"},{"id":3,"name":"c"}],"links":` + abcLinks + `}`, want: numbered + " 1=a 2=b 3=c"},
	{name: "unlisted node", text: `{"nodes":[{"id":"a"},{"id":"b"}],"links":` + abcLinks + `}`, want: abc},
	{name: "unknown key for ids", text: `{"nodes":[{"who":"a"}],"links":` + abcLinks + `}`, want: abc, says: "list of nodes was passed over"},
	{name: "plain nodes and pairs", text: quoted(`{'nodes':['a','b','c','d'],'edges':[['a','b'],['b','c',{'weight':2}],['c','a',1]]}`), want: abc + " d"},
	{name: "d3 after a simulation", text: quoted(`{'nodes':[{'id':'a'},{'id':'b'}],'links':[{'source':{'index':0,'id':'a'},'target':{'id':'b'}}]}`), want: "a-b"},
	{name: "tuples", text: quoted(`{'nodes':[{'id':[0,0]},{'id':[0,1]}],'links':[{'source':[0,0],'target':[0,1]}]}`), want: "(0, 0)-(0, 1)"},
	{name: "nested tuples", text: quoted(`{'nodes':[],'links':[{'source':[[0,0]],'target':[[0,1]]}]}`), want: "!an endpoint is empty"},
	{name: "vis", text: quoted(`{'nodes':[{'id':1,'label':'A'},{'id':2}],'edges':[{'id':9,'from':1,'to':2}]}`), want: "1-2 1=A"},
	{name: "graphology", text: quoted(`{'nodes':[{'key':'a','attributes':{'label':'Ann'}},{'key':'b'}],'edges':[{'key':'e','source':'a','target':'b'}]}`), want: "a-b a=Ann"},
	{name: "JSON Graph Format", text: `{"graphs":[{"nodes":{"a":{"label":"Ann"},"b":{},"c":{},"d":{}},"edges":` + abcLinks + `}]}`, want: abc + " d a=Ann"},
	{name: "other keys for links", text: quoted(`{'nodes':[{'id':'a'},{'id':'b'}],'ties':[{'sender':'a','recipient':'b'}]}`), want: "a-b"},
	{name: "adjacency", text: quoted(`{'nodes':[{'id':'a'},{'id':'b'},{'id':'c'}],'adjacency':[[{'id':'b','key':0}],[{'id':'a'}],[]]}`), want: "a-b c"},
	{name: "short adjacency", text: quoted(`{'nodes':[{'id':'a'},{'id':'b'}],'adjacency':[[{'id':'b'}]]}`), want: "!1 lists of neighbours for 2 nodes"},
	{name: "Cytoscape", text: quoted(`{'data':{'name':'n'},'elements':{'nodes':[{'data':{'id':'1','name':'A'}},{'data':{'id':'2'}}],'edges':[{'data':{'id':'3','source':'1','target':'2'}}]}}`), want: "1-2 1=A"},
	{name: "Cytoscape's flat list", text: quoted(`[{'data':{'id':'a'}},{'data':{'id':'c'}},{'data':{'id':'e','source':'a','target':'b'}}]`), want: "a-b c"},
	{name: "Neo4j", text: quoted("{'type':'node','id':'1','properties':{'name':'A','start':1,'end':2}}\n{'type':'relationship','id':'0','label':'KNOWS','start':{'id':'1'},'end':{'id':'2'}}\n"), want: "1-2 1=A"},
	{name: "records", text: abcLinks, want: abc, says: `columns "source" and "target"`},
	{name: "one record", text: quoted(`{'src':1,'dst':2}`), want: "1-2"},
	{name: "wrapped records", text: `{"status":"ok","payload":` + abcLinks + `}`, want: abc},
	{name: "records with keys in any order", text: quoted("{'t':5,'src':1,'dst':2}\n{'dst':3,'src':2}\n\n{'src':3.0,'x':{'src':9},'dst':'1'}"), want: numbered},
	{name: "given keys", text: quoted(`[{'x':1,'a':{'id':1},'b':{'c':2}}]`), opts: columns("a", "b.c"), want: "1-2"},
	{name: "64-bit ids", text: quoted("{'src':9007199254740993,'dst':9007199254740992}\n{'src':18446744073709551615,'dst':9007199254740992}"), want: "9007199254740992-9007199254740993 9007199254740992-18446744073709551615"},
	{name: "escapes", text: `[["\u00e9\/","\ud83d\ude00"],["\ud83d","a\"b"]]`, want: `\ud83d-a"b é/-😀`},
	{name: "pairs", text: "[[1,2],[2,3],[3,1]]", want: numbered},
	{name: "pairs with marks", text: quoted(`[['#a','%b'],['x\ty','#a']]`), want: "#a-%b #a-x\ty"},
	{name: "pairs on lines", text: "[1, 2]\n[2, 3]\n[3, 1]\n", want: numbered},
	{name: "pairs under a header", text: quoted(`[['w','from','to'],[1,'a','b'],[2,'b','c'],[3,'c','a']]`), want: abc},
	{name: "pairs with attributes", text: quoted(`[[1,2,{}],[2,3,{'weight':0}],[3,1,{}]]`), want: numbered, says: "--min-weight"},
	{name: "a matrix", text: "[[0,1,1,0],[1,0,1,0],[1,1,0,1],[0,0,1,0]]", opts: format(graphfile.AdjacencyMatrix), want: "0-1 0-2 1-2 2-3"},
	{name: "lists by position", text: "[[1,2],[0,2],[0,1,3],[2],[]]", want: "0-1 0-2 1-2 2-3 4", says: "by position"},
	{name: "ragged arrays", text: "[[1,2,3,4],[2,3]]", want: "!--format adjlist"},
	{name: "ragged arrays as advised", text: "[[1,2,3,4],[2,3]]", opts: format(graphfile.AdjacencyList), want: "1-2 1-3 1-4 2-3"},
	{name: "edge_index", text: quoted(`{'x':[[1],[2]],'edge_index':[[1,2,3],[2,3,1]]}`), want: numbered},
	{name: "comments", text: "// exported\n" + strings.ReplaceAll(abcLinks, "},", "}, # one\n"), want: abc},
	{name: "a fence", text: "```json\n{\"links\":" + abcLinks + "}\n```\n", want: abc},
	{name: "links by another name", text: `{"nodes":[{"id":"d"}],"friendships":` + abcLinks + `}`, want: abc + " d"},
	{name: "both by other names", text: `{"people":[{"id":"a"}],"friendships":` + abcLinks + `}`, want: abc},
	{name: "lists that are no graph", text: quoted(`{'people':[{'id':'a'}],'pets':[{'id':'b'}]}`), want: "!no edges"},
	{name: "only nodes", text: quoted(`{'nodes':[{'id':1,'name':'a'},{'id':2,'name':'b'}]}`), want: "!table of nodes"},
	{name: "a map of uneven records", text: quoted(`{'a':{'age':3,'friends':['b','c']},'b':{'friends':['c']}}`), want: abc},
	{name: "a map", text: quoted(`{'a':['b','c'],'b':['c'],'d':[],'e':null}`), want: abc + " d e", says: "a map of neighbours"},
	{name: "a map of equal lists", text: quoted(`{'a':['b','c'],'b':['a','c'],'c':['a','b']}`), want: abc},
	{name: "a map with nodes called nodes and links", text: quoted(`{'nodes':['links','data'],'links':['data']}`), want: "data-links data-nodes links-nodes"},
	{name: "a map of maps", text: quoted(`{'a':{'b':{'weight':1},'c':{}},'b':{'c':2}}`), want: abc},
	{name: "a map of weighted lists", text: quoted(`{'a':[['b',1],['c',2]],'b':[{'id':'c'}]}`), want: abc},
	{name: "a matrix as a map", text: quoted(`{'0':{'0':0,'1':1,'2':0},'1':{'0':1,'1':0,'2':0},'2':{'0':0,'1':0,'2':0}}`), want: "0-1 2"},
	{name: "records with lists", text: quoted("{'n':7,'name':'a','tags':['x'],'friends':['b','c']}\n{'n':8,'name':'b','friends':['c']}\n{'n':9,'name':'d'}"), want: abc + " d"},
	{name: "a map of records with lists", text: quoted(`{'a':{'age':3,'friends':['b','c']},'b':{'age':4,'friends':['c']}}`), want: abc},
	{name: "columns", text: quoted(`{'u':[1,2,3],'v':[2,3,1]}`), want: numbered},
	{name: "columns called 0 and 1", text: quoted(`{'0':{'0':0,'1':1,'2':2},'1':{'0':1,'1':2,'2':0}}`), opts: columns("0", "1"), want: "0-1 0-2 1-2"},
	{name: "pandas by columns", text: quoted(`{'source':{'0':'a','1':'b','2':'c'},'target':{'0':'b','1':'c','2':'a'}}`), want: abc},
	{name: "pandas by index", text: quoted(`{'0':{'source':'a','target':'b'},'1':{'source':'b','target':'c'},'2':{'source':'c','target':'a'}}`), want: abc},
	{name: "pandas split", text: quoted(`{'columns':['w','source','target'],'index':[0],'data':[[1,'a','b']]}`), want: "a-b"},
	{name: "columns of two lengths", text: quoted(`{'source':[1,2,3],'target':[2,3]}`), want: "!different lengths"},
	{name: "no graph", text: quoted(`{'name':'x','tags':['a'],'more':{'b':1}}`), want: `!no edges: this JSON has "name", "tags", "more"`},
	{name: "plain values g.json", text: "[1,2,3]", want: "!plain values"},
	{name: "several graphs", text: quoted("{'nodes':[],'links':[]}\n{'nodes':[],'links':[]}"), want: "!a list of whole graphs"},
	{name: "null endpoint", text: quoted("{'nodes':[],'links':[\n{'source':1,'target':2},\n{'source':1,'target':null}]}"), want: "!line 3: an endpoint is empty"},
	{name: "null endpoint skipped", text: quoted("{'nodes':[],'links':[{'source':1,'target':2},{'source':1}]}"), opts: skipping, want: "1-2", says: "1 bad line"},
	{name: "truncated", text: `{"links":` + abcLinks[:40], opts: skipping, want: "!truncated"},
	{name: "truncated pairs", text: "[[1,2],[2,3],[3,1]", want: "!truncated"},
	{name: "trailing comma", text: "[[1,2],\n[2,3],\n]", want: "!line 3: the JSON is malformed"},
	{name: "nested too deeply", text: `{"a":` + strings.Repeat("[", 200), want: "!limit of 100"},
	{name: "ids in brackets", text: "[1] [2]\n[2] [3]\n", want: "[1]-[2] [2]-[3]"},
	{name: "wiki links", text: "[[a]]\t[[b]]\n[[b]]\t[[c]]\n[[c]]\t[[a]]\n", want: "[[a]]-[[b]] [[a]]-[[c]] [[b]]-[[c]]"},
}

func TestJSON(t *testing.T) { runExamples(t, jsonExamples) }

func FuzzJSON(f *testing.F) { fuzz(f, graphfile.JSON, jsonExamples) }

// Each shape is longer than every sample and buffer, and is read from a file,
// from a pipe, compressed and in UTF-16.
func TestLongJSONIsTheSameGraphAsItsEdgeList(t *testing.T) {
	const nodes = 3000
	var list, declared, byID, byPosition, pairs, lists, sources, targets []string
	id := func(u int) string { return fmt.Sprint(1<<62 + u%nodes) }
	for u := range nodes {
		declared = append(declared, fmt.Sprintf(`{"id":%s}`, id(u)))
		lists = append(lists, fmt.Sprintf(`"%s":[%s,%s]`, id(u), id(u+1), id(u+7)))
		for _, v := range []int{u + 1, u + 7} {
			list = append(list, id(u)+" "+id(v))
			byID = append(byID, fmt.Sprintf(`{"source":%s,"target":"%s"}`, id(u), id(v)))
			byPosition = append(byPosition, fmt.Sprintf(`{"source":%d,"target":%d}`, u, v%nodes))
			pairs = append(pairs, fmt.Sprintf("[%s,%s]", id(u), id(v)))
			sources, targets = append(sources, id(u)), append(targets, id(v))
		}
	}
	want, err := readString(t, strings.Join(list, "\n"), graphfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	array := func(items []string) string { return "[" + strings.Join(items, ",\n") + "]" }
	for name, text := range map[string]string{
		"by id":       `{"nodes":` + array(declared) + `,"links":` + array(byID) + "}",
		"by position": `{"links":` + array(byPosition) + `,"nodes":` + array(declared) + "}",
		"lines":       strings.Join(byID, "\r\n"),
		"pairs":       array(pairs),
		"map":         "{" + strings.Join(lists, ",") + "}",
		"columns":     `{"source":` + array(sources) + `,"target":` + array(targets) + "}",
	} {
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		for _, data := range []string{text, "\ufeff" + text, gzipped(text), wide} {
			for _, path := range []string{writeFile(t, t.TempDir(), "g", data), "-"} {
				in, err := graphfile.Read(t.Context(), []string{path}, graphfile.Options{Stdin: strings.NewReader(data)})
				if err != nil || describe(in) != describe(want) {
					t.Errorf("%s, from %s, starting %q: another graph, or %v", name, path, data[:4], err)
				}
			}
		}
	}
}
