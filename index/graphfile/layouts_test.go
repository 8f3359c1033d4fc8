package graphfile_test

import (
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/internal/program/cli"
)

// flagged returns the options that a command line gives.
func flagged(t *testing.T, flags string) graphfile.Options {
	t.Helper()
	return parsed(t, strings.Fields(flags))
}

func parsed(t *testing.T, args []string) (opts graphfile.Options) {
	t.Helper()
	set := cli.NewFlagSet("test")
	cli.InputFlags(set, &opts)
	if err := set.Parse(args); err != nil {
		t.Fatal(err)
	}
	return opts
}

// society is a random graph with many triangles, and a way to write rows about it.
type society struct {
	rng   *rand.Rand
	edges [][2]string
	sep   string
}

func newSociety(seed uint64) society {
	s := society{rng: rand.New(rand.NewPCG(seed, 12)), sep: []string{",", "\t", ";"}[seed%3]}
	nodes, first := 12+s.rng.IntN(40), []int{0, 1, 4100}[s.rng.IntN(3)]
	id := func(u int) string {
		if u %= nodes; seed%2 == 1 {
			return string([]byte{"bdfgklmn"[u%8], 'a', "prstvwz"[u/8], 'o'})
		}
		return strconv.Itoa(first + u)
	}
	for u := range nodes {
		for step := 1; step <= 4; step++ {
			if step < 3 || s.rng.IntN(3) == 0 {
				s.edges = append(s.edges, [2]string{id(u), id(u + step)})
			}
		}
	}
	s.rng.Shuffle(len(s.edges), func(i, j int) { s.edges[i], s.edges[j] = s.edges[j], s.edges[i] })
	return s
}

// rows writes a header and a row for each edge. In the pattern U and V stand for
// its ids, N for the row's number, L for a small number and T for a rising one.
func (s society) rows(header, pattern string) string {
	text := header
	for i, e := range s.edges {
		text += strings.NewReplacer("U", e[0], "V", e[1], "N", strconv.Itoa(i), "L", strconv.Itoa(1+s.rng.IntN(3)), "T", strconv.Itoa(52000+i/2*20)).Replace(pattern) + "\n"
	}
	return strings.ReplaceAll(text, ",", s.sep)
}

// lists writes a header and a row for each node.
func (s society) lists(header string, row func(node string, neighbors []string) string) string {
	lists := map[string][]string{}
	for _, e := range s.edges {
		lists[e[0]] = append(lists[e[0]], e[1])
	}
	text := strings.ReplaceAll(header, ",", s.sep)
	for _, node := range slices.Sorted(maps.Keys(lists)) {
		text += row(node, lists[node]) + "\n"
	}
	return text
}

func (s society) cells(header, open, mark, end string) string {
	return s.lists(header, func(node string, list []string) string {
		return node + s.sep + `"` + open + strings.Join(list, mark) + end + `"`
	})
}

func (s society) people(header string) string {
	return s.lists(header, func(node string, list []string) string { return node + s.sep + strconv.Itoa(20+len(list)) })
}

func (s society) transposed(labels ...string) string {
	var rows [2]string
	for side := range rows {
		var fields []string
		if labels != nil {
			fields = labels[side : side+1 : side+1]
		}
		for _, e := range s.edges {
			fields = append(fields, e[side])
		}
		rows[side] = strings.Join(fields, s.sep) + "\n"
	}
	return rows[0] + rows[1]
}

