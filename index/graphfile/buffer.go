package graphfile

import (
	"bytes"
	"context"
	"io"
	"slices"
)

// readSize is how much a buffer asks for at a time.
const readSize = 64 << 10

// buffer is a stream that can be looked into before it is read.
type buffer struct {
	ctx  context.Context
	r    io.Reader
	data []byte // data[pos:] has not been consumed
	pos  int
	// err is what ended the stream, io.EOF if nothing went wrong.
	err error
	// line is the number of line ends consumed by skip, nextLine and nextBlock.
	line int64
}

// failure returns the error that ended the stream early, if any.
func (b *buffer) failure() error {
	if b.err == io.EOF { //nolint:errorlint // io.Reader returns it bare
		return nil
	}
	return b.err
}

// appendMore reads onto dst until that has n bytes or the stream ends.
func (b *buffer) appendMore(dst []byte, n int) []byte {
	dst = slices.Grow(dst, max(0, n-len(dst)))
	for len(dst) < n && b.err == nil {
		if b.err = b.ctx.Err(); b.err == nil {
			var got int
			got, b.err = b.r.Read(dst[len(dst):n])
			dst = dst[:len(dst)+got]
		}
	}
	return dst
}

// peek returns the next n bytes, or all that are left. They stay valid until
// the buffer's next use.
func (b *buffer) peek(n int) []byte {
	if len(b.data)-b.pos < n && b.err == nil {
		b.data, b.pos = b.appendMore(append(b.data[:0], b.data[b.pos:]...), n), 0
	}
	return b.data[b.pos:min(len(b.data), b.pos+n)]
}

// skip consumes n bytes, at most those that have been peeked at.
func (b *buffer) skip(n int) {
	n = min(n, len(b.data)-b.pos)
	b.line += countLines(b.data[b.pos:][:n])
	b.pos += n
}

func (b *buffer) Read(p []byte) (n int, err error) {
	switch {
	case b.pos < len(b.data):
		n = copy(p, b.data[b.pos:])
		b.pos += n
		return n, nil
	case b.err == nil:
		n, b.err = b.r.Read(p)
	}
	return n, b.err
}

func (b *buffer) ReadByte() (byte, error) {
	if b.pos == len(b.data) && len(b.peek(readSize)) == 0 {
		return 0, b.err
	}
	b.pos++
	return b.data[b.pos-1], nil
}

// eachLine calls visit on every remaining line, without its end, while b.line
// is that line's number.
func (b *buffer) eachLine(limit int, visit func(line []byte) error) error {
	for {
		line, ok := b.nextLine(limit)
		if !ok {
			return b.failure()
		}
		if err := visit(line); err != nil {
			return err
		}
	}
}

func (b *buffer) nextLine(limit int) (line []byte, ok bool) {
	for {
		rest := b.data[b.pos:]
		end := bytes.IndexByte(rest, '\n')
		switch {
		case end > limit || end < 0 && len(rest) > limit:
			b.err = errLongLine(b.line+1, limit)
			return nil, false
		case end < 0 && b.err == nil:
			b.peek(min(max(readSize, 2*len(rest)), limit+1))
			continue
		case end < 0 && (len(rest) == 0 || b.failure() != nil):
			return nil, false
		case end < 0:
			end = len(rest)
		}
		b.pos += min(end+1, len(rest))
		b.line++
		return rest[:end], true
	}
}

// blockSize is the amount of text that a thread parses at a time.
const blockSize = 256 << 10

// nextBlock moves the next whole rows into dst's memory. Each ends in a line
// feed. The block is empty once the stream has ended or failed.
func (b *buffer) nextBlock(dst []byte, s *splitter) []byte {
	dst = append(dst[:0], b.data[b.pos:]...)
	b.data, b.pos = b.data[:0], 0
	for size := blockSize; ; size *= 2 {
		dst = b.appendMore(dst, size)
		if b.err == io.EOF { //nolint:errorlint // io.Reader returns it bare
			dst = endLine(dst)
			b.line += countLines(dst)
			return dst
		}
		lines := dst[:bytes.LastIndexByte(dst, '\n')+1]
		end := s.wholeRows(lines)
		if end == 0 && len(dst) > maxRow {
			// A quote that is still open spoils only its own line.
			if end = bytes.IndexByte(lines, '\n') + 1; end == 0 && b.err == nil {
				b.err = errLongLine(b.line+1, maxRow)
			}
		}
		if end > 0 {
			b.data = append(b.data, dst[end:]...)
		}
		if end > 0 || b.err != nil {
			b.line += countLines(dst[:end])
			return dst[:end]
		}
	}
}

func countLines(text []byte) int64 { return int64(bytes.Count(text, []byte{'\n'})) }

// endLine appends a line feed to text that lacks its last one.
func endLine(text []byte) []byte {
	if len(text) > 0 && text[len(text)-1] != '\n' {
		return append(text, '\n')
	}
	return text
}
