package layout

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/oplog"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// Shape tells an edge list from an adjacency list and from a matrix. named says
// that the file's name calls it an adjacency list.
func (t *Sample) Shape(named bool) (Shape, error) {
	if err := t.refuseTransposed(); err != nil && !named {
		return "", err
	}
	if format, err := t.matrixShape(); format != "" || err != nil {
		return format, err
	}
	if err := t.refuseForeign(); err != nil {
		return "", err
	}
	if m := t.IncidenceLayout(); !named && m.RowLabels && m.Header != nil && len(t.Rows)-1 != m.Size && t.IsIncidence() {
		return "", report.At(t.Rows[0].Line, "this looks like a matrix whose rows and columns are two kinds of thing; "+
			"give --project 1 to join the rows that share a column, --project 2 for the reverse, or --format edgelist if each row is one edge")
	}
	// networkx heads its adjacency lists with a comment that gives the time.
	if slices.ContainsFunc(t.Comments, func(c string) bool { return strings.HasPrefix(c, "# GMT ") }) {
		if l := asLists(t.Rows); !l.distinct || t.Complete && !l.closed {
			return "", report.At(t.Rows[0].Line, "networkx gives each node one line of an adjacency list, and this file does not: "+
				"ids may hold spaces, or it is truncated; save it as GraphML, or give --format adjlist to read it as it is")
		}
		return AdjacencyList, nil
	}
	if _, evidence := oplog.Column(nil, table.FieldsOf(t.Rows)); evidence >= oplog.Signs && !named {
		return EdgeList, nil
	}
	body := *t
	if at := t.findHeader(nil); at >= 0 && !named {
		if _, rank := namedPair(t.Rows[at].Fields); rank != noPair || t.Sep != ' ' || at+1 == len(t.Rows) {
			return EdgeList, nil
		}
		body.Rows = t.Rows[at+1:]
	}
	for !named && len(body.Rows) > 1 && body.StartsWithTitle() {
		body.Take()
	}
	if t.Attributes || !named && body.startsWithHeader() {
		return EdgeList, nil
	}
	shape, err := body.listShape(named)
	if _, rank := namedPair(t.commentHeader(Options{})); err != nil && rank != noPair && (t.Sep != ' ' || table.Widest(t.Rows) == table.UsualWidth(t.Rows)) {
		return EdgeList, nil
	}
	return shape, err
}

// refuseForeign fails for printed data structures, which would be read as edges
// between the wrong ids.
func (t *Sample) refuseForeign() error {
	first := t.Rows[0]
	if len(t.Rows) > 1 && len(first.Fields) == 2 && scan.IsInteger(first.Fields[1]) && t.Sep == ' ' &&
		slices.ContainsFunc(t.Rows, func(r table.Row) bool { return r.Field(1) == "{}" || t.Attributes && len(r.Fields) == 1 }) {
		return report.At(first.Line, "this is a multi-line adjacency list of networkx, which is not read; save it with write_edgelist")
	}
	if table.Most(90, t.Rows, func(r table.Row) bool {
		return strings.IndexAny(r.Field(0), "([") == 0 && !strings.ContainsAny(r.Field(0), ")]")
	}) {
		return report.At(first.Line, "the rows hold tuples or lists, and the separator cuts through them at %s; save the edges as CSV, or give --separator", report.Quote(first.Field(0)))
	}
	if t.Sep != ',' && t.isNestedList() {
		return report.At(first.Line, "the second column may hold lists of neighbours or single ids; give --format adjlist or --format edgelist")
	}
	return nil
}

// isNestedList is true of rows such as "1<tab>2,3,4" or "1<tab>2 3 4".
func (t *Sample) isNestedList() bool {
	return table.Most(30, t.Rows, func(r table.Row) bool {
		list := strings.FieldsFunc(r.Field(1), func(c rune) bool { return strings.ContainsRune(", []", c) })
		return len(r.Fields) == 2 && scan.IsInteger(r.Fields[0]) && len(list) > 1 && scan.Counts(list) != nil
	})
}

