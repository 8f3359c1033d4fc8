package graphfile

import (
	"slices"
	"strings"
	"unicode"
)

// planEdgeList takes titles, a header or a line of counts off the sample, and
// chooses the columns. Counts can be confirmed only once the rows are read.
func (f *file) planEdgeList(t *table) (*layout, *countLine, error) {
	l := &layout{dialect: t.dialect, columns: [2]int{0, 1}}
	f.source.Header = HeaderNo
	var names []string // of the columns: the header, or a stand-in for it
	if l.header = f.takeHeader(t); l.header != nil {
		f.source.Header, names = HeaderYes, t.alignHeader(l.header)
	} else {
		names = f.borrowedHeader(t)
	}
	var counts *countLine
	if l.header == nil && f.opts.Header == HeaderAuto {
		counts = t.takeCounts()
	}
	if err := f.chooseColumns(t, l, names); err != nil {
		return nil, nil, err
	}
	if counts != nil && len(counts.first.fields) > 1 && l.columns != [2]int{0, 1} {
		t.rows, t.end, counts = counts.rows, counts.end, nil
	}
	if l.header != nil {
		f.earlier = &layout{dialect: l.dialect, header: names}
	} else if f.opts.Header == HeaderAuto && counts == nil {
		f.doubtFirstRow(t, l)
	}
	f.source.Columns = columnNames(l.columns, names)
	return l, counts, nil
}

func (f *file) chooseColumns(t *table, l *layout, names []string) (err error) {
	if len(f.opts.Columns) > 0 {
		l.columns, err = givenColumns(f.opts.Columns, names)
		if width := max(len(names), widest(t.rows)); err == nil && len(t.rows) > 0 && max(l.columns[0], l.columns[1]) >= width {
			return errorAt(t.rows[0].line, "--columns asks for column %d, but the rows have %s", max(l.columns[0], l.columns[1])+1, counted(width, "field"))
		}
		return err
	}
	if len(t.rows) == 0 {
		return nil
	}
	if t.attributes && names == nil {
		l.width = 2
		return nil
	}
	if l.columns, err = guessColumns(names, t.rows); err != nil {
		return &lineError{t.rows[0].line, err}
	}
	switch l.width = max(len(names), usualWidth(t.rows)); {
	case t.sep == '\t':
		l.width = 0 // ids hold no tabs
	case names != nil && !most(50, t.rows, func(r row) bool { return len(r.fields) == l.width }):
		l.width = len(names)
	}
	return nil
}

// takeHeader takes the header and all above it off the sample, and returns its
// fields. Without a header it takes only titles.
func (f *file) takeHeader(t *table) (header []string) {
	if f.opts.Header == HeaderNo {
		return nil
	}
	at := t.findHeader(f.opts.Columns)
	for len(t.rows) > 1 && (at > 0 || at < 0 && t.startsWithTitle()) {
		f.note("title on line %d passed over", t.take().line)
		at--
	}
	if len(t.rows) == 0 || at != 0 && f.opts.Header == HeaderAuto && !t.startsWithHeader() {
		return nil
	}
	if t.sep == ' ' && len(t.rows) > 1 && len(t.rows[0].fields) > widest(t.rows[1:]) {
		f.note("title on line %d passed over", t.take().line) // its words do not name columns
		return nil
	}
	header = t.take().fields
	if len(t.rows) > 0 && allFields(t.rows[0], func(field string) bool { return strings.Trim(field, "-=+:") == "" }) {
		t.take() // the rule that database shells draw
	}
	return header
}

// findHeader returns the row that is a header by its names or by the numbers
// below it, or -1. Only rows that cannot be edges may be above it.
func (t *table) findHeader(given []string) (at int) {
	at = -1
	for i, r := range t.rows[:min(len(t.rows), topRows)] {
		_, rank := namedPair(r.fields)
		if rank == certainPair || namesColumns(r.fields, given) {
			if t.sep != ' ' || i+1 == len(t.rows) || len(r.fields) <= widest(t.rows[i+1:]) {
				return i
			}
		}
		if startsWithIntegers(r) {
			break
		}
		above, within := t.compareWithNumbers(i)
		if within || !t.isStranger(i) {
			break
		}
		if above {
			at = i
		}
	}
	return at
}

