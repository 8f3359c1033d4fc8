package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cks-graph/cks/internal/program/cli"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

// searcher answers the queries of one command line.
type searcher struct {
	*options
	engine    *query.Engine
	stdin     io.Reader
	queryFile io.Reader
	stdout    output
	stderr    io.Writer

	asked, unanswered, atTop atomic.Int64
	whyUnanswered            []byte // of a single query
}

func (s *searcher) answer(ctx context.Context) error {
	s.noteReading()
	if err := s.readWithin(ctx); err != nil {
		return err
	}
	if err := s.output.Fit(&s.request); err != nil {
		return err
	}
	if s.output.Format == render.Edges {
		return s.writeEdges(ctx)
	}
	if err := s.writeResults(ctx); err != nil {
		return err
	}
	return s.outcome()
}

// noteReading tells how -g and --added read their files.
func (s *searcher) noteReading() {
	if sources := s.engine.Info().Sources; len(s.graphs) > 0 && len(sources) > 0 {
		name := sources[0].Name
		if len(sources) > 1 {
			name += fmt.Sprintf(", the first of %d files,", len(sources))
		}
		s.note("read %s as %s", name, sources[0].ReadAs)
	}
	for _, warning := range slices.Concat(s.warnings, s.engine.Warnings()) {
		s.warn(warning)
	}
}

func (s *searcher) warn(text string) {
	fmt.Fprintf(s.stderr, "%s: warning: %s\n", program, render.Printable(text))
}

func (s *searcher) note(format string, args ...any) {
	if !s.quiet {
		fmt.Fprintf(s.stderr, "%s: %s\n", program, render.Printable(fmt.Sprintf(format, args...)))
	}
}

// writeResults writes the header and each result. A batch's header does not wait
// for its first query, while that of a single search is left out on an error.
func (s *searcher) writeResults(ctx context.Context) error {
	header, b := s.output.AppendHeader(nil), query.Batch{Append: func(dst []byte, r *query.Result) []byte {
		s.count(r)
		return s.output.Append(dst, r)
	}}
	writeHeader := sync.OnceValue(func() error { _, err := s.stdout.Write(header); return err })
	if s.batch() {
		if b.Queries = s.batchQueries(); writeHeader() != nil {
			return writeHeader()
		}
	}
	for piece, err := range s.engine.Stream(ctx, s.request, b) {
		if err == nil && writeHeader() == nil {
			_, err = s.stdout.Write(piece)
		}
		if err != nil {
			return err
		}
	}
	return writeHeader()
}

func (s *searcher) count(r *query.Result) {
	if s.asked.Add(1); r.AtTop {
		s.atTop.Add(1)
	}
	if r.Status != query.OK {
		if s.unanswered.Add(1); !s.batch() {
			s.whyUnanswered = render.Options{OneLine: true}.Append(nil, r)
		}
	}
}

// writeEdges writes the community's edges as they come.
func (s *searcher) writeEdges(ctx context.Context) error {
	const chunkSize = 256 << 10
	s.output.Weights = s.engine.Info().Weights != nil
	chunk := s.output.AppendHeader(nil)
	result, err := s.engine.Edges(ctx, s.request, func(e query.CommunityEdge) (err error) {
		if chunk = s.output.AppendEdge(chunk, e); len(chunk) >= chunkSize {
			_, err = s.stdout.Write(chunk)
			chunk = chunk[:0]
		}
		return err
	})
	if err != nil {
		return err
	}
	if _, err := s.stdout.Write(chunk); err != nil {
		return err
	}
	if result.Status == query.OK && (result.AsOfBuild || result.Note != "") {
		s.note("%s", cmp.Or(result.Note, "as of the build: the added edges are not taken into account"))
	}
	s.count(&result)
	return s.outcome()
}

// outcome returns errUnanswered if some query had no answer, and says why where
// the user has not just read that.
func (s *searcher) outcome() error {
	asked, unanswered, isText := s.asked.Load(), s.unanswered.Load(), s.output.Format == render.Text
	if s.batch() && isText && s.atTop.Load() > 0 {
		s.note("%d of %d answers are the graph's top %s, without the query; try --scope circle", s.atTop.Load(), asked, cmp.Or(s.request.Model, query.Truss))
	}
	switch alreadyRead := isText && cli.IsTerminal(s.stdout.w); {
	case s.request.Skip > 0 && asked == 0:
		s.note("--skip %d is past the end of the list", s.request.Skip)
	case s.request.Top > 0 && s.request.Scope == query.Cluster && asked == 0:
		s.note("there is no cluster: the graph has no edges")
	case s.request.Top > 0 && unanswered > 0:
		s.note("%d of the %d clusters had no answer", unanswered, asked)
	case s.request.Top > 0 && asked == 0 && (s.request.MinWeight != nil || len(s.request.Where)+len(s.request.Without) > 0):
		s.note("there is no peak: the filter leaves no class under this connectivity")
	case s.request.Top > 0 && asked == 0:
		s.note("there is no peak: no class exists under this connectivity")
	case unanswered == 0:
		return nil
	case s.batch():
		s.note("%d of %d queries had no answer", unanswered, asked)
	case !alreadyRead && !s.quiet:
		fmt.Fprintf(s.stderr, "%s: %s", program, s.whyUnanswered)
	}
	return errUnanswered
}

// output is standard output, with errors that say so.
type output struct{ w io.Writer }

func (o output) Write(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	n, err := o.w.Write(p)
	if system, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("writing to standard output: %w", system.Err)
	}
	return n, err
}