// lists is what a sample looks like if it is taken for adjacency lists.
type lists struct {
	// distinct says that no two rows start with the same id.
	distinct bool
	// closed says that every id starts a row, and mutual that each of two nodes
	// with rows lists the other or neither does, in one case at least.
	closed, mutual bool
	// simple says that hardly a row holds an id twice, as weights would make it.
	simple bool
	// known is the number of fields past the second that start some row.
	known int
}

func asLists(rows []table.Row) lists {
	l := lists{distinct: true, closed: true}
	heads, entries := map[string]bool{}, map[[2]string]bool{}
	for _, r := range rows {
		l.distinct = l.distinct && !heads[r.Field(0)]
		heads[r.Field(0)] = true
	}
	if !l.distinct {
		return lists{}
	}
	repeats := 0
	for _, r := range rows {
		seen := map[string]bool{}
		for i, id := range r.Fields {
			seen[id] = true
			if l.closed = l.closed && heads[id]; i > 0 && heads[id] {
				entries[[2]string{r.Fields[0], id}] = true
				l.known += min(1, i-1)
			}
		}
		repeats += min(1, len(r.Fields)-len(seen))
	}
	l.simple, l.mutual = 10*repeats < len(rows), len(entries) > 0
	for e := range entries {
		l.mutual = l.mutual && entries[[2]string{e[1], e[0]}]
	}
	return l
}

// listShape tells an edge list with extra columns from an adjacency list.
func (t *Sample) listShape(named bool) (Shape, error) {
	rows := t.Rows
	width, usual := table.Widest(rows), table.UsualWidth(rows)
	if t.HasColons() {
		return AdjacencyList, nil
	}
	if width <= 2 && !named {
		return EdgeList, nil
	}
	var widths []int
	for _, r := range rows {
		if len(r.Fields) > 1 && !slices.Contains(widths, len(r.Fields)) {
			widths = append(widths, len(r.Fields))
		}
	}
	l, ragged := asLists(rows), len(widths) > 1
	integers := table.Most(100, rows, func(r table.Row) bool { return table.AllFields(r, scan.IsInteger) })
	hasLone := slices.ContainsFunc(rows, func(r table.Row) bool { return len(r.Fields) == 1 })
	switch {
	case named && (l.distinct || ragged),
		l.simple && l.closed && (hasLone || ragged && (l.mutual || width > 3)),
		l.simple && len(widths) > 2 && (integers || l.mutual):
		return AdjacencyList, nil
	case l.simple && (ragged && (integers || l.known > 0) || l.mutual && l.known > 0 || width > 3 && integers && t.hasEvenColumns()),
		integers && len(widths) > 3:
		return "", report.At(t.oddRow(usual).Line, "the rows may be edges with extra columns, or nodes with their neighbours; give --format edgelist or --format adjlist")
	case t.Sep == ' ' && ragged && slices.ContainsFunc(rows, hasStrayWord) && !table.Most(50, rows, func(r table.Row) bool { return len(r.Fields) == usual && !hasStrayWord(r) }):
		odd := t.oddRow(usual)
		return "", report.At(odd.Line, "the rows have from %d to %d fields, as in %s, so ids may hold spaces; quote those ids, or give --columns 1,2 or --format adjlist",
			slices.Min(widths), width, report.Quote(strings.Join(odd.Fields, " ")))
	case t.Sep == ' ' && len(rows) > 1 && !t.sharesIDs() && table.Most(50, rows, func(r table.Row) bool { return hasStrayWord(r) && !isArrow(r.Fields[1]) }):
		g := guessed{rows: rows, candidates: candidateColumns(nil, rows, NoColumn), ends: [2]int{0, 1}}
		if _, found := g.rival(); found && !ragged {
			return EdgeList, nil // whose columns will be asked about
		}
		return "", report.At(rows[0].Line, "the rows hold more than two words, as in %s, so ids may hold spaces; quote those ids, or give --columns",
			report.Quote(strings.Join(rows[0].Fields, " ")))
	}
	return EdgeList, nil
}

