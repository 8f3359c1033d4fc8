package source

import (
	"bytes"
	"context"
	"io"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
)

// ReadSize is how much a buffer asks for at a time.
const ReadSize = 64 << 10

// Buffer is a stream that can be looked into before it is read.
type Buffer struct {
	ctx  context.Context
	r    io.Reader
	data []byte // data[pos:] has not been consumed
	pos  int
	// Err is what ended the stream, io.EOF if nothing went wrong.
	Err error
	// Line is the number of line ends consumed by Skip, NextLine and NextBlock.
	Line int64
}

// Failure returns the error that ended the stream early, if any.
func (b *Buffer) Failure() error {
	if b.Err == io.EOF { //nolint:errorlint // io.Reader returns it bare
		return nil
	}
	return b.Err
}

// appendMore reads onto dst until that has n bytes or the stream ends.
func (b *Buffer) appendMore(dst []byte, n int) []byte {
	dst = slices.Grow(dst, max(0, n-len(dst)))
	for len(dst) < n && b.Err == nil {
		if b.Err = b.ctx.Err(); b.Err == nil {
			var got int
			got, b.Err = b.r.Read(dst[len(dst):n])
			dst = dst[:len(dst)+got]
		}
	}
	return dst
}

// Peek returns the next n bytes, or all that are left. They stay valid until
// the buffer's next use.
func (b *Buffer) Peek(n int) []byte {
	if len(b.data)-b.pos < n && b.Err == nil {
		b.data, b.pos = b.appendMore(append(b.data[:0], b.data[b.pos:]...), n), 0
	}
	return b.data[b.pos:min(len(b.data), b.pos+n)]
}

// Skip consumes n bytes, at most those that have been peeked at.
func (b *Buffer) Skip(n int) {
	n = min(n, len(b.data)-b.pos)
	b.Line += CountLines(b.data[b.pos:][:n])
	b.pos += n
}

func (b *Buffer) Read(p []byte) (n int, err error) {
	switch {
	case b.pos < len(b.data):
		n = copy(p, b.data[b.pos:])
		b.pos += n
		return n, nil
	case b.Err == nil:
		n, b.Err = b.r.Read(p)
	}
	return n, b.Err
}

// ReadByte consumes a byte. It counts no lines.
func (b *Buffer) ReadByte() (byte, error) {
	if b.pos == len(b.data) && len(b.Peek(ReadSize)) == 0 {
		return 0, b.Err
	}
	b.pos++
	return b.data[b.pos-1], nil
}

// EachLine calls visit on every remaining line, without its end, while b.line
// is that line's number.
func (b *Buffer) EachLine(limit int, visit func(line []byte) error) error {
	for {
		line, ok := b.NextLine(limit)
		if !ok {
			return b.Failure()
		}
		if err := visit(line); err != nil {
			return err
		}
	}
}

// NextLine consumes a line and returns it without its end, if there is one.
func (b *Buffer) NextLine(limit int) (line []byte, ok bool) {
	for {
		rest := b.data[b.pos:]
		end := bytes.IndexByte(rest, '\n')
		switch {
		case end > limit || end < 0 && len(rest) > limit:
			b.Err = report.ErrLongLine(b.Line+1, limit)
			return nil, false
		case end < 0 && b.Err == nil:
			b.Peek(min(max(ReadSize, 2*len(rest)), limit+1))
			continue
		case end < 0 && (len(rest) == 0 || b.Failure() != nil):
			return nil, false
		case end < 0:
			end = len(rest)
		}
		b.pos += min(end+1, len(rest))
		b.Line++
		return rest[:end], true
	}
}

// blockSize is the amount of text that a thread parses at a time.
const blockSize = 256 << 10

// NextBlock moves the next whole rows into dst's memory. Each ends in a line
// feed. The block is empty once the stream has ended or failed. wholeRows
// returns the length of the rows in lines that more text cannot change.
func (b *Buffer) NextBlock(dst []byte, wholeRows func(lines []byte) int) []byte {
	dst = append(dst[:0], b.data[b.pos:]...)
	b.data, b.pos = b.data[:0], 0
	for size := blockSize; ; size *= 2 {
		dst = b.appendMore(dst, size)
		if b.Err == io.EOF { //nolint:errorlint // io.Reader returns it bare
			dst = EndLine(dst)
			b.Line += CountLines(dst)
			return dst
		}
		lines := dst[:bytes.LastIndexByte(dst, '\n')+1]
		end := wholeRows(lines)
		if end == 0 && len(dst) > report.MaxRow {
			// A quote that is still open spoils only its own line.
			if end = bytes.IndexByte(lines, '\n') + 1; end == 0 && b.Err == nil {
				b.Err = report.ErrLongLine(b.Line+1, report.MaxRow)
			}
		}
		if end > 0 {
			b.data = append(b.data, dst[end:]...)
		}
		if end > 0 || b.Err != nil {
			b.Line += CountLines(dst[:end])
			return dst[:end]
		}
	}
}

// CountLines counts line feeds.
func CountLines(text []byte) int64 { return int64(bytes.Count(text, []byte{'\n'})) }

// EndLine appends a line feed to text that lacks its last one.
func EndLine(text []byte) []byte {
	if len(text) > 0 && text[len(text)-1] != '\n' {
		return append(text, '\n')
	}
	return text
}
