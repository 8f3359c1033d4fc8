package format

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// pajek reads a Pajek network, alone or in a project file.
type pajek struct {
	*sink.Sink
	nodes     sink.Numbering
	nodesLine int64
	// firstMode is the number of a two-mode network's rows, or 0.
	firstMode int64
	// section parses the lines of the current section. It is nil outside the network.
	section func(line []byte) error
	entries int64
	// cells counts what a matrix has had of matrixCells.
	cells, matrixCells int64
}

func readPajek(_ *source.Stream, s *sink.Sink, _ *Options) error {
	p := pajek{Sink: s}
	err := s.EachLine(report.MaxList, func(line []byte) error {
		switch line = bytes.TrimSpace(line); {
		case len(line) == 0 || line[0] == '%' || line[0] == '#':
			return nil
		case line[0] == '*':
			return p.startSection(line)
		case p.nodesLine == 0:
			return report.At(s.Line, "%s comes before the line *Vertices", report.Quote(line))
		case p.section == nil:
			return nil
		}
		return p.section(line)
	})
	if err == nil {
		err = p.endSection()
	}
	if err == nil {
		s.AddDeclared(p.nodesLine, p.nodes, p.entries)
	}
	return err
}

func (p *pajek) startSection(line []byte) error {
	if err := p.endSection(); err != nil {
		return err
	}
	name, rest := scan.NextField(line[1:])
	keyword := strings.ToLower(string(name))
	switch {
	case keyword == "network" && p.nodesLine == 0:
	case keyword == "vertices" && p.nodesLine == 0:
		return p.startVertices(rest)
	case p.nodesLine == 0:
		return report.At(p.Line, "%s comes before the line *Vertices", report.Quote(line))
	case keyword == "network" || keyword == "vertices" && p.section != nil:
		return report.At(p.Line, "a second network starts here; save each in a file of its own")
	case scan.IsAmong(keyword, " partition vector permutation cluster hierarchy vertices "):
		p.section = nil
	case keyword == "arcs" || keyword == "edges":
		p.section = p.edgeLine
	case keyword == "arcslist" || keyword == "edgeslist":
		p.section = p.listLine
	case keyword == "matrix" && p.nodes > 0:
		p.section, p.matrixCells = p.matrixLine, p.matrixRows()*(int64(p.nodes)-p.firstMode)
	default:
		return report.At(p.Line, "%s is no Pajek section that can be read", report.Quote(line))
	}
	return nil
}

func (p *pajek) endSection() error {
	if p.cells < p.matrixCells {
		return report.ErrShort(p.Line, p.matrixCells, p.cells, "cells")
	}
	p.cells, p.matrixCells = 0, 0
	return nil
}

func (p *pajek) startVertices(rest []byte) (err error) {
	count, rest := scan.NextField(rest)
	nodes, ok := scan.Count(count)
	if !ok {
		return report.At(p.Line, "*Vertices needs the number of nodes, not %s", report.Quote(count))
	}
	second, _ := scan.NextField(rest)
	if rows, ok := scan.Count(second); ok && rows < nodes {
		p.firstMode = rows
	}
	p.section, p.nodesLine = p.vertexLine, p.Line
	p.nodes, err = sink.DeclareNodes(p.Line, nodes)
	return err
}

func (p *pajek) vertexLine(line []byte) error {
	number, rest := scan.NextField(line)
	u, err := p.nodes.Node(number)
	if err != nil {
		return err
	}
	name, _ := scan.NextField(rest)
	if len(name) > 0 && name[0] == '"' {
		rest = rest[bytes.IndexByte(rest, '"'):]
		name = rest[1:]
		if closing := table.ClosingQuote(rest, true); closing > 0 {
			name = rest[1:closing]
		}
		name = unescapeEntities(bytes.ReplaceAll(name, []byte(`\"`), []byte(`"`)))
	}
	p.entries++
	var digits [10]byte
	return p.Node(strconv.AppendUint(digits[:0], uint64(u), 10), name)
}

func (p *pajek) edgeLine(line []byte) error {
	p.entries++
	u, rest := scan.NextField(line)
	v, _ := scan.NextField(rest)
	if len(v) == 0 {
		return errOneField(string(line))
	}
	return p.NumberedEdge(p.nodes, [][]byte{u, v})
}

func (p *pajek) listLine(line []byte) error {
	first, rest := scan.NextField(line)
	u, err := p.nodes.Node(first)
	for field, rest := scan.NextField(rest); len(field) > 0 && err == nil; field, rest = scan.NextField(rest) {
		var v uint32
		if v, err = p.nodes.Node(bytes.TrimPrefix(field, []byte{'-'})); err == nil {
			p.entries++
			p.Pair(u, v)
		}
	}
	return err
}

func (p *pajek) matrixRows() int64 {
	if p.firstMode > 0 {
		return p.firstMode
	}
	return int64(p.nodes)
}

// matrixLine reads cells, whose rows may wrap over lines.
func (p *pajek) matrixLine(line []byte) (bad error) {
	columns := int64(p.nodes) - p.firstMode
	for cell, rest := scan.NextField(line); len(cell) > 0; cell, rest = scan.NextField(rest) {
		if p.cells == p.matrixCells {
			return report.At(p.Line, "the matrix has more than its %d cells", p.matrixCells)
		}
		if zero, err := scan.IsZero(cell); err != nil {
			bad = err
		} else if !zero {
			p.Pair(uint32(1+p.cells/columns), uint32(1+p.firstMode+p.cells%columns))
		}
		p.cells++
		p.entries++
	}
	return bad
}
