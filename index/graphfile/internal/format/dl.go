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
)

// dl reads the data of a UCINET DL file. Nodes are numbers from 1, unless their
// labels are embedded in the data. Several matrices are one graph.
type dl struct {
	*sink.Sink
	dlHeader
	// kept is the side whose nodes are the graph's: 0 for the rows, or 1.
	kept    int
	entries int64
	// The next field is of this matrix, row and column, each from 0.
	matrix, row, column int64
	// heads holds the embedded labels of the matrix's columns.
	heads [][]byte
	// labelled says that the row has had its embedded label.
	labelled bool
	label    []byte
	digits   [2][20]byte
	// spellings holds each label under itself if the header lists it, and under a zero byte and its lower case.
	spellings map[dlKey][]byte
}

func readDL(in *source.Stream, out *sink.Sink, opts *Options) error {
	words, rest, err := readDLWords(in)
	if err != nil {
		return err
	}
	d := dl{Sink: out, spellings: map[dlKey][]byte{}}
	if d.dlHeader, err = parseDLHeader(words); err != nil {
		return err
	}
	if d.twoMode {
		side, err := reading{in, out, opts}.projectSide()
		if d.kept = int(side) - 1; side == 0 {
			return cmp.Or(err, report.At(d.line, "the rows and columns are two kinds of thing; %s", projectAdvice))
		}
	}
	for side, labels := range d.labels {
		for _, label := range labels {
			d.spell(side, []byte(label))
			d.spellings[d.key(side, label)] = []byte(label)
		}
	}
	parse, isMatrix := d.listLine, d.layout == "fullmatrix" || d.layout == "upperhalf" || d.layout == "lowerhalf"
	switch {
	case min(d.size[0], d.size[1]) < 2 && (isMatrix || !d.byLabel()):
		return report.At(d.line, `the header needs a number of nodes above 1, as in "dl n=5"`)
	case d.embedded[0] != d.embedded[1] && !isMatrix:
		return report.At(d.line, "only one end of each tie has its label embedded")
	case d.twoMode && strings.HasSuffix(d.layout, "half"):
		return report.At(d.line, "half a matrix needs rows and columns that are the same nodes")
	case isMatrix:
		parse = d.matrixLine
		d.advance()
	}
	out.Line = in.Line
	if err := parse(rest); errors.As(err, new(*report.LineError)) {
		return err
	} else if err := out.Reject(err); err != nil {
		return err
	}
	if err := out.EachLine(report.MaxList, parse); err != nil {
		return err
	}
	if isMatrix && d.matrix < d.matrices {
		return report.At(out.Line, "the data end in row %d of %d; the file may be truncated", d.row+1, d.size[0])
	}
	if d.matrices > 1 {
		in.Note("%d matrices joined", d.matrices)
	}
	return d.addNodes()
}

func (d *dl) addNodes() error {
	side := d.kept
	if d.Line = d.line; !d.byLabel() {
		d.AddDeclared(d.line, sink.Numbering(d.size[side]), d.entries+int64(len(d.labels[side])))
	}
	for i, label := range d.labels[side] {
		id := d.number(0, int64(i))
		if d.byLabel() {
			id = []byte(label)
		}
		if err := d.Reject(d.Node(id, []byte(label))); err != nil {
			return err
		}
	}
	return nil
}

// node declares a row or a column, unless a projection leaves its side out.
func (d *dl) node(side int, id, label []byte) error {
	if d.twoMode && side != d.kept {
		return nil
	}
	return d.Node(id, label)
}

// number spells the id of the node at a place from 0.
func (d *dl) number(side int, place int64) []byte {
	return strconv.AppendInt(d.digits[side][:0], place+1, 10)
}

// spell returns a label as the header lists it, or else as it was first written: UCINET ignores case.
func (d *dl) spell(side int, label []byte) []byte {
	if listed, ok := d.spellings[d.key(side, string(label))]; ok {
		return listed
	}
	key := d.key(side, "\x00"+strings.ToLower(string(label)))
	if d.spellings[key] == nil {
		d.spellings[key] = bytes.Clone(label)
	}
	return d.spellings[key]
}

type dlKey struct {
	otherMode bool
	label     string
}

func (d *dl) key(side int, label string) dlKey { return dlKey{d.twoMode && side == 1, label} }

