package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
	"github.com/cks-graph/cks/index/graphfile/internal/workbook"
)

// sheet is a sheet that has cells, and what its first rows say of it.
type sheet struct {
	workbook.Sheet
	// score rates it as a table of edges.
	score int
}

// readWorkbook reads the edges of one sheet, and names from the sheets of nodes.
func readWorkbook(in *source.Stream, out *sink.Sink, opts *Options) error {
	return in.RandomAccess(func(r io.ReaderAt, size int64) error {
		book, err := workbook.Open(in.Context(), r, size)
		if err != nil {
			return err
		}
		read := reading{in, out, opts}.readBook
		if opts.IsNode != nil {
			read = reading{in, out, opts}.readGivenSheet
		}
		if err := read(book); err != nil {
			return err
		}
		return book.Check()
	})
}

func (f reading) readBook(book *workbook.Book) error {
	sheets, err := f.rateSheets(book)
	if err != nil || len(sheets) == 0 && f.opts.Sheet == "" {
		return err
	}
	chosen, err := chooseSheet(book, sheets, f.opts.Sheet)
	if err != nil {
		return err
	}
	others := slices.DeleteFunc(sheets, func(s sheet) bool { return s.Sheet == chosen })
	if len(others) > 0 {
		f.in.Role = source.Alone
	}
	f.in.Sheet = chosen.Name
	f.in.Note("sheet %s", report.Quote(chosen.Name))
	if err := f.readSheet(book, chosen); err != nil {
		return err
	}
	if f.in.Columns != nil && f.out.Rows() == 0 && len(others) > 0 && !f.opts.Additions && f.in.Within == "" {
		return inSheet(chosen, errors.New("there are no edges; to read another sheet, give --sheet"))
	}
	return f.readNodeSheets(book, others)
}

// readGivenSheet reads the first of the sheets, but for those of edges, that have the most ids of nodes.
func (f reading) readGivenSheet(book *workbook.Book) error {
	chosen := sheet{score: -1}
	for _, s := range book.Sheets {
		head, err := sheetHead(book, s)
		if err != nil {
			return inSheet(s, err)
		}
		t, names := layout.NewGivenSample(head, f.opts.IsNode)
		if _, ids := layout.IDColumn(names, t.Rows, f.opts.IsNode); ids > chosen.score && !s.Hidden && !layout.IsEdgeHeader(names) {
			chosen = sheet{s, ids}
		}
	}
	if chosen.score < 0 {
		return errors.New("no sheet is a table of nodes")
	}
	f.in.Note("sheet %s", report.Quote(chosen.Name))
	return f.readSheet(book, chosen.Sheet)
}

// rateSheets returns the visible sheets that are not empty.
func (f reading) rateSheets(book *workbook.Book) (sheets []sheet, _ error) {
	const named = 10 // above any other score
	for _, s := range book.Sheets {
		if s.Hidden {
			continue
		}
		head, err := sheetHead(book, s)
		if err != nil {
			return nil, inSheet(s, err)
		}
		t := layout.NewSample(head)
		if len(t.Rows) == 0 {
			continue
		}
		names := t.TakeHeader(f.opts.Options)
		if names != nil {
			names = t.AlignHeader(names)
		}
		rated := sheet{s, layout.EdgeScore(names, t.Rows)}
		if _, ofNodes := layout.NodeTable(names, t.Rows, s.Name); ofNodes {
			rated.score = 0
		}
		if layout.NamesColumns(names, f.opts.Columns) {
			rated.score = named
		}
		sheets = append(sheets, rated)
	}
	return sheets, nil
}

func sheetHead(book *workbook.Book, s workbook.Sheet) (table.Head, error) {
	head := table.Head{Line: 1, Dialect: table.Dialect{Sep: '\t', Marks: table.CommentMarks}}
	rows, err := book.Rows(s)
	if err != nil {
		return head, err
	}
	defer rows.Close()
	for n := 0; n < table.SampleRows && len(head.Text) < report.MaxRow; n++ {
		if more, err := rows.Next(); !more {
			head.Complete = true
			return head, err
		}
		head.Text = appendSheetRow(head.Text, rows.Cells)
	}
	return head, nil
}

