package main

import (
	"context"
	"fmt"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

func (s *searcher) answerBatch(ctx context.Context) error {
	if _, err := s.stdout.Write(s.output.AppendHeader(nil)); err != nil {
		return err
	}
	var err error
	if s.all {
		err = stream(ctx, s.stdout, s.orders, s.batchSize(), s.appendNode)
	} else {
		err = stream(ctx, s.stdout, readLines(fileName(s.queries), s.queryFile), s.batchSize(), s.appendLine)
	}
	if err == nil && s.atTop.Load() > 0 && s.output.Format == render.Text {
		s.note("%d of %d answers are the graph's top truss, without the query; try --scope circle", s.atTop.Load(), s.asked.Load())
	}
	if err == nil && s.unanswered.Load() > 0 {
		s.note("%d of %d queries had no answer", s.unanswered.Load(), s.asked.Load())
		return errUnanswered
	}
	return err
}

// batchSize is 1 for queries that may be slow, so that they spread over the cores.
func (s *searcher) batchSize() int {
	r := s.request
	if r.Method.Walks() || r.Method == query.TCP || r.Community || r.Explain || s.output.Scope || s.engine.Info().Level != index.Exact {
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

func fileName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

func (s *searcher) appendNode(ctx context.Context, dst []byte, order int) ([]byte, error) {
	node, err := s.engine.NodeAt(order)
	if err != nil {
		return dst, err
	}
	return s.appendResult(ctx, dst, []string{node.ID})
}

func (s *searcher) appendLine(ctx context.Context, dst []byte, l line) ([]byte, error) {
	nodes, err := s.nodesOn(l)
	if err == nil && len(nodes) > 0 {
		dst, err = s.appendResult(ctx, dst, nodes)
	}
	if err != nil {
		return dst, fmt.Errorf("%s:%d: %w", fileName(s.queries), l.number, err)
	}
	return dst, nil
}

func (s *searcher) nodesOn(l line) (nodes []string, err error) {
	nodes = splitLine(l.text, func(text string) (found bool) {
		if err == nil {
			found, err = s.engine.Has(text)
		}
		return found
	})
	return nodes, err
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
	if result.AtTop {
		s.atTop.Add(1)
	}
	return s.output.Append(dst, &result), nil
}
