package main

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/pflag"

	"github.com/cks-graph/cks/index/indextest"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){program: main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", RequireExplicitExec: true, Setup: func(env *testscript.Env) error {
		frozen, err := filepath.Abs("../../store/testdata")
		env.Setenv("FROZEN", frozen)
		return err
	}})
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// output runs a command in this process.
func output(t *testing.T, args ...string) []byte {
	t.Helper()
	var stdout bytes.Buffer
	must(t, run(args, &stdout, io.Discard))
	return stdout.Bytes()
}

func TestCountsOfRealGraphs(t *testing.T) {
	graphs := []string{"facebook.txt.gz", "github.csv.gz", "artist.csv.gz", "dblp.tsv.gz", "biogrid.txt.gz"}
	if testing.Short() {
		graphs = graphs[:1]
	}
	for _, file := range graphs {
		name, _, _ := strings.Cut(file, ".")
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), name+".cks")
			expected, err := os.ReadFile(indextest.Shared(t, "expected", name+".stats.json"))
			must(t, err)
			var want, built, info map[string]any
			must(t, json.Unmarshal(expected, &want))
			must(t, json.Unmarshal(output(t, "build", indextest.Shared(t, "graphs", file), "-o", path, "--json"), &built))
			must(t, json.Unmarshal(output(t, "info", path, "--json"), &info))
			for field, value := range want {
				if !reflect.DeepEqual(built[field], value) || !reflect.DeepEqual(info[field], value) {
					t.Errorf("%s: build says %v and info %v, want %v", field, built[field], info[field], value)
				}
			}
			if size, limit := info["file_bytes"].(float64), 16*want["edges"].(float64)+64*want["nodes"].(float64); size > limit {
				t.Errorf("the file has %.0f bytes, want at most %.0f", size, limit)
			}
			output(t, "verify", path)
		})
	}
}

func TestHelpNamesEveryFlag(t *testing.T) {
	for name, command := range commands() {
		c := newCall(name, []string{"--help"}, io.Discard, io.Discard)
		_ = command.run(c)
		c.flags.VisitAll(func(flag *pflag.Flag) {
			if flag.Name != "version" && !strings.Contains(command.help, " --"+flag.Name+" ") {
				t.Errorf("the help of %s lacks --%s", name, flag.Name)
			}
		})
	}
}
