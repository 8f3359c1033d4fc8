package graphfile

import (
	"bytes"
	"slices"
	"strings"
)

// Guesses rest on a file's first sampleRows rows, within sampleSize bytes. Long
// comments or rows widen that to sampleLimit, until it holds sampleFloor rows.
const (
	sampleRows, sampleFloor = 1000, 32
	sampleSize, sampleLimit = 64 << 10, 4 << 20
	// topRows is how far down a header may be.
	topRows = 20
)

// table is a sample of rows from the start of a file.
type table struct {
	dialect
	text []byte
	// complete says that the sample is the whole file.
	complete bool
	// rows leaves out comments and empty rows. Titles and headers are taken
	// off its start as they are recognised.
	rows []row
	// comments holds the comments above the first row.
	comments []string
	// end is the place in text after the last row that was taken off.
	end int
	// attributes says that rows end in networkx's dictionaries.
	attributes bool
}

type row struct {
	fields []string // nil in a row whose quotes are broken
	line   int64
	end    int // in table.text
}

func (r row) field(column int) string {
	if column < len(r.fields) {
		return r.fields[column]
	}
	return ""
}

// take removes the first row, so that it is not read as an edge.
func (t *table) take() row {
	first := t.rows[0]
	t.rows, t.end = t.rows[1:], first.end
	return first
}

// sampleTable looks at the start of the file, and chooses its dialect.
func (f *file) sampleTable() (*table, error) {
	sep := f.skipPreamble()
	if f.separator != 0 && !f.isNames {
		sep = f.separator
	}
	text, complete := f.sampleText()
	if err := f.text.failure(); err != nil {
		return nil, err
	}
	marks := commentMarks
	for _, mark := range commentMarks {
		if startsIDs(text, byte(mark)) {
			marks = strings.ReplaceAll(marks, string(mark), "")
			f.note("ids may start with %c", mark)
		}
	}
	parse := func(sep byte) *table { return parseSample(text, complete, f.text.line+1, dialect{sep, marks}) }
	if sep != 0 {
		return parse(sep), nil
	}
	return guessSeparator(text, parse), nil
}

// startsIDs reports whether a comment mark also starts the second field of rows,
// as it does in a graph of hashtags. One line such as "#nodes #edges" is too little.
func startsIDs(text []byte, mark byte) bool {
	const separators = "\t ,;|"
	isID := func(field []byte) bool {
		return len(field) > 1 && field[1] > ' ' && field[1] != mark && strings.IndexByte(separators, field[1]) < 0
	}
	evidence := 0
	for line := range bytes.Lines(text) {
		if bytes.IndexByte(line[1:], mark) < 0 {
			continue
		}
		second := bytes.TrimLeft(line[max(0, bytes.IndexAny(line, separators)):], separators)
		switch {
		case !isID(second) || second[0] != mark || isEscapedLetter(second) || isErrorCell(second):
		case line[0] != '#' && line[0] != '%':
			evidence += 2
		case isID(line):
			evidence++
		}
	}
	return evidence >= 2
}

// skipPreamble consumes "// " comments and Excel's "sep=;" line, and returns
// the separator that this declares, or 0.
func (f *file) skipPreamble() (sep byte) {
	for {
		line, _, whole := bytes.Cut(f.text.peek(headSize), []byte{'\n'})
		bare := bytes.Trim(line, "\"\r")
		switch {
		case !whole:
			return sep
		case len(bare) >= 5 && bytes.EqualFold(bare[:4], []byte("sep=")) && len(bytes.Trim(bare[5:], ",;\t ")) == 0:
			sep, _ = parseSeparator(string(bare[4])) // an unusable one is guessed instead
		case !bytes.HasPrefix(bare, []byte("// ")) && string(bare) != "//":
			return sep
		}
		f.text.skip(len(line) + 1)
	}
}

