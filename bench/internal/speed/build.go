package speed

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strconv"

	"github.com/cks-graph/cks/index"
)

// A contender is one of the programs that take turns on a graph. Its run
// records a measurement, and returns the seconds.
type contender struct {
	name string
	run  func() (float64, error)
}

// measureBuilds runs every contender r.Runs times and leaves the index at path.
// Each round starts with a different one, so that a drift in the machine's
// speed, or what one leaves in the caches, favours none.
func (r *rig) measureBuilds(ctx context.Context, g *Graph, path string) error {
	contenders := r.contenders(ctx, g, path)
	for round := range r.Runs {
		for turn := range contenders {
			c := contenders[(round+turn)%len(contenders)]
			seconds, err := c.run()
			if err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
			fmt.Fprintf(r.Progress, "%s, run %d of %d: %s %s s\n", g.Path, round+1, r.Runs, c.name, figure(seconds))
		}
	}
	g.MemoryBudget = 64_000_000 + 32*g.Edges + 100*g.Nodes
	if read := g.Build.Phases["read"]; read != nil {
		g.EdgesReadPerSecond = ratio(float64(g.Edges), read.Median)
	}
	return nil
}

func (r *rig) contenders(ctx context.Context, g *Graph, path string) []contender {
	var all []contender
	build := func(name, path string, level index.Level, threads int) *Build {
		result := &Build{Phases: map[string]*Sample{}}
		all = append(all, contender{name, func() (float64, error) { return r.runBuild(ctx, g, path, level, threads, result) }})
		return result
	}
	g.Build = build("cks-index", path, index.Exact, r.Threads)
	g.Peers = make([]PeerResult, len(r.Peers))
	for i, peer := range r.Peers {
		g.Peers[i].Name = peer.Name
		all = append(all, contender{"peer " + peer.Name, func() (float64, error) { return r.runPeer(ctx, peer, g.Path, &g.Peers[i]) }})
	}
	if r.Scaling {
		g.OneThread = build("cks-index on 1 thread", path, index.Exact, 1)
	}
	if r.Bounds {
		g.Bounds = build("cks-index at level bounds", r.indexPath(-1), index.Bounds, r.Threads)
	}
	return all
}

// runBuild builds g once, adds the run to result and returns its seconds.
func (r *rig) runBuild(ctx context.Context, g *Graph, path string, level index.Level, threads int, result *Build) (float64, error) {
	// Every run starts alike, with no old index to replace.
	if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return 0, err
	}
	args := []string{r.program("cks-index"), "build", "--json", "--quiet", "--level", string(level), "--threads", strconv.Itoa(threads), "-o", path}
	if r.NoClusters {
		args = append(args, "--no-clusters")
	}
	used, err := r.execute(ctx, process{threads: threads, args: append(args, "--", g.Path)})
	if err != nil {
		return 0, err
	}
	output, err := os.ReadFile(r.stdoutPath())
	if err != nil {
		return 0, err
	}
	var summary struct {
		Counts
		Seconds map[string]float64 `json:"seconds"`
	}
	if err := json.Unmarshal(output, &summary); err != nil {
		return 0, fmt.Errorf("reading its summary: %w", err)
	}
	if level == index.Exact {
		if g.Counts != (Counts{}) && g.Counts != summary.Counts {
			return 0, fmt.Errorf("two builds differ: %+v, then %+v", g.Counts, summary.Counts)
		}
		g.Counts = summary.Counts
	}
	result.Seconds.add(used.seconds)
	result.PeakBytes.add(used.peakBytes)
	for phase, seconds := range summary.Seconds {
		if result.Phases[phase] == nil {
			result.Phases[phase] = new(Sample)
		}
		result.Phases[phase].add(seconds)
	}
	return used.seconds, nil
}
