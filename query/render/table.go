package render

import (
	"bytes"

	"github.com/rivo/uniseg"
)

// lineWidth is the width that tables fit, unless a single entry is wider.
const lineWidth = 80

type column struct {
	heading string
	cells   []string
	right   bool // aligned to the right
}

// appendTable appends a narrow table with as many of its rows side by side as
// fit a line, to be read across. A table of one column has no heading.
func appendTable(b []byte, columns []column) []byte {
	headed, gap, entry := len(columns) > 1, 0, 0
	widths := make([]int, len(columns))
	for i, c := range columns {
		if headed {
			widths[i], gap = displayWidth(c.heading), 3
		}
		for _, cell := range c.cells {
			widths[i] = max(widths[i], displayWidth(cell))
		}
		entry += 2 + widths[i]
	}
	rows := len(columns[0].cells)
	across := min(rows, max(1, (lineWidth+gap)/(entry+gap)))
	appendRows := func(from, to int, text func(c column, row int) string) {
		for row := from; row < to; row++ {
			for i, c := range columns {
				b = appendAligned(append(b, "  "...), text(c, row), widths[i], c.right)
			}
			b = appendSpaces(b, gap)
		}
		b = append(bytes.TrimRight(b, " "), '\n')
	}
	if headed {
		appendRows(0, across, func(c column, _ int) string { return c.heading })
	}
	for row := 0; row < rows; row += across {
		appendRows(row, min(row+across, rows), func(c column, row int) string { return c.cells[row] })
	}
	return b
}

func appendAligned(b []byte, s string, width int, right bool) []byte {
	if right {
		return append(appendSpaces(b, width-displayWidth(s)), s...)
	}
	return appendSpaces(append(b, s...), width-displayWidth(s))
}

func appendSpaces(b []byte, n int) []byte {
	for range n {
		b = append(b, ' ')
	}
	return b
}

// displayWidth returns the number of terminal cells that printable text fills.
func displayWidth(s string) int {
	if isPrintableASCII(s) {
		return len(s)
	}
	return uniseg.StringWidth(s)
}
