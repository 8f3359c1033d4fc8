package workbook

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// Rows passes over the rows of a sheet that hold anything.
type Rows struct {
	// Number is the row's, from 1.
	Number int64
	// Cells holds its values from column A to the last that is not empty. They
	// last until the next row.
	Cells [][]byte
	// Rounded counts the whole numbers of more than the 15 digits that Excel keeps.
	Rounded report.Tally
	// Uncomputed holds the first cell of each column that has a formula and no value.
	Uncomputed []Cell

	book   *Book
	sheet  Sheet
	tokens *tokens
	text   []byte
	column int // of the latest cell, from 1
	// above and aboveText are the Cells and the text of the row before.
	above     [][]byte
	aboveText []byte
}

// Rows opens a sheet.
func (b *Book) Rows(sheet Sheet) (*Rows, error) {
	t, err := b.open(sheet.part, maxSheet)
	return &Rows{book: b, sheet: sheet, tokens: t}, err
}

// Close releases the sheet.
func (r *Rows) Close() { r.tokens.part.Close() }

// Next reads a row, and reports whether there was one.
func (r *Rows) Next() (bool, error) {
	r.Cells, r.text, r.above, r.aboveText = r.above[:0], r.aboveText[:0], r.Cells, r.text
	for {
		token, err := r.tokens.next()
		switch token := token.(type) {
		case xml.StartElement:
			switch token.Name.Local {
			case "row":
				err = r.startRow(attribute(token, "r"))
			case "c":
				err = r.readCell(token)
			}
		case xml.EndElement:
			if token.Name.Local == "row" && len(r.Cells) > 0 {
				err = r.fillMerged()
				return err == nil, err
			}
		}
		if token == nil || err != nil {
			return false, err
		}
	}
}

func (r *Rows) startRow(reference string) error {
	number, ok := scan.Count(reference)
	if !ok {
		number = r.Number + 1
	}
	if number > maxRows {
		return fmt.Errorf("it has more than the %d rows of a sheet; save the edges as CSV", maxRows)
	}
	r.Number, r.column = number, 0
	return nil
}

func (r *Rows) readCell(e xml.StartElement) (err error) {
	if r.column++; attribute(e, "r") != "" {
		r.column = parseCell(attribute(e, "r")).Column + 1
	}
	if r.column < 1 || r.column > maxColumns || len(r.text) > report.MaxRow {
		return fmt.Errorf("row %d is past the limit of %d columns or %d MiB", r.Number, maxColumns, report.MaxRow>>20)
	}
	start, kind, formula := len(r.text), attribute(e, "t"), false
	r.text, formula, err = r.tokens.appendText(r.text)
	value := r.text[start:]
	// openpyxl leaves a formula's value empty, and XlsxWriter writes 0.
	if formula && kind != "str" && (len(value) == 0 || r.book.uncomputed && string(value) == "0") {
		if value = nil; !slices.ContainsFunc(r.Uncomputed, func(c Cell) bool { return c.Column == r.column-1 }) {
			r.Uncomputed = append(r.Uncomputed, Cell{r.Number, r.column - 1})
		}
	}
	if err != nil || len(value) == 0 {
		return err
	}
	switch kind {
	case "s":
		i, ok := scan.Count(bytes.TrimSpace(value))
		if err := r.book.readStrings(i + 1); err != nil {
			return err
		} else if !ok || i+1 >= int64(len(r.book.ends)) {
			return source.Damaged("xlsx", errors.New("a cell refers to a text that is missing"))
		}
		r.text = append(r.text[:start], r.book.text[r.book.ends[i]:r.book.ends[i+1]]...)
	case "b":
		r.text = strconv.AppendBool(r.text[:start], string(value) != "0")
	case "", "n":
		style, _ := scan.Count(attribute(e, "s"))
		r.text = r.spellNumber(start, style >= 0 && style < int64(len(r.book.isDate)) && r.book.isDate[style])
	}
	if value := bytes.TrimSpace(r.text[start:]); len(value) > 0 {
		r.set(r.column-1, value)
	}
	return nil
}

func (r *Rows) set(column int, value []byte) {
	for len(r.Cells) <= column {
		r.Cells = append(r.Cells, nil)
	}
	r.Cells[column] = value
}

// spellNumber writes text[start:] again as a person would type it, so that the
// number 1.001E3 is the same id as the text 1001.
func (r *Rows) spellNumber(start int, isDate bool) []byte {
	const exact, lastDay = 1e15, 2958466 // the year 10000
	value := r.text[start:]
	if _, ok := scan.Count(value); ok && !isDate && len(value) <= 15 {
		return r.text
	}
	x, err := strconv.ParseFloat(string(value), 64)
	switch {
	case err != nil:
		return r.text
	case isDate && x >= 0 && x < lastDay:
		return r.book.appendDate(r.text[:start], x)
	case scan.IsInteger(string(value)):
	default:
		r.text = strconv.AppendFloat(r.text[:start], x, 'f', -1, 64)
	}
	if math.Abs(x) >= exact {
		r.Rounded.Add(r.Number, func() string { return report.Quote(r.text[start:]) })
	}
	return r.text
}

func (b *Book) appendDate(dst []byte, days float64) []byte {
	const day = 24 * 60 * 60
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if b.from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	seconds, layout := int64(math.Round(days*day)), time.DateTime
	if seconds%day == 0 {
		layout = time.DateOnly
	}
	return time.Unix(epoch.Unix()+seconds, 0).UTC().AppendFormat(dst, layout)
}

// literals matches the parts of a number format that stand for themselves, and
// its colours and conditions.
var literals = scan.Pattern(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

// isDateFormat judges a number format by its code or, if it is built in, its id.
func isDateFormat(id, code string) bool {
	if code != "" {
		return strings.ContainsAny(strings.ToLower(literals().ReplaceAllString(code, "")), "ymdhs") && !strings.EqualFold(code, "standard")
	}
	n, _ := scan.Count(id)
	return n >= 14 && n <= 22 || n >= 27 && n <= 36 || n >= 45 && n <= 47 || n >= 50 && n <= 58
}
