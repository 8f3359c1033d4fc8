package export

import (
	"io"
	"strconv"

	"github.com/cks-graph/cks/query/render"
)

// csvEncoder puts a comma after each cell, and turns a row's last into a newline.
type csvEncoder struct {
	out  io.Writer
	raw  bool
	rows []byte
}

func newCSVEncoder(out io.Writer, columns []column, raw bool) *csvEncoder {
	c := &csvEncoder{out: out, raw: raw}
	for _, column := range columns {
		c.text([]byte(column.name))
	}
	c.endRow()
	return c
}

func (c *csvEncoder) text(cell []byte) {
	c.rows = append(render.AppendCell(c.rows, string(cell), c.raw), ',')
}

func (c *csvEncoder) textList(items []string) {
	c.rows = append(render.AppendList(c.rows, items, c.raw), ',')
}

func (c *csvEncoder) integer(n uint32) {
	c.rows = append(strconv.AppendUint(c.rows, uint64(n), 10), ',')
}

func (c *csvEncoder) float(x float64, bits int) {
	c.rows = append(strconv.AppendFloat(c.rows, x, 'f', -1, bits), ',')
}

func (c *csvEncoder) truth(holds bool) { c.rows = append(strconv.AppendBool(c.rows, holds), ',') }

func (c *csvEncoder) number(text string, _ kind) { c.rows = append(append(c.rows, text...), ',') }

func (c *csvEncoder) null()        { c.rows = append(c.rows, ',') }
func (c *csvEncoder) endRow()      { c.rows[len(c.rows)-1] = '\n' }
func (c *csvEncoder) full() bool   { return len(c.rows) >= batchSize }
func (c *csvEncoder) close() error { return nil }

func (c *csvEncoder) flush() error {
	_, err := c.out.Write(c.rows)
	c.rows = c.rows[:0]
	return err
}
