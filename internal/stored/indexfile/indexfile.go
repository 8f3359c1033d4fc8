// Package indexfile takes a graph to an index file: the lock, the guard against
// a shrunken graph, the ceiling on memory, the build and the atomic swap. Every
// command and library call that makes an index goes through [Write].
package indexfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/internal/base/await"
	"github.com/cks-graph/cks/internal/base/ceiling"
	"github.com/cks-graph/cks/store"
)

// Options configures [Write]. The zero value builds an exact index on all
// cores, within the memory that is available.
type Options struct {
	Level   index.Level
	Threads int
	// NoClusters, if set, says whether to leave them out. By default an update does as its parent did.
	NoClusters *bool
	// Memory is the ceiling in bytes. If it is 0, or more than the cgroup or the
	// machine has available, the ceiling is what they have.
	Memory int64
	// MaxShrink, if set, is the percentage of the old index's edges that the
	// graph may have lost.
	MaxShrink *float64
	// Force allows the target to be a file that is not an index.
	Force bool
	// OwnsProcess is for a command that exits after Write. The ceiling then
	// holds for the whole process's resident size, and Write returns as soon as
	// ctx is done, leaving behind a Load that is stuck.
	OwnsProcess bool
	// Parent, if set, makes the new index an update of the one that it
	// describes, whose level is then the default. It is read only after the
	// Load, which may therefore fill it in.
	Parent *store.Info
	// BuildProgress and WriteProgress, if set, are as in [index.Options] and [store.Options].
	BuildProgress func(phase index.Phase, done, total int64)
	WriteProgress func(done, total int64)
}

// Load supplies the graph, with its ids, names and sources. It is called while
// the target is locked, and should pass on its context, which carries the
// ceiling. Write uses up the Graph and the Weights; the rest of the Input stays as it is.
type Load func(ctx context.Context) (*graphfile.Input, error)

// Report describes a build. As JSON it is what `cks-index build --json` prints.
type Report struct {
	store.Info
	Seconds  Seconds  `json:"seconds"`
	Warnings []string `json:"warnings"`
	Hints    []string `json:"hints,omitempty"`
	// Unread names the columns of the tables of edges that were read for nothing.
	Unread []string `json:"unread_columns,omitempty"`
}

// Seconds holds the wall time of each part of a build.
type Seconds struct {
	Read      float64 `json:"read"`
	Trussness float64 `json:"trussness"`
	Bounds    float64 `json:"bounds"`
	Clusters  float64 `json:"clusters"`
	Forests   float64 `json:"forests"`
	Trees     float64 `json:"trees"`
	Write     float64 `json:"write"`
	Total     float64 `json:"total"`
}

// Write builds the index of the graph that load supplies, and puts it at path.
// After an error the file at path is as it was, and the report holds only the
// warnings so far.
func Write(ctx context.Context, path string, load Load, opts Options) (Report, error) {
	j := job{Options: opts, report: Report{Warnings: []string{}}}
	limit := ceiling.Available()
	if opts.Memory > 0 {
		limit = limit.Or(ceiling.Limit{Bytes: opts.Memory, Origin: ceiling.Flag})
	}
	if opts.OwnsProcess { // another program's GOMEMLIMIT is for its own heap
		limit = limit.Or(ceiling.OfRuntime())
	}
	ctx, stop := ceiling.With(ctx, limit)
	defer stop()
	if opts.OwnsProcess {
		defer ceiling.OwnProcess(ctx)()
		j.procs = runtime.GOMAXPROCS(0)
		defer j.useProcs(j.procs)
		j.useProcs(ceiling.Readers(ctx, j.procs))
	}
	err := j.run(ctx, path, load)
	if cause, ok := errors.AsType[*ceiling.Error](context.Cause(ctx)); ok && err != nil {
		err = cause
	} else if cause, ok := errors.AsType[*ceiling.Error](err); ok {
		err = cause // it is not the fault of any one file
	}
	return j.report, err
}

// job is one call of [Write].
type job struct {
	Options
	report Report
	procs  int // that the process had, if the job owns it
}

// useProcs holds the runtime to as many threads as the work has, since it keeps memory for each.
func (j *job) useProcs(n int) {
	if j.OwnsProcess && n != runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(n)
	}
}

