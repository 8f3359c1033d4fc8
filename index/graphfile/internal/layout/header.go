package layout

import (
	"slices"
	"strings"
	"unicode"

	"github.com/cks-graph/cks/index/graphfile/internal/oplog"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// TakeHeader takes the header and all above it off the sample, and returns its
// fields. Without a header it takes only titles.
func (t *Sample) TakeHeader(opts Options) (header []string) {
	if opts.Header == HeaderNo {
		return nil
	}
	given := opts.Columns
	if len(given) == 0 && opts.Project != "" {
		given = []string{opts.Project}
	}
	at := t.findHeader(given)
	if len(t.Rows) == 1 && isLoneHeader(t.Rows[0].Fields) {
		at = 0
	}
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
		belowGroups := rank == likelyPair && i > 0 && t.Rows[i-1].Field(0)+t.Rows[i-1].Field(1) == "" // of columns, as NodeXL has
		if rank == certainPair || belowGroups || NamesColumns(r.Fields, given) || i == 0 && headsChanges(t.Rows) {
			if t.Sep != ' ' || i+1 == len(t.Rows) || len(r.Fields) <= table.Widest(t.Rows[i+1:]) {
				return i
			}
		}
		if startsWithIntegers(r) {
			break
		}
		above, within := t.compareWithNumbers(i)
		if within || !t.namesNoNode(i) {
			break
		}
		if above {
			at = i
		}
	}
	return at
}

// NamesColumns reports whether a header has the columns that a flag gives by name.
func NamesColumns(header, given []string) bool {
	if len(given) == 0 || scan.Counts(given) != nil {
		return false
	}
	return !slices.ContainsFunc(given, func(name string) bool {
		_, err := GivenColumn("", name, header)
		return err != nil
	})
}

// isLoneHeader judges a file's only row, which has no ids below it to differ from.
// "user_1,user_2" is left to [Sample.DoubtsFirstRow], since it may be an edge.
func isLoneHeader(fields []string) bool {
	if len(fields) < 2 || slices.ContainsFunc(fields, scan.IsNumeric) {
		return false
	}
	if _, numbered := numberedColumns(fields); len(fields) > 2 && (fields[0] == "" || numbered && usualNames(fields) > 0 || slices.ContainsFunc(fields[2:], isMeasure)) {
		return true
	}
	if pair, rank := namedPair(fields); rank != noPair && looksLike(table.Row{Fields: fields[pair[0]:]})(table.Row{Fields: fields[pair[1]:]}) {
		return hasWord(fields[pair[0]], " id name ") || len(fields) > 2 && usualNames(fields) > 2
	}
	return usualNames(fields) >= 2 && !strings.ContainsAny(fields[0]+fields[1], "0123456789@/")
}

// IsLoneDoubt reports whether the sample is one row that reads as a header too.
func (t *Sample) IsLoneDoubt() bool {
	if len(t.Rows) != 1 || slices.ContainsFunc(t.Rows[0].Fields, scan.IsNumeric) {
		return false
	}
	_, rank := namedPair(t.Rows[0].Fields)
	return rank == likelyPair || rank == possiblePair && scan.IsAmong(t.Rows[0].Fields[0], " V1 X1 col1 column1 Column1 ")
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
	if len(filled) == 0 || scan.IsInteger(filled[0]) || !t.namesNoNode(0) || !table.Most(50, below, func(r table.Row) bool { return len(r.Fields) > 1 }) {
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
		return first.Fields[0] == "" || table.Most(90, below, func(r table.Row) bool { return !scan.IsNumeric(r.Field(0)) && !scan.IsNumeric(r.Field(1)) }) && t.namesNoNode(0)
	}
	if _, within := t.compareWithNumbers(0); within || scan.IsNumeric(first.Fields[0]) || scan.IsNumeric(first.Fields[1]) || !t.namesNoNode(0) {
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
	isLetter := func(field string) bool { return len(field) == 1 }
	letters := len(first.Fields) > 2 && table.AllFields(first, isLetter) && !table.Most(10, below, func(r table.Row) bool { return isLetter(r.Field(0)) })
	return rank != noPair || known >= 2 || usualNames(first.Fields) == len(first.Fields) || letters || first.Fields[0] == "" && isCounter(below, 0) ||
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

// headsChanges reports whether the first row names a column of additions and removals.
func headsChanges(rows []table.Row) bool {
	if !slices.ContainsFunc(rows[0].Fields, oplog.IsName) {
		return false
	}
	_, evidence := oplog.Column(rows[0].Fields, table.FieldsOf(rows[1:]))
	return evidence == oplog.Named
}

// BorrowedHeader returns names for the columns of a table without a header:
// those in a comment above it, which it takes off the sample, or those of an
// earlier part.
func (t *Sample) BorrowedHeader(opts Options, earlier *Sample) []string {
	if names := t.commentHeader(opts); names != nil {
		t.End = max(t.End, t.commentsEnd)
		return names
	}
	if earlier != nil && earlier.Sep == t.Sep && len(earlier.Names) == table.UsualWidth(t.Rows) {
		return earlier.Names
	}
	return nil
}

// commentHeader returns the fields of the last comment with words in it, if
// there is one for each column and they are usual names.
func (t *Sample) commentHeader(opts Options) []string {
	for _, comment := range slices.Backward(t.Comments) {
		if !strings.ContainsFunc(comment, unicode.IsLetter) {
			continue
		}
		if rest := strings.TrimLeft(comment, "#% "); rest[0] != t.Sep {
			comment = rest
		} else {
			comment = "row" + rest
		}
		s := table.Splitter{Dialect: table.Dialect{Sep: t.Sep}}
		if _, err := s.Split([]byte(comment + "\n")); err != nil || len(s.Fields) < 2 {
			return nil
		}
		names := table.Texts(s.Fields)
		if len(names) != table.UsualWidth(t.Rows) && (t.Sep == ' ' || len(names) < table.Widest(t.Rows)) {
			return nil
		}
		_, rank := namedPair(names)
		prose := slices.ContainsFunc(names, func(name string) bool {
			return scan.IsNumeric(name) || strings.HasSuffix(name, ":") || strings.Contains(name, ": ")
		})
		usual := usualNames(names)
		if rank == certainPair || NamesColumns(names, opts.Columns) || opts.Project != "" && NamesColumns(names, []string{opts.Project}) ||
			!prose && (rank != noPair || usual == len(names) || t.Sep != ' ' && usual >= 2) {
			return names
		}
		return nil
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
