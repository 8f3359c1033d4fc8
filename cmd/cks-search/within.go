package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile"
)

// readWithin puts the nodes of --within into the request, and warns of the
// entries that are none.
func (s *searcher) readWithin(ctx context.Context) error {
	if s.within == "" {
		return nil
	}
	entries, err := s.withinEntries(ctx)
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

// withinEntries reads a table as --nodes is read, and takes every node on every line of any other list.
func (s *searcher) withinEntries(ctx context.Context) ([]string, error) {
	var data []byte
	var err error
	switch {
	case s.within != "-":
		data, err = os.ReadFile(s.within)
	case s.stdin == nil:
		err = errors.New("--within cannot read standard input here")
	default:
		data, err = io.ReadAll(s.stdin)
	}
	if err != nil {
		return nil, err
	}
	list, listErr := s.readList(data)
	if listErr == nil && (list.lines == 0 || !list.isTable() && slices.ContainsFunc(list.entries, s.isNode)) {
		return list.entries, nil
	}
	path := s.within
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // a pipe, which has been read
		path = "-"
	}
	ids, from, err := graphfile.ReadNodeIDs(ctx, path, s.isNode, graphfile.Options{Stdin: bytes.NewReader(data)})
	switch {
	case listErr == nil && !list.isTable() && !slices.ContainsFunc(ids, s.isNode): // it is no table either
		return list.entries, nil
	case err == nil && from.Header == graphfile.HeaderNo && len(list.entries) > len(ids) && list.isTable() && !slices.ContainsFunc(list.entries, s.isUnknown):
		s.warn(fmt.Sprintf("%s was read as a table, with its %s; to take every node in it, put one on each line", fileName(s.within), strings.Join(from.Notes, ", ")))
	}
	return ids, err
}

// nodeList is a file of nodes, read as a query file is.
type nodeList struct {
	entries []string
	// widths counts the lines that have each number of fields.
	widths map[int]int
	lines  int
	isJSON bool
}

// isTable reports whether there are several lines, nearly all with the same several fields.
func (l *nodeList) isTable() bool {
	for width, lines := range l.widths {
		if width > 1 && lines > 1 && 4*lines >= 3*l.lines {
			return true
		}
	}
	return l.isJSON
}

func (s *searcher) readList(data []byte) (list nodeList, _ error) {
	list.widths = map[int]int{}
	for l, err := range readLines(fileName(s.within), bytes.NewReader(data)) {
		if err != nil {
			return list, err
		}
		nodes, err := s.nodesOn(l)
		if err != nil {
			return list, err
		}
		if len(nodes) > 1 && !strings.ContainsAny(l.text, "\t,") && !slices.ContainsFunc(nodes, s.isNode) {
			nodes = []string{strings.TrimSpace(l.text)} // one unknown name, not several words
		}
		if len(nodes) == 0 {
			continue
		}
		width := len(nodes)
		if marks := countSeparators(l.text); marks > 0 && (width > 1 || s.isUnknown(nodes[0])) {
			width = marks + 1
		}
		list.widths[width]++
		if list.lines++; list.lines == 1 && s.isUnknown(nodes[0]) {
			if list.isJSON = strings.ContainsAny(nodes[0][:1], "[{"); width == 1 && isHeading(nodes[0]) {
				continue
			}
		}
		list.entries = append(list.entries, nodes...)
	}
	return list, nil
}

// countSeparators counts those outside quotes.
func countSeparators(text string) (n int) {
	for i, run := range strings.Split(text, `"`) {
		for _, mark := range []string{",", ";", "\t", "|"} {
			n += strings.Count(run, mark) * (1 - i%2)
		}
	}
	return n
}

func isHeading(text string) bool {
	text = strings.ToLower(text)
	return slices.Contains([]string{"id", "node", "name", "label"}, text[strings.LastIndexAny(text, " _")+1:])
}

func (s *searcher) isUnknown(text string) bool { return !s.isNode(text) }

// isNode leaves a damaged index to the search that follows.
func (s *searcher) isNode(text string) bool {
	found, _ := s.engine.Has(text)
	return found
}
