package layout_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// parse cuts rows at blanks and fields at commas.
func parse(header, text string) (names []string, rows []table.Row) {
	if header != "" {
		names = strings.Split(header, ",")
	}
	for row := range strings.FieldsSeq(text) {
		rows = append(rows, table.Row{Fields: strings.Split(row, ",")})
	}
	return names, rows
}

// clique spells the edges among 1 to 6 by a pattern of u, v, the row's number and that modulo 2.
func clique(pattern string) string {
	var rows []string
	for u := 1; u <= 6; u++ {
		for v := u + 1; v <= 6; v++ {
			rows = append(rows, strings.NewReplacer("U", fmt.Sprint(u), "V", fmt.Sprint(v), "N", fmt.Sprint(len(rows)), "L", fmt.Sprint(1+len(rows)%2)).Replace(pattern))
		}
	}
	return strings.Join(rows, " ")
}

const ratings = "1,1 1,3 2,1 2,3 3,2 3,4 4,1 5,3 6,2 7,4"

func TestChoose(t *testing.T) {
	weighing := layout.Options{NeedsWeight: "--min-weight"}
	for _, c := range []struct {
		name, header, rows string
		opts               layout.Options
		// want is the endpoints' columns and any of weights, from 1, or a part of the error.
		want string
	}{
		{name: "two columns", rows: clique("U,V"), want: "1 2"},
		{name: "weights like ids", rows: clique("U,V,L"), want: "1 2 3"},
		{name: "times last", rows: clique("U,V,170000000N"), want: "1 2"},
		{name: "a pair of names", header: "kind,to,from", rows: clique("x,U,V"), want: "3 2"},
		{name: "a key first", header: "edge_id,u,v", rows: clique("N,U,V"), want: "2 3"},
		{name: "a layer first", rows: clique("L,U,V,1"), want: "--columns 2,3"},
		{name: "one layer", rows: clique("1,U,V"), want: "--columns 2,3"},
		{name: "a layer with an unknown name", header: "floor,p,q", rows: clique("L,U,V"), want: "--columns 2,3"},
		{name: "a date first", header: "when,user,friend", rows: clique("2024-05-01,U,V"), want: "2 3"},
		{name: "a date and a clock first", rows: clique("2024-05-01,10:3L,U,V"), want: "3 4"},
		{name: "Unix times before ids that never recur", rows: "1700000001,11,12 1700000007,13,14 1700000003,15,16", want: "--columns 2,3"},
		{name: "a relation between numbers", rows: clique("U,rL,V"), want: "--columns 1,3"},
		{name: "the endpoints' groups", rows: clique("U,V,L,L"), want: "1 2 3"},
		{name: "a span of steps", header: "who,whom,start,end", rows: clique("U,V,L,3"), want: "1 2"},
		{name: "a span of dates", header: "who,whom,from,to", rows: clique("U,V,2020-01-0U,2020-01-0V"), want: "1 2"},
		{name: "start and end as nodes", header: "road,kind,start,end", rows: clique("rN,x,U,V"), want: "3 4"},

		{name: "two kinds", header: "customer_id,product_id", rows: ratings, want: "--project customer_id or --project product_id"},
		{name: "two kinds with blanks in their names", header: "Student No (2024),Course", rows: "1,1 1,2 2,1", opts: layout.Options{Project: "Course"}, want: "2 1"},
		{name: "two unknown kinds", header: "bee_id,blossom_id", rows: ratings, want: "--project bee_id"},
		{name: "two kinds of text", header: "user,film", rows: "ann,Up bob,Up", want: "1 2"},
		{name: "two kinds, as one", header: "user,item", rows: ratings, opts: layout.Options{Edges: true}, want: "1 2"},
		{name: "two names for one kind", header: "employee_id,manager_id", rows: ratings, want: "1 2"},
		{name: "related names", header: "rater,ratee", rows: ratings, want: "1 2"},
		{name: "a root that is its own chief", header: "staffer_id,chief_id", rows: "1,1 2,1 3,1 4,2 5,2", want: "1 2"},
		{name: "projected past a key", header: "id,user,item", rows: "1,1,1 2,1,2 3,2,1", opts: layout.Options{Project: "item"}, want: "3 2"},
		{name: "projected among three kinds", header: "user,film,tag", rows: "1,1,x 1,2,y 2,1,x", opts: layout.Options{Project: "user"}, want: "--columns user,film"},
		{name: "projected on another column", header: "a,b,c", rows: "1,1,1", opts: layout.Options{Project: "c", Columns: []string{"a", "b"}}, want: "not one of the endpoints"},

		{name: "numbered friends", header: "name,friend1,friend2", rows: "a,b,c b,c c,a", want: "--format adjlist"},
		{name: "numbered endpoints", header: "match,player1,player2", rows: clique("N,U,V"), want: "2 3"},
		{name: "two parents", header: "kid,dad,mum", rows: "a,b,c b,d,e f,b,c d,g,c e,g,a c,h,e", want: "--format adjlist"},
		{name: "a winner", header: "white,black,winner", rows: "a,b,a b,c,c c,a,a", want: "1 2"},
		{name: "lists in a cell", header: "source,target", rows: "a,b;c b,c c,a;d", want: "--format adjlist"},
		{name: "marks in all ids", rows: "a;1,b;2 b;2,c;3", want: "1 2"},

		{name: "a named weight", header: "a,b,year,Weight", rows: clique("U,V,2001,0.5"), want: "1 2 4"},
		{name: "the only number", header: "a,b,note,km", rows: clique("U,V,x,0.5"), opts: weighing, want: "1 2 4"},
		{name: "two numbers", header: "a,b,km,eur", rows: clique("U,V,7.5,0.5"), opts: weighing, want: "--weight km or --weight eur"},
		{name: "a given weight", header: "a,b,km,eur", rows: clique("U,V,7.5,0.5"), opts: layout.Options{NeedsWeight: "--min-weight", Weight: "eur"}, want: "1 2 4"},
		{name: "only a time", header: "a,b,year", rows: clique("U,V,2001"), opts: weighing, want: "no column seems to hold weights"},
	} {
		t.Run(c.name, func(t *testing.T) {
			names, rows := parse(c.header, c.rows)
			choice, err := layout.Choose(names, rows, layout.NoColumn, c.opts)
			got := strings.TrimSuffix(fmt.Sprint(choice.Ends[0]+1, choice.Ends[1]+1, choice.Weight+1), " 0")
			if asks := c.want[0] > '9' || c.want[0] == '-'; asks != (err != nil) || asks && !strings.Contains(err.Error(), c.want) || !asks && got != c.want {
				t.Errorf("got %q and %v, want %q", got, err, c.want)
			}
		})
	}
}

