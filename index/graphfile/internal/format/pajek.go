package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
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
	reading reading
	// side is the mode that a projection keeps, or 0.
	side      sink.Side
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

// maxPajekTitles is the most lines of free text above the network.
const maxPajekTitles = 20

var pajekStart = scan.Pattern(`(?i)^\*\s*(vertices|network|arcs|edges)(list)?(\s|$)`)

func opensPajek(o Opening) bool {
	titles := 0
	for line := range o.lines() {
		switch {
		case line[0] == '*' && titles == 0:
			return pajekStart().Match(line)
		case line[0] == '*':
			keyword, rest := scan.NextField(line[1:])
			count, _ := scan.NextField(rest)
			if _, ok := scan.Count(count); ok && bytes.EqualFold(keyword, []byte("vertices")) {
				return true
			}
		case titles == maxPajekTitles:
			return false
		case line[0] != '%' && line[0] != '#':
			titles++
		}
	}
	return false
}

func readPajek(in *source.Stream, s *sink.Sink, opts *Options) error {
	p, titles := pajek{Sink: s, reading: reading{in, s, opts}}, 0
	err := s.EachLine(report.MaxList, func(line []byte) error {
		switch line = bytes.TrimSpace(line); {
		case len(line) == 0 || line[0] == '%' || line[0] == '#':
			return nil
		case line[0] == '*':
			return p.startSection(line)
		case p.nodesLine == 0 && titles < maxPajekTitles:
			titles++
			in.Note("title on line %d passed over", s.Line)
			return nil
		case p.nodesLine == 0:
			return report.At(s.Line, "%s comes before the line *Vertices", report.Quote(line))
		case p.section == nil:
			return nil
		}
		return p.section(line)
	})
	if err == nil && p.nodesLine == 0 && titles > 0 {
		err = errors.New("there are no edges, and no line *Vertices")
	}
	if err == nil {
		err = p.endSection()
	}
	if err == nil && p.side == 0 {
		s.AddDeclared(p.nodesLine, p.nodes, p.entries)
	}
	return err
}

func (p *pajek) startSection(line []byte) error {
	if err := p.endSection(); err != nil {
		return err
	}
	name, rest := scan.NextField(line[1:])
	keyword, _, _ := strings.Cut(strings.ToLower(string(name)), ":") // which starts a relation's number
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
		if p.side, err = p.reading.projectSide(); err != nil {
			return &report.LineError{Line: p.Line, Cause: err}
		}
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
	if p.entries++; p.side != 0 && (int64(u) <= p.firstMode) != (p.side == sink.First) {
		return nil
	}
	var digits [10]byte
	return p.Node(strconv.AppendUint(digits[:0], uint64(u), 10), name)
}

func (p *pajek) edgeLine(line []byte) error {
	p.entries++
	u, rest := scan.NextField(withoutRelation(line))
	v, rest := scan.NextField(rest)
	if len(v) == 0 {
		return errOneField(string(line))
	}
	weight, _ := scan.NextField(rest)
	if !scan.IsNumeric(string(weight)) { // but a colour or a time
		weight = nil
	}
	first, errU := p.nodes.Node(u)
	second, errV := p.nodes.Node(v)
	if err := cmp.Or(errU, errV); err != nil {
		return err
	}
	return p.edge(first, second, weight)
}

// withoutRelation drops the "2:" by which a line says which relation it is of.
func withoutRelation(line []byte) []byte {
	number, rest, found := bytes.Cut(line, []byte{':'})
	if _, ok := scan.Count(bytes.TrimSpace(number)); ok && found {
		return rest
	}
	return line
}

// edge puts the node of the first mode first.
func (p *pajek) edge(u, v uint32, weight []byte) error {
	if p.side != 0 && (int64(min(u, v)) > p.firstMode || int64(max(u, v)) <= p.firstMode) {
		return fmt.Errorf("nodes %d and %d are of the same mode", u, v)
	}
	return p.WeightedPair(min(u, v), max(u, v), weight)
}

func (p *pajek) listLine(line []byte) error {
	first, rest := scan.NextField(withoutRelation(line))
	u, err := p.nodes.Node(first)
	for field, rest := scan.NextField(rest); len(field) > 0 && err == nil; field, rest = scan.NextField(rest) {
		var v uint32
		if v, err = p.nodes.Node(bytes.TrimPrefix(field, []byte{'-'})); err == nil {
			p.entries++
			err = p.edge(u, v, nil)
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
			bad = cmp.Or(bad, p.WeightedPair(uint32(1+p.cells/columns), uint32(1+p.firstMode+p.cells%columns), cell))
		}
		p.cells++
		p.entries++
	}
	return bad
}