func namesColumns(header, given []string) bool {
	if len(given) == 0 || parseCounts(given) != nil {
		return false
	}
	_, err := givenColumns(given, header)
	return err == nil
}

// compareWithNumbers looks at the columns that hold numbers below row i. It
// reports whether the row has a word above one, and whether it has a number
// in one.
func (t *table) compareWithNumbers(i int) (above, within bool) {
	own, below := t.rows[i], t.rows[i+1:]
	if len(own.fields) < 2 {
		return false, false
	}
	// A title may hold a year, but then it does not have the rows' width.
	fits := len(own.fields) == usualWidth(below)
	for c, field := range own.fields[:min(len(own.fields), maxNamed)] {
		if most(90, below, func(r row) bool { return isNumeric(r.field(c)) }) {
			within = within || isNumeric(field) && (fits || c == 0)
			above = above || !isNumeric(field) && !isNull(field)
		}
	}
	return above, within
}

// startsWithTitle reports whether the first row is a line of prose.
func (t *table) startsWithTitle() bool {
	first, below := t.rows[0], t.rows[1:]
	filled := slices.DeleteFunc(slices.Clone(first.fields), func(field string) bool { return field == "" })
	if len(filled) == 0 || isInteger(filled[0]) || !t.isStranger(0) || !most(50, below, func(r row) bool { return len(r.fields) > 1 }) {
		return false
	}
	if len(filled) > 1 {
		width := usualWidth(below)
		return t.sep == ' ' && !t.attributes && len(filled) > width && !isNumeric(filled[width]) && len(below) > 1 &&
			most(100, below[1:], func(r row) bool { return len(r.fields) == width })
	}
	// A lone value may also be an edge that has lost an endpoint, so it must look
	// unlike the ids.
	hasSpace := func(r row) bool { return strings.Contains(r.field(0), " ") }
	rest := table{dialect: t.dialect, rows: below}
	return strings.Contains(filled[0], " ") && !most(10, below, hasSpace) || rest.startsWithHeader() ||
		!isNumeric(filled[0]) && most(90, below, func(r row) bool { return isNumeric(r.field(0)) })
}

// startsWithHeader judges a first row that findHeader could not, by its words
// and by how it differs from the ids below it.
func (t *table) startsWithHeader() bool {
	first, below := t.rows[0], t.rows[1:]
	if len(first.fields) < 2 || len(below) == 0 {
		return false
	}
	if isDefaultHeader(first.fields) {
		return first.fields[0] == "" || most(90, below, func(r row) bool { return !isNumeric(r.field(0)) && !isNumeric(r.field(1)) }) && t.isStranger(0)
	}
	if _, within := t.compareWithNumbers(0); within || isNumeric(first.fields[0]) || isNumeric(first.fields[1]) || !t.isStranger(0) {
		return false
	}
	if most(50, below, first.looksLike) {
		return false
	}
	known := 0
	for _, name := range first.fields[:min(len(first.fields), maxNamed)] {
		if slices.ContainsFunc(words(name), func(word string) bool {
			return len(word) > 1 && isAmong(word, firstWords+secondWords+nodeWords+otherWords)
		}) {
			known++
		}
	}
	isCode := func(id string) bool { return strings.ContainsAny(id, "0123456789@/") }
	_, rank := namedPair(first.fields)
	return rank != noPair || known >= 2 || first.fields[0] == "" && isCounter(below, 0) ||
		!isCode(first.fields[0]+first.fields[1]) && most(90, below, func(r row) bool { return isCode(r.field(0)) && isCode(r.field(1)) })
}

