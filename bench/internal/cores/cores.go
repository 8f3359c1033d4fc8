// Package cores models a build on more cores than there are, by a [crew.Rehearsal].
package cores

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/internal/base/crew"
	"github.com/cks-graph/cks/internal/stored/indexfile"
)

// Phase is a part of a build, with the writing of what it makes.
type Phase struct {
	Name string
	crew.Times
}

// Build is the phases of a build on some cores. The last is the whole.
type Build struct {
	Cores  int
	Phases []Phase
}

// Whole returns the times of all the phases together.
func (b Build) Whole() Phase { return b.Phases[len(b.Phases)-1] }

// SerialShare returns the part of the work during which the other cores wait.
func (p Phase) SerialShare() float64 { return float64(p.Model-p.Looping) / float64(p.Work) }

// Balance returns the share of the cores that is busy during the loops, or NaN if there is no loop.
func (p Phase) Balance(cores int) float64 {
	return float64(p.LoopWork) / float64(p.Looping) / float64(cores)
}

// Rehearse builds a graph several times, and returns the build of the median length.
// Nothing else may run in the process meanwhile.
func Rehearse(ctx context.Context, graph string, cores, runs int, noClusters bool) (Build, error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // so that the collector counts too
	dir, err := os.MkdirTemp("", "cks-cores-*")
	if err != nil {
		return Build{}, err
	}
	defer os.RemoveAll(dir)
	builds := make([]Build, runs)
	for i := range builds {
		debug.FreeOSMemory()
		if builds[i], err = rehearse(ctx, graph, filepath.Join(dir, "index.cks"), cores, noClusters); err != nil {
			return Build{}, err
		}
	}
	slices.SortFunc(builds, func(a, b Build) int { return cmp.Compare(a.Whole().Model, b.Whole().Model) })
	return builds[runs/2], nil
}

func rehearse(ctx context.Context, graph, path string, cores int, noClusters bool) (Build, error) {
	defer os.Remove(path)
	r := crew.Rehearse(cores)
	defer r.End()
	b, current, start := Build{Cores: cores}, "read", r.Now()
	enter := func(name string) {
		if name != current {
			now := r.Now()
			b.Phases, current, start = append(b.Phases, Phase{current, now.Since(start)}), name, now
		}
	}
	_, err := indexfile.Write(ctx, path, func(ctx context.Context) (*graphfile.Input, error) {
		return graphfile.Read(ctx, []string{graph}, graphfile.Options{Threads: cores})
	}, indexfile.Options{
		Threads: cores, NoClusters: &noClusters, OwnsProcess: true,
		BuildProgress: func(phase index.Phase, _, _ int64) { enter(string(phase)) },
		WriteProgress: func(_, _ int64) { enter("finish") },
	})
	enter("")
	b.Phases = append(b.Phases, Phase{"whole", r.Now()})
	return b, err
}
