package table

import (
	"bytes"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// Guesses rest on a file's first SampleRows rows, within source.SampleSize bytes. Long
// comments or rows widen that to sampleLimit, until it holds sampleFloor rows.
const (
	SampleRows, sampleFloor = 1000, 32
	sampleLimit             = 4 << 20
	// TopRows is how far down a header may be.
	TopRows = 20
)

// Head is the start of a text table.
type Head struct {
	// Text is whole lines, the first of which has the number Line.
	Text []byte
	Line int64
	// Complete says that Text is all that the stream has left.
	Complete bool
	// Dialect has the separator 0 unless the file declares one.
	Dialect
}

// ReadHead looks at the start of a text table. It consumes only lines that
// come before the table.
func ReadHead(in *source.Stream) (Head, error) {
	h := Head{Dialect: Dialect{Sep: skipPreamble(in), Marks: CommentMarks}}
	h.Text, h.Complete = sampleText(in)
	h.Line = in.Line + 1
	for _, mark := range CommentMarks {
		if startsIDs(h.Text, byte(mark)) {
			h.Marks = strings.ReplaceAll(h.Marks, string(mark), "")
			in.Note("ids may start with %c", mark)
		}
	}
	return h, in.Failure()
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
		case !isID(second) || second[0] != mark || isEscapedLetter(second) || scan.IsErrorCell(second):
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
func skipPreamble(in *source.Stream) (sep byte) {
	for {
		line, _, whole := bytes.Cut(in.Peek(source.HeadSize), []byte{'\n'})
		bare := bytes.Trim(line, "\"\r")
		switch {
		case !whole:
			return sep
		case len(bare) >= 5 && bytes.EqualFold(bare[:4], []byte("sep=")) && len(bytes.Trim(bare[5:], ",;\t ")) == 0:
			sep, _ = ParseSeparator(string(bare[4])) // an unusable one is guessed instead
		case !bytes.HasPrefix(bare, []byte("// ")) && string(bare) != "//":
			return sep
		}
		in.Skip(len(line) + 1)
	}
}

// sampleText returns a copy of the file's first whole lines.
func sampleText(in *source.Stream) (text []byte, complete bool) {
	for size := source.SampleSize; ; size *= 4 {
		text = in.Peek(size)
		if complete = len(text) < size; !complete {
			text = text[:bytes.LastIndexByte(text, '\n')+1]
		}
		rows, length := 0, 0
		for line := range bytes.Lines(text) {
			if rows == SampleRows {
				return bytes.Clone(text[:length]), false
			}
			length += len(line)
			if line = bytes.TrimSpace(line); len(line) > 0 && line[0] != '#' && line[0] != '%' {
				rows++
			}
		}
		if complete || rows >= sampleFloor || size >= sampleLimit {
			return source.EndLine(bytes.Clone(text)), complete
		}
	}
}
