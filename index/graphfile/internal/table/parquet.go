package table

import (
	"bytes"
	"cmp"
	"context"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// parquetBatch is the number of values read from a column at a time.
const parquetBatch = 4096

// parquetColumn is a column with one value a row, or one list of them.
type parquetColumn struct {
	// Column is nil for a [Key], whose value is constant.
	*parquet.Column
	name     string
	constant []byte
	// spell appends a value that is not null as an id.
	spell func(dst []byte, v parquet.Value) []byte
}

func (c parquetColumn) isList() bool { return c.Column != nil && c.MaxRepetitionLevel() > 0 }

// Parquet is a [Reader] of a Parquet file's columns. Those of lists come last, and
// their cells are spelled as Python prints a list.
type Parquet struct {
	ctx     context.Context
	file    *parquet.File
	columns []parquetColumn
}

// WithParquet calls read with the table in a stream.
func WithParquet(in *source.Stream, read func(*Parquet) error) error {
	return in.RandomAccess(func(r io.ReaderAt, size int64) error {
		p, err := OpenParquet(in.Context(), r, size)
		if !errors.Is(err, errPacked) {
			if err != nil {
				return err
			}
			return read(p)
		}
		return source.Spool(func(w io.Writer) (err error) {
			defer catchDamage(&err)
			return p.writeUnpacked(w, r)
		}, func(r io.ReaderAt, size int64) error {
			if p, err = OpenParquet(in.Context(), r, size); err != nil {
				return err
			}
			return read(p)
		})
	})
}

// errPacked comes with a table that can be read only from an unpacked copy.
var errPacked = errors.New("its pages have a codec that is not read here")

// OpenParquet reads and checks a file's metadata. [WithParquet] reads more codecs.
func OpenParquet(ctx context.Context, r io.ReaderAt, size int64) (_ *Parquet, err error) {
	defer catchDamage(&err)
	file, err := openParquet(ctx, r, size)
	if err != nil {
		return nil, source.Damaged("Parquet", err)
	}
	packed, err := needsUnpacking(file.Metadata())
	if packed {
		err = errPacked
	}
	p := &Parquet{ctx, file, append(leaves(file.Root(), 0), leaves(file.Root(), 1)...)}
	// The library's columns do not tell of half precision, though the file's schema does.
	schema := slices.DeleteFunc(slices.Clone(file.Metadata().Schema), func(e format.SchemaElement) bool { return !e.Type.Valid })
	for i, c := range p.columns {
		if _, half := schema[c.Index()].LogicalType.Value.(*format.Float16Type); half {
			p.columns[i].spell = func(dst []byte, v parquet.Value) []byte { return spellFloat(dst, halfFloat(v.ByteArray()), 32) }
		}
	}
	return p, err
}

// catchDamage is deferred around the library, which trusts the offsets and
// lengths in a file.
func catchDamage(err *error) {
	if fault := recover(); fault != nil {
		*err = source.Damaged("Parquet", fmt.Errorf("%v", fault))
	}
}

func openParquet(ctx context.Context, r io.ReaderAt, size int64) (*parquet.File, error) {
	if err := checkFooter(r, size); err != nil {
		return nil, err
	}
	file, err := parquet.OpenFile(r, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), parquet.ReadBufferSize(source.ReadSize))
	if err != nil {
		return nil, err
	}
	for _, group := range file.Metadata().RowGroups {
		for i := range group.Columns {
			if err := cmp.Or(ctx.Err(), checkPages(r, &group.Columns[i].MetaData)); err != nil {
				return nil, err
			}
		}
	}
	return file, nil
}

// Columns implements [Reader].
func (p *Parquet) Columns() []string {
	names := []string{}
	for _, c := range p.columns {
		names = append(names, c.name)
	}
	return names
}

// Lists returns the number of columns of lists.
func (p *Parquet) Lists() int {
	return len(slices.DeleteFunc(slices.Clone(p.columns), func(c parquetColumn) bool { return !c.isList() }))
}

