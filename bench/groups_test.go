package main

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cks-graph/cks/bench/internal/groups"
	"github.com/cks-graph/cks/index/indextest"
)

func groupsFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// twoTeams is the clique abcd with a pendant x, and the triangle efg, which d
// and e tie to it. The groups are abcdx and efg.
func twoTeams(t *testing.T) (graph, teams string) {
	t.Helper()
	return groupsFile(t, "graph.txt", "a b\na c\na d\nb c\nb d\nc d\na x\nd e\ne f\ne g\nf g\ng lone\n"),
		groupsFile(t, "groups.txt", "# teams\na\tb\tc\td\tx\r\ne, f, g\n")
}

func groupScores(t *testing.T, args ...string) (scores []groups.Score) {
	t.Helper()
	status, stdout, stderr := runBench(t, append([]string{"groups", "--json"}, args...)...)
	if status != 0 {
		t.Fatalf("%q: status %d: %s", args, status, stderr)
	}
	for line := range strings.Lines(stdout) {
		var s groups.Score
		if err := json.Unmarshal([]byte(line), &s); err != nil {
			t.Fatal(err)
		}
		scores = append(scores, s)
	}
	return scores
}

func TestGroupsScoresAnswers(t *testing.T) {
	graph, teams := twoTeams(t)
	answers := groupsFile(t, "answers.jsonl", `{"query":["a"],"key_members":["a","x","e","f"]}
{"query":["f"],"members":["d","e","f","g"]}
{"query":["g"],"status":"no_community"}`)
	// The first has one of the four key-members and two of the group. Those of
	// the second are efg. The query b is left out.
	got := groupScores(t, graph, teams, "--scope", "ego", "--answers", answers, "--queries", groupsFile(t, "queries", "a\nf\ng\nb\n"))
	if want := (groups.Score{Method: answers, Queries: 4, Answered: 2, KeyF1: 1.25 / 4, Inside: 1.5 / 4}); got[1] != want {
		t.Errorf("got %+v; want %+v", got[1], want)
	}
	if ego := got[0]; ego.Method != "ego" || ego.Answered != 4 || ego.KeyF1 != 1 || ego.Inside != 1 {
		t.Errorf("got %+v; want every ego network to have the right key-members", ego)
	}
	if got := groupScores(t, graph, teams, "--answers", answers); len(got) != 5 || got[0].Queries != 3 {
		t.Errorf("got %+v; want four scopes and the file, on the file's three queries", got)
	}
	_, table, _ := runBench(t, "groups", graph, teams, "--together", "4", "--sample", "7", "--scope", "graph")
	if !strings.Contains(strings.Join(strings.Fields(table), " "), "graph 7 7 1.000 1.000") {
		t.Errorf("four of abcdx: got %q", table)
	}
}

func TestGroupsScoresClusters(t *testing.T) {
	graph, teams := twoTeams(t)
	// The first team's best cluster has three of its five, and the second's has it all and one more.
	peer := groupsFile(t, "clusters", "a b c\nd e f g\n")
	got := groupScores(t, graph, teams, "--scope", "cluster", "--clusters", peer, "--queries", groupsFile(t, "queries", "a\nf\nx\n"))
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
	if own := got[0]; own.KeyF1 != 1 || !near(*own.Match, (1+6./7)/2) {
		t.Errorf("got %+v, match %v; want the clusters abcdx and efg with lone", own, *own.Match)
	}
	if s := got[1]; s.Answered != 2 || !near(s.KeyF1, (6./7+1)/3) || !near(*s.Match, (6./8+6./7)/2) {
		t.Errorf("got %+v, match %v", s, *s.Match)
	}
}

func TestGroupsRefusals(t *testing.T) {
	graph, teams := twoTeams(t)
	wantRefusal(t, "name a graph and a file of groups", "groups", graph)
	wantRefusal(t, "no group has a node of the graph", "groups", graph, groupsFile(t, "other", "1 2 3\n"))
	for want, flags := range map[string][]string{
		"town":                          {"--scope", "town"},
		"no group has 6 members":        {"--together", "6"},
		"--max-size needs":              {"--scope", "ego", "--max-size", "5"},
		"cannot go with --queries":      {"--queries", teams, "--seed", "2"},
		`q:2: the graph has no node "z`: {"--queries", groupsFile(t, "q", "a\nz\n")},
		"q:1: no group holds":           {"--queries", groupsFile(t, "q", "a e\n")},
		"q: the file is empty":          {"--queries", groupsFile(t, "q", "\n")},
		"a:1: want a JSON object":       {"--answers", groupsFile(t, "a", "a b c")},
		`a:1: want "key_members"`:       {"--answers", groupsFile(t, "a", `{"query":["a"]}`)},
		"a:1: the query is missing":     {"--answers", groupsFile(t, "a", `{"members":["a"]}`)},
		`a:1: the graph has no node "7`: {"--answers", groupsFile(t, "a", `{"query":["a"],"members":[7]}`)},
		"had another answer":            {"--answers", groupsFile(t, "a", `{"query":["a"],"key_members":["b"]}`+"\n"+`{"query":["a"],"key_members":[]}`)},
	} {
		wantRefusal(t, want, append([]string{"groups", graph, teams}, flags...)...)
	}
}

// The ego figures come from a separate program, and so check the scorer. The
// circle must beat local tightness expansion.
func TestGroupsOfRealGraphs(t *testing.T) {
	for _, c := range []struct {
		name, graph string
		ego, lte    float64
	}{
		{"facebook", "graphs/facebook.txt.gz", 0.48, 0.56},
		{"email", "formats/email-Eu-core.txt.gz", 0.38, 0.46},
	} {
		files := indextest.Shared(t, "groups", c.name+".groups.gz")
		queries := indextest.Shared(t, "groups", c.name+".queries")
		got := groupScores(t, indextest.Shared(t, c.graph), files, "--queries", queries, "--scope", "ego,circle")
		if math.Abs(got[0].KeyF1-c.ego) > 0.01 || got[1].KeyF1 < c.lte {
			t.Errorf("%s: got %+v; want a key F1 of %v for ego and over %v for circle", c.name, got, c.ego, c.lte)
		}
	}
}
