package graphfile_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index/graphfile"
)

func TestProjection(t *testing.T) {
	on := func(column string) graphfile.Options { return graphfile.Options{Project: column} }
	const (
		seen   = "1 1\n2 1\n3 1\n3 2\n4 2\n"
		guests = ",E1,E2,E3\na,1,0,0\nb,1,1,0\nc,1,1,0\nd,0,0,1\n"
	)
	ratings := "user film\n" + seen
	runExamples(t, []example{
		{name: "untold", text: ratings, want: "!--project user or --project film"},
		{name: "by name", text: ratings, opts: on("user"), want: kite, says: `projected on column "user"`},
		{name: "the other side", text: ratings, opts: on("film"), want: "1-2"},
		{name: "as one kind", text: ratings, opts: columns("user", "film"), want: "1-2 1-3 2-3 2-4"},
		{name: "ids apart", text: "user,film\n1,7\n2,7\n", want: "1-7 2-7"},
		{name: "ids that meet below the sample", text: "user,film\n" + strings.Repeat("1,7\n", 1100) + "7,7\n", want: "!--project user"},
		{name: "words under a header", text: "who,where\na,x\nb,x\nc,x\nd,y\n", opts: on("who"), want: abc + " d"},
		{name: "an unknown column", text: ratings, opts: on("who"), want: `!--project names "who"`},
		{name: "nothing shared", text: "a,x\nb,y\n", opts: on("1"), want: "!no two of the 2 nodes"},
		{name: "KONECT", text: "% bip unweighted\n% 5 4 2\n" + seen, opts: on("1"), want: kite},
		{name: "KONECT untold", text: "% bip unweighted\n" + seen, want: "!--project 1 or --project 2"},
		{name: "a sparse matrix", text: banner + "5 2 5\n" + seen, opts: on("1"), want: kite + " 5"},
		{name: "its columns", text: banner + "5 3 5\n" + seen, opts: on("2"), want: "1-2 3"},
		{name: "its untold sides", text: banner + "5 2 5\n" + seen, want: "!--project 1"},
		{name: "a column out of range", text: banner + "5 2 1\n1 3\n", opts: on("1"), want: `!"3" is not a node's number, from 1 to 2`},
		{name: "an array", text: "%%MatrixMarket matrix array real general\n3 2\n1\n1\n0\n0\n1\n1\n", opts: on("rows"), want: "1-2 2-3"},
		{name: "a dense matrix", text: guests, opts: on("1"), want: abc + " d"},
		{name: "its events", text: guests, opts: on("2"), want: "E1-E2 E3"},
		{name: "its untold labels", text: guests, want: "!--project 1"},
		{name: "lists", text: "x a b c\ny c d\n", opts: graphfile.Options{Format: graphfile.AdjacencyList, Project: "2"}, want: abc + " c-d"},
		{name: "no sides", text: "graph [ edge [ source 1 target 2 ] ]", opts: on("1"), want: "!--project needs a table"},
		{name: "light rows", text: "user,film,rating\n1,1,5\n2,1,4\n3,1,1\n1,9,1\n", opts: graphfile.Options{Project: "user", MinWeight: new(4.0)}, want: "1-2 3"},
		{name: "a limit alone", text: triangle, opts: graphfile.Options{MaxShared: 5}, want: "!--max-shared needs --project"},
	})
}

func TestProjectionEqualsItsDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 60 {
		text, pairs, sharers := "", "", map[int]map[int]bool{}
		for range 1 + rng.IntN(60) {
			node, thing := rng.IntN(20), rng.IntN(12)
			text, pairs = text+fmt.Sprintln(thing, node), pairs+fmt.Sprintln(node, node)
			if sharers[thing] == nil {
				sharers[thing] = map[int]bool{}
			}
			sharers[thing][node] = true
		}
		most := 2 + rng.IntN(6)
		for _, nodes := range sharers {
			for u := range nodes {
				for v := range nodes {
					if len(nodes) <= most {
						pairs += fmt.Sprintln(u, v)
					}
				}
			}
		}
		opts := graphfile.Options{Format: graphfile.EdgeList, Header: graphfile.HeaderNo, AllowEmpty: true}
		want, _ := readString(t, pairs, opts)
		opts.Project, opts.MaxShared = "2", most
		if got, err := readString(t, text, opts); err != nil || describe(got) != describe(want) {
			t.Fatalf("%q with --max-shared %d: got another graph or %v", text, most, err)
		}
	}
}

func TestAHugeCliqueIsRefusedWithAdviceThatWorks(t *testing.T) {
	var text strings.Builder
	text.WriteString("user,film\n1,rare\n2,rare\n")
	for user := range 70_000 {
		fmt.Fprintf(&text, "%d,hit\n", user)
	}
	for _, flags := range []string{"--project user", "--project user --max-shared 70000"} {
		_, err := readString(t, text.String(), flagged(t, flags))
		advice := regexp.MustCompile(`"hit" is shared by 70000 nodes.*(--max-shared \d+)`).FindStringSubmatch(fmt.Sprint(err))
		if advice == nil {
			t.Fatalf("%s: got %v", flags, err)
		}
		in, err := readString(t, text.String(), flagged(t, "--project user "+advice[1]))
		if err != nil || in.Graph.Nodes() != 70_000 || in.Graph.Edges() != 1 || !strings.Contains(fmt.Sprint(in.Warnings), "left out 1 thing") {
			t.Errorf("%s: got another graph or %v", advice[1], err)
		}
	}
}