// isDefaultHeader is true of the names that pandas gives: 0, 1 and so on, after
// an empty one for the index.
func isDefaultHeader(fields []string) bool {
	if fields[0] == "" {
		fields = fields[1:]
	}
	return len(fields) > 1 && slices.Equal(fields[:2], []string{"0", "1"})
}

// looksLike reports whether two rows' first ids follow one scheme: single
// letters, or the same words with another number or letter, as "user_1" and
// "user_27" do.
func (r row) looksLike(other row) bool {
	scheme := func(id string) string {
		list := words(id)
		for i, word := range list {
			if isNumeric(word) || len(word) == 1 && unicode.IsLetter(rune(word[0])) {
				list[i] = "*"
			}
		}
		return strings.Join(list, " ")
	}
	own := scheme(r.field(0))
	return strings.Contains(own, "*") && own == scheme(other.field(0))
}

// alignHeader gives a name to each column. R writes none for its row names.
func (t *table) alignHeader(header []string) []string {
	rows := t.rows
	if most(100, rows, func(r row) bool { return len(r.fields) == len(header)+1 }) && len(values(rows, 0)) == len(rows) {
		own, shifted := overlap(values(rows, 0), values(rows, 1)), overlap(values(rows, 1), values(rows, 2))
		if shifted > own || isCounter(rows, 0) && rows[0].fields[0] == "1" && len(header) > 1 && t.text[t.end] == '"' {
			return append([]string{""}, header...)
		}
	}
	return header
}

// borrowedHeader returns names for the columns of a table without a header:
// those in the comment above it, or those of an earlier part.
func (f *file) borrowedHeader(t *table) []string {
	width := usualWidth(t.rows)
	if n := len(t.comments); n > 0 {
		s := splitter{dialect: dialect{sep: t.sep}}
		comment := t.comments[n-1]
		if rest := strings.TrimLeft(comment, "#% "); rest != "" && rest[0] != t.sep {
			comment = rest
		} else {
			comment = "row" + rest
		}
		if _, err := s.split([]byte(comment + "\n")); err == nil && len(s.fields) == width {
			names := texts(s.fields)
			if _, rank := namedPair(names); rank == certainPair || namesColumns(names, f.opts.Columns) {
				return names
			}
		}
	}
	if e := f.earlier; e != nil && e.sep == t.sep && len(e.header) == width {
		return e.header
	}
	return nil
}

// doubt is a first row that was read as an edge, though nothing in the sample
// said that it is one.
type doubt struct {
	file string
	line int64
	ids  [2]string
}

func (f *file) doubtFirstRow(t *table, l *layout) {
	if len(t.rows) < 2 {
		return
	}
	first, below := t.rows[0], t.rows[1:]
	ids := [2]string{first.field(l.columns[0]), first.field(l.columns[1])}
	if isNumeric(ids[0]) || isNumeric(ids[1]) {
		return
	}
	if _, within := t.compareWithNumbers(0); !within && !most(50, below, first.looksLike) {
		f.doubts = append(f.doubts, doubt{file: f.name, line: first.line, ids: ids})
	}
}

// settleDoubts refuses a doubtful row whose ids are on no other edge, in a graph
// where that is unusual.
func (r *reader) settleDoubts() error {
	g, table := r.input.Graph, r.input.IDs
	for _, d := range r.doubts {
		u, okU := table.Find(d.ids[0])
		v, okV := table.Find(d.ids[1])
		if !okU || !okV || g.Degree(u) > 1 || g.Degree(v) > 1 {
			continue
		}
		err := inFile(d.file, errorAt(d.line, "%s and %s are on no other edge, so this may be a header or an edge; give --header yes or --header no",
			quote(d.ids[0]), quote(d.ids[1])))
		// Edges to add to another graph need not touch each other.
		if g.Nodes() < 2*g.Edges() && !r.opts.AllowEmpty {
			return err
		}
		r.warn("%v (it was read as an edge)", err)
	}
	return nil
}
