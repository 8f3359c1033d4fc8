package main

import (
	"context"
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/store"
)

const exampleGraph = "../../docs/example.csv"

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){program: main}) }

func TestScripts(t *testing.T) { runScripts(t, "testdata", "") }

func TestScriptsOnPublicGraphs(t *testing.T) {
	graphs := indextest.Shared(t, "graphs")
	if testing.Short() {
		t.Skip("builds indexes of public graphs")
	}
	runScripts(t, filepath.Join("testdata", "public"), graphs)
}

// runScripts gives scripts the example graph in $EXAMPLE, a folder of graphs in
// $GRAPHS, and two commands:
//
//	index LEVEL GRAPH INDEX [NAMES]  builds an index
//	exits STATUS ARG...              runs cks-search and checks its exit status
func runScripts(t *testing.T, dir, graphs string) {
	example, err := filepath.Abs(exampleGraph)
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 dir,
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLE", example)
			env.Setenv("GRAPHS", graphs)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"index": scriptIndex, "exits": scriptExits},
	})
}

func scriptExits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	err := ts.Exec(program, args[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

func scriptIndex(ts *testscript.TestScript, _ bool, args []string) {
	ctx, read := context.Background(), graphfile.Options{}
	if len(args) > 3 {
		read.NamesFile = ts.MkAbs(args[3])
	}
	input, err := graphfile.Read(ctx, []string{ts.MkAbs(args[1])}, read)
	ts.Check(err)
	idx, err := index.Build(ctx, input.Graph, index.Options{Level: index.Level(args[0])})
	ts.Check(err)
	w, err := store.Create(ts.MkAbs(args[2]), store.Options{})
	ts.Check(err)
	defer w.Abort()
	_, err = w.Commit(ctx, input, idx)
	ts.Check(err)
}
