package export

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
)

const (
	// rowGroupSize bounds what the writer holds in memory, in bytes before encoding.
	rowGroupSize = 64 << 20
	// valueSize is what a value counts for besides its text.
	valueSize = 8
)

// parquetEncoder gathers values with their repetition and definition levels.
type parquetEncoder struct {
	writer  *parquet.GenericWriter[any] // its columns are written one by one
	columns []column

	values [][]parquet.Value // by column
	texts  []byte            // which the values point into
	next   int               // the column of the next cell

	gathered, inGroup int // sizes
	err               error
}

func newParquetEncoder(out io.Writer, columns []column) *parquetEncoder {
	root := orderedGroup{parquet.Group{}, columns}
	for _, c := range columns {
		node := map[kind]parquet.Node{
			text:     parquet.String(),
			textList: parquet.List(parquet.String()),
			integer:  parquet.Int(64),
			whole:    parquet.Int(64),
			truth:    parquet.Leaf(parquet.BooleanType),
			float:    parquet.Leaf(parquet.DoubleType),
		}[c.kind]
		if c.optional {
			node = parquet.Optional(node)
		}
		root.Group[c.name] = node
	}
	// Snappy and version 1 pages are what every reader takes.
	writer := parquet.NewGenericWriter[any](out, parquet.NewSchema("cks", root), parquet.Compression(&parquet.Snappy),
		parquet.DataPageVersion(1), parquet.DefaultEncodingFor(parquet.ByteArray, &parquet.Plain))
	return &parquetEncoder{writer: writer, columns: columns, values: make([][]parquet.Value, len(columns))}
}

// orderedGroup keeps the table's order of columns, where a Group sorts them by name.
type orderedGroup struct {
	parquet.Group
	columns []column
}

func (g orderedGroup) Fields() []parquet.Field {
	place := func(f parquet.Field) int {
		return slices.IndexFunc(g.columns, func(c column) bool { return c.name == f.Name() })
	}
	return slices.SortedFunc(slices.Values(g.Group.Fields()), func(a, b parquet.Field) int { return place(a) - place(b) })
}

func (p *parquetEncoder) add(value parquet.Value, repetition, definition int) {
	p.values[p.next] = append(p.values[p.next], value.Level(repetition, definition, p.next))
	p.gathered += valueSize
}

func (p *parquetEncoder) cell(value parquet.Value) {
	if p.columns[p.next].optional && !value.IsNull() {
		p.add(value, 0, 1)
	} else {
		p.add(value, 0, 0)
	}
	p.next++
}

// keep returns a value that lasts until the next flush.
func (p *parquetEncoder) keep(text []byte) parquet.Value {
	if !utf8.Valid(text) && p.err == nil {
		p.err = fmt.Errorf("%q is not UTF-8, as text in Parquet must be: export CSV", string(text))
	}
	start := len(p.texts)
	p.texts = append(p.texts, text...)
	p.gathered += len(text)
	return parquet.ByteArrayValue(p.texts[start:])
}

func (p *parquetEncoder) textList(items []string) {
	for i, item := range items {
		p.add(p.keep([]byte(item)), min(i, 1), 1)
	}
	if len(items) == 0 {
		p.add(parquet.NullValue(), 0, 0)
	}
	p.next++
}

// float gives a float32 the value that its shortest decimal has, as in the CSV.
func (p *parquetEncoder) float(x float64, bits int) {
	if bits == 32 {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', -1, bits), 64)
	}
	p.cell(parquet.DoubleValue(x))
}

func (p *parquetEncoder) number(text string, k kind) {
	if k == whole {
		n, _ := strconv.ParseInt(text, 10, 64)
		p.cell(parquet.Int64Value(n))
	} else {
		x, _ := strconv.ParseFloat(text, 64)
		p.cell(parquet.DoubleValue(x))
	}
}

func (p *parquetEncoder) truth(holds bool) { p.cell(parquet.BooleanValue(holds)) }
func (p *parquetEncoder) text(cell []byte) { p.cell(p.keep(cell)) }
func (p *parquetEncoder) integer(n uint32) { p.cell(parquet.Int64Value(int64(n))) }
func (p *parquetEncoder) null()            { p.cell(parquet.NullValue()) }
func (p *parquetEncoder) endRow()          { p.next = 0 }
func (p *parquetEncoder) full() bool       { return p.gathered >= batchSize }
func (p *parquetEncoder) close() error     { return p.writer.Close() }

func (p *parquetEncoder) flush() error {
	if p.err != nil || p.gathered == 0 {
		return p.err
	}
	for i, writer := range p.writer.ColumnWriters() {
		if _, err := writer.WriteRowValues(p.values[i]); err != nil {
			return err
		}
		p.values[i] = p.values[i][:0]
	}
	p.inGroup += p.gathered
	p.texts, p.gathered = p.texts[:0], 0
	if p.inGroup < rowGroupSize {
		return nil
	}
	p.inGroup = 0
	return p.writer.Flush()
}
