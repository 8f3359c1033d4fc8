package workbook

import (
	"bufio"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// tokens is the XML of one part.
type tokens struct {
	ctx     context.Context
	part    io.Closer
	input   *boundedInput
	decoder *xml.Decoder
	depth   int
}

// boundedInput bounds a token, all of which the decoder holds in memory.
type boundedInput struct {
	*bufio.Reader
	length int
}

func (in *boundedInput) ReadByte() (byte, error) {
	if in.length++; in.length > report.MaxRow {
		return 0, fmt.Errorf("a tag or a text is longer than the limit of %d MiB", report.MaxRow>>20)
	}
	return in.Reader.ReadByte()
}

func newTokens(ctx context.Context, part io.ReadCloser) *tokens {
	input := &boundedInput{Reader: bufio.NewReaderSize(part, source.ReadSize)}
	return &tokens{ctx: ctx, part: part, input: input, decoder: xml.NewDecoder(input)}
}

// next returns the next token, or nil at the end.
func (t *tokens) next() (xml.Token, error) {
	t.input.length = 0
	token, err := t.decoder.RawToken()
	switch token.(type) {
	case xml.StartElement:
		t.depth++
	case xml.EndElement:
		t.depth--
	}
	switch {
	case errors.Is(err, io.EOF) && t.depth == 0:
		return nil, nil //nolint:nilnil // as xml.TokenReader allows
	case err != nil:
		return nil, source.Damaged("xlsx", err)
	}
	return token, t.ctx.Err()
}

// appendText consumes the rest of a cell or a shared string, and appends its
// value. Phonetic hints are not part of that, and nor is a formula, of which it only tells.
func (t *tokens) appendText(dst []byte) (_ []byte, formula bool, _ error) {
	start, inText, inHint := len(dst), false, false
	for outer := t.depth - 1; t.depth > outer; {
		token, err := t.next()
		if token == nil || err != nil {
			return dst, false, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			inHint, formula = inHint || token.Name.Local == "rPh", formula || token.Name.Local == "f"
			inText = !inHint && (token.Name.Local == "t" || token.Name.Local == "v")
		case xml.EndElement:
			inText, inHint = false, inHint && token.Name.Local != "rPh"
		case xml.CharData:
			if inText && len(dst)-start <= report.MaxID {
				dst = append(dst, token...)
			}
		}
	}
	return unescape(dst, start), formula, nil
}

// unescape decodes text[start:] in place. A workbook writes _x000D_ for a
// character that XML cannot hold.
func unescape(text []byte, start int) []byte {
	const length = len("_x0000_")
	if !bytes.Contains(text[start:], []byte("_x")) {
		return text
	}
	dst := text[:start]
	for rest := text[start:]; len(rest) > 0; {
		if len(rest) >= length && rest[0] == '_' && rest[1] == 'x' && rest[length-1] == '_' {
			if n, err := strconv.ParseUint(string(rest[2:length-1]), 16, 16); err == nil && !utf16.IsSurrogate(rune(n)) {
				dst, rest = utf8.AppendRune(dst, rune(n)), rest[length:]
				continue
			}
		}
		dst, rest = append(dst, rest[0]), rest[1:]
	}
	return dst
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func isSet(e xml.StartElement, name string) bool {
	return attribute(e, name) == "1" || attribute(e, name) == "true"
}
