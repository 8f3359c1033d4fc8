// Package export streams the contents of an index as tables, in CSV or Parquet.
// The rows depend only on the graph.
package export

import (
	"io"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/internal/stored/model"
	"github.com/cks-graph/cks/store"
)

// Table names what to export.
type Table string

// The tables.
const (
	Edges       Table = "edges"
	Nodes       Table = "nodes"
	Communities Table = "communities"
	TCP         Table = "tcp"
	Clusters    Table = "clusters"
)

// Format names how a table is written.
type Format string

// The formats.
const (
	CSV     Format = "csv"
	Parquet Format = "parquet"
)

// Options configures [Write].
type Options struct {
	Table Table
	// Format is CSV by default.
	Format Format
	// Model gives the classes, and the levels for MinK.
	Model *model.Model
	// MinK leaves out the rows whose level, k or weight is lower.
	MinK int
	// Raw leaves CSV cells that a spreadsheet would run as formulas as they are.
	Raw bool
}

// NeedsModel reports whether the table cannot be written without the model's
// classes. The others leave empty what an index lacks.
func (o Options) NeedsModel() bool {
	return o.Table == Communities || o.Table == TCP || o.MinK > 0 || o.Model == model.Core
}

// A column's kind is its type, in a format that has types.
type kind int

const (
	text kind = iota
	textList
	integer
	float
	// whole is an integer of 64 bits.
	whole
	truth
)

type column struct {
	name     string
	kind     kind
	optional bool
}

// An encoder gathers rows, a cell at a time in the order of the columns. It keeps
// no slice that it is given.
type encoder interface {
	text(cell []byte)
	textList(items []string)
	integer(n uint32)
	// float takes a value that was stored in the given number of bits.
	float(x float64, bits int)
	// number takes the text of a value, in a column of the given kind.
	number(text string, k kind)
	truth(holds bool)
	null()
	endRow()

	// full reports whether enough has been gathered for a flush.
	full() bool
	flush() error
	close() error
}

// batchSize is roughly the number of bytes gathered in one view. They are written
// once the view has ended well, so no row comes from a damaged file.
const batchSize = 256 << 10

// Write writes a table. If the options need the model, or the table is of
// the clusters, the index must hold that.
func Write(out io.Writer, r *store.Reader, options Options) error {
	e := &exporter{Options: options, info: r.Info(), exact: r.Info().Level == index.Exact}
	if options.Table == Nodes {
		if err := r.View(e.chooseAttributeColumns); err != nil {
			return err
		}
	}
	columns, rowsOf := e.table()
	if options.Format == Parquet {
		e.out = newParquetEncoder(out, columns)
	} else {
		e.out = newCSVEncoder(out, columns, options.Raw)
	}
	for next, more := uint32(0), true; more; {
		err := r.View(func(v *store.View) error {
			e.view, e.graph = v, options.Model.Stored(v)
			for count := e.count(); ; next++ {
				if more = int(next) < count; !more || e.out.full() || e.err != nil {
					return e.err
				}
				rowsOf(next)
			}
		})
		if err != nil {
			return err
		}
		if err := e.out.flush(); err != nil {
			return err
		}
	}
	return e.out.close()
}