// sampleText returns a copy of the file's first whole lines.
func (f *file) sampleText() (text []byte, complete bool) {
	for size := sampleSize; ; size *= 4 {
		text = f.text.peek(size)
		if complete = len(text) < size; !complete {
			text = text[:bytes.LastIndexByte(text, '\n')+1]
		}
		rows, length := 0, 0
		for line := range bytes.Lines(text) {
			if rows == sampleRows {
				return bytes.Clone(text[:length]), false
			}
			length += len(line)
			if line = bytes.TrimSpace(line); len(line) > 0 && line[0] != '#' && line[0] != '%' {
				rows++
			}
		}
		if complete || rows >= sampleFloor || size >= sampleLimit {
			return endLine(bytes.Clone(text)), complete
		}
	}
}

func parseSample(text []byte, complete bool, line int64, d dialect) *table {
	t := &table{dialect: d, text: text, complete: complete}
	s := splitter{dialect: d}
	for at := 0; at < len(text); line += s.lines {
		length, err := s.split(text[at:])
		switch {
		case err != nil && s.open && !complete && len(t.rows) > 0:
			return t
		case err != nil:
			t.rows = append(t.rows, row{line: line, end: at + length})
		case len(s.fields) > 0:
			t.rows = append(t.rows, row{texts(s.fields), line, at + length})
			t.attributes = t.attributes || s.attributes
		case s.comment && len(t.rows) == 0:
			t.comments = append(t.comments, string(bytes.TrimSpace(text[at:at+length])))
		}
		at += length
	}
	return t
}

func texts(fields [][]byte) []string {
	list := make([]string, len(fields))
	for i, field := range fields {
		list[i] = string(field)
	}
	return list
}

// most reports whether at least the given percentage of rows, and one at
// least, pass the test.
func most(percent int, rows []row, test func(row) bool) bool {
	passed := 0
	for _, r := range rows {
		if test(r) {
			passed++
		}
	}
	return passed > 0 && 100*passed >= percent*len(rows)
}

// usualWidth returns the commonest number of fields among rows that have two
// or more; of equals, the one that gets there last.
func usualWidth(rows []row) int {
	counts, usual := map[int]int{}, 2
	for _, r := range rows {
		if width := len(r.fields); width >= 2 {
			if counts[width]++; counts[width] >= counts[usual] {
				usual = width
			}
		}
	}
	return usual
}

func widest(rows []row) (width int) {
	for _, r := range rows {
		width = max(width, len(r.fields))
	}
	return width
}

// values returns the distinct values of a column.
func values(rows []row, column int) map[string]bool {
	set := map[string]bool{}
	for _, r := range rows {
		if value := r.field(column); value != "" {
			set[value] = true
		}
	}
	return set
}

// overlap returns the share of two columns' values that both have. Endpoints
// come from one set of nodes, so they overlap where other columns do not.
func overlap(a, b map[string]bool) float64 {
	shared := 0
	for value := range a {
		if b[value] {
			shared++
		}
	}
	return float64(shared) / float64(max(1, len(a)+len(b)-shared))
}

// isStranger reports whether neither of the first two fields of t.rows[i] is
// found in a different row. So it is with titles and headers.
func (t *table) isStranger(i int) bool {
	own := t.rows[i]
	return !slices.ContainsFunc(t.rows, func(r row) bool {
		return !slices.Equal(r.fields, own.fields) && slices.ContainsFunc(r.fields, func(value string) bool {
			return value != "" && (value == own.field(0) || value == own.field(1))
		})
	})
}

// isNumeric reports whether text starts as a number, a date or a time does.
func isNumeric(text string) bool {
	text = strings.TrimLeft(text, "+-.")
	return text != "" && text[0]-'0' <= 9
}

func isInteger(text string) bool {
	text = strings.TrimPrefix(text, "-")
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

func allFields(r row, test func(string) bool) bool {
	return len(r.fields) > 0 && !slices.ContainsFunc(r.fields, func(field string) bool { return !test(field) })
}

var (
	errorCells = []string{"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"}
	// nulls is how programs write a missing value.
	nulls = append([]string{"", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", `\N`, "<NA>"}, errorCells...)
)

func isNull(text string) bool { return slices.Contains(nulls, text) }
