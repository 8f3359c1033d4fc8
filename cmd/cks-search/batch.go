package main

import (
	"context"
	"iter"
	"strconv"

	"github.com/cks-graph/cks/query"
)

// batchQueries returns the queries of --all or of --queries.
func (s *searcher) batchQueries() iter.Seq2[query.Query, error] {
	if s.queries == "" {
		return s.everyNode
	}
	return func(yield func(query.Query, error) bool) {
		name := fileName(s.queries)
		for l, err := range readLines(name, s.queryFile) {
			q := query.Query{Origin: name + ":" + strconv.Itoa(l.number)}
			if err == nil {
				q.Nodes, err = s.nodesOn(l)
			}
			if (err != nil || len(q.Nodes) > 0) && !yield(q, err) {
				return
			}
		}
	}
}

// everyNode passes over those of --without, which cannot be asked about.
func (s *searcher) everyNode(yield func(query.Query, error) bool) {
	gone, err := s.engine.NodeSet(context.Background(), s.request.Without)
	if err != nil {
		yield(query.Query{}, err)
		return
	}
	for order := range s.engine.Info().Nodes {
		if node, err := s.engine.NodeAt(order); !gone.Has(node.ID) && !yield(query.Query{Nodes: []string{node.ID}}, err) {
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

func (s *searcher) nodesOn(l line) (nodes []string, err error) {
	nodes = splitLine(l.text, func(text string) (found bool) {
		if err == nil {
			found, err = s.engine.Has(text)
		}
		return found
	})
	return nodes, err
}