// layouts holds ways to write a graph down, each with the flags that the
// reading must ask for, if any.
var layouts = []struct {
	name, flags string
	write       func(s society) string
}{
	{"weights", "", func(s society) string { return s.rows("", "U,V,L") }},
	{"times last", "", func(s society) string { return s.rows("", "U,V,T") }},
	{"a layer first", "--columns 2,3", func(s society) string { return s.rows("", "L,U,V,1") }},
	{"a time first", "--columns 2,3", func(s society) string { return s.rows("", "T,U,V") }},
	{"triples", "--columns 1,3", func(s society) string { return s.rows("", "U,relationL,V") }},
	{"two names for one kind", "", func(s society) string { return s.rows("user_id,friend_id\n", "U,V") }},
	{"a header behind #", "", func(s society) string { return s.rows("#Record No,Protein A,Protein B,Method\n", "N,U,V,assay") }},
	{"start and end times", "", func(s society) string { return s.rows("person,contact,start,end\n", "U,V,N,1N") }},
	{"a fence", "", func(s society) string {
		return "Here it is:\n\n```text\n" + s.rows("from,to\n", "U,V") + "```\nAnything else?\n"
	}},
	{"rows of nodes among the edges", "", func(s society) string {
		return s.people("_id,age,_start,_end\n") + s.rows("", ",,U,V")
	}},
	{"nodes above the edges", "", func(s society) string { return s.people("id,age\n") + "\n" + s.rows("src,dst\n", "U,V") }},
	{"nodes below the edges", "", func(s society) string { return s.rows("src,dst\n", "U,V") + "\n" + s.people("id,age\n") }},
	{"nodes in a zip", "", func(s society) string {
		return zipped("a.csv", s.people("id,age\n"), "b.csv", s.rows("src,dst\n", "U,V"))
	}},
	{"nodes in a tar", "", func(s society) string {
		return tarred("b.csv", s.rows("src,dst\n", "U,V"), "a.csv", s.people("id,age\n"))
	}},
	{"a survey", "--format adjlist", func(s society) string {
		return s.lists("pupil,grade,pick 1,pick 2,pick 3,pick 4\n", func(node string, list []string) string {
			return strings.Join(slices.Concat([]string{node, "7"}, list, []string{"", ""})[:6], s.sep)
		})
	}},
	{"Python's lists", "--format adjlist", func(s society) string { return s.cells("node,knows\n", "['", "', '", "']") }},
	{"lists with pipes", "--format adjlist", func(s society) string { return s.cells("name,contacts\n", "", "|", "") }},
	{"two rows", "--format columns", func(s society) string { return s.transposed() }},
	{"two labelled rows", "--format columns", func(s society) string { return s.transposed("source", "target") }},
}

func TestLayoutsAreReadOrAskedAbout(t *testing.T) {
	for _, l := range layouts {
		t.Run(l.name, func(t *testing.T) {
			for seed := range uint64(24) {
				s := newSociety(seed)
				want, err := readString(t, s.rows("", "U,V"), noHeader)
				if err != nil {
					t.Fatal(err)
				}
				text := l.write(s)
				if _, err := readString(t, text, graphfile.Options{}); l.flags != "" && (err == nil || !strings.Contains(err.Error(), l.flags)) {
					t.Fatalf("seed %d: got %v, want the advice %q for %.100q", seed, err, l.flags, text)
				}
				if got, err := readString(t, text, flagged(t, l.flags)); err != nil || describe(got) != describe(want) {
					t.Fatalf("seed %d: got another graph or %v from %.100q", seed, err, text)
				}
			}
		})
	}
}

