package render_test

import (
	"strings"
	"testing"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

func output(o render.Options, results ...query.Result) string {
	b := o.AppendHeader(nil)
	for _, r := range results {
		b = o.Append(b, &r)
	}
	return string(b)
}

func exactResult() query.Result {
	return query.Result{
		Query: []string{"7"}, Status: query.OK, Method: query.Exact, Exact: true, Connectivity: query.Edge,
		K: 3, KeyK: 4, CommunitySize: 1200, KeyMembers: []string{"1", "2", "3", "10"},
		Names: map[string]string{"7": "Zoë", "2": "=Smith, J"},
	}
}

func explainedResult() query.Result {
	r := exactResult()
	r.Community = []string{"1", "2", "3", "7", "10"}
	r.Explanation = &query.Explanation{
		Ties: []int{3, 3, 3, 3}, Edges: 6, Density: 1, Diameter: 1,
		Groups: [][]string{r.KeyMembers}, Paths: [][]string{{"7", "3"}},
	}
	return r
}

func walkResult() query.Result {
	return query.Result{
		Query: []string{"7"}, Status: query.OK, Method: query.Walk, Connectivity: query.Edge,
		KeyMembers: []string{"3", "1"}, Scores: []float64{0.5, 0.25}, FallbackReason: "the index holds only bounds",
	}
}

func unknownResult() query.Result {
	return query.Result{
		Query: []string{"zoe", "Al"}, Status: query.UnknownNode, Method: query.Exact, Exact: true, Connectivity: query.Edge,
		Unknown: []query.Unknown{
			{Node: "zoe", Candidates: []query.Node{{ID: "7", Name: "Zoë"}}},
			{Node: "Al", Ambiguous: true, Candidates: []query.Node{{ID: "4", Name: "Al"}, {ID: "5", Name: "Al"}}},
		},
	}
}

func TestParseFormat(t *testing.T) {
	if f, err := render.ParseFormat("svg"); f != render.SVG || !f.Draws() || err != nil {
		t.Errorf("got %q, %v", f, err)
	}
	if _, err := render.ParseFormat("xml"); err == nil || !strings.Contains(err.Error(), `"xml"`) {
		t.Errorf("got %v", err)
	}
}

func TestText(t *testing.T) {
	got := output(render.Options{}, explainedResult(), walkResult(), unknownResult())
	want := `Query        Zoë (7)
Community    1,200 nodes, k=3: each edge is in at least 1 triangle
Key-members  4 nodes, key_k=4: a 4-truss, the community's densest part
Method       exact, edge connectivity
Ties         6 edges among the key-members, density 1, diameter 1
Parts        one connected part
Path         Zoë (7) -> 3

Key-members:
  node           ties     node           ties     node           ties
  1                 3     =Smith, J (2)     3     3                 3
  10                3

Community:
  1              =Smith, J (2)  3              Zoë (7)        10
Query        7
Key-members  2 nodes
Method       walk, edge connectivity
Note         approximate: the index holds only bounds

Key-members:
  rank  node  score     rank  node  score
     1  3     0.500        2  1     0.250
Query        zoe, Al
No answer    unknown node "zoe"; did you mean Zoë (7)?
             several nodes are named "Al", so give an id: Al (4), Al (5)
`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestTextSays(t *testing.T) {
	for want, change := range map[string]func(*query.Result){
		"the node is in no triangle":   func(r *query.Result) { r.K = 2 },
		"no 3-truss joins these nodes": func(r *query.Result) { r.K, r.Query = 2, []string{"7", "8"} },
		"as of the build":              func(r *query.Result) { r.AsOfBuild = true },
		"approximate: method rw-b":     func(r *query.Result) { r.Exact, r.Method = false, query.RWB },
		"an 18-truss":                  func(r *query.Result) { r.KeyK = 18 },
		"a 114-truss":                  func(r *query.Result) { r.KeyK = 114 },
		"no community: it has no edge": func(r *query.Result) { r.Status, r.Note = query.NoCommunity, "it has no edge" },
		"2 separate parts":             func(r *query.Result) { r.Explanation.Groups = [][]string{{"1", "2"}, {"3"}} },
		"diameter at least 1":          func(r *query.Result) { r.Explanation.DiameterAtLeast = true },
		"Zoë (7) is a key-member":      func(r *query.Result) { r.Explanation.Paths = [][]string{{"7"}} },
		"none found from Zoë (7)":      func(r *query.Result) { r.Explanation.Paths = [][]string{{}} },
		`\x1b[2J\nZoë\u202e (7)`:       func(r *query.Result) { r.Names["7"] = "\x1b[2J\nZoë\u202e" },
	} {
		r := explainedResult()
		change(&r)
		text, line := output(render.Options{}, r), output(render.Options{OneLine: true}, r)
		if !strings.Contains(text, want) || !strings.Contains(line, want) || strings.Count(line, "\n") != 1 {
			t.Errorf("want %q in\n%s\nand on the one line\n%s", want, text, line)
		}
	}
}

func TestOneLine(t *testing.T) {
	got := output(render.Options{OneLine: true}, exactResult(), walkResult())
	want := `Zoë (7): k=3, community of 1,200, 4 key-members of a 4-truss: 1, =Smith, J (2), 3, 10
7: 2 key-members [approximate: the index holds only bounds]: 3, 1
`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestCSV(t *testing.T) {
	got := output(render.Options{Format: render.CSV, Community: true, Explain: true}, explainedResult(), walkResult())
	want := `query,status,method,exact,connectivity,k,key_k,community_size,key_members,scores,query_names,key_member_names,fallback_reason,as_of_build,note,community,ties,density,diameter,diameter_at_least,groups,path,group_key,edges
7,ok,exact,true,edge,3,4,1200,"1;2;3;10",,Zoë,""""";=Smith, J;"""";""""",,false,,"1;2;3;7;10","3;3;3;3",1,1,false,1,"7;3",,6
7,ok,walk,false,edge,,,,"3;1","0.5;0.25",,,the index holds only bounds,false,,,,,,,,,,
`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestCSVDefusesUnlessRaw(t *testing.T) {
	r := exactResult()
	r.Query = []string{"=1+1"}
	for raw, want := range map[bool]string{false: "\n'=1+1,ok", true: "\n=1+1,ok"} {
		if got := output(render.Options{Format: render.CSV, RawCSV: raw}, r); !strings.Contains(got, want) {
			t.Errorf("raw %t: got %s", raw, got)
		}
	}
}

func TestAnIDPastTheLimitGetsAShortAnswer(t *testing.T) {
	id := strings.Repeat("x", 100_000)
	text := output(render.Options{}, query.Result{Query: []string{id}, Status: query.UnknownNode, Unknown: []query.Unknown{{Node: id}}})
	if len(text) > 300 || !strings.Contains(text, "it has 100,000 bytes, and an id has at most 8,192") {
		t.Errorf("got %d bytes: %.300s", len(text), text)
	}
}
