package store

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"time"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/store/internal/blockfile"
	"github.com/cks-graph/cks/store/internal/replace"
)

// Options configures [Create]. The zero value is safe and uses all cores.
type Options struct {
	// Force allows the target to be a file that is not an index.
	Force bool
	// Threads is the number of threads that encode; 0 means all cores.
	Threads int
	// Progress, if set, is told how much of Commit's work is done, first with
	// done == 0. Calls never overlap.
	Progress func(done, total int64)
}

// Writer holds the right to replace one index file. Until Commit succeeds the
// target is untouched, whatever happens to the process.
type Writer struct {
	path    string
	options Options
	file    *replace.File
	id      blockfile.ID
	now     func() time.Time
	parent  *Info

	started, prepared bool
}

// Create locks path against other Writers and makes sure that it can be
// written, so call it before the work of a build. Readers are not affected.
// It returns [ErrBusy] if the lock is taken, and [ErrNotIndex] if path holds
// something other than an index. The caller must Commit or Abort.
func Create(path string, options Options) (*Writer, error) {
	w := &Writer{path: path, options: options, now: time.Now}
	if w.options.Threads <= 0 {
		w.options.Threads = runtime.GOMAXPROCS(0)
	}
	rand.Read(w.id[:])
	if err := w.checkTarget(); err != nil {
		return nil, err
	}
	var err error
	if w.file, err = replace.Begin(path); errors.Is(err, ErrBusy) {
		return nil, about(path, err)
	} else if err != nil {
		return nil, fmt.Errorf("%s: cannot write in its folder: %w", path, withoutPath(err))
	}
	return w, nil
}

// checkTarget lets a build replace nothing, an empty file, or an index even if
// that is damaged or of another version.
func (w *Writer) checkTarget() error {
	stat, err := os.Stat(w.path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && stat.Mode().IsRegular() && (stat.Size() == 0 || w.options.Force) {
		return nil
	}
	stamped, err := blockfile.IsStamped(w.path)
	if err != nil || stamped {
		return about(w.path, err)
	}
	if old, err := Open(w.path); err == nil {
		return old.Close()
	} else if errors.Is(err, ErrVersion) {
		return nil
	}
	return fmt.Errorf("%s: %w, and so not replaced (--force replaces it)", w.path, ErrNotIndex)
}

// CheckShrink returns [ErrShrunk] if a graph of the given number of edges has
// lost more than percent of the edges of the index now at the target. If there
// is no file there it returns nil, and if the file cannot be opened as an
// index, the error of [Open].
func (w *Writer) CheckShrink(edges int, percent float64) error {
	if stat, err := os.Stat(w.path); errors.Is(err, fs.ErrNotExist) || err == nil && stat.Size() == 0 {
		return nil
	}
	old, err := Open(w.path)
	if err != nil {
		return err
	}
	defer old.Close()
	before := old.Info().Edges
	if lost := 100 * float64(before-edges) / float64(before); lost > percent {
		return fmt.Errorf("%s: %w: from %d edges to %d, a loss of %.4g%% where %g%% is allowed",
			w.path, ErrShrunk, before, edges, lost, percent)
	}
	return nil
}

// SetParent marks the new index as an update of parent: the input's Sources are
// then its change files.
func (w *Writer) SetParent(parent Info) { w.parent = &parent }

// Commit writes idx, which must have been built from in.Graph, syncs it and
// renames it over the target, and returns what [Reader.Info] will say of it.
// It does not use in.Graph itself, which the caller may have dropped. The
// Writer is finished afterwards, whether or not Commit succeeds.
//
// The graph's nodes must be numbered in the order of in.IDs. query.WriteIndex
// takes care of that, and needs far less memory.
func (w *Writer) Commit(ctx context.Context, in *graphfile.Input, idx *index.Index) (Info, error) {
	defer w.Abort()
	info, err := w.prepare(ctx, in, index.Options{}, func(sink index.Sink) (*index.Index, error) { return idx, idx.Send(sink) })
	if err != nil {
		return Info{}, err
	}
	return info, w.Swap(ctx)
}

// Prepare builds the index of in.Graph straight into the new file, which takes
// much less memory than [index.Build] and Commit. It syncs the file and leaves
// the target alone: the caller must Swap or Abort, and may Abort meanwhile.
// Options.Consume also uses up in.Weights.
func (w *Writer) Prepare(ctx context.Context, in *graphfile.Input, opts index.Options) (Info, index.Times, error) {
	var times index.Times
	info, err := w.prepare(ctx, in, opts, func(sink index.Sink) (*index.Index, error) {
		idx, err := index.Stream(ctx, in.Graph, opts, sink)
		if err == nil {
			times = idx.Times
		}
		return idx, err
	})
	return info, times, err
}

// errUnopened is the error of a Writer that was not made by Create, or is finished.
var errUnopened = errors.New("the Writer has no file: each comes from store.Create, and writes once")

// prepare fills and syncs the new file. send gives the index to a sink, and
// returns its level and counts.
func (w *Writer) prepare(ctx context.Context, in *graphfile.Input, opts index.Options, send func(index.Sink) (*index.Index, error)) (Info, error) {
	if w.file == nil || w.started {
		return Info{}, errUnopened
	}
	if in == nil || in.IDs == nil {
		return Info{}, fmt.Errorf("%s: the input has no ids", w.path)
	}
	w.started = true
	s := newSink(ctx, w, in)
	s.consume, s.boundsOnly = opts.Consume, opts.Level == index.Bounds
	s.clustered = !opts.NoClusters && !s.boundsOnly
	defer s.close()
	idx, err := send(s)
	if err != nil {
		return Info{}, about(w.path, err)
	}
	info := describe(in, idx, w.now())
	info.Weights, info.Clusters, info.NoClusters = s.weightInfo, s.clusterInfo, opts.NoClusters
	info.recordLineage(w.path, w.parent, s.digest())
	if err := s.finish(&info); err != nil {
		return Info{}, about(w.path, err)
	}
	w.prepared = true
	return info, nil
}

// Swap renames the prepared file over the target. The Writer is finished
// afterwards, whether or not Swap succeeds.
func (w *Writer) Swap(ctx context.Context) error {
	defer w.Abort()
	if !w.prepared {
		return errors.New("the Writer has no prepared file")
	}
	w.prepared = false
	// The build may have taken hours, and something else may be there by now.
	if err := w.checkTarget(); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return about(w.path, w.file.Commit())
}

// Abort removes the unfinished file and releases the lock. After Commit it does
// nothing, so it can be deferred.
func (w *Writer) Abort() {
	if w.file != nil {
		w.file.Abort()
	}
}
