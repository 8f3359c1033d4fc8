package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
)

// readWithin puts the nodes of --within into the request, and warns of the
// entries that are none.
func (s *searcher) readWithin(ctx context.Context) error {
	if s.within == "" {
		return nil
	}
	entries, err := s.withinEntries()
	if err != nil {
		return err
	}
	if s.request.Within, err = s.engine.NodeSet(ctx, entries); err != nil {
		return err
	}
	const shown = 3
	if unknown := s.request.Within.Unknown(); len(unknown) > 0 {
		s.warn(fmt.Sprintf("%s: %d of %d entries are unknown, or name several nodes, and are left out; the first: %q",
			fileName(s.within), len(unknown), len(entries), unknown[:min(len(unknown), shown)]))
	} else if len(entries) == 0 {
		s.warn(fileName(s.within) + " lists no node")
	}
	return nil
}

// withinEntries reads the list as a query file is read, and takes every node on every line.
func (s *searcher) withinEntries() (entries []string, err error) {
	list := s.stdin
	if s.within != "-" {
		f, err := os.Open(s.within)
		if err != nil {
			return nil, err
		}
		defer f.Close()
		list = f
	} else if list == nil {
		return nil, errors.New("--within cannot read standard input here")
	}
	for l, err := range readLines(fileName(s.within), list) {
		if err != nil {
			return nil, err
		}
		nodes, err := s.nodesOn(l)
		if err != nil {
			return nil, err
		}
		if len(nodes) > 1 && !strings.ContainsAny(l.text, "\t,") && !slices.ContainsFunc(nodes, s.isNode) {
			nodes = []string{strings.TrimSpace(l.text)} // one unknown name, not several words
		}
		entries = append(entries, nodes...)
	}
	return entries, nil
}

// isNode leaves a damaged index to the search that follows.
func (s *searcher) isNode(text string) bool {
	found, _ := s.engine.Has(text)
	return found
}
