// Package workbook reads the cells of an Excel workbook (.xlsx, ECMA-376), a row
// at a time. It is written here because excelize's initialisation alone would
// cost every search several milliseconds.
package workbook

import (
	"archive/zip"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"strings"

	"github.com/klauspost/compress/flate"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// Limits. Those on rows and columns are Excel's own.
const (
	maxRows    = 1 << 20
	maxColumns = 1 << 14
	maxSheet   = 2 << 30   // bytes of XML in a sheet
	maxStrings = 512 << 20 // bytes of XML in the shared strings, which are held in memory
	maxOther   = 64 << 20  // bytes of XML in any other part
)

// ErrOther reports an office document of another kind.
var ErrOther = errors.New("this is a spreadsheet or another office document, but no .xlsx workbook; save its edges as .xlsx or CSV")

// Book is an open workbook.
type Book struct {
	// Sheets holds the sheets of cells, in order.
	Sheets []Sheet

	ctx   context.Context
	parts map[string]*zip.File // by name in lower case
	// String i of those that cells share is text[ends[i]:ends[i+1]]. They are read from
	// strings as cells ask for them, so that a sheet's first rows come quickly.
	text    []byte
	ends    []int32
	strings *tokens
	// isDate says of each style whether it shows a number as a date or a time.
	isDate []bool
	// from1904 says that dates count from that year.
	from1904 bool
	// uncomputed says that its writer has asked for all formulas to be computed on opening.
	uncomputed bool
	// merges holds those of each sheet that has needed them, by its part.
	merges map[string]merges
}

// Sheet is a sheet of a workbook.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// Open reads all of a workbook but its cells and their text.
func Open(ctx context.Context, r io.ReaderAt, size int64) (*Book, error) {
	archive, err := zip.NewReader(r, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is extracted
		return nil, source.Damaged("xlsx", err)
	}
	archive.RegisterDecompressor(zip.Deflate, flate.NewReader)
	b := &Book{ctx: ctx, parts: map[string]*zip.File{}, ends: []int32{0}, merges: map[string]merges{}}
	for _, f := range archive.File {
		b.parts[strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))] = f
	}
	if b.parts["_rels/.rels"] == nil {
		return nil, ErrOther
	}
	top, err := b.relations("")
	if err != nil {
		return nil, err
	}
	main := top.byKind["officeDocument"]
	if !strings.HasPrefix(path.Base(main), "workbook") || path.Ext(main) != ".xml" {
		return nil, ErrOther
	}
	links, err := b.relations(main)
	if err != nil {
		return nil, err
	}
	if part := links.byKind["sharedStrings"]; part != "" {
		b.strings, err = b.open(part, maxStrings)
	}
	return b, cmp.Or(err, b.readSheets(main, links), b.readStyles(links.byKind["styles"]))
}

// relations holds the parts that one part refers to.
type relations struct{ byKind, sheets map[string]string }

func (b *Book) relations(part string) (relations, error) {
	dir, base := path.Split(part)
	links := relations{map[string]string{}, map[string]string{}}
	return links, b.eachElement(dir+"_rels/"+base+".rels", maxOther, func(_ *tokens, e xml.StartElement) error {
		kind, target := path.Base(attribute(e, "Type")), strings.ToLower(attribute(e, "Target"))
		if !strings.HasPrefix(target, "/") {
			target = path.Join(dir, target)
		}
		if links.byKind[kind] = strings.TrimPrefix(target, "/"); kind == "worksheet" {
			links.sheets[attribute(e, "Id")] = links.byKind[kind]
		}
		return nil
	})
}

func (b *Book) readSheets(part string, links relations) error {
	return b.eachElement(part, maxOther, func(_ *tokens, e xml.StartElement) error {
		switch e.Name.Local {
		case "workbookPr":
			b.from1904 = b.from1904 || isSet(e, "date1904")
		case "calcPr":
			b.uncomputed = isSet(e, "fullCalcOnLoad")
		case "sheet":
			if part, ok := links.sheets[attribute(e, "id")]; ok { // or else it is a chart
				state := attribute(e, "state")
				b.Sheets = append(b.Sheets, Sheet{attribute(e, "name"), state != "" && state != "visible", part})
			}
		}
		return nil
	})
}

// readStrings reads on until it has so many shared strings, or all.
func (b *Book) readStrings(count int64) error {
	for b.strings != nil && int64(len(b.ends)) <= count {
		token, err := b.strings.next()
		if e, ok := token.(xml.StartElement); ok && e.Name.Local == "si" {
			b.text, _, err = b.strings.appendText(b.text)
			b.ends = append(b.ends, int32(len(b.text)))
		}
		if err != nil {
			return err
		} else if token == nil {
			b.strings.part.Close()
			b.strings = nil
		}
	}
	return nil
}

// Check reads the shared strings to their end, where their checksum is.
func (b *Book) Check() error { return b.readStrings(math.MaxInt64) }

func (b *Book) readStyles(part string) error {
	if part == "" {
		return nil
	}
	codes, inCells := map[string]string{}, false
	return b.eachElement(part, maxOther, func(_ *tokens, e xml.StartElement) error {
		switch id := attribute(e, "numFmtId"); e.Name.Local {
		case "numFmt":
			codes[id] = attribute(e, "formatCode")
		case "cellXfs", "cellStyleXfs":
			inCells = e.Name.Local == "cellXfs"
		case "xf":
			if inCells {
				b.isDate = append(b.isDate, isDateFormat(id, codes[id]))
			}
		}
		return nil
	})
}

func (b *Book) eachElement(part string, limit uint64, visit func(*tokens, xml.StartElement) error) error {
	t, err := b.open(part, limit)
	if err != nil {
		return err
	}
	defer t.part.Close()
	for {
		token, err := t.next()
		if e, ok := token.(xml.StartElement); ok {
			err = visit(t, e)
		}
		if token == nil || err != nil {
			return err
		}
	}
}

func (b *Book) open(part string, limit uint64) (*tokens, error) {
	f := b.parts[part]
	switch {
	case f == nil:
		return nil, source.Damaged("xlsx", fmt.Errorf("it lacks %s", part))
	case f.UncompressedSize64 > limit: // the zip reader holds it to that size
		return nil, fmt.Errorf("its part %s is larger than the limit of %d MiB; save the edges as CSV", report.Quote(part), limit>>20)
	}
	r, err := f.Open()
	if err != nil {
		return nil, source.Damaged("xlsx", err)
	}
	return newTokens(b.ctx, r), nil
}
