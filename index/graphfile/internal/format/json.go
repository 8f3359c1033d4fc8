package format

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/cks-graph/cks/index/graphfile/internal/jsonscan"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// jsonGraph is the reading of one JSON file.
type jsonGraph struct {
	reading
	// text is set for a document, whose parts are read in the order that suits.
	text *io.SectionReader
}

// readJSON reads an array or JSON lines in one pass, and an object in several.
func readJSON(in *source.Stream, out *sink.Sink, opts *Options) error {
	j := &jsonGraph{reading: reading{in, out, opts}}
	kind, several := jsonOutset(in)
	if kind == jsonscan.Object && !several {
		return j.readDocument()
	}
	s := jsonscan.New(in.Context(), in.Buffer, jsonscan.Place{Line: in.Line + 1})
	if kind == jsonscan.Array && !several {
		s.Enter()
	}
	if err := j.readList(itemsOf(s)); err != nil {
		return err
	}
	return endOfJSON(s)
}

// jsonOutset returns the kind of the first value, and whether another follows it. Of one
// that is too long to see past, it says so only if that is an array of plain values, which is no graph by itself.
func jsonOutset(in *source.Stream) (kind jsonscan.Kind, several bool) {
	text := in.Peek(source.SampleSize)
	if len(text) == source.SampleSize {
		text = in.Peek(report.MaxRow)
	}
	s := jsonscan.New(in.Context(), bytes.NewReader(text), jsonscan.Place{})
	kind = s.Peek()
	if s.Skip(); s.Err() == nil || kind != jsonscan.Array || len(text) < report.MaxRow {
		return kind, s.Next()
	}
	s = jsonscan.New(in.Context(), bytes.NewReader(text), jsonscan.Place{})
	s.Enter()
	return kind, s.Next() && s.Peek() == jsonscan.Scalar
}

func endOfJSON(s *jsonscan.Scanner) error {
	if s.Next() {
		return report.At(s.Place().Line, "a second document starts here; save each in a file of its own")
	}
	return s.Err()
}

func (j *jsonGraph) readDocument() error {
	from := j.in
	if from.Decoded || from.Line > 0 { // the text is not the file as stored
		from = from.Derive(from.Buffer)
	}
	return from.RandomAccess(func(r io.ReaderAt, size int64) error {
		j.text = io.NewSectionReader(r, 0, size)
		start, mark := jsonscan.Place{Line: j.in.Line + 1}, make([]byte, len(source.Bom))
		if _, err := r.ReadAt(mark, 0); err == nil && string(mark) == source.Bom {
			start.Offset = int64(len(mark))
		}
		s := j.at(start)
		object := outlineOf(s)
		if s.Next() { // lines after all, of which the first was too long to see past
			return j.readList(itemsOf(j.at(start)))
		} else if s.Err() != nil {
			return s.Err()
		}
		return j.readObject(object)
	})
}

// at returns a scanner of the document from a place on.
func (j *jsonGraph) at(place jsonscan.Place) *jsonscan.Scanner {
	return jsonscan.New(j.in.Context(), io.NewSectionReader(j.text, place.Offset, j.text.Size()-place.Offset), place)
}

// inside returns a scanner that has entered the array or object at a place.
func (j *jsonGraph) inside(place jsonscan.Place) *jsonscan.Scanner {
	s := j.at(place)
	s.Enter()
	return s
}

var (
	jsonStart = scan.Pattern(`^(\{\s*"[^"\n]*"\s*:|\[\s*(\{\s*"|\[\s*("[^"\n]*"|-?[\d.]+)\s*,))`)
	// bracketedID matches an edge list whose ids are such as [1] or [1,2].
	bracketedID = scan.Pattern(`^[^\n]*\][ \t]*\[`)
)

// opensJSON takes text that starts as only JSON does, so that a fault in it is
// reported as one, and any other that parses.
func opensJSON(o Opening) bool {
	for bytes.HasPrefix(o.Text, []byte("//")) {
		_, rest, _ := bytes.Cut(o.Text, []byte{'\n'})
		o.Text = bytes.TrimSpace(rest)
	}
	if len(o.Text) == 0 || o.Text[0] != '{' && o.Text[0] != '[' {
		return false
	}
	if scan.IsAmong(o.Extension, " .json .jsonl .ndjson .cyjs ") || jsonStart().Match(o.Text) {
		return true
	}
	return isValidJSON(o) && !bracketedID().Match(o.Text)
}

// isValidJSON reports whether the text parses, as far as it has been seen.
func isValidJSON(o Opening) bool {
	s := jsonscan.New(context.Background(), bytes.NewReader(o.Text), jsonscan.Place{})
	for s.Next() {
		s.Skip()
	}
	return s.Err() == nil || !o.Complete && errors.Is(s.Err(), jsonscan.ErrTruncated)
}