func (j *job) run(ctx context.Context, path string, load Load) error {
	start, seconds := time.Now(), &j.report.Seconds
	w, err := store.Create(path, store.Options{Force: j.Force, Threads: j.Threads, Progress: j.WriteProgress})
	if err != nil {
		return err
	}
	defer w.Abort()

	in, err := waitFor(ctx, j.OwnsProcess, func() (*graphfile.Input, error) { return load(ctx) })
	if err != nil {
		return err
	}
	if in == nil || in.Graph == nil {
		return fmt.Errorf("%s: there is no graph to index", path)
	}
	seconds.Read = time.Since(start).Seconds()
	j.report.Warnings = append(j.report.Warnings, in.Warnings...)
	j.report.Hints, j.report.Unread = in.Hints, in.Unread
	build := index.Options{Level: j.Level, Threads: j.Threads, Consume: true, Progress: j.BuildProgress}
	if j.Parent != nil {
		w.SetParent(*j.Parent)
		build.Level, build.NoClusters = cmp.Or(j.Level, j.Parent.Level), j.Parent.NoClusters
	} else {
		j.compareReadings(path, in)
	}
	if j.NoClusters != nil {
		build.NoClusters = *j.NoClusters
	}
	if err := j.checkShrink(w, in.Graph.Edges()); err != nil {
		return err
	}

	ceiling.Hold(ctx, attributeBytes(in.Attributes))
	if err := ceiling.Admit(ctx, in.Graph.Nodes(), in.Graph.Edges()); err != nil {
		return err
	}
	j.useProcs(ceiling.Threads(ctx, j.procs, in.Graph.Nodes(), in.Graph.Edges()))
	type prepared struct {
		info  store.Info
		times index.Times
	}
	built, err := waitFor(ctx, j.OwnsProcess, func() (p prepared, err error) {
		p.info, p.times, err = w.Prepare(ctx, in, build)
		return p, err
	})
	if err != nil {
		return err
	}
	if err := w.Swap(ctx); err != nil {
		return err
	}
	if j.report.Info = built.info; built.info.Triangles == 0 {
		j.warn(whyNoTriangles(in))
	}
	if info := &built.info; info.Level == index.Exact && info.Clusters == nil && !info.NoClusters {
		j.warn("the clusters were left out, since they would not fit in memory; to add them, run cks-index update INDEX with more --memory")
	}
	seconds.Trussness, seconds.Bounds, seconds.Clusters = built.times.Trussness.Seconds(), built.times.Bounds.Seconds(), built.times.Clusters.Seconds()
	seconds.Forests, seconds.Trees = built.times.Forests.Seconds(), built.times.Trees.Seconds()
	seconds.Total = time.Since(start).Seconds()
	seconds.Write = seconds.Total - seconds.Read - seconds.Trussness - seconds.Bounds - seconds.Clusters - seconds.Forests - seconds.Trees
	return nil
}

func whyNoTriangles(in *graphfile.Input) string {
	const effect = "no triangles, so every community is a whole component with k=2"
	switch {
	case in.Light > 0:
		return fmt.Sprintf("after --min-weight dropped %d of the edges, the graph has %s", in.Light, effect)
	case in.LeftOut > 0:
		return fmt.Sprintf("after --keep left out %d of the rows, the graph has %s", in.LeftOut, effect)
	}
	return "the graph has " + effect + "; is it bipartite, or were the wrong columns read?"
}

// attributeBytes returns the memory of the attributes, without their text.
func attributeBytes(attributes []graph.Attribute) (bytes int64) {
	for _, a := range attributes {
		bytes += 16 * int64(len(a.Values))
	}
	return bytes
}

// checkShrink lets the build go on if there is nothing sound to compare with,
// so that a nightly build heals a damaged index.
func (j *job) checkShrink(w *store.Writer, edges int) error {
	if j.MaxShrink == nil || *j.MaxShrink >= 100 {
		return nil
	}
	err := w.CheckShrink(edges, *j.MaxShrink)
	switch {
	case errors.Is(err, store.ErrShrunk):
		return fmt.Errorf("%w by --max-shrink; the old index stays", err)
	case errors.Is(err, store.ErrDamaged), errors.Is(err, store.ErrNotIndex):
		j.warn(fmt.Sprintf("--max-shrink has nothing to compare with: %v", err))
	case err != nil:
		return fmt.Errorf("--max-shrink cannot read the old index: %w", err)
	}
	return nil
}

func (j *job) warn(warning string) { j.report.Warnings = append(j.report.Warnings, warning) }

// waitFor returns the result of work. If abandon is set it returns as soon as ctx
// is done, and leaves the work running.
func waitFor[T any](ctx context.Context, abandon bool, work func() (T, error)) (T, error) {
	if !abandon {
		return work()
	}
	return await.Result(ctx, work)
}
