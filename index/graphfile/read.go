package graphfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/audit"
	"github.com/cks-graph/cks/index/graphfile/internal/collect"
	"github.com/cks-graph/cks/index/graphfile/internal/format"
	"github.com/cks-graph/cks/index/graphfile/internal/oplog"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/internal/base/ceiling"
)

// Read reads the files and folders at paths as one graph. "-" is standard input.
//
// An error is one line that names the file, the line where there is one, and
// the cause. Once ctx is done Read returns its error, even while a pipe is
// silent; the read that waits on that pipe then stays behind until it ends.
func Read(ctx context.Context, paths []string, opts Options) (*Input, error) {
	r, err := newReader(ctx, opts)
	if err != nil {
		return nil, err
	}
	err = r.readAll(paths)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, err
	}
	return r.input, nil
}

// reader is the state of one call of [Read].
type reader struct {
	opts   Options
	log    report.Log
	opener source.Opener
	format format.Options
	found  sink.Graph
	input  *Input
	// nodeFiles holds the files that were tables of nodes.
	nodeFiles []string
	// open reads a file, and cut says that it has stopped short of some file's end, as it does for [Preview].
	open func(source.Part, func(*source.Stream) error) (*report.Account, error)
	cut  bool
	// accounts holds those of the graph's files that gave anything.
	accounts []*report.Account
}

func newReader(ctx context.Context, opts Options) (*reader, error) {
	forFormats, err := opts.forFormats()
	if err != nil {
		return nil, err
	}
	if opts.Stdin == nil {
		opts.Stdin = os.Stdin
	}
	forFormats.Threads = ceiling.Readers(ctx, forFormats.Threads)
	r := &reader{opts: opts, format: forFormats, input: &Input{}}
	r.format.Ops = &oplog.Guard{Only: oplog.Add, EndsChosen: len(opts.Columns) > 0}
	r.opener = source.Opener{Ctx: ctx, Log: &r.log, Stdin: opts.Stdin, Encoding: opts.Encoding, Progress: opts.Progress, Claim: r.claim}
	r.open = r.opener.Read
	r.found = sink.Graph{Edges: r.newCollector(), SkipBadLines: opts.SkipBadLines, Weighing: opts.ofRows(), Keeping: sink.Keeping{Keep: r.format.Keep}}
	if r.found.Room.Bytes = r.roomForAttributes(); opts.Project == "" {
		r.found.Edges.Weigh(opts.ofPairs())
	}
	return r, nil
}

func (r *reader) newCollector() *collect.Collector {
	return collect.New(r.opener.Ctx, r.format.Threads)
}

func (r *reader) readAll(paths []string) error {
	groups, err := r.plan(paths)
	if err != nil {
		return err
	}
	if err := r.readPaths(paths, groups); err != nil {
		return err
	}
	return r.finish(paths)
}

func (r *reader) readPaths(paths []string, groups [][]source.Part) error {
	for i, parts := range groups {
		if err := r.readPath(paths[i], parts); err != nil {
			return err
		}
	}
	return nil
}

// finish makes the graph of what the files gave, checks it and describes its nodes.
func (r *reader) finish(paths []string) error {
	if err := r.buildGraph(); err != nil {
		return report.InFile(strings.Join(paths, ", "), err)
	}
	if err := r.checkUse(); err != nil {
		return report.InFile(strings.Join(paths, ", "), err)
	}
	if err := r.found.Ledger.Settle(r.whole(), &r.log); err != nil {
		return err
	}
	r.applyNodeTables()
	r.applyLabels()
	if err := r.readSideTables(); err != nil {
		return err
	}
	r.warnOfIDs()
	r.input.Reading, r.input.Unread = r.readings(), r.unread()
	r.input.SkippedLines, r.input.Warnings = r.found.SkippedLines, r.log.Lines()
	return nil
}

func (r *reader) whole() *audit.Whole {
	in := r.input
	return &audit.Whole{Graph: in.Graph, IDs: in.IDs, Loops: in.Loops, Light: in.Light, LeftOut: in.LeftOut, Fragment: r.opts.AllowEmpty}
}

// plan returns the files of each path, and finds missing ones before any work.
func (r *reader) plan(paths []string) (groups [][]source.Part, err error) {
	if len(paths) == 0 {
		return nil, errors.New("no graph file was given")
	}
	var all []string
	for _, path := range paths {
		parts, err := r.opener.Expand(path, r.opts.NamesFile, r.opts.NodesFile)
		if err == nil && len(parts) == 0 && !r.opts.AllowEmpty {
			err = errors.New("there are no edges: the folder holds no graph file")
		}
		if err != nil {
			return nil, report.InFile(path, err)
		}
		groups = append(groups, parts)
		for _, part := range parts {
			if part.Role != source.Spare {
				all = append(all, part.Name)
			}
		}
	}
	if role := source.RoleAmong(paths); role != source.Alone {
		for i, parts := range groups {
			if len(parts) == 1 && parts[0].Name == paths[i] {
				parts[0].Role = role
			}
		}
	}
	for _, name := range []string{r.opts.NamesFile, r.opts.NodesFile} {
		if name == "" {
			continue
		}
		if _, err := os.Stat(name); err != nil && name != "-" {
			return nil, report.InFile(name, err)
		}
		all = append(all, name)
	}
	if first := slices.Index(all, "-"); first >= 0 && slices.Contains(all[first+1:], "-") {
		return nil, errors.New("standard input can be read only once")
	}
	r.opener.Total = source.TotalSize(all)
	return groups, nil
}

