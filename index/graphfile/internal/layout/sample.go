package layout

import (
	"bytes"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// Sample is a sample of rows from the start of a file.
type Sample struct {
	table.Dialect
	Text []byte
	// Complete says that the sample is the whole file.
	Complete bool
	// Rows leaves out comments and empty rows. Titles and headers are taken
	// off its start as they are recognised.
	Rows []table.Row
	// Comments holds the comments above the first row.
	Comments []string
	// commentsEnd is the place in Text after them.
	commentsEnd int
	// End is the place in text after the last row that was taken off.
	End int
	// Titles holds the lines of the titles that were taken off.
	Titles []int64
	// Names holds the columns' names, once a header has given them.
	Names []string
	// Attributes says that rows end in networkx's dictionaries.
	Attributes bool
}

// Take removes the first row, so that it is not read as an edge.
func (t *Sample) Take() table.Row {
	first := t.Rows[0]
	t.Rows, t.End = t.Rows[1:], first.End
	return first
}

func parseSample(text []byte, complete bool, line int64, d table.Dialect) *Sample {
	t := &Sample{Dialect: d, Text: text, Complete: complete}
	s := table.Splitter{Dialect: d}
	for at := 0; at < len(text); line += s.Lines {
		length, err := s.Split(text[at:])
		switch {
		case err != nil && s.Open && !complete && len(t.Rows) > 0:
			return t
		case err != nil:
			t.Rows = append(t.Rows, table.Row{Line: line, End: at + length})
		case len(s.Fields) > 0:
			t.Rows = append(t.Rows, table.Row{Fields: table.Texts(s.Fields), Line: line, End: at + length})
			t.Attributes = t.Attributes || s.Attributes
		case s.Comment && len(t.Rows) == 0:
			t.Comments = append(t.Comments, string(bytes.TrimSpace(text[at:at+length])))
			t.commentsEnd = at + length
		}
		at += length
	}
	return t
}

// namesNoNode reports whether neither of the first two fields of t.rows[i] is
// found in a different row. So it is with titles and headers.
func (t *Sample) namesNoNode(i int) bool {
	own := t.Rows[i]
	return !slices.ContainsFunc(t.Rows, func(r table.Row) bool {
		return !slices.Equal(r.Fields, own.Fields) && slices.ContainsFunc(r.Fields, func(value string) bool {
			return value != "" && (value == own.Field(0) || value == own.Field(1))
		})
	})
}