func (d *dl) endpoint(side int, field []byte) ([]byte, error) {
	if d.embedded[0] {
		return d.spell(side, unquoteDL(field)), nil
	}
	u, err := sink.Numbering(d.size[side]).Node(field)
	if err != nil && !scan.IsNumeric(string(field)) {
		err = fmt.Errorf(`%w; if it is a label, the header needs "labels embedded"`, err)
	}
	return d.number(side, int64(u)-1), err
}

// listLine reads an edge, or a node and its neighbours.
func (d *dl) listLine(line []byte) error {
	first, rest := nextDLField(line)
	switch {
	case len(first) == 0:
		return nil
	case string(first) == "!" || string(first) == "|": // between matrices
		d.row = 0
		return nil
	case d.layout == "nodelist1b": // a line for each node, led by its count of neighbours
		first = d.number(0, d.row%max(1, d.size[0]))
		if d.row++; d.embedded[0] {
			return report.At(d.Line, "nodelist1b cannot have embedded labels")
		}
	}
	u, err := d.endpoint(0, first)
	if err != nil {
		return err
	}
	if second, _ := nextDLField(rest); len(second) == 0 {
		return d.node(0, u, nil)
	}
	for field, rest := nextDLField(rest); len(field) > 0; field, rest = nextDLField(rest) {
		v, err := d.endpoint(1, field)
		if d.entries++; err != nil {
			return err
		}
		if strings.HasPrefix(d.layout, "edgelist") {
			return d.edge(u, v, rest)
		}
		if err := d.Edge(u, v); err != nil {
			return err
		}
	}
	return nil
}

func (d *dl) edge(u, v, rest []byte) error {
	weight, _ := nextDLField(rest)
	if _, ok := scan.Weight(weight); !ok && len(weight) > 0 {
		return fmt.Errorf("the value %s is not a number; put a label with a space in quotes", report.Quote(weight))
	}
	return d.Weighted(u, v, weight)
}

// matrixLine reads fields, whose rows may wrap over lines.
func (d *dl) matrixLine(line []byte) (bad error) {
	for field, rest := nextDLField(line); len(field) > 0; field, rest = nextDLField(rest) {
		switch label := unquoteDL(field); {
		case string(field) == "!":
			continue
		case d.matrix == d.matrices:
			return report.At(d.Line, "there are more cells than the header declares")
		case d.embedded[1] && int64(len(d.heads)) < d.size[1]:
			d.heads = append(d.heads, d.spell(1, label))
			bad = cmp.Or(bad, d.node(1, d.id(1, int64(len(d.heads))-1), d.spell(1, label)))
		case d.embedded[0] && !d.labelled:
			if d.embedded[1] && !d.twoMode && !bytes.EqualFold(label, d.heads[d.row]) {
				return report.At(d.Line, "row %d has the label %s, and column %[1]d has %[3]s; a cell may be missing", d.row+1, report.Quote(label), report.Quote(d.heads[d.row]))
			}
			d.labelled, d.label = true, d.spell(0, label)
			bad = cmp.Or(bad, d.node(0, d.id(0, d.row), d.label))
		default:
			bad = cmp.Or(bad, d.cell(field))
		}
		d.advance()
	}
	return bad
}

// id returns that of the node at a place in a matrix.
func (d *dl) id(side int, place int64) []byte {
	if d.byLabel() && d.twoMode && side == 0 {
		return d.label
	} else if d.byLabel() {
		return d.heads[place]
	}
	return d.number(side, place)
}

// byLabel reports whether the labels are the ids.
func (h *dlHeader) byLabel() bool { return h.embedded[0] && h.embedded[1] }

func (d *dl) cell(field []byte) error {
	column := d.column
	d.column++
	d.entries++
	if string(field) == "." { // a missing value
		return nil
	}
	if zero, err := scan.IsZero(field); zero || err != nil {
		return err
	}
	return d.Weighted(d.id(0, d.row), d.id(1, column), field)
}

// advance moves to the next place that has a field, unless it is at one.
func (d *dl) advance() {
	for d.matrix < d.matrices && (!d.embedded[1] || int64(len(d.heads)) == d.size[1]) && d.labelled == d.embedded[0] {
		end := d.size[1]
		switch d.layout {
		case "upperhalf":
			d.column = max(d.column, d.row)
		case "lowerhalf":
			end = d.row + 1
		}
		if d.noDiagonal && d.column == d.row {
			d.column++
		}
		if d.column < end {
			return
		}
		if d.row, d.column, d.labelled = d.row+1, 0, false; d.row == d.size[0] {
			d.matrix, d.row, d.heads = d.matrix+1, 0, nil
		}
	}
}