// claim lets the folder formats choose a folder's files and their readers.
func (r *reader) claim(dir fs.FS, names []string) (parts []source.Part, err error) {
	claimed, err := format.Claim(dir, names)
	if claimed != nil {
		parts = make([]source.Part, len(claimed))
	}
	for i, part := range claimed {
		if parts[i] = (source.Part{Name: part.Name, Read: r.visitor(format.Read)}); part.Read != nil {
			parts[i].Read = r.visitor(part.Read)
		}
	}
	return parts, err
}

// visitor gives a reader a sink for each stream.
func (r *reader) visitor(read format.Reader) func(*source.Stream) error {
	return func(in *source.Stream) error {
		out := r.found.Open(in)
		if err := read(in, out, &r.format); err != nil {
			if in.Context().Err() != nil { // a preview has a use for the edges so far
				out.Close()
			}
			return err
		}
		if r.opts.Project != "" && out.Unsided() {
			return fmt.Errorf("--project needs a table or a matrix whose two sides can be told apart, and this %s file has none", in.Format)
		}
		if out.Untested() {
			return fmt.Errorf("--keep needs a table with an edge in each row and columns to test, and this %s file is none", in.Format)
		}
		out.Close()
		return nil
	}
}

// readPath reads the files of one path. It refuses a folder whose files are
// separate graphs, whose node numbers would be mixed up.
func (r *reader) readPath(path string, parts []source.Part) error {
	var names, read, passed []string
	shared := true
	r.format.StartPath()
	for _, part := range parts {
		account, err := r.open(part, r.visitor(format.Read))
		if err != nil && part.Role == source.Spare {
			passed = append(passed, part.Within())
			continue
		} else if err != nil {
			return err
		}
		if r.input.Sources = append(r.input.Sources, sourceOf(account)); account.Edges > 0 || account.NodeTables > 0 {
			r.accounts = append(r.accounts, account)
		}
		if account.NodeTables > 0 && account.Columns == nil {
			r.nodeFiles = append(r.nodeFiles, cmp.Or(part.Within(), part.Name))
			continue
		}
		read = append(read, part.Within())
		if f := format.Named(account.Format); part.Read == nil && f != nil {
			names, shared = append(names, filepath.Base(part.Name)), shared && f.SharedIDs
		}
	}
	r.opener.WarnOfSpares(path, read, passed)
	if !shared && !source.AreParts(names) {
		return report.InFile(path, source.ErrSeveralGraphs(names))
	}
	return nil
}

func sourceOf(a *report.Account) Source {
	return Source{
		Name: a.Name, Size: a.Size, SHA256: a.SHA256, Compression: a.Compression, Format: Format(a.Format),
		Encoding: a.Encoding, Separator: a.Separator, Header: Header(a.Header), Columns: a.Columns, Notes: a.Notes,
	}
}

func (r *reader) buildGraph() error {
	if err := r.checkKept(); err != nil {
		return err
	}
	if r.found.Unusable {
		r.found.Edges.DropWeights()
	}
	result, err := r.found.Edges.Finish()
	if err == nil && r.opts.Project != "" {
		result, err = r.project(result)
	}
	if err != nil {
		return err
	}
	in := r.input
	in.Graph, in.IDs, in.Loops, in.Repeats = result.Graph, result.IDs, result.Loops, result.Repeats
	switch r.takeWeights(result); {
	case in.Graph.Edges() > 0 || r.opts.AllowEmpty:
		return nil
	case in.Light > 0:
		return fmt.Errorf("there are no edges after --min-weight dropped %d", in.Light)
	case len(r.nodeFiles) > 0:
		return fmt.Errorf("there are no edges, only a table of nodes in %s; if its rows are edges, give their --columns by name, or that file alone", report.QuoteAll(r.nodeFiles))
	case in.Graph.Nodes() == 0 && r.found.SkippedLines == 0 && len(in.Sources) == 1 && in.Sources[0].Header == HeaderYes && r.format.Header == string(HeaderAuto):
		return errors.New("there are no edges, only a header; give --header no if that row is an edge")
	case r.found.SkippedLines > 0:
		return fmt.Errorf("there are no edges after skipping %s", report.Counted(r.found.SkippedLines, "bad line"))
	case in.Loops > 0:
		return fmt.Errorf("there are no edges, only %s%s", report.Counted(in.Loops, "self-loop"), r.afterKeep())
	}
	return errors.New("there are no edges")
}
