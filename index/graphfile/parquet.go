package graphfile

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// parquetBatch is the number of values read from a column at a time.
const parquetBatch = 4096

// parquetColumn is a column with one value a row.
type parquetColumn struct {
	*parquet.Column
	// spell appends a value that is not null as an id.
	spell func(dst []byte, v parquet.Value) []byte
}

// readParquet reads two columns of a table, a row group at a time. Messages
// count its rows as lines.
func (f *file) readParquet(r io.ReaderAt, size int64) (err error) {
	// The library trusts the offsets and lengths in a file.
	defer func() {
		if fault := recover(); fault != nil {
			err = damaged("Parquet", fmt.Errorf("%v", fault))
		}
	}()
	if f.isNames {
		return errNamesFormat(Parquet)
	}
	f.source.Format = Parquet
	table, err := f.openParquet(r, size)
	if err != nil {
		return damaged("Parquet", err)
	}
	columns, err := f.parquetEndpoints(table)
	if err != nil {
		return err
	}
	return f.withSink(func(s *sink) error {
		for _, group := range table.RowGroups() {
			if err := s.readRowGroup(group, columns); err != nil {
				return err
			}
		}
		if s.line < table.NumRows() {
			return fmt.Errorf("%d rows were declared and %d found; the file is damaged", table.NumRows(), s.line)
		}
		return nil
	})
}

func (f *file) openParquet(r io.ReaderAt, size int64) (*parquet.File, error) {
	if err := checkFooter(r, size); err != nil {
		return nil, err
	}
	table, err := parquet.OpenFile(r, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), parquet.ReadBufferSize(readSize))
	if err != nil {
		return nil, err
	}
	for _, group := range table.Metadata().RowGroups {
		for i := range group.Columns {
			if err := cmp.Or(f.ctx.Err(), checkPages(r, &group.Columns[i].MetaData)); err != nil {
				return nil, err
			}
		}
	}
	return table, nil
}

func (f *file) parquetEndpoints(table *parquet.File) (endpoints [2]parquetColumn, err error) {
	columns := flatColumns(table.Root())
	var names []string
	for _, c := range columns {
		names = append(names, strings.Join(c.Path(), "."))
	}
	if len(columns) < 2 {
		return endpoints, fmt.Errorf("an edge needs two columns of plain values, and the table has %d", len(columns))
	}
	chosen, rank := namedPair(names)
	if len(f.opts.Columns) > 0 {
		chosen, err = givenColumns(f.opts.Columns, names)
	} else if rank != certainPair {
		var rows []row
		if rows, err = sampleParquet(table, columns); err == nil {
			chosen, err = guessColumns(names, rows)
		}
	}
	if err != nil {
		return endpoints, err
	}
	if last := max(chosen[0], chosen[1]); last >= len(columns) {
		return endpoints, fmt.Errorf("--columns asks for column %d, but the columns are %s", last+1, quoteAll(names))
	}
	f.source.Columns = columnNames(chosen, names)
	return [2]parquetColumn{columns[chosen[0]], columns[chosen[1]]}, nil
}

// flatColumns returns the columns below parent that are not lists, nor the index of pandas.
func flatColumns(parent *parquet.Column) (columns []parquetColumn) {
	for _, c := range parent.Columns() {
		switch {
		case c.Repeated() || strings.HasPrefix(c.Name(), "__index_level_"):
		case c.Leaf():
			columns = append(columns, parquetColumn{c, speller(c.Type())})
		default:
			columns = append(columns, flatColumns(c)...)
		}
	}
	return columns
}

func sampleParquet(table *parquet.File, columns []parquetColumn) (rows []row, err error) {
	for _, group := range table.RowGroups() {
		more := make([]row, max(0, min(group.NumRows(), int64(sampleRows-len(rows)))))
		if len(more) == 0 {
			continue
		}
		for _, c := range columns[:min(len(columns), maxNamed)] {
			cursor := c.open(group)
			for i := 0; i < len(more) && err == nil; i++ {
				var id []byte
				id, err = cursor.next()
				more[i].fields = append(more[i].fields, string(id))
			}
			cursor.reader.Close()
		}
		rows = append(rows, more...)
	}
	return rows, err
}

