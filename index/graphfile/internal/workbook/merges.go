package workbook

import (
	"bufio"
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// Cell is a place in a sheet. Rows count from 1, and columns from 0.
type Cell struct {
	Row    int64
	Column int
}

func parseCell(reference string) (c Cell) {
	digits := strings.TrimLeft(reference, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	for _, letter := range strings.TrimSuffix(reference, digits) {
		c.Column = min(26*c.Column+int(letter-'A')+1, maxColumns+1)
	}
	c.Row, _ = scan.Count(digits)
	c.Column--
	return c
}

// String returns a reference such as B7.
func (c Cell) String() string {
	text := strconv.FormatInt(c.Row, 10)
	for n := c.Column + 1; n > 0; n = (n - 1) / 26 {
		text = string(rune('A'+(n-1)%26)) + text
	}
	return text
}

// merges holds, for each column, the first and last rows of its merged cells, in order.
type merges map[int][][2]int64

// fillMerged gives each empty cell the value above it, if the two are merged.
func (r *Rows) fillMerged() error {
	for column, value := range r.above {
		if value == nil || column < len(r.Cells) && r.Cells[column] != nil {
			continue
		}
		all, err := r.book.mergesOf(r.sheet)
		if err != nil {
			return err
		}
		spans := all[column]
		at, _ := slices.BinarySearchFunc(spans, r.Number, func(span [2]int64, row int64) int { return cmp.Compare(span[1], row) })
		if at < len(spans) && spans[at][0] < r.Number {
			r.text = append(r.text, value...)
			r.set(column, r.text[len(r.text)-len(value):])
		}
	}
	return nil
}

var mergedRange = scan.Pattern(`mergeCell\s[^<>]*\bref\s*=\s*["']([A-Z]+\d+):([A-Z]+\d+)`)

// mergesOf finds a sheet's merged cells. They are listed after its rows, which it passes
// over unparsed. Those of several columns are titles, and are left out.
func (b *Book) mergesOf(sheet Sheet) (merges, error) {
	if all, known := b.merges[sheet.part]; known {
		return all, nil
	}
	t, err := b.open(sheet.part, maxSheet)
	if err != nil {
		return nil, err
	}
	defer t.part.Close()
	all, runs := merges{}, bufio.NewScanner(t.input.Reader)
	runs.Buffer(make([]byte, source.ReadSize), 2*report.MaxRow)
	runs.Split(func(data []byte, _ bool) (int, []byte, error) { // runs of whole tags
		if end := bytes.LastIndexByte(data, '>') + 1; end > 0 {
			return end, data[:end], nil
		}
		return 0, nil, nil
	})
	for runs.Scan() && b.ctx.Err() == nil {
		if !bytes.Contains(runs.Bytes(), []byte("mergeCell")) {
			continue
		}
		for _, m := range mergedRange().FindAllStringSubmatch(runs.Text(), -1) {
			if first, last := parseCell(m[1]), parseCell(m[2]); first.Column == last.Column {
				all[first.Column] = append(all[first.Column], [2]int64{first.Row, last.Row})
			}
		}
	}
	if runs.Err() != nil {
		return nil, source.Damaged("xlsx", runs.Err())
	}
	for _, spans := range all {
		slices.SortFunc(spans, func(a, b [2]int64) int { return cmp.Compare(a[0], b[0]) })
	}
	b.merges[sheet.part] = all
	return all, b.ctx.Err()
}
