package score_test

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/cks-graph/cks/bench/internal/score"
	"github.com/cks-graph/cks/query"
)

// newGrader has a 4-clique on 1 to 4 with 5 hanging from it, and a triangle apart.
func newGrader(t *testing.T) *score.Grader {
	t.Helper()
	path := filepath.Join(t.TempDir(), "graph.txt")
	if err := os.WriteFile(path, []byte("1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n4 5\n7 8\n8 9\n7 9\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	engine, err := query.OpenGraph(t.Context(), []string{path}, query.GraphOptions{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { engine.Close() })
	return &score.Grader{Engine: engine}
}

func TestGrades(t *testing.T) {
	g := newGrader(t)
	for line, want := range map[string]struct {
		f1      float64
		right   bool
		unknown int
	}{
		`{"query":["5"],"key_members":["4","3","2","1"],"k":2,"key_k":4,"community_size":5}`: {1, true, 0},
		`{"query":5,"key_members":[1,2,3,4,4],"seconds":0.1}`:                                {1, true, 0},
		`{"query":[1,5],"key_members":[1,2,3,4],"k":4}`:                                      {1, false, 0},
		`{"query":"5","key_members":[1,2,5,"02"]}`:                                           {0.5, false, 1},
		`{"query":[5],"key_members":[]}`:                                                     {0, false, 0},
		`{"query":[5],"status":"no_community","connectivity":"triangle"}`:                    {1, true, 0},
		`{"query":[5,7],"status":"no_community","key_members":null}`:                         {1, true, 0},
		`{"query":[5,7],"key_members":[7]}`:                                                  {0, false, 0},
		`{"query":[6],"status":"unknown_node"}`:                                              {1, true, 0},
	} {
		grades, err := g.Read(t.Context(), "a.jsonl", strings.NewReader(line))
		if err != nil || grades[0].F1 != want.f1 || grades[0].Right != want.right || grades[0].Unknown != want.unknown {
			t.Errorf("%s: got %+v, %v; want %+v", line, grades, err, want)
		}
	}
}

func TestSummaryOfACompressedFile(t *testing.T) {
	var file bytes.Buffer
	zip := gzip.NewWriter(&file)
	if _, err := zip.Write([]byte("\ufeff" + `{"query":[1],"key_members":[1]}` + "\r\n\r\n" +
		`{"query":[7],"key_members":[7,8,9],"connectivity":"edge"}` + "\r\n")); err != nil || zip.Close() != nil {
		t.Fatal("cannot compress")
	}
	g := newGrader(t)
	g.Connectivity = query.Triangle
	if _, err := g.Read(t.Context(), "a", bytes.NewReader(file.Bytes()[:file.Len()-4])); err == nil {
		t.Error("a truncated file was graded")
	}
	grades, err := g.Read(t.Context(), "a", &file)
	if err != nil {
		t.Fatal(err)
	}
	want := []score.Summary{
		{File: "a", Connectivity: query.Triangle, Set: "all", Queries: 2, Right: 1, Precision: 1, Recall: 0.625, F1: 0.7},
		{File: "a", Connectivity: query.Triangle, Set: "local", Queries: 1, Right: 1, Precision: 1, Recall: 1, F1: 1},
	}
	if got := score.Summarize(grades); !reflect.DeepEqual(got, want) || grades[1].Line != 3 {
		t.Errorf("got %+v from %+v, want %+v", got, grades, want)
	}
}

func TestBadLinesAreNamed(t *testing.T) {
	g := newGrader(t)
	for line, want := range map[string]string{
		`1,2,3`:                                                   "want one JSON object a line",
		`{"query":[1],"key_members":[1`:                           "not valid JSON",
		`{"query":[1],"key_members":[1]} {}`:                      "not valid JSON",
		`{"key_members":[1]}`:                                     `"query" is missing`,
		`{"query":[1],"members":[1]}`:                             `"key_members" is missing`,
		`{"query":[1],"key_members":[null]}`:                      "an id must be a string or a number",
		`{"query":[1],"key_members":[1],"k":"4"}`:                 `"k" cannot be a JSON string`,
		`{"query":[1],"status":"fine"}`:                           `unknown status "fine"`,
		`{"query":[1],"key_members":[1],"status":"no_community"}`: "status no_community, but there are key-members",
		`{"query":[1],"key_members":[1],"connectivity":"x"}`:      `unknown connectivity "x"`,
		`{"query":["\u001b"],"key_members":[1]}`:                  `query node "\x1b" is not`,
		"{\"query\":[\"\xe9\"],\"key_members\":[1]}":              "not UTF-8",
	} {
		grades, err := g.Read(t.Context(), "a.jsonl", strings.NewReader(line+"\n"+`{"query":1,"key_members":1}`+"\n"+line))
		if grades != nil || err == nil || !strings.HasPrefix(err.Error(), "a.jsonl:1: "+want) || !strings.Contains(err.Error(), "\na.jsonl:3: "+want) {
			t.Errorf("%s: got %v, %v; want %q on lines 1 and 3", line, grades, err, want)
		}
	}
	for input, want := range map[string]string{"\n": "a: no answers", strings.Repeat("x\n", 99): "a: stopped at 20 bad lines"} {
		if _, err := g.Read(t.Context(), "a", strings.NewReader(input)); err == nil || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
