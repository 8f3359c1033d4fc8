package jsonscan_test

import (
	"encoding/json"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/cks-graph/cks/index/graphfile/internal/jsonscan"
)

// texts appends a value's keys and plain values in order.
func texts(dst []string, s *jsonscan.Scanner) []string {
	kind := s.Peek()
	if kind != jsonscan.Array && kind != jsonscan.Object {
		return append(dst, string(s.AppendScalar(nil)))
	}
	for s.Enter(); s.Next(); {
		if kind == jsonscan.Object {
			dst = append(dst, string(s.Key))
		}
		dst = texts(dst, s)
	}
	return dst
}

var (
	wholeNumber = regexp.MustCompile(`^(-?\d+)\.0+$`)
	// lenient matches what the scanner takes or keeps, and the standard library does not.
	lenient = regexp.MustCompile(`NaN|Infinity|#|//|[\x00-\x1f]|0\d|(?i)\\ud[89a-f]`)
)

func reference(text string) (list []string) {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	for {
		switch token, err := decoder.Token(); token := token.(type) {
		case string:
			list = append(list, token)
		case json.Number:
			list = append(list, wholeNumber.ReplaceAllString(token.String(), "$1"))
		case bool:
			list = append(list, map[bool]string{true: "true", false: "false"}[token])
		case nil:
			if err == io.EOF {
				return list
			}
			list = append(list, "")
		}
	}
}

func FuzzScannerAgreesWithTheStandardLibrary(f *testing.F) {
	for _, seed := range []string{
		`{"a":[1,-2.50,3.0,1e-7,true,null],"b":{"c\n":"\u00e9\\"}}`, `[[],{}]`, `[1,]`, `{"a" 1}`, `[1 2]`, `"a`, `[1.]`, `[-]`, `{,}`, `[}`, `"\x"`, `9007199254740993`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s := jsonscan.New(t.Context(), iotest.OneByteReader(strings.NewReader(text)), jsonscan.Place{Line: 1})
		got := texts(nil, s)
		valid := !s.Next() && s.Err() == nil
		if len(text) > 100 || lenient.MatchString(strings.ReplaceAll(text, `\u00`, `\u`)) || !utf8.ValidString(text) {
			return // and it has not crashed
		}
		if valid != json.Valid([]byte(text)) || valid && !slices.Equal(got, reference(text)) {
			t.Fatalf("%q gave %q and %v", text, got, s.Err())
		}
	})
}