func TestListsAndLoneHeaders(t *testing.T) {
	lists, transposed := format(graphfile.AdjacencyList), format(graphfile.EdgeColumns)
	type friends struct{ Name, Friend1, Friend2 string }
	runExamples(t, []example{
		{name: "only numbered names", text: "id_1,id_2\n", want: "!only a header"},
		{name: "only names of kinds", text: "employee\tmanager\n", want: "!only a header"},
		{name: "only a header, to add", text: "id_1,id_2\n", opts: graphfile.Options{AllowEmpty: true}},
		{name: "a header or one edge", text: "node1,node2\n", want: "!--header no"},
		{name: "one edge, as told", text: "node1,node2\n", opts: noHeader, want: "node1-node2"},
		{name: "only a weight's name", text: "a,b,weight\n", want: "!only a header"},
		{name: "only R's names", text: "V1,V2\n", want: "!--header"},
		{name: "an unknown header above lists", text: "who,whom\nann,bo;cy\nbo,cy\ncy,di;ann\n", opts: lists, want: "!--header yes"},
		{name: "authors in a cell", text: "paper,authors\np1,a;b;c\np2,b;c\n", want: "!--format adjlist (with --project 2"},
		{name: "authors in columns", text: "paper,author1,author2,author3\np1,a,b,c\np2,b,c,\n", want: "!--format adjlist (with --project 2"},
		{name: "authors, as told", text: "paper,authors\np1,a;b;c\np2,b;c\n", opts: flagged(t, "--format adjlist --project 2"), want: abc},
		{name: "two rows of JSON", text: "[[1, 2, 3],\n [2, 3, 1]]\n", opts: transposed, want: numbered},
		{name: "only a header of lists", text: "name,friend1,friend2\n", opts: lists, want: "!only a header"},
		{name: "the person last", text: "friend1,friend2,friend3,name\nb,c,,a\nc,,,b\n", opts: lists, want: abc},
		{name: "the lists first", text: "friends,id\n\"[2, 3]\",1\n[3],2\n[],3\n", opts: lists, want: numbered},
		{name: "an answer of two lines", text: "name,friend1,friend2,remarks\na,b,c,\"one\nx,y\"\nb,c,,\n", opts: lists, want: abc},
		{name: "one edge", text: "ann,bob\n", want: "ann-bob"},
		{name: "prose behind #", text: "# made by me, today\n1,2\n2,3\n3,1\n", want: numbered, says: "columns 1 and 2"},
		{name: "two fences", text: "```\n1 2\n```\n```\n2 3\n```\n", want: "!line 4: a second block"},
		{name: "a line in a fence", text: "```\n1 2\n3\n```\n", want: "!line 3"},
		{name: "missing contacts", text: "name,friend1,friend2\na,b,c\nb,c,NA\n", opts: lists, want: abc},
		{name: "contacts as one edge", text: "name,friend1,friend2\na,b,c\nb,c,a\n", opts: format(graphfile.EdgeList), want: "a-b b-c"},
		{name: "contacts in Parquet", text: parquetOf(friends{"a", "b", "c"}, friends{"b", "c", ""}), opts: lists, want: abc},
		{name: "quoted marks in a list", text: "who,knows\na,\"['Ng, A', \"\"O'Neil\"\"]\"\nb,[]\n", opts: lists, want: "Ng, A-a O'Neil-a b"},
		{name: "lists in a later column", text: "id,age,friends\na,7,b;c\nb,8,c\n", opts: lists, want: abc},
		{name: "lists with no header", text: "a,b|c|d\nb,c\nc,a|b\nd,a\n", opts: lists, want: "a-b a-c a-d b-c"},
		{name: "words after colons", text: "a: b, c\nb: c\n", want: abc},
		{name: "pandas' two rows", text: ",0,1,2\n0,1,2,3\n1,2,3,1\n", opts: transposed, want: numbered},
		{name: "a short row", text: "1 2 3\n2 3\n", opts: transposed, want: "!line 2: the row has 2 fields and the first has 3"},
		{name: "one row", text: "1 2 3\n", opts: transposed, want: "!there is one"},
		{name: "two edges with attributes", text: "1 2 1 1700\n2 3 1 1701\n", want: "1-2 2-3"},
	})
}

func TestRowsThatOutgrowTheSample(t *testing.T) {
	text := strings.Repeat("100000,200000,300000,", 250_000) + "1\n" + strings.Repeat("200000,300000,100000,", 250_000) + "2\n"
	runExamples(t, []example{
		{name: "untold", text: text, want: "!--format columns"},
		{name: "told", text: text, opts: format(graphfile.EdgeColumns), want: "1-2 100000-200000 100000-300000 200000-300000"},
	})
}

// TestReferenceLayouts holds each row of the shared tables to its column "accept".
func TestReferenceLayouts(t *testing.T) {
	for _, folder := range []string{"layouts", "tables"} {
		table, err := os.ReadFile(indextest.Shared(t, folder, "expected.tsv"))
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
			row := strings.Split(line, "\t")
			t.Run(row[0], func(t *testing.T) {
				checkReference(t, []string{indextest.Shared(t, folder, row[0])}, row[1], row[2], strings.Join(row[3:7], " "))
			})
		}
	}
}

func checkReference(t *testing.T, paths []string, accept, flags, want string) {
	flag, _, _ := strings.Cut(flags, " ")
	in, err := graphfile.Read(t.Context(), paths, graphfile.Options{})
	read := err == nil && summarize(t, in.Graph) == want
	holds := map[string]bool{
		"read": read,
		"ask":  read || err != nil && strings.Contains(err.Error(), flags),
		"warn": err == nil && slices.ContainsFunc(in.Warnings, func(warning string) bool { return strings.Contains(warning, flag) }),
		"stop": err != nil && !strings.Contains(err.Error(), "damaged"),
	}
	if !slices.ContainsFunc(strings.Split(accept, "-or-"), func(word string) bool { return holds[word] }) {
		t.Errorf("got %v and the error %v, want %s", holds, err, accept)
	}
	if flags != "" {
		if in, err = graphfile.Read(t.Context(), paths, flagged(t, flags)); err != nil || summarize(t, in.Graph) != want {
			t.Errorf("%s gives other counts than %s, or %v", flags, want, err)
		}
	}
}
