package format

import (
	"bytes"
	"fmt"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// readLGL reads blocks of a line "# node" and then its neighbours, one a line,
// each perhaps with a weight.
func readLGL(_ *source.Stream, out *sink.Sink, _ *Options) error {
	var node []byte
	var fields [][]byte
	return out.EachLine(report.MaxRow, func(line []byte) error {
		rest, isHead := bytes.CutPrefix(bytes.TrimSpace(line), []byte{'#'})
		switch fields = scan.Fields(fields, rest); {
		case isHead && len(fields) != 1:
			return report.At(out.Line, "in LGL one node follows each #, which %s does not have", report.Quote(line))
		case isHead:
			node = append(node[:0], fields[0]...)
			return out.Node(node, nil)
		case len(fields) == 0:
			return nil
		case node == nil:
			return report.At(out.Line, `%s comes before the first line "# NODE"`, report.Quote(line))
		case len(fields) == 1:
			return out.Edge(node, fields[0])
		case !isLGLNeighbour(fields):
			return fmt.Errorf("%s is not a neighbour and its weight", report.Quote(line))
		}
		return out.Weighted(node, fields[0], fields[1])
	})
}

func isLGLNeighbour(fields [][]byte) bool {
	if len(fields) != 2 {
		return len(fields) == 1
	}
	_, ok := scan.Weight(fields[1])
	return ok
}

// opensLGL tells LGL from an edge list with one-word comments. In LGL the words
// are nodes, and a block names each neighbour once.
func opensLGL(o Opening) bool {
	if len(o.Comments) == 0 || len(bytes.Fields(o.Comments[0][1:])) != 1 || o.Comments[0][0] != '#' {
		return false
	}
	if o.Extension == ".lgl" {
		return true
	}
	head := string(bytes.TrimSpace(o.Comments[len(o.Comments)-1][1:]))
	heads, blockOf := map[string]bool{head: true}, map[string]string{}
	entries, repeats, bare := 0, 0, true
	for line := range o.lines() {
		rest, isHead := bytes.CutPrefix(line, []byte{'#'})
		switch fields := bytes.Fields(rest); {
		case isHead && len(fields) == 1:
			head = string(fields[0])
			heads[head] = true
		case isHead || !isLGLNeighbour(fields) || bytes.ContainsAny(fields[0], ",;|"):
			return false
		default:
			if entries++; blockOf[string(fields[0])] == head || string(fields[0]) == head {
				repeats++
			}
			blockOf[string(fields[0])], bare = head, bare && len(fields) == 1
		}
	}
	nodes := 0
	for head := range heads {
		if blockOf[head] != "" {
			nodes++
		}
	}
	return len(heads) >= 2 && (bare || nodes > 0 && 20*repeats <= entries)
}