func (s *sink) readRowGroup(group parquet.RowGroup, columns [2]parquetColumn) error {
	first, second := columns[0].open(group), columns[1].open(group)
	defer first.reader.Close()
	defer second.reader.Close()
	for range group.NumRows() {
		if s.line++; s.line%parquetBatch == 0 && s.file.ctx.Err() != nil {
			return s.file.ctx.Err()
		}
		u, err := first.next()
		if err != nil {
			return err
		}
		v, err := second.next()
		if err != nil {
			return err
		}
		if err := s.reject(s.edge(u, v)); err != nil {
			return fmt.Errorf("row %d: %w", s.line, errors.Unwrap(err))
		}
	}
	return nil
}

// parquetCursor yields the values of a column in one row group.
type parquetCursor struct {
	parquetColumn
	reader         parquet.ColumnChunkValueReader
	values, unread []parquet.Value
	id             []byte
}

func (c parquetColumn) open(group parquet.RowGroup) *parquetCursor {
	reader := parquet.NewColumnChunkValueReader(group.ColumnChunks()[c.Index()])
	return &parquetCursor{parquetColumn: c, reader: reader, values: make([]parquet.Value, min(group.NumRows()+1, parquetBatch))}
}

// next returns the next value as text, which is empty for a null.
func (c *parquetCursor) next() ([]byte, error) {
	if len(c.unread) == 0 {
		n, err := c.reader.ReadValues(c.values)
		if n == 0 {
			return nil, damaged("Parquet", cmp.Or(err, io.ErrNoProgress))
		}
		c.unread = c.values[:n]
	}
	value := c.unread[0]
	if c.unread, c.id = c.unread[1:], c.id[:0]; !value.IsNull() {
		c.id = c.spell(c.id, value)
	}
	return c.id, nil
}

// speller returns the function that writes a type's values as a CSV export would.
func speller(t parquet.Type) func([]byte, parquet.Value) []byte {
	var logical format.LogicalTypeValue
	if annotation := t.LogicalType(); annotation != nil {
		logical = annotation.Value
	}
	switch logical := logical.(type) {
	case *format.DecimalType:
		return func(dst []byte, v parquet.Value) []byte { return spellDecimal(dst, v, logical.Scale) }
	case *format.UUIDType:
		return func(dst []byte, v parquet.Value) []byte {
			b := v.ByteArray()
			return fmt.Appendf(dst, "%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
		}
	case *format.IntType:
		if !logical.IsSigned && t.Kind() == parquet.Int32 {
			return func(dst []byte, v parquet.Value) []byte { return strconv.AppendUint(dst, uint64(v.Uint32()), 10) }
		} else if !logical.IsSigned {
			return func(dst []byte, v parquet.Value) []byte { return strconv.AppendUint(dst, v.Uint64(), 10) }
		}
	case *format.StringType:
		return func(dst []byte, v parquet.Value) []byte { return append(dst, v.ByteArray()...) }
	}
	return spellPlain
}

func spellPlain(dst []byte, v parquet.Value) []byte {
	switch v.Kind() {
	case parquet.Int32:
		return strconv.AppendInt(dst, int64(v.Int32()), 10)
	case parquet.Int64:
		return strconv.AppendInt(dst, v.Int64(), 10)
	case parquet.Float:
		return spellFloat(dst, float64(v.Float()), 32)
	case parquet.Double:
		return spellFloat(dst, v.Double(), 64)
	case parquet.ByteArray, parquet.FixedLenByteArray:
		if b := v.ByteArray(); utf8.Valid(b) && bytes.IndexByte(b, 0) < 0 {
			return append(dst, b...)
		}
		return hex.AppendEncode(dst, v.ByteArray())
	}
	return append(dst, v.String()...)
}

// spellFloat writes 12.0 as 12, and takes NaN for a null.
func spellFloat(dst []byte, x float64, bits int) []byte {
	if math.IsNaN(x) {
		return dst
	}
	return strconv.AppendFloat(dst, x, 'f', -1, bits)
}

// spellDecimal writes the type in which warehouses keep their integers.
func spellDecimal(dst []byte, v parquet.Value, scale int32) []byte {
	const largestScale = 76
	var n big.Int
	switch v.Kind() {
	case parquet.Int32:
		n.SetInt64(int64(v.Int32()))
	case parquet.Int64:
		n.SetInt64(v.Int64())
	default:
		b := v.ByteArray()
		if n.SetBytes(b); len(b) > 0 && b[0] >= 0x80 {
			n.Sub(&n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
		}
	}
	if scale <= 0 || scale > largestScale {
		return n.Append(dst, 10)
	}
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	text := new(big.Rat).SetFrac(&n, unit).FloatString(int(scale))
	return append(dst, strings.TrimSuffix(strings.TrimRight(text, "0"), ".")...)
}
