package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"sync/atomic"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/internal/cli"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

// searcher answers the queries of one command line.
type searcher struct {
	*options
	engine    *query.Engine
	queryFile io.Reader
	stdout    output
	stderr    io.Writer

	asked, unanswered atomic.Int64
}

func (s *searcher) answer(ctx context.Context) error {
	s.noteReading()
	if !s.batch() {
		return s.answerOne(ctx)
	}
	if _, err := s.stdout.Write(s.output.AppendHeader(nil)); err != nil {
		return err
	}
	var err error
	if s.all {
		err = stream(ctx, s.stdout, s.orders, s.batchSize(), s.appendNode)
	} else {
		err = stream(ctx, s.stdout, readLines(s.queryFileName(), s.queryFile), s.batchSize(), s.appendLine)
	}
	if err == nil && s.unanswered.Load() > 0 {
		s.note("%d of %d queries had no answer", s.unanswered.Load(), s.asked.Load())
		return errUnanswered
	}
	return err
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
		fmt.Fprintf(s.stderr, "%s: warning: %s\n", program, render.Printable(warning))
	}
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
	if result.Status == query.OK {
		return nil
	}
	if alreadyRead := s.output.Format == render.Text && cli.IsTerminal(s.stdout.w); !alreadyRead && !s.quiet {
		fmt.Fprintf(s.stderr, "%s: %s", program, render.Options{OneLine: true}.Append(nil, &result))
	}
	return errUnanswered
}

// batchSize is 1 for queries that may be slow, so that they spread over the cores.
func (s *searcher) batchSize() int {
	r := s.request
	if r.Method.Walks() || r.Method == query.TCP || r.Community || r.Explain || s.engine.Info().Level != index.Exact {
		return 1
	}
	return lookUpBatch
}

func (s *searcher) orders(yield func(int, error) bool) {
	for order := range s.engine.Info().Nodes {
		if !yield(order, nil) {
			return
		}
	}
}

func (s *searcher) queryFileName() string {
	if s.queries == "-" {
		return "standard input"
	}
	return s.queries
}

func (s *searcher) appendNode(ctx context.Context, dst []byte, order int) ([]byte, error) {
	node, err := s.engine.NodeAt(order)
	if err != nil {
		return dst, err
	}
	return s.appendResult(ctx, dst, []string{node.ID})
}

func (s *searcher) appendLine(ctx context.Context, dst []byte, l line) ([]byte, error) {
	var err error
	nodes := splitLine(l.text, func(text string) (found bool) {
		if err == nil {
			found, err = s.engine.Has(text)
		}
		return found
	})
	if err == nil && len(nodes) > 0 {
		dst, err = s.appendResult(ctx, dst, nodes)
	}
	if err != nil {
		return dst, fmt.Errorf("%s:%d: %w", s.queryFileName(), l.number, err)
	}
	return dst, nil
}

func (s *searcher) appendResult(ctx context.Context, dst []byte, nodes []string) ([]byte, error) {
	req := s.request
	req.Nodes = nodes
	result, err := s.engine.Search(ctx, req)
	if err != nil {
		return dst, err
	}
	s.asked.Add(1)
	if result.Status != query.OK {
		s.unanswered.Add(1)
	}
	return s.output.Append(dst, &result), nil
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
