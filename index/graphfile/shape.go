package graphfile

import (
	"slices"
	"strconv"
	"strings"
)

// shape tells an edge list from an adjacency list and from a matrix. named says
// that the file's name calls it an adjacency list.
func (t *table) shape(named bool) (Format, error) {
	if format, err := t.matrixShape(); format != "" || err != nil {
		return format, err
	}
	if err := t.refuseForeign(); err != nil {
		return "", err
	}
	// networkx heads its adjacency lists with a comment that gives the time.
	if slices.ContainsFunc(t.comments, func(c string) bool { return strings.HasPrefix(c, "# GMT ") }) {
		if l := asLists(t.rows); !l.distinct || t.complete && !l.closed {
			return "", errorAt(t.rows[0].line, "networkx gives each node one line of an adjacency list, and this file does not: "+
				"ids may hold spaces, or it is truncated; save it as GraphML, or give --format adjlist to read it as it is")
		}
		return AdjacencyList, nil
	}
	body := *t
	if at := t.findHeader(nil); at >= 0 && !named {
		if _, rank := namedPair(t.rows[at].fields); rank != noPair || t.sep != ' ' || at+1 == len(t.rows) {
			return EdgeList, nil
		}
		body.rows = t.rows[at+1:]
	}
	for !named && len(body.rows) > 1 && body.startsWithTitle() {
		body.take()
	}
	if t.attributes || !named && body.startsWithHeader() {
		return EdgeList, nil
	}
	return body.listShape(named)
}

// refuseForeign fails for printed data structures, which would be read as edges
// between the wrong ids.
func (t *table) refuseForeign() error {
	first := t.rows[0]
	if len(t.rows) > 1 && len(first.fields) == 2 && isInteger(first.fields[1]) && t.sep == ' ' &&
		slices.ContainsFunc(t.rows, func(r row) bool { return r.field(1) == "{}" || t.attributes && len(r.fields) == 1 }) {
		return errorAt(first.line, "this is a multi-line adjacency list of networkx, which is not read; save it with write_edgelist")
	}
	if most(90, t.rows, func(r row) bool {
		return strings.IndexAny(r.field(0), "([") == 0 && !strings.ContainsAny(r.field(0), ")]")
	}) {
		return errorAt(first.line, "the rows hold tuples or lists, and the separator cuts through them at %s; save the edges as CSV, or give --separator", quote(first.field(0)))
	}
	if t.sep != ',' && t.isNestedList() {
		return errorAt(first.line, "the second column may hold lists of neighbours or single ids; give --format adjlist or --format edgelist")
	}
	return nil
}

