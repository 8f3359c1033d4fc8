package layout

import (
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// CountLine is a first row of bare numbers, which may be an edge or may count
// the nodes and the edges. It is held back until the other rows have been read.
type CountLine struct {
	First table.Row
	// Numbers is "nodes edges", "nodes nodes edges" or just one of the counts.
	Numbers []int64
	// Unlike says that the row cannot be an edge like those below it.
	Unlike bool
	// Rows and end are the sample's before the row was taken.
	Rows []table.Row
	End  int
}

// TakeCounts takes the first row off the sample if it may be a line of counts.
func (t *Sample) TakeCounts() *CountLine {
	if len(t.Rows) < 2 {
		return nil
	}
	c := &CountLine{First: t.Rows[0], Numbers: scan.Counts(t.Rows[0].Fields), Rows: t.Rows, End: t.End}
	if len(c.First.Fields) == 1 { // its own separator may be another than the rows'
		c.Numbers = scan.Counts(strings.Fields(c.First.Fields[0]))
	}
	n := c.Numbers
	if len(n) == 0 || len(n) > 3 || len(n) == 3 && n[0] != n[1] || n[0] < 2 || n[len(n)-1] == 0 {
		return nil
	}
	t.Take()
	if next := scan.Counts(t.Rows[0].Fields); len(n) == 1 && len(next) == 1 && len(t.Rows) > 1 {
		c.Numbers = append(c.Numbers, next[0])
		t.Take()
	}
	c.Unlike = len(c.First.Fields) == 1 || table.Most(100, t.Rows, func(r table.Row) bool { return len(r.Fields) != len(n) || !scan.IsNumeric(r.Field(0)) })
	return c
}

// FewRows is the number of rows below which an edge matches the counts by
// chance too often for a match to prove anything.
const FewRows = 20

// Census is what the rows below a line of counts turned out to hold.
type Census struct {
	Rows int64
	IDs  []int64 // those that are small numbers, rising
}

// Has reports whether a row holds the id.
func (c Census) Has(id int64) bool {
	_, found := slices.BinarySearch(c.IDs, id)
	return found
}

// allowsNodes reports whether the rows may be those of a graph of n nodes.
func (c Census) allowsNodes(n int64) bool {
	distinct := int64(len(c.IDs))
	switch {
	case distinct == 0:
		return n >= 2
	case n <= distinct:
		return n == distinct
	}
	return n <= 2*c.Rows+1 && (c.IDs[distinct-1] <= n || c.Rows >= table.SampleRows)
}

// Judge reports whether the row counts what was found. It fails where the row
// promises more than that, and where either reading is as good.
func (c *CountLine) Judge(found Census) (isCounts bool, err error) {
	n, m := c.Numbers[0], c.Numbers[len(c.Numbers)-1]
	distinct, rows := int64(len(found.IDs)), found.Rows
	if len(c.Numbers) == 1 {
		return n == rows || distinct > 0 && found.allowsNodes(n), nil
	}
	switch {
	case m == rows && (c.Unlike || found.allowsNodes(n)):
		if !c.Unlike && len(c.Numbers) == 2 && n != m && found.Has(m) && (rows < FewRows || m <= n+1) {
			return false, c.errEither()
		}
		return true, nil
	case m == rows && rows > 1 && n > distinct && (distinct == 0 || found.IDs[distinct-1] <= n): // most nodes would have no edge
		return false, c.errEither()
	case len(c.Numbers) == 2 && !found.Has(max(n, m)) && (m == 2*rows && n == distinct || n == rows && m == distinct) && rows >= FewRows:
		return true, nil
	case m > rows && m <= n*min(n, graph.MaxNodes) && n >= distinct && (c.Unlike || len(c.Numbers) == 3 || found.isShortOf(n, m)):
		return false, report.At(c.First.Line, "%d edges were declared and %d found; the file may be truncated (give --header no if this line is an edge)", m, rows)
	}
	return false, nil
}

func (c *CountLine) errEither() error {
	return report.At(c.First.Line, "%s may be an edge, or may count the nodes and edges; give --header no if it is an edge, or --header yes",
		report.Quote(strings.Join(c.First.Fields, " ")))
}

// isShortOf reports whether the ids fit n nodes while m is far from them all.
func (c Census) isShortOf(n, m int64) bool {
	distinct := int64(len(c.IDs))
	return distinct > 0 && c.IDs[distinct-1] <= n && m > n+1 && n <= 4*distinct && (c.Rows >= FewRows || n == distinct && m <= n*(n-1)/2)
}
