package graphfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/collect"
	"github.com/cks-graph/cks/index/internal/parallel"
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
	ctx       context.Context
	opts      Options
	separator byte // from opts, or 0
	edges     *collect.Collector
	input     *Input
	labels    []label
	// doubts are first rows that were read as edges and may be headers.
	doubts []doubt
	// earlier is the latest table that had a header. Its columns hold for parts
	// that have none.
	earlier     *layout
	done, total int64 // bytes, for progress
	// unsaid counts the warnings beyond maxWarnings.
	unsaid int
}

func newReader(ctx context.Context, opts Options) (*reader, error) {
	opts.Threads = parallel.Threads(opts.Threads)
	if opts.Stdin == nil {
		opts.Stdin = os.Stdin
	}
	if opts.Format = Format(strings.ToLower(string(opts.Format))); opts.Format == "" {
		opts.Format = Auto
	}
	if opts.Header = Header(strings.ToLower(string(opts.Header))); opts.Header == "" {
		opts.Header = HeaderAuto
	}
	switch {
	case !slices.Contains(Formats(), opts.Format):
		return nil, fmt.Errorf("--format must be one of %v, not %s", Formats(), quote(string(opts.Format)))
	case !slices.Contains([]Header{HeaderAuto, HeaderYes, HeaderNo}, opts.Header):
		return nil, fmt.Errorf("--header must be auto, yes or no, not %s", quote(string(opts.Header)))
	case len(opts.Columns) != 0 && (len(opts.Columns) != 2 || slices.Contains(opts.Columns, "")):
		return nil, fmt.Errorf("--columns takes two names or numbers, not %s", quote(strings.Join(opts.Columns, ",")))
	}
	if opts.Encoding != "" {
		if _, _, err := namedEncoding(opts.Encoding); err != nil {
			return nil, err
		}
	}
	separator, err := parseSeparator(opts.Separator)
	return &reader{ctx: ctx, opts: opts, separator: separator, edges: collect.New(ctx, opts.Threads), input: &Input{}}, err
}

func (r *reader) readAll(paths []string) error {
	groups, err := r.plan(paths)
	if err != nil {
		return err
	}
	in := r.input
	for i, files := range groups {
		for _, name := range files {
			source, err := r.readFile(name, false)
			if err != nil {
				return err
			}
			in.Sources = append(in.Sources, *source)
		}
		if err := checkFolder(in.Sources[len(in.Sources)-len(files):]); err != nil {
			return inFile(paths[i], err)
		}
	}
	if err := r.buildGraph(); err != nil {
		return inFile(strings.Join(paths, ", "), err)
	}
	if err := r.settleDoubts(); err != nil {
		return err
	}
	r.applyLabels()
	if r.opts.NamesFile != "" {
		if in.NamesSource, err = r.readFile(r.opts.NamesFile, true); err != nil {
			return err
		}
	}
	r.warnOfIDs()
	if r.unsaid > 0 {
		in.Warnings = append(in.Warnings, "and "+counted(r.unsaid, "more warning"))
	}
	return nil
}

// plan returns the files of each path, and finds missing ones before any work.
func (r *reader) plan(paths []string) (groups [][]string, err error) {
	if len(paths) == 0 {
		return nil, errors.New("no graph file was given")
	}
	for _, path := range paths {
		files, err := r.expand(path)
		if err != nil {
			return nil, inFile(path, err)
		}
		groups = append(groups, files)
	}
	all := slices.Concat(groups...)
	if name := r.opts.NamesFile; name != "" {
		if _, err := os.Stat(name); err != nil && name != "-" {
			return nil, inFile(name, err)
		}
		all = append(all, name)
	}
	if first := slices.Index(all, "-"); first >= 0 && slices.Contains(all[first+1:], "-") {
		return nil, errors.New("standard input can be read only once")
	}
	r.total = totalSize(all)
	return groups, nil
}

func (r *reader) readFile(name string, isNames bool) (*Source, error) {
	s, err := r.open(name)
	if err != nil {
		return nil, inFile(name, err)
	}
	defer s.close()
	f := file{reader: r, name: name, base: filepath.Base(name), source: &Source{Name: name}, direct: s, isNames: isNames}
	raw := r.buffer(s)
	if err = f.unwrap(raw); err == nil {
		err = s.finish(raw, f.source)
	}
	if err != nil {
		return nil, inFile(name, err)
	}
	return f.source, nil
}

func (r *reader) buildGraph() error {
	result, err := r.edges.Finish()
	if err != nil {
		return err
	}
	in := r.input
	in.Graph, in.IDs, in.Loops, in.Repeats = result.Graph, result.IDs, result.Loops, result.Repeats
	switch {
	case in.Graph.Edges() > 0 || r.opts.AllowEmpty:
		return nil
	case in.SkippedLines > 0:
		return fmt.Errorf("there are no edges after skipping %s", counted(in.SkippedLines, "bad line"))
	case in.Loops > 0:
		return fmt.Errorf("there are no edges, only %s", counted(in.Loops, "self-loop"))
	}
	return errors.New("there are no edges")
}

func (r *reader) buffer(from io.Reader) *buffer { return &buffer{ctx: r.ctx, r: from} }

// maxWarnings keeps a folder of many parts from burying the summary.
const maxWarnings = 20

func (r *reader) warn(format string, args ...any) {
	if len(r.input.Warnings) == maxWarnings {
		r.unsaid++
		return
	}
	r.input.Warnings = append(r.input.Warnings, fmt.Sprintf(format, args...))
}

// file is one file or archive member on its way from stored bytes to edges.
type file struct {
	*reader
	name    string // for messages
	base    string // for hints of the format
	isNames bool   // it is Options.NamesFile
	source  *Source
	// direct is the stored file, until a wrapper has been taken off.
	direct *stored
	wraps  []string

	text *buffer
	// knownEncoding says that the encoding is no guess, and decoded that it is
	// another than UTF-8.
	knownEncoding, decoded bool
}

// note records a guess for the summary.
func (f *file) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); len(f.source.Notes) < maxWarnings && !slices.Contains(f.source.Notes, note) {
		f.source.Notes = append(f.source.Notes, note)
	}
}

func (f *file) warnAt(line int64, format string, args ...any) {
	f.warn("%v", inFile(f.name, errorAt(line, format, args...)))
}
