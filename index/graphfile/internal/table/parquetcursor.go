package table

import (
	"cmp"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// parquetCursor yields the cells of a column in one row group.
type parquetCursor struct {
	parquetColumn
	reader         parquet.ColumnChunkValueReader
	values, unread []parquet.Value
	list           bool
	cell, item     []byte
}

func (c parquetColumn) open(group parquet.RowGroup) *parquetCursor {
	cursor := &parquetCursor{parquetColumn: c, list: c.isList()}
	if c.Column != nil {
		cursor.reader = parquet.NewColumnChunkValueReader(group.ColumnChunks()[c.Index()])
		cursor.values = make([]parquet.Value, min(group.NumRows()+1, parquetBatch))
	}
	return cursor
}

func (c *parquetCursor) close() {
	if c.reader != nil {
		c.reader.Close()
	}
}

func (c *parquetCursor) fill() error {
	if len(c.unread) > 0 {
		return nil
	}
	n, err := c.reader.ReadValues(c.values)
	if c.unread = c.values[:n]; n == 0 {
		return cmp.Or(err, io.ErrNoProgress)
	}
	return nil
}

// next returns the next cell as text, which is empty for a null.
func (c *parquetCursor) next() ([]byte, error) {
	if len(c.unread) == 0 {
		if c.reader == nil {
			return c.constant, nil
		} else if err := c.fill(); err != nil {
			return nil, source.Damaged("Parquet", err)
		}
	}
	if c.list {
		return c.nextList()
	}
	value := c.unread[0]
	if c.unread, c.cell = c.unread[1:], c.cell[:0]; !value.IsNull() {
		c.cell = c.spell(c.cell, value)
	}
	return c.cell, nil
}

// nextList takes the values up to the one that starts another row.
func (c *parquetCursor) nextList() ([]byte, error) {
	c.cell = append(c.cell[:0], '[')
	for first := true; first || c.unread[0].RepetitionLevel() > 0; first = false {
		if value := c.unread[0]; !value.IsNull() {
			c.item = c.spell(c.item[:0], value)
			c.cell = appendItem(c.cell, c.item)
		}
		if len(c.cell) > report.MaxList {
			return nil, fmt.Errorf("a list in the column %s is longer than the limit of %d MiB", report.Quote(c.name), report.MaxList>>20)
		}
		c.unread = c.unread[1:]
		if err := c.fill(); err == io.EOF { //nolint:errorlint // the library returns it bare
			break
		} else if err != nil {
			return nil, source.Damaged("Parquet", err)
		}
	}
	c.cell = append(c.cell, ']')
	return c.cell, nil
}