// hasStrayWord is true of a row of text whose third field is no weight.
func hasStrayWord(r table.Row) bool {
	return len(r.Fields) > 2 && !scan.IsNumeric(r.Fields[2]) && !startsWithIntegers(r)
}

// oddRow returns the first row of another width than the usual, or else the first.
func (t *Sample) oddRow(usual int) table.Row {
	return t.Rows[max(0, slices.IndexFunc(t.Rows, func(r table.Row) bool { return len(r.Fields) != usual }))]
}

// hasEvenColumns reports whether every column past the first holds integers of
// about the second's size, as lists of a fixed number of neighbours do.
func (t *Sample) hasEvenColumns() bool {
	largest := make([]int64, table.Widest(t.Rows))
	for _, r := range t.Rows {
		for c, field := range r.Fields {
			n, _ := scan.Count(field)
			largest[c] = max(largest[c], n)
		}
	}
	return slices.Max(largest[1:]) <= 4*slices.Min(largest[1:])
}

// matrixShape returns AdjacencyMatrix for a table of cells, and "" for another.
func (t *Sample) matrixShape() (Shape, error) {
	const wide = 16 // no edge list has so many columns of mostly zeros
	if table.Widest(t.Rows) < 3 {
		return "", nil
	}
	m := t.MatrixLayout()
	cells, ok := m.sampleCells(t.Rows)
	switch {
	case !ok || m.Size < 2:
		return "", nil
	case m.RowLabels && m.Size > 2:
		return AdjacencyMatrix, nil
	case m.RowLabels && len(cells) == 2 && !slices.ContainsFunc(m.Header, scan.IsNumeric):
		return "", t.errEdgesOrMatrix()
	case m.Size == 2:
		return "", nil
	}
	// Only labelled rows may be short, so every row has m.size cells from here on.
	var zeros, ones, loops, all int
	symmetric := true
	for i, row := range cells {
		for j, cell := range row {
			if all++; cell == 0 {
				zeros++
			} else if cell == 1 {
				ones++
			}
			if i == j && cell != 0 {
				loops++
			}
			symmetric = symmetric && (j >= len(cells) || i >= m.Size || cell == cells[j][i])
		}
	}
	square := t.Complete && len(cells) == m.Size
	switch binary := zeros+ones == all; {
	case binary && (square || m.Size > 3), m.Size >= wide && (2*zeros > all || symmetric && len(cells) > 2), square && m.Size > 3 && (loops == 0 || symmetric):
		return AdjacencyMatrix, nil
	case square && (symmetric && loops == 0 || m.Size > 4 && m.Header == nil):
		return "", t.errEdgesOrMatrix()
	}
	return "", nil
}

func (t *Sample) errEdgesOrMatrix() error {
	return report.At(t.Rows[0].Line, "the rows may be edges with extra columns, or an adjacency matrix; give --format edgelist or --format matrix")
}

// sampleCells returns the sample's cells, if all are numbers or empty.
func (m Matrix) sampleCells(rows []table.Row) (cells [][]float64, ok bool) {
	if m.Header != nil {
		rows = rows[1:]
	}
	for _, r := range rows {
		fields := r.Fields
		if m.RowLabels && len(fields) > 0 {
			fields = fields[1:]
		}
		if len(fields) > m.Size || len(fields) < m.Size && !m.RowLabels {
			return nil, false
		}
		var numbers []float64
		for _, field := range fields {
			if _, err := scan.IsZero([]byte(field)); err != nil {
				return nil, false
			}
			number, _ := strconv.ParseFloat(field, 64) // other cells count as 0 here
			numbers = append(numbers, number)
		}
		cells = append(cells, numbers)
	}
	return cells, len(cells) > 0
}
