package format

import (
	"bytes"
	"errors"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// readTGF reads the Trivial Graph Format: lines of an id and its label, a line
// "#", and lines of two ids and a label. An edge's label that is a number is
// its weight.
func readTGF(_ *source.Stream, out *sink.Sink, _ *Options) error {
	inEdges := false
	err := out.EachLine(report.MaxRow, func(line []byte) error {
		u, rest := scan.NextField(line)
		v, label := scan.NextField(rest)
		switch {
		case len(u) == 0:
			return nil
		case string(u) == "#" && inEdges && len(v) == 0:
			return report.At(out.Line, "a second graph starts before here; save each in a file of its own")
		case string(u) == "#":
			inEdges = inEdges || len(v) == 0
			return nil
		case !inEdges:
			return out.Node(u, rest)
		case len(v) == 0:
			return errOneField(string(line))
		}
		if _, ok := scan.Weight(label); !ok {
			label = nil
		}
		return out.Weighted(u, v, bytes.TrimSpace(label))
	})
	if err == nil && !inEdges {
		return errors.New(`there are no edges: in TGF they follow a line "#"; if these are plain edges, give --format edgelist`)
	}
	return err
}

// opensTGF knows TGF by its name, or by distinct ids above a line "#" and only
// those ids below it.
func opensTGF(o Opening) bool {
	if o.Extension == ".tgf" {
		return true
	}
	if !bytes.Contains(o.Text, []byte("\n#")) {
		return false
	}
	nodes, inEdges, edges := map[string]bool{}, false, 0
	for line := range o.lines() {
		u, rest := scan.NextField(line)
		v, _ := scan.NextField(rest)
		switch {
		case string(line) == "#" && !inEdges:
			inEdges = true
		case !inEdges && !nodes[string(u)]:
			nodes[string(u)] = true
		case inEdges && nodes[string(u)] && nodes[string(v)]:
			edges++
		default:
			return false
		}
	}
	return edges > 0
}

// countsUp reports whether the lines are numbered, as TGF's nodes nearly always
// are, and do not start with an edge between numbers.
func countsUp(o Opening) bool {
	last := int64(-1)
	for line := range o.lines() {
		id, rest := scan.NextField(line)
		label, _ := scan.NextField(rest)
		n, ok := scan.Count(id)
		if string(line) == "#" {
			break
		} else if !ok || last >= 0 && n != last+1 || last < 0 && scan.IsNumeric(string(label)) {
			return false
		}
		last = n
	}
	return last >= 0
}
