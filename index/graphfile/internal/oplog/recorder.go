package oplog

import (
	"errors"
	"fmt"
	"math"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
)

// ErrNoColumn says that a file is not a change log.
var ErrNoColumn = errors.New("a change log is a table with two endpoints and a column, such as op or action, that says " +
	Words + "; give plain edges to --add or --remove")

func errUnknown(word []byte) error {
	return fmt.Errorf("the operation %s is unknown: want %s", report.Quote(word), Words)
}

// Recorder keeps the rows of change logs, in order. The zero value is ready.
type Recorder struct {
	// Nodes numbers the ids as they come.
	Nodes map[string]uint32
	Rows  []Row
}

// Row is one change, between two of [Recorder.Nodes].
type Row struct {
	U, V uint32
	Op   Op
	// Weight is NaN if the row has none, or none that is a number.
	Weight float64
}

// Column returns a table's column of operations, or -1.
func (r *Recorder) Column(header []string, rows [][]string) int {
	column, _ := Column(header, rows)
	return column
}

// Row keeps a row.
func (r *Recorder) Row(u, v, word, weight []byte) error {
	op := Parse(word)
	if op == Unknown {
		return errUnknown(word)
	}
	x, ok := scan.Weight(weight)
	if !ok {
		x = math.NaN()
	}
	r.Rows = append(r.Rows, Row{r.node(u), r.node(v), op, x})
	return nil
}

func (r *Recorder) node(id []byte) uint32 {
	node, ok := r.Nodes[string(id)]
	if !ok {
		if r.Nodes == nil {
			r.Nodes = map[string]uint32{}
		}
		node = uint32(len(r.Nodes))
		r.Nodes[string(id)] = node
	}
	return node
}
