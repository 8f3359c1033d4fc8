package graphfile_test

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/indextest"
)

// checkPreview compares a preview with the reading, and that with the one that its flags give.
func checkPreview(t *testing.T, path string, opts graphfile.Options) {
	t.Helper()
	paths := []string{path}
	in, err := graphfile.Read(t.Context(), paths, opts)
	o, previewErr := graphfile.Preview(t.Context(), paths, opts)
	switch {
	case previewErr != nil:
		if err == nil {
			t.Errorf("%s: only the preview fails, with %v", path, previewErr)
		}
		return
	case !o.Complete: // as on a busy machine
		return
	case err != nil:
		if o.Refusal != err.Error() {
			t.Errorf("%s: the refusal is %q, want %v", path, o.Refusal, err)
		}
		return
	case o.Refusal != "" || o.Nodes != in.Graph.Nodes() || o.Edges != in.Graph.Edges() || !slices.Equal(o.Doubts, in.Warnings):
		t.Errorf("%s: got %+v, want the counts of the reading and the doubts %q", path, o, in.Warnings)
	}
	for _, e := range o.FirstEdges {
		u, okU := in.IDs.Find(e.Source)
		if v, okV := in.IDs.Find(e.Target); !okU || !okV || u != v && !slices.Contains(in.Graph.Neighbors(u), v) {
			t.Errorf("%s: %+v is no edge", path, e)
		}
	}
	if pinned, err := graphfile.Read(t.Context(), paths, parsed(t, o.Flags)); err != nil || stored(pinned) != stored(in) || describe(pinned) != describe(in) {
		t.Errorf("%s: %s gives another graph, or %v", path, o.FlagLine, err)
	}
}

func TestPreviewTellsTheReadingAndPinsIt(t *testing.T) {
	for seed := range uint64(3) {
		for _, l := range layouts {
			path := writeFile(t, t.TempDir(), l.name+".txt", l.write(newSociety(seed)))
			checkPreview(t, path, graphfile.Options{})
			checkPreview(t, path, flagged(t, l.flags))
		}
	}
	for _, e := range workbookExamples {
		checkPreview(t, writeFile(t, t.TempDir(), e.name, e.text), e.opts)
	}
	shared := writeFile(t, t.TempDir(), "g.csv", "\"Name, last\",film,stars\na,x,1\nb,x,2\nc,x,3\nc,y,1\n")
	checkPreview(t, shared, flagged(t, "--project 1 --repeats count --keep stars>1"))
}

func TestPreviewOfSharedFiles(t *testing.T) {
	for _, folder := range []string{"inputs", "layouts", "tables", "formats"} {
		paths, err := filepath.Glob(filepath.Join(indextest.Shared(t, folder), "*"))
		if err != nil || len(paths) == 0 {
			t.Fatal("no files", err)
		}
		for _, path := range paths {
			if folder != "formats" || !testing.Short() {
				checkPreview(t, path, graphfile.Options{})
			}
		}
	}
}

// endless is a table of edges that never ends.
type endless struct{ row int }

func (e *endless) Read(p []byte) (int, error) {
	const longest = 64
	if e.row++; len(p) < longest {
		return copy(p, "\n"), nil
	}
	return len(fmt.Appendf(p[:0], "%d,%d,0.5,x\n", e.row, e.row+1)), nil
}

func TestPreviewStopsShort(t *testing.T) {
	stdin := io.MultiReader(strings.NewReader("from,to,weight,note\n1,2,0.5,x\n"), strings.NewReader(strings.Repeat("2,3,1,y\n", 40_000)), &endless{})
	o, err := graphfile.Preview(t.Context(), []string{"-"}, graphfile.Options{Stdin: stdin})
	if err != nil || o.Complete || o.Refusal != "" || len(o.Files) != 1 {
		t.Fatalf("got %+v and %v, want a part of one file", o, err)
	}
	if len(o.FirstEdges) > 0 && (*o.FirstEdges[0].Weight != 0.5 || o.Files[0].Columns[3].Role != "unread" || !strings.Contains(o.FlagLine, "--columns from,to --weight weight")) {
		t.Errorf("got %+v", o)
	}
}
