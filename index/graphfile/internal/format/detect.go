package format

import (
	"bytes"
	"iter"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/foreign"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// Detect returns the format of a stream, which it decodes if that is text. It
// returns [Table] for rows that nothing but their shape tells apart. A format
// that is given holds unless the stream is of a binary kind, or is JSON and that
// format only says what its rows hold.
func Detect(in *source.Stream, given *Format) (*Format, error) {
	if in.Kind != "" {
		return formats[slices.IndexFunc(formats, func(f *Format) bool { return f.Kind == in.Kind })], nil
	}
	if given != nil && given.Kind != "" {
		return given, nil
	}
	if err := in.Decode(); err != nil {
		return nil, err
	}
	o := opening(in, source.SampleSize)
	if isShape(given) && opensJSON(o) && isValidJSON(o) {
		return jsonFormat, nil
	} else if given != nil {
		return given, nil
	}
	if slices.ContainsFunc(o.Comments, isBanner) || isBanner(o.firstLine()) {
		return matrixMarket, nil
	}
	if !o.isUsual() {
		if err := foreign.ByText(o.Text); err != nil {
			return nil, err
		}
	}
	for _, f := range formats {
		if f.Opens != nil && f.Opens(o) {
			return f, nil
		}
	}
	if !o.Complete && countsUp(o) && opensTGF(opening(in, tgfSample)) {
		return trivial, nil
	}
	return Table, nil
}

// tgfSample is how far down the end of TGF's nodes is looked for.
const tgfSample = 16 << 20

// Opening is the start of a text stream.
type Opening struct {
	// Comments holds the leading lines that start with # or %, and Text what
	// follows them, without blanks around it.
	Comments [][]byte
	Text     []byte
	// Extension is that of the file's name, such as ".gml".
	Extension string
	// Complete says that the stream has no more.
	Complete bool
}

func opening(in *source.Stream, size int) Opening {
	text := in.Peek(size)
	o := Opening{Text: bytes.TrimSpace(text), Extension: source.Extension(in.Base), Complete: len(text) < size}
	for len(o.Text) > 0 && (o.Text[0] == '#' || o.Text[0] == '%') {
		comment, rest, _ := bytes.Cut(o.Text, []byte{'\n'})
		o.Comments, o.Text = append(o.Comments, comment), bytes.TrimSpace(rest)
	}
	return o
}

func (o Opening) firstLine() []byte {
	line, _, _ := bytes.Cut(o.Text, []byte{'\n'})
	return line
}

// lines yields the whole lines of the text that are not empty, without blanks around them.
func (o Opening) lines() iter.Seq[[]byte] {
	text := o.Text
	if !o.Complete {
		text = text[:bytes.LastIndexByte(text, '\n')+1]
	}
	return func(yield func([]byte) bool) {
		for line := range bytes.Lines(text) {
			if line = bytes.TrimFunc(line, func(r rune) bool { return r <= ' ' }); len(line) > 0 && !yield(line) {
				return
			}
		}
	}
}

// isUsual is true of a long text that starts with a digit, for which no pattern need be compiled.
func (o Opening) isUsual() bool { return len(o.Text) > 2*source.HeadSize && o.Text[0]-'0' <= 9 }

// opensWith returns a test of the text after the comments.
func opensWith(expr string) func(Opening) bool {
	pattern := scan.Pattern(expr)
	return func(o Opening) bool { return !o.isUsual() && pattern().Match(o.Text) }
}
