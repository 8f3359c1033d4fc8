package layout

import (
	"slices"
	"strings"
	"unicode"

	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// HasListHeader reports whether words stand above lists of numbers.
func (t *Sample) HasListHeader() bool {
	return len(t.Rows) > 1 && table.AllFields(t.Rows[0], func(field string) bool { return !scan.IsNumeric(field) }) &&
		table.Most(100, t.Rows[1:], func(r table.Row) bool { return scan.IsNumeric(r.Field(0)) }) && t.isStranger(0)
}

// TakeHeader takes the header and all above it off the sample, and returns its
// fields. Without a header it takes only titles.
func (t *Sample) TakeHeader(opts Options) (header []string) {
	if opts.Header == HeaderNo {
		return nil
	}
	at := t.findHeader(opts.Columns)
	for len(t.Rows) > 1 && (at > 0 || at < 0 && t.StartsWithTitle()) {
		t.Titles = append(t.Titles, t.Take().Line)
		at--
	}
	if len(t.Rows) == 0 || at != 0 && opts.Header == HeaderAuto && !t.startsWithHeader() {
		return nil
	}
	if t.Sep == ' ' && len(t.Rows) > 1 && len(t.Rows[0].Fields) > table.Widest(t.Rows[1:]) {
		t.Titles = append(t.Titles, t.Take().Line) // its words do not name columns
		return nil
	}
	header = t.Take().Fields
	if len(t.Rows) > 0 && table.AllFields(t.Rows[0], func(field string) bool { return strings.Trim(field, "-=+:") == "" }) {
		t.Take() // the rule that database shells draw
	}
	return header
}

// findHeader returns the row that is a header by its names or by the numbers
// below it, or -1. Only rows that cannot be edges may be above it.
func (t *Sample) findHeader(given []string) (at int) {
	at = -1
	for i, r := range t.Rows[:min(len(t.Rows), table.TopRows)] {
		_, rank := namedPair(r.Fields)
		if rank == certainPair || namesColumns(r.Fields, given) {
			if t.Sep != ' ' || i+1 == len(t.Rows) || len(r.Fields) <= table.Widest(t.Rows[i+1:]) {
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
	if len(given) == 0 || scan.Counts(given) != nil {
		return false
	}
	_, err := givenColumns(given, header)
	return err == nil
}

// compareWithNumbers looks at the columns that hold numbers below row i. It
// reports whether the row has a word above one, and whether it has a number
// in one.
func (t *Sample) compareWithNumbers(i int) (above, within bool) {
	own, below := t.Rows[i], t.Rows[i+1:]
	if len(own.Fields) < 2 {
		return false, false
	}
	// A title may hold a year, but then it does not have the rows' width.
	fits := len(own.Fields) == table.UsualWidth(below)
	for c, field := range own.Fields[:min(len(own.Fields), table.MaxNamed)] {
		if table.Most(90, below, func(r table.Row) bool { return scan.IsNumeric(r.Field(c)) }) {
			within = within || scan.IsNumeric(field) && (fits || c == 0)
			above = above || !scan.IsNumeric(field) && !scan.IsNull(field)
		}
	}
	return above, within
}

// StartsWithTitle reports whether the first row is a line of prose.
func (t *Sample) StartsWithTitle() bool {
	first, below := t.Rows[0], t.Rows[1:]
	filled := slices.DeleteFunc(slices.Clone(first.Fields), func(field string) bool { return field == "" })
	if len(filled) == 0 || scan.IsInteger(filled[0]) || !t.isStranger(0) || !table.Most(50, below, func(r table.Row) bool { return len(r.Fields) > 1 }) {
		return false
	}
	if len(filled) > 1 {
		width := table.UsualWidth(below)
		return t.Sep == ' ' && !t.Attributes && len(filled) > width && !scan.IsNumeric(filled[width]) && len(below) > 1 &&
			table.Most(100, below[1:], func(r table.Row) bool { return len(r.Fields) == width })
	}
	// A lone value may also be an edge that has lost an endpoint, so it must look
	// unlike the ids.
	hasSpace := func(r table.Row) bool { return strings.Contains(r.Field(0), " ") }
	rest := Sample{Dialect: t.Dialect, Rows: below}
	return strings.Contains(filled[0], " ") && !table.Most(10, below, hasSpace) || rest.startsWithHeader() ||
		!scan.IsNumeric(filled[0]) && table.Most(90, below, func(r table.Row) bool { return scan.IsNumeric(r.Field(0)) })
}

// startsWithHeader judges a first row that findHeader could not, by its words
// and by how it differs from the ids below it.
func (t *Sample) startsWithHeader() bool {
	first, below := t.Rows[0], t.Rows[1:]
	if len(first.Fields) < 2 || len(below) == 0 {
		return false
	}
	if isDefaultHeader(first.Fields) {
		return first.Fields[0] == "" || table.Most(90, below, func(r table.Row) bool { return !scan.IsNumeric(r.Field(0)) && !scan.IsNumeric(r.Field(1)) }) && t.isStranger(0)
	}
	if _, within := t.compareWithNumbers(0); within || scan.IsNumeric(first.Fields[0]) || scan.IsNumeric(first.Fields[1]) || !t.isStranger(0) {
		return false
	}
	if table.Most(50, below, looksLike(first)) {
		return false
	}
	known := 0
	for _, name := range first.Fields[:min(len(first.Fields), table.MaxNamed)] {
		if slices.ContainsFunc(Words(name), func(word string) bool {
			return len(word) > 1 && scan.IsAmong(word, firstWords+secondWords+nodeWords+otherWords)
		}) {
			known++
		}
	}
	isCode := func(id string) bool { return strings.ContainsAny(id, "0123456789@/") }
	_, rank := namedPair(first.Fields)
	return rank != noPair || known >= 2 || first.Fields[0] == "" && isCounter(below, 0) ||
		!isCode(first.Fields[0]+first.Fields[1]) && table.Most(90, below, func(r table.Row) bool { return isCode(r.Field(0)) && isCode(r.Field(1)) })
}

// isDefaultHeader is true of the names that pandas gives: 0, 1 and so on, after
// an empty one for the index.
func isDefaultHeader(fields []string) bool {
	if fields[0] == "" {
		fields = fields[1:]
	}
	return len(fields) > 1 && slices.Equal(fields[:2], []string{"0", "1"})
}

// looksLike returns a test of whether two rows' first ids follow one scheme: single
// letters, or the same words with another number or letter, as "user_1" and
// "user_27" do.
func looksLike(r table.Row) func(other table.Row) bool {
	scheme := func(id string) string {
		list := Words(id)
		for i, word := range list {
			if scan.IsNumeric(word) || len(word) == 1 && unicode.IsLetter(rune(word[0])) {
				list[i] = "*"
			}
		}
		return strings.Join(list, " ")
	}
	own := scheme(r.Field(0))
	return func(other table.Row) bool { return strings.Contains(own, "*") && own == scheme(other.Field(0)) }
}

// AlignHeader gives a name to each column. R writes none for its row names.
func (t *Sample) AlignHeader(header []string) []string {
	rows := t.Rows
	if table.Most(100, rows, func(r table.Row) bool { return len(r.Fields) == len(header)+1 }) && len(table.Values(rows, 0)) == len(rows) {
		own, shifted := table.Overlap(table.Values(rows, 0), table.Values(rows, 1)), table.Overlap(table.Values(rows, 1), table.Values(rows, 2))
		if shifted > own || isCounter(rows, 0) && rows[0].Fields[0] == "1" && len(header) > 1 && t.Text[t.End] == '"' {
			return append([]string{""}, header...)
		}
	}
	return header
}

// BorrowedHeader returns names for the columns of a table without a header:
// those in the comment above it, or those of an earlier part.
func (t *Sample) BorrowedHeader(opts Options, earlier *Sample) []string {
	width := table.UsualWidth(t.Rows)
	if n := len(t.Comments); n > 0 {
		s := table.Splitter{Dialect: table.Dialect{Sep: t.Sep}}
		comment := t.Comments[n-1]
		if rest := strings.TrimLeft(comment, "#% "); rest != "" && rest[0] != t.Sep {
			comment = rest
		} else {
			comment = "row" + rest
		}
		if _, err := s.Split([]byte(comment + "\n")); err == nil && len(s.Fields) == width {
			names := table.Texts(s.Fields)
			if _, rank := namedPair(names); rank == certainPair || namesColumns(names, opts.Columns) {
				return names
			}
		}
	}
	if earlier != nil && earlier.Sep == t.Sep && len(earlier.Names) == width {
		return earlier.Names
	}
	return nil
}

// DoubtsFirstRow reports whether nothing in the sample says that the first row,
// read by the given columns, is an edge and no header.
func (t *Sample) DoubtsFirstRow(columns [2]int) bool {
	if len(t.Rows) < 2 {
		return false
	}
	first, below := t.Rows[0], t.Rows[1:]
	if scan.IsNumeric(first.Field(columns[0])) || scan.IsNumeric(first.Field(columns[1])) {
		return false
	}
	_, within := t.compareWithNumbers(0)
	return !within && !table.Most(50, below, looksLike(first))
}