func TestNodeTable(t *testing.T) {
	var shuffled []string
	for i := range 200 {
		shuffled = append(shuffled, fmt.Sprintf("%d,%d,x", i*7919%10007, 20000+i*31%997))
	}
	for _, c := range []struct {
		header, rows, path string
		// want is the columns of ids and names, from 1, or "" for a table of edges.
		want string
	}{
		{"id,age", "0,1 1,2 2,0", "", "1 0"},
		{"name,id,city", "Ann,1,Rome Bo,2,Rome", "", "2 1"},
		{"Id,Label", "1,x 2,x 3,x 4,y", "", "1 0"},
		{"user_id,screen_name", "1,ann 2,bo", "", "1 2"},
		{"id,name,manager_id", "1,Ann,1 2,Bo,1", "", "1 2"},
		{"id,karma", "1,2 2,3 3,1", "nodes.csv", "1 0"},
		{"", "1,Ann 2,Bo 3,Cy", "", "1 2"},
		{"", "1,1 2,1 3,1 4,1 5,1", "department-labels.txt", "1 0"},
		{"id,karma", "1,2 2,3 3,1", "", ""},
		{"id,friend", "1,7 2,8 3,9", "people.csv", ""},
		{"id,source,target", "1,a,b 2,b,c 3,c,a", "", ""},
		{"id,p,q", clique("10N,U,V"), "", ""},
		{"", "1,2 2,3 3,1", "people.txt", ""},
		{"winner,loser,city", strings.Join(shuffled, " "), "people.csv", ""},
	} {
		names, rows := parse(c.header, c.rows)
		got := ""
		if n, ok := layout.NodeTable(names, rows, c.path); ok {
			got = fmt.Sprint(n.ID+1, n.Name+1)
		}
		if got != c.want {
			t.Errorf("%q above %.20q in %q: got %q, want %q", c.header, c.rows, c.path, got, c.want)
		}
	}
}
