package graphfile_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index/graphfile"
)

// Graphs as describe spells them.
const (
	abc      = "a-b a-c b-c"
	numbered = "1-2 1-3 2-3"
	// kite is a triangle with a tail.
	kite = "1-2 1-3 2-3 3-4"
)

// example is a file and what reading it must give.
type example struct {
	name string // a space and the file's name may follow
	text string
	opts graphfile.Options
	// want is the graph as describe spells it, or "!" and a part of the error.
	want string
	// says is a part of the guesses or the warnings.
	says string
}

// describe spells a graph as its edges and lone nodes in id order, and then its names.
func describe(in *graphfile.Input) string {
	var parts []string
	for u := range uint32(in.Graph.Nodes()) {
		if in.Graph.Degree(u) == 0 {
			parts = append(parts, in.IDs.At(u))
		}
		for _, v := range in.Graph.Neighbors(u) {
			if u < v {
				parts = append(parts, in.IDs.At(u)+"-"+in.IDs.At(v))
			}
		}
	}
	for u, name := range in.Names {
		if name != "" {
			parts = append(parts, in.IDs.At(uint32(u))+"="+name)
		}
	}
	return strings.Join(parts, " ")
}

func writeFile(tb testing.TB, dir, name, text string) string {
	tb.Helper()
	path := filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		tb.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		tb.Fatal(err)
	}
	return path
}

func readString(tb testing.TB, text string, opts graphfile.Options) (*graphfile.Input, error) {
	opts.Stdin = strings.NewReader(text)
	return graphfile.Read(tb.Context(), []string{"-"}, opts)
}

func runExamples(t *testing.T, examples []example) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			name := "graph.txt"
			if last := e.name[strings.LastIndexByte(e.name, ' ')+1:]; strings.Contains(last, ".") {
				name = last
			}
			e.check(t, writeFile(t, t.TempDir(), name, e.text))
		})
	}
}

func (e example) check(t *testing.T, paths ...string) {
	t.Helper()
	in, err := graphfile.Read(t.Context(), paths, e.opts)
	if cause, bad := strings.CutPrefix(e.want, "!"); bad {
		if err == nil {
			t.Fatalf("got %.200q (%s), want the error %q", describe(in), in.Sources[0].Guesses(), cause)
		}
		if !strings.Contains(err.Error(), cause) {
			t.Fatalf("got the error %q, want %q", err, cause)
		}
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	said := slices.Clone(in.Warnings)
	for _, source := range in.Sources {
		said = append(said, source.Guesses())
	}
	if got := describe(in); got != e.want {
		t.Errorf("got %.200q (%q), want %.200q", got, said, e.want)
	}
	if !strings.Contains(strings.Join(said, "\n"), e.says) {
		t.Errorf("it says %q, want %q", said, e.says)
	}
}

func columns(first, second string) graphfile.Options {
	return graphfile.Options{Columns: []string{first, second}}
}

func format(f graphfile.Format) graphfile.Options { return graphfile.Options{Format: f} }

var (
	withHeader = graphfile.Options{Header: graphfile.HeaderYes}
	noHeader   = graphfile.Options{Header: graphfile.HeaderNo}
	skipping   = graphfile.Options{SkipBadLines: true}
)
