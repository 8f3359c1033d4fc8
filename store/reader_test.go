package store

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/cks-graph/cks/index"
)

func readAllLists(v *View) error {
	for node := range uint32(v.Nodes()) {
		v.AppendNeighbors(nil, node, All)
	}
	return nil
}

func skipWhereOpenFilesAreLocked(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows does not let an open index be replaced")
	}
}

func TestOpenSaysWhatAFileIs(t *testing.T) {
	sound, err := os.ReadFile(build(t, numbered(groups(1, 100)), index.Exact).write(t))
	must(t, err)
	dir := t.TempDir()
	for _, c := range []struct {
		content string
		kind    error
		text    string
	}{
		{"", ErrNotIndex, "empty"},
		{"1 2\n2 3\n", ErrNotIndex, "if it is a graph"},
		{strings.Repeat("\x00", 1<<16), ErrNotIndex, "zeros"},
		{string(sound[:200]), ErrDamaged, "cut short"},
		{string(sound[:len(sound)-1]), ErrDamaged, "cut short"},
	} {
		path := filepath.Join(dir, "some.cks")
		must(t, os.WriteFile(path, []byte(c.content), 0o600))
		_, err := Open(path)
		wantError(t, err, c.kind, c.text)
		wantError(t, err, c.kind, path)
	}
	_, err = Open(dir)
	wantError(t, err, ErrNotIndex, "folder")
	_, err = Open(filepath.Join(dir, "missing.cks"))
	wantError(t, err, fs.ErrNotExist, "missing.cks")
}

func TestReaderOutlivesARebuild(t *testing.T) {
	skipWhereOpenFilesAreLocked(t)
	path := build(t, numbered(groups(1, 2000)), index.Exact).write(t)
	old := open(t, path)
	build(t, numbered(groups(2, 50)), index.Exact).writeTo(t, path)
	must(t, old.Verify(t.Context()))
	if next := open(t, path).Info(); old.Changed() || old.Info().Nodes != 2000 || next.Nodes != 50 || next.BuildID == old.Info().BuildID {
		t.Errorf("changed %v, old %+v, new %+v", old.Changed(), old.Info(), next)
	}
}

func TestFileChangedUnderAReader(t *testing.T) {
	skipWhereOpenFilesAreLocked(t)
	b := build(t, numbered(groups(1, 2000)), index.Exact)
	other, err := os.ReadFile(build(t, numbered(groups(2, 2000)), index.Exact).write(t))
	must(t, err)
	for name, change := range map[string]func(*os.File) error{
		"emptied":     func(f *os.File) error { return f.Truncate(0) },
		"cut":         func(f *os.File) error { return f.Truncate(8192) },
		"overwritten": func(f *os.File) error { _, err := f.Write(other); return err },
	} {
		t.Run(name, func(t *testing.T) {
			path := b.write(t)
			r := open(t, path)
			must(t, r.View(readAllLists)) // every block that is needed has now passed its checksum
			file, err := os.OpenFile(path, os.O_WRONLY, 0)
			must(t, err)
			defer file.Close()
			wantError(t, r.View(func(v *View) error { must(t, change(file)); return readAllLists(v) }), ErrDamaged, path)
			wantError(t, r.Verify(t.Context()), ErrDamaged, path)
			if !r.Changed() {
				t.Error("Changed is false")
			}
		})
	}
}

func TestViewPassesOnErrorsAndPanics(t *testing.T) {
	r := open(t, build(t, numbered(groups(1, 50)), index.Bounds).write(t))
	own := errors.New("own")
	wantError(t, r.View(func(*View) error { return r.View(func(*View) error { return own }) }), own, "")
	wantError(t, r.View(func(v *View) error { v.Degree(50); return nil }), ErrDamaged, "no range")
	defer func() {
		if got := recover(); got != "own" {
			t.Errorf("recovered %v", got)
		}
	}()
	_ = r.View(func(*View) error { panic("own") })
}

func TestCloseWaitsForViews(t *testing.T) {
	r := open(t, build(t, numbered(groups(1, 2000)), index.Exact).write(t))
	var started, readers sync.WaitGroup
	for range 4 {
		started.Add(1)
		readers.Go(func() {
			err := r.View(func(v *View) error { started.Done(); return readAllLists(v) })
			for err == nil {
				err = r.View(readAllLists)
			}
			wantError(t, err, ErrClosed, "")
		})
	}
	started.Wait()
	must(t, r.Close())
	readers.Wait()
}
