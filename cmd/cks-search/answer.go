package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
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
}

func (s *searcher) answer(ctx context.Context) error {
	s.noteReading()
	if err := s.readWithin(ctx); err != nil {
		return err
	}
	switch {
	case s.top > 0:
		return s.answerTop(ctx)
	case s.batch():
		return s.answerBatch(ctx)
	case s.output.Format == render.Edges:
		return s.answerEdges(ctx)
	}
	return s.answerOne(ctx)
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
	for _, warning := range s.engine.Warnings() {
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

func (s *searcher) answerOne(ctx context.Context) error {
	result, err := s.engine.Search(ctx, s.request)
	if err != nil {
		return err
	}
	if _, err := s.stdout.Write(s.output.Append(s.output.AppendHeader(nil), &result)); err != nil {
		return err
	}
	return s.outcome(&result)
}

// answerEdges writes the community's edges as they come.
func (s *searcher) answerEdges(ctx context.Context) error {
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
	return s.outcome(&result)
}

func (s *searcher) answerTop(ctx context.Context) error {
	peaks, err := s.engine.Top(ctx, s.request, s.top)
	if err != nil {
		return err
	}
	text := s.output.AppendHeader(nil)
	for i := range peaks {
		text = s.output.Append(text, &peaks[i])
	}
	if _, err := s.stdout.Write(text); err != nil {
		return err
	}
	if len(peaks) == 0 {
		s.note("there is no peak: no class exists under this connectivity")
		return errUnanswered
	}
	return nil
}

// outcome returns errUnanswered for a single result without an answer, and says
// why where the user has not just read that.
func (s *searcher) outcome(result *query.Result) error {
	if result.Status == query.OK {
		return nil
	}
	if alreadyRead := s.output.Format == render.Text && cli.IsTerminal(s.stdout.w); !alreadyRead && !s.quiet {
		fmt.Fprintf(s.stderr, "%s: %s", program, render.Options{OneLine: true}.Append(nil, result))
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