// isNestedList is true of rows such as "1<tab>2,3,4" or "1<tab>2 3 4".
func (t *table) isNestedList() bool {
	return most(30, t.rows, func(r row) bool {
		list := strings.FieldsFunc(r.field(1), func(c rune) bool { return strings.ContainsRune(", []", c) })
		return len(r.fields) == 2 && isInteger(r.fields[0]) && len(list) > 1 && parseCounts(list) != nil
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

func asLists(rows []row) lists {
	l := lists{distinct: true, closed: true}
	heads, entries := map[string]bool{}, map[[2]string]bool{}
	for _, r := range rows {
		l.distinct = l.distinct && !heads[r.field(0)]
		heads[r.field(0)] = true
	}
	if !l.distinct {
		return lists{}
	}
	repeats := 0
	for _, r := range rows {
		seen := map[string]bool{}
		for i, id := range r.fields {
			seen[id] = true
			if l.closed = l.closed && heads[id]; i > 0 && heads[id] {
				entries[[2]string{r.fields[0], id}] = true
				l.known += min(1, i-1)
			}
		}
		repeats += min(1, len(r.fields)-len(seen))
	}
	l.simple, l.mutual = 10*repeats < len(rows), len(entries) > 0
	for e := range entries {
		l.mutual = l.mutual && entries[[2]string{e[1], e[0]}]
	}
	return l
}

// listShape tells an edge list with extra columns from an adjacency list.
func (t *table) listShape(named bool) (Format, error) {
	rows := t.rows
	width, usual := widest(rows), usualWidth(rows)
	if most(100, rows, func(r row) bool { return strings.HasSuffix(r.field(0), ":") }) {
		return AdjacencyList, nil
	}
	if width <= 2 && !named {
		return EdgeList, nil
	}
	var widths []int
	for _, r := range rows {
		if len(r.fields) > 1 && !slices.Contains(widths, len(r.fields)) {
			widths = append(widths, len(r.fields))
		}
	}
	l, ragged := asLists(rows), len(widths) > 1
	integers := most(100, rows, func(r row) bool { return allFields(r, isInteger) })
	hasLone := slices.ContainsFunc(rows, func(r row) bool { return len(r.fields) == 1 })
	switch {
	case named && (l.distinct || ragged),
		l.simple && l.closed && (hasLone || ragged && (l.mutual || width > 3)),
		l.simple && len(widths) > 2 && (integers || l.mutual):
		return AdjacencyList, nil
	case l.simple && (ragged && (integers || l.known > 0) || l.mutual && l.known > 0 || width > 3 && integers && t.hasEvenColumns()),
		integers && len(widths) > 3:
		return "", errorAt(t.oddRow(usual).line, "the rows may be edges with extra columns, or nodes with their neighbours; give --format edgelist or --format adjlist")
	case t.sep == ' ' && ragged && slices.ContainsFunc(rows, hasStrayWord) && !most(50, rows, func(r row) bool { return len(r.fields) == usual && !hasStrayWord(r) }):
		odd := t.oddRow(usual)
		return "", errorAt(odd.line, "the rows have from %d to %d fields, as in %s, so ids may hold spaces; quote those ids, or give --columns 1,2 or --format adjlist",
			slices.Min(widths), width, quote(strings.Join(odd.fields, " ")))
	case t.sep == ' ' && len(rows) > 1 && !t.sharesIDs() && most(50, rows, func(r row) bool { return hasStrayWord(r) && !isArrow(r.fields[1]) }):
		return "", errorAt(rows[0].line, "the rows hold more than two words, as in %s, so ids may hold spaces; quote those ids, or give --columns",
			quote(strings.Join(rows[0].fields, " ")))
	}
	return EdgeList, nil
}

// hasStrayWord is true of a row of text whose third field is no weight.
func hasStrayWord(r row) bool {
	return len(r.fields) > 2 && !isNumeric(r.fields[2]) && !startsWithIntegers(r)
}

// oddRow returns the first row of another width than the usual, or else the first.
func (t *table) oddRow(usual int) row {
	return t.rows[max(0, slices.IndexFunc(t.rows, func(r row) bool { return len(r.fields) != usual }))]
}

// hasEvenColumns reports whether every column past the first holds integers of
// about the second's size, as lists of a fixed number of neighbours do.
func (t *table) hasEvenColumns() bool {
	largest := make([]int64, widest(t.rows))
	for _, r := range t.rows {
		for c, field := range r.fields {
			n, _ := parseCount(field)
			largest[c] = max(largest[c], n)
		}
	}
	return slices.Max(largest[1:]) <= 4*slices.Min(largest[1:])
}

// matrixShape returns AdjacencyMatrix for a table of cells, and "" for another.
func (t *table) matrixShape() (Format, error) {
	const wide = 16 // no edge list has so many columns of mostly zeros
	if widest(t.rows) < 3 {
		return "", nil
	}
	m := t.matrixLayout()
	cells, ok := m.sampleCells(t.rows)
	switch {
	case !ok || m.size < 2:
		return "", nil
	case m.rowLabels && m.size > 2:
		return AdjacencyMatrix, nil
	case m.rowLabels && len(cells) == 2 && !slices.ContainsFunc(m.header, isNumeric):
		return "", t.errEdgesOrMatrix()
	case m.size == 2:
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
			symmetric = symmetric && (j >= len(cells) || i >= m.size || cell == cells[j][i])
		}
	}
	square := t.complete && len(cells) == m.size
	switch binary := zeros+ones == all; {
	case binary && (square || m.size > 3), m.size >= wide && (2*zeros > all || symmetric && len(cells) > 2), square && m.size > 3 && (loops == 0 || symmetric):
		return AdjacencyMatrix, nil
	case square && (symmetric && loops == 0 || m.size > 4 && m.header == nil):
		return "", t.errEdgesOrMatrix()
	}
	return "", nil
}

func (t *table) errEdgesOrMatrix() error {
	return errorAt(t.rows[0].line, "the rows may be edges with extra columns, or an adjacency matrix; give --format edgelist or --format matrix")
}

// sampleCells returns the sample's cells, if all are numbers or empty.
func (m matrixLayout) sampleCells(rows []row) (cells [][]float64, ok bool) {
	if m.header != nil {
		rows = rows[1:]
	}
	for _, r := range rows {
		fields := r.fields
		if m.rowLabels && len(fields) > 0 {
			fields = fields[1:]
		}
		if len(fields) > m.size || len(fields) < m.size && !m.rowLabels {
			return nil, false
		}
		var numbers []float64
		for _, field := range fields {
			if _, err := isZero([]byte(field)); err != nil {
				return nil, false
			}
			number, _ := strconv.ParseFloat(field, 64) // other cells count as 0 here
			numbers = append(numbers, number)
		}
		cells = append(cells, numbers)
	}
	return cells, len(cells) > 0
}
