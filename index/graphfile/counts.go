package graphfile

import (
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graph"
)

// countLine is a first row of bare numbers, which may be an edge or may count
// the nodes and the edges. It is held back until the other rows have been read.
type countLine struct {
	first row
	// numbers is "nodes edges", "nodes nodes edges" or just one of the counts.
	numbers []int64
	// unlike says that the row cannot be an edge like those below it.
	unlike bool
	// rows and end are the sample's before the row was taken.
	rows []row
	end  int
}

// takeCounts takes the first row off the sample if it may be a line of counts.
func (t *table) takeCounts() *countLine {
	if len(t.rows) < 2 {
		return nil
	}
	c := &countLine{first: t.rows[0], numbers: parseCounts(t.rows[0].fields), rows: t.rows, end: t.end}
	if len(c.first.fields) == 1 { // its own separator may be another than the rows'
		c.numbers = parseCounts(strings.Fields(c.first.fields[0]))
	}
	n := c.numbers
	if len(n) == 0 || len(n) > 3 || len(n) == 3 && n[0] != n[1] || n[0] < 2 || n[len(n)-1] == 0 {
		return nil
	}
	t.take()
	if next := parseCounts(t.rows[0].fields); len(n) == 1 && len(next) == 1 && len(t.rows) > 1 {
		c.numbers = append(c.numbers, next[0])
		t.take()
	}
	c.unlike = len(c.first.fields) == 1 || most(100, t.rows, func(r row) bool { return len(r.fields) != len(n) || !isNumeric(r.field(0)) })
	return c
}

// fewRows is the number of rows below which an edge matches the counts by
// chance too often for a match to prove anything.
const fewRows = 20

// census is what the rows below a line of counts turned out to hold.
type census struct {
	rows int64
	ids  []int64 // those that are small numbers, rising
}

func (c census) has(id int64) bool {
	_, found := slices.BinarySearch(c.ids, id)
	return found
}

// allowsNodes reports whether the rows may be those of a graph of n nodes.
func (c census) allowsNodes(n int64) bool {
	distinct := int64(len(c.ids))
	switch {
	case distinct == 0:
		return n >= 2
	case n <= distinct:
		return n == distinct
	}
	return n <= 2*c.rows+1 && (c.ids[distinct-1] <= n || c.rows >= sampleRows)
}

// settleCounts decides what the held row is, and reads it if it is an edge.
func (f *file) settleCounts(c *countLine, rows *int64) error {
	line, n, m := c.first.line, c.numbers[0], c.numbers[len(c.numbers)-1]
	found := census{rows: *rows}
	// Most edges fail this test, and cost no pass over the others.
	matches := m == *rows || m == 2**rows || n == *rows || m > *rows && m > int64(f.edges.Largest())
	// The ids of a few edges to add say nothing about the counts.
	if c.unlike || matches && !f.opts.AllowEmpty {
		var err error
		if found.ids, err = f.edges.Numbers(); err != nil {
			return err
		}
		isCounts, err := c.judge(found)
		if err != nil {
			return err
		}
		if isCounts {
			f.note("counts on line %d passed over", line)
			return nil
		}
		if m > *rows && *rows >= fewRows && n >= int64(len(found.ids)) && !found.has(m) && m > 2*n && n <= 4**rows {
			f.warnAt(line, "it was read as an edge; if it counts %d nodes and %d edges, the file is truncated after %d", n, m, *rows)
		}
	}
	*rows++
	return f.withSink(func(s *sink) error {
		if s.line = line; len(c.first.fields) == 1 {
			return s.reject(errOneField(c.first.fields[0]))
		}
		return s.reject(s.edge([]byte(c.first.fields[0]), []byte(c.first.fields[1])))
	})
}

// judge reports whether the row counts what was found. It fails where the row
// promises more than that, and where either reading is as good.
func (c *countLine) judge(found census) (isCounts bool, err error) {
	n, m := c.numbers[0], c.numbers[len(c.numbers)-1]
	distinct, rows := int64(len(found.ids)), found.rows
	if len(c.numbers) == 1 {
		return n == rows || distinct > 0 && found.allowsNodes(n), nil
	}
	switch {
	case m == rows && (c.unlike || found.allowsNodes(n)):
		if !c.unlike && len(c.numbers) == 2 && n != m && found.has(m) && (rows < fewRows || m <= n+1) {
			return false, c.errEither()
		}
		return true, nil
	case m == rows && rows > 1 && n > distinct && (distinct == 0 || found.ids[distinct-1] <= n): // most nodes would have no edge
		return false, c.errEither()
	case len(c.numbers) == 2 && !found.has(max(n, m)) && (m == 2*rows && n == distinct || n == rows && m == distinct) && rows >= fewRows:
		return true, nil
	case m > rows && m <= n*min(n, graph.MaxNodes) && n >= distinct && (c.unlike || len(c.numbers) == 3 || found.isShortOf(n, m)):
		return false, errorAt(c.first.line, "%d edges were declared and %d found; the file may be truncated (give --header no if this line is an edge)", m, rows)
	}
	return false, nil
}

func (c *countLine) errEither() error {
	return errorAt(c.first.line, "%s may be an edge, or may count the nodes and edges; give --header no if it is an edge, or --header yes",
		quote(strings.Join(c.first.fields, " ")))
}

// isShortOf reports whether the ids fit n nodes while m is far from them all.
func (c census) isShortOf(n, m int64) bool {
	distinct := int64(len(c.ids))
	return distinct > 0 && c.ids[distinct-1] <= n && m > n+1 && n <= 4*distinct && (c.rows >= fewRows || n == distinct && m <= n*(n-1)/2)
}
