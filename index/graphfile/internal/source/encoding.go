package source

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
)

const (
	utf8Name = "UTF-8"
	// LegacyName is the encoding that an id is taken to have if it is not UTF-8.
	LegacyName = "Windows-1252"
	// Bom is the byte-order mark.
	Bom = "\ufeff"
)

var xmlEncoding = scan.Pattern(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]{1,40})["']`)

// NamedEncoding returns an encoding and its usual name.
func NamedEncoding(name string) (encoding.Encoding, string, error) {
	switch strings.ToLower(name) {
	case "utf-32le":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), "UTF-32LE", nil
	case "utf-32be":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), "UTF-32BE", nil
	case "latin-1":
		name = "latin1"
	}
	enc, err := htmlindex.Get(name)
	if err != nil || enc == encoding.Replacement {
		return nil, "", fmt.Errorf("unknown encoding %s; try --encoding with utf-8, utf-16le, windows-1252 or shift_jis", report.Quote(name))
	}
	usual, _ := htmlindex.Name(enc) // every result of Get has a name
	if strings.HasPrefix(usual, "windows") {
		return enc, "W" + usual[1:], nil
	}
	return enc, strings.ToUpper(usual), nil
}

// markedEncoding returns the encoding that a byte-order mark names, and the
// mark's length.
func markedEncoding(head []byte) (name string, length int) {
	for _, m := range [...]struct{ mark, name string }{
		{Bom, "utf-8"},
		{"\xff\xfe\x00\x00", "utf-32le"},
		{"\x00\x00\xfe\xff", "utf-32be"},
		{"\xff\xfe", "utf-16le"},
		{"\xfe\xff", "utf-16be"},
	} {
		if bytes.HasPrefix(head, []byte(m.mark)) {
			return m.name, len(m.mark)
		}
	}
	return "", 0
}

// unmarkedEncoding knows UTF-16 by the zero halves of its ASCII characters, and
// XML by its declaration.
func unmarkedEncoding(head []byte) string {
	var ascii, control [2]int
	for i := 0; i+1 < len(head); i += 2 {
		for order := range 2 {
			switch low := head[i+order]; {
			case head[i+1-order] != 0:
			case low >= ' ' || scan.IsBlank(low) || low == '\n':
				ascii[order]++
			default:
				control[order]++
			}
		}
	}
	for order, name := range [...]string{"utf-16le", "utf-16be"} {
		if ascii[order] > len(head)/16+4*ascii[1-order] && control[order] == 0 {
			return name
		}
	}
	if bytes.Contains(head, []byte("<?xml")) {
		// Text that can be matched as ASCII is not UTF-16, whatever it declares.
		if m := xmlEncoding().FindSubmatch(head); m != nil && !bytes.HasPrefix(bytes.ToLower(m[1]), []byte("utf-16")) {
			return string(m[1])
		}
	}
	return ""
}

// Decode makes the stream UTF-8, with a line feed at every line's end.
// Where nothing tells the encoding, the bytes pass unchanged and the sink
// decides for each id.
func (s *Stream) Decode() error {
	raw := s.Buffer
	head := raw.Peek(HeadSize)
	name, mark := markedEncoding(head)
	if name == "" {
		name = s.opener.Encoding
	}
	if name == "" {
		name = unmarkedEncoding(head)
	}
	raw.Skip(mark)
	s.Encoding, s.KnownEncoding = utf8Name, name != ""
	if name != "" {
		enc, usual, err := NamedEncoding(name)
		if err != nil {
			return err
		}
		if s.Encoding = usual; enc != unicode.UTF8 {
			raw = s.buffer(transform.NewReader(raw, enc.NewDecoder()))
			s.Decoded = true
		}
	}
	s.Buffer = s.buffer(lineEnds{raw})
	s.takeOffFence()
	head = s.Peek(SampleSize)
	if err := s.Failure(); err != nil {
		return err
	}
	if bytes.IndexByte(head[:min(len(head), HeadSize)], 0) >= 0 {
		return errors.New("this is a binary file of an unknown kind, not a graph")
	}
	return nil
}

// lineEnds turns each carriage return that no line feed follows into a line
// feed. Parsers take the remaining ones for blanks.
type lineEnds struct{ *Buffer }

func (r lineEnds) Read(p []byte) (int, error) {
	n, err := r.Buffer.Read(p)
	for rest := p[:n]; ; {
		i := bytes.IndexByte(rest, '\r')
		if i < 0 {
			return n, err
		}
		next := rest[i+1:]
		if len(next) == 0 {
			next = r.Peek(1)
		}
		if len(next) == 0 || next[0] != '\n' {
			rest[i] = '\n'
		}
		rest = rest[i+1:]
	}
}
