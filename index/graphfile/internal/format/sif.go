package format

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// readSIF reads Cytoscape's lines of a node, a kind of tie and the nodes that it
// ties to. In a file that has tabs, only those separate the fields.
func readSIF(in *source.Stream, out *sink.Sink, opts *Options) error {
	if len(opts.Columns) > 0 && opts.Format == nil {
		return Table.Read(in, out, opts)
	}
	sep := cmp.Or(opts.Separator, sifSeparator(opening(in, source.SampleSize).Text))
	var fields [][]byte
	// SIF has no comments, but people write them. A line that starts with # is a tie if other lines have its kind.
	kinds := map[string]bool{}
	for line := range bytes.Lines(in.Peek(source.SampleSize)) {
		if fields = sifFields(fields, bytes.TrimSpace(line), sep); len(fields) > 2 && (fields[0][0] != '#' || bytes.HasPrefix(fields[2], []byte("#"))) {
			kinds[string(fields[1])] = true
		}
	}
	return out.EachLine(report.MaxList, func(line []byte) error {
		line = bytes.TrimSpace(line)
		switch fields = sifFields(fields, line, sep); {
		case len(fields) == 0 || line[0] == '#' && (len(fields) < 3 || len(fields[0]) == 1 || line[1] == ' '):
			return nil
		case line[0] == '#' && !kinds[string(fields[1])]:
			if out.Line > 1 { // which may name the columns
				out.Commented.Add(out.Line, func() string { return report.Quote(line) })
			}
			return nil
		case sep == ' ' && opts.Separator == 0 && bytes.IndexByte(line, '\t') >= 0:
			return report.At(out.Line, "this line has a tab and the first lines have none; give --separator tab or --separator space")
		case len(fields) == 1:
			return out.Node(fields[0], nil)
		case len(fields) == 2:
			return fmt.Errorf("%s lacks a kind of tie or a second node; if these are plain edges, give --format edgelist", report.Quote(line))
		}
		for _, target := range fields[2:] {
			if len(target) > 0 {
				if err := out.Edge(fields[0], target); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func sifSeparator(text []byte) byte {
	for line := range bytes.Lines(text) {
		if bytes.IndexByte(bytes.TrimSpace(line), '\t') >= 0 {
			return '\t'
		}
	}
	return ' '
}

func sifFields(dst [][]byte, line []byte, sep byte) [][]byte {
	if sep == ' ' || len(line) == 0 {
		return scan.Fields(dst, line)
	}
	dst = dst[:0]
	for field := range bytes.SplitSeq(line, []byte{sep}) {
		dst = append(dst, bytes.TrimSpace(field))
	}
	return dst
}

// opensSIF knows SIF by its name, unless the second fields are nodes or the first
// row is a header. Without the name it takes rows of several lengths whose second
// fields are a few words, and whose later fields are nodes.
func opensSIF(o Opening) bool {
	const fewKinds = 8
	named, sep := o.Extension == ".sif", sifSeparator(o.Text)
	kinds, sources, targets := map[string]int{}, map[string]bool{}, map[string]bool{}
	var fields [][]byte
	var first string
	rows, pairs, widths := 0, 0, map[int]bool{}
	for line := range o.lines() {
		if fields = sifFields(fields, line, sep); len(fields) == 1 || line[0] == '#' {
			continue
		}
		if rows++; rows == 1 {
			first = string(fields[1])
		}
		if kinds[string(fields[1])]++; len(fields) == 2 {
			pairs++
		}
		if !named && (pairs > 0 || len(kinds) > fewKinds || scan.IsNumeric(string(fields[1]))) {
			return false
		}
		sources[string(fields[0])], widths[len(fields)] = true, true
		for _, target := range fields[min(3, len(fields)):] {
			targets[string(target)] = true
		}
	}
	isHeader := kinds[first] == 1 && scan.IsAmong(strings.ToLower(first), " interaction interaction_type type relation relationship edge target ")
	shared := 0
	for kind := range kinds {
		if sources[kind] && !scan.IsNumeric(kind) || sources[kind] && len(kinds) > 2 {
			shared++
		}
	}
	if named {
		return !isHeader && 2*pairs <= rows && 2*shared <= len(kinds)
	}
	nodes := 0
	for target := range targets {
		if sources[target] {
			nodes++
		}
	}
	return !isHeader && shared == 0 && len(widths) > 1 && rows >= 3*len(kinds) && nodes > 0 && 4*nodes >= min(len(targets), len(sources))
}
