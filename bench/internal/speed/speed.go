// Package speed measures the cks-index and cks-search programs as their users
// run them, in fresh processes, side by side with peers: other programs that
// compute trussness.
package speed

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// Config says what to measure.
type Config struct {
	Graphs  []string
	Peers   []Peer
	Runs    int    // of each program on each graph
	Threads int    // of each program
	Queries int    // the most to time on each graph; 0 for none
	Seed    uint64 // picks the query nodes

	NoClusters bool

	Scaling bool // also build on 1 thread
	Bounds  bool // also build at level bounds
	All     bool // also run cks-search --all --json

	// Bin is the folder of the two programs. If it is empty they are built from
	// the module of the working directory.
	Bin string
	// Temp is the folder below which indexes are written, or empty for the system's.
	Temp string
	// Progress gets a line for each run.
	Progress io.Writer
}

func (c Config) validate() error {
	switch {
	case len(c.Graphs) == 0:
		return errors.New("name at least one graph")
	case c.Runs < 1:
		return fmt.Errorf("--runs must be at least 1, not %d", c.Runs)
	case c.Threads < 1:
		return fmt.Errorf("--threads must be at least 1, not %d", c.Threads)
	case c.Queries < 0:
		return fmt.Errorf("--queries must be at least 0, not %d", c.Queries)
	case slices.Contains(c.Graphs, "-"):
		return errors.New("a graph is read many times, so it cannot be standard input")
	}
	for i, peer := range c.Peers {
		if slices.ContainsFunc(c.Peers[:i], func(p Peer) bool { return p.Name == peer.Name }) {
			return fmt.Errorf("two peers are named %q", peer.Name)
		}
	}
	for _, graph := range c.Graphs {
		if _, err := os.Stat(graph); err != nil {
			return err
		}
	}
	return nil
}

// A rig is one call of Run.
type rig struct {
	Config
	dir string // holds everything that is written
}

// Run takes all the measurements, and removes the files that it wrote.
func Run(ctx context.Context, config Config) (*Report, error) {
	if err := config.validate(); err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp(config.Temp, "cks-speed-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	r := &rig{config, dir}
	if err := r.findPrograms(ctx); err != nil {
		return nil, err
	}

	// Linux starts a child's peak memory at its parent's. So every build comes
	// first, while this process is small, and only then is an index opened here.
	report := &Report{Machine: describeMachine(), Threads: r.Threads, Runs: r.Runs, Graphs: make([]Graph, len(r.Graphs))}
	for i, path := range r.Graphs {
		report.Graphs[i].Path = path
		if err := r.measureBuilds(ctx, &report.Graphs[i], r.indexPath(i)); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	for i, path := range r.Graphs {
		if err := r.measureIndex(ctx, &report.Graphs[i], r.indexPath(i)); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	report.compare()
	return report, nil
}

func (r *rig) indexPath(graph int) string { return filepath.Join(r.dir, fmt.Sprintf("%d.cks", graph)) }

func (r *rig) program(name string) string { return filepath.Join(r.Bin, name) }

// findPrograms leaves the absolute path of the programs' folder in r.Bin.
func (r *rig) findPrograms(ctx context.Context) (err error) {
	if r.Bin == "" {
		r.Bin = r.dir
		fmt.Fprintln(r.Progress, "building cks-index and cks-search")
		build := exec.CommandContext(ctx, "go", "build", "-o", r.dir, "github.com/cks-graph/cks/cmd/...")
		if output, err := build.CombinedOutput(); err != nil {
			return fmt.Errorf("go build: %w (run inside the checkout, or give --bin)\n%s", err, output)
		}
	}
	if r.Bin, err = filepath.Abs(r.Bin); err != nil {
		return err
	}
	for _, name := range []string{"cks-index", "cks-search"} {
		if _, err := exec.LookPath(r.program(name)); err != nil {
			return err
		}
	}
	return nil
}

func describeMachine() string {
	machine := fmt.Sprintf("%d cores, %s/%s, %s", runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version())
	cpuinfo, _ := os.ReadFile("/proc/cpuinfo") // elsewhere the model goes unnamed
	for line := range strings.Lines(string(cpuinfo)) {
		if key, model, ok := strings.Cut(line, ":"); ok && strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(model) + ", " + machine
		}
	}
	return machine
}