// appendSheetRow keeps a row on one line, so that lines have their rows' numbers.
// An id such as #golang starts no comment, though a remark that was pasted in may.
func appendSheetRow(dst []byte, cells [][]byte) []byte {
	for i, cell := range cells {
		if bytes.ContainsAny(cell, "\r\n") {
			cells[i] = bytes.Join(bytes.Fields(cell), []byte{' '})
		}
	}
	if first := cells[0]; len(cells) > 1 && (len(first) == 0 || len(first) > 1 && !scan.IsBlank(first[1])) {
		return appendRow(dst, cells, table.CommentMarks)
	}
	return appendRow(dst, cells, "")
}

// chooseSheet returns the sheet that was asked for, or the one most like a table of edges.
func chooseSheet(book *workbook.Book, sheets []sheet, asked string) (workbook.Sheet, error) {
	var names []string
	if asked != "" {
		for _, s := range book.Sheets {
			if names = append(names, s.Name); strings.EqualFold(strings.TrimSpace(s.Name), strings.TrimSpace(asked)) {
				return s, nil
			}
		}
		return workbook.Sheet{}, fmt.Errorf("--sheet names %s, but the sheets are %s", report.Quote(asked), report.QuoteAll(names))
	}
	best := slices.MaxFunc(sheets, func(a, b sheet) int { return a.score - b.score })
	for _, s := range sheets {
		if s.score == best.score {
			names = append(names, s.Name)
		}
	}
	if len(names) > 1 {
		return workbook.Sheet{}, fmt.Errorf("the edges may be on any of the sheets %s; choose one, as with --sheet %s", report.QuoteAll(names), report.Quote(names[0]))
	}
	return best.Sheet, nil
}

// readNodeSheets takes names from the sheets that are tables of nodes, and tells of the rest.
func (f reading) readNodeSheets(book *workbook.Book, sheets []sheet) error {
	var passed []string
	plain := Options{Options: layout.Options{Header: layout.HeaderAuto}, Threads: 1}
	for _, s := range sheets {
		in := *f.in
		in.Account = new(*f.in.Account) // of which only the notes are kept
		in.Role, in.Base, in.Within, in.Label = source.Spare, s.Name, s.Name, f.in.Label+": "+s.Name
		err := reading{&in, f.out, &plain}.readSheet(book, s.Sheet)
		if f.in.Notes = in.Notes; errors.Is(err, source.ErrPassedOver) {
			passed = append(passed, s.Name)
		} else if err != nil {
			return err
		}
	}
	if len(passed) > 0 && f.opts.Sheet == "" {
		f.in.Warn("passed over %s, %s; to read another, give --sheet", report.Counted(len(passed), "sheet"), report.QuoteAll(passed))
	}
	return nil
}

func (f reading) readSheet(book *workbook.Book, s workbook.Sheet) error {
	rows, err := book.Rows(s)
	if err != nil {
		return inSheet(s, err)
	}
	defer rows.Close()
	line := int64(0)
	err = f.readCells(*f.opts, func(dst []byte) ([]byte, error) {
		if more, err := rows.Next(); err != nil {
			return dst, err
		} else if !more {
			return dst, io.EOF
		}
		for line++; line < rows.Number; line++ {
			dst = append(dst, '\n')
		}
		return appendSheetRow(dst, rows.Cells), nil
	})
	if t := rows.Rounded; err == nil && t.Count > 0 {
		f.in.Warn("row %d: Excel keeps 15 digits of a number, and %s has more (%s of the kind); if those are ids, they may have been merged: store them as text",
			t.Line, t.Example, report.Counted(t.Count, "cell"))
	}
	return inSheet(s, cmp.Or(f.checkFormulas(rows.Uncomputed, err), err))
}

// checkFormulas refuses formulas without values in a column that is read, or where the reading has failed.
func (f reading) checkFormulas(cells []workbook.Cell, failure error) error {
	optional := []report.Role{"", report.Unread, report.Name, report.Attribute}
	for _, cell := range cells {
		err := fmt.Errorf("the cell %v has a formula that no program has computed; open the workbook in a spreadsheet program and save it", cell)
		switch columns := f.in.Table; {
		case errors.Is(failure, source.ErrPassedOver), f.in.Context().Err() != nil:
		case failure == nil && (f.in.Role == source.Spare || len(columns) > 0 && (cell.Column >= len(columns) || slices.Contains(optional, columns[cell.Column].Role))):
			f.in.Warn("%v", err)
		default:
			return err
		}
	}
	return nil
}

func inSheet(s workbook.Sheet, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("sheet %s: %w", report.Quote(s.Name), err)
}