// Index returns the columns that hold the index of a pandas table, level by level.
func (p *Parquet) Index() (columns []int) {
	var meta struct {
		Levels []json.RawMessage `json:"index_columns"`
	}
	text, _ := p.file.Lookup("pandas")
	_ = json.Unmarshal([]byte(text), &meta) // a table without it has no levels
	names := p.Columns()
	for _, level := range meta.Levels {
		var name string // or else the level is a range, which is not stored
		if json.Unmarshal(level, &name) == nil && slices.Contains(names, name) {
			columns = append(columns, slices.Index(names, name))
		}
	}
	for i, name := range names {
		if strings.HasPrefix(name, "__index_level_") && !slices.Contains(columns, i) {
			columns = append(columns, i)
		}
	}
	return columns
}

// leaves returns the columns below parent that are within so many lists. Lists of
// single-precision numbers are left out: they are long vectors, and name no nodes.
func leaves(parent *parquet.Column, lists int) (columns []parquetColumn) {
	for _, c := range parent.Columns() {
		switch {
		case !c.Leaf():
			columns = append(columns, leaves(c, lists)...)
		case c.MaxRepetitionLevel() == lists && (lists == 0 || c.Type().Kind() != parquet.Float):
			name := strings.Join(c.Path(), ".")
			if lists > 0 {
				name = listWrapper().ReplaceAllString(name, "")
			}
			columns = append(columns, parquetColumn{Column: c, name: name, spell: speller(c.Type())})
		}
	}
	return columns
}

// listWrapper matches the groups by which a schema makes a list or a map.
var listWrapper = scan.Pattern(`\.(list\.(element|item)|bag\.array(_element)?|array|key_value)\b`)

// Sample implements [Reader].
func (p *Parquet) Sample() (rows []Row, err error) {
	defer catchDamage(&err)
	for _, group := range p.file.RowGroups() {
		more := make([]Row, max(0, min(group.NumRows(), int64(SampleRows-len(rows)))))
		if len(more) == 0 {
			continue
		}
		for _, c := range p.columns[:min(len(p.columns), MaxNamed)] {
			cursor := c.open(group)
			for i := 0; i < len(more) && err == nil; i++ {
				var id []byte
				id, err = cursor.next()
				more[i].Fields = append(more[i].Fields, string(id))
			}
			cursor.close()
		}
		for _, row := range more {
			row.Line = int64(len(rows) + 1)
			rows = append(rows, row)
		}
	}
	return rows, err
}

// Each implements [Reader], a row group at a time.
func (p *Parquet) Each(columns []int, visit func(row int64, cells [][]byte) error) (err error) {
	defer catchDamage(&err)
	var rows int64
	for _, group := range p.file.RowGroups() {
		if err := p.eachInGroup(group, rows, columns, visit); err != nil {
			return err
		}
		rows += max(0, group.NumRows())
	}
	if rows < p.file.NumRows() {
		return fmt.Errorf("%d rows were declared and %d found; the file is damaged", p.file.NumRows(), rows)
	}
	return nil
}

func (p *Parquet) eachInGroup(group parquet.RowGroup, row int64, columns []int, visit func(int64, [][]byte) error) (err error) {
	cursors, cells := make([]*parquetCursor, len(columns)), make([][]byte, len(columns))
	for i, c := range columns {
		cursors[i] = p.columns[c].open(group)
		defer cursors[i].close()
	}
	for range group.NumRows() {
		if row++; row%parquetBatch == 0 && p.ctx.Err() != nil {
			return p.ctx.Err()
		}
		for i, cursor := range cursors {
			if cells[i], err = cursor.next(); err != nil {
				return err
			}
		}
		if err := visit(row, cells); err != nil {
			return err
		}
	}
	return nil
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

// halfFloat reads the 16 bits of IEEE 754, the low byte first.
func halfFloat(b []byte) float64 {
	exponent, x := int(b[1]>>2&31), float64(int(b[1]&3)<<8|int(b[0]))
	switch {
	case exponent == 31 && x > 0:
		return math.NaN()
	case exponent == 31:
		x = math.Inf(1)
	case exponent > 0:
		x += 1024
	}
	return math.Ldexp(x, max(exponent, 1)-25) * (1 - 2*float64(b[1]>>7))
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
