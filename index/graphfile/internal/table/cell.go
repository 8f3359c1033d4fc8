package table

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
)

// IsBracketed is true of a cell that Python, JSON, R or SQL has printed a list into.
func IsBracketed(cell []byte) bool {
	_, found := insideBrackets(cell)
	return found
}

func insideBrackets(cell []byte) (inside []byte, found bool) {
	if string(cell) == "set()" || string(cell) == "character(0)" {
		return nil, true
	}
	if inside = cell; bytes.HasPrefix(cell, []byte("c(")) {
		inside = cell[1:]
	}
	if n := len(inside); n >= 2 {
		if i := strings.IndexByte("[{(", inside[0]); i >= 0 && inside[n-1] == "]})"[i] {
			return inside[1 : n-1], true
		}
	}
	return cell, false
}

// ListItems appends the ids that a cell lists, with mark between them. The list
// may be in brackets, and its ids in single or double quotes.
func ListItems(dst [][]byte, cell []byte, mark byte) [][]byte {
	rest, _ := insideBrackets(bytes.TrimSpace(cell))
	for rest = bytes.TrimSpace(rest); len(rest) > 0; rest = bytes.TrimSpace(rest) {
		item, after, quoted := cutQuoted(rest, mark)
		if !quoted {
			item, after, _ = bytes.Cut(rest, []byte{mark})
			item = bytes.TrimSpace(item)
		}
		if rest = after; len(item) > 0 {
			dst = append(dst, item)
		}
	}
	return dst
}

// cutQuoted takes an item in quotes, if the mark or the text's end follows it.
func cutQuoted(text []byte, mark byte) (item, rest []byte, ok bool) {
	quote := text[0]
	if quote != '"' && quote != '\'' {
		return nil, nil, false
	}
	escaped := false
	for at := 1; at < len(text); at++ {
		switch text[at] {
		case '\\':
			escaped = true
			at++
		case quote:
			if item, rest = text[1:at], bytes.TrimSpace(text[at+1:]); len(rest) > 0 && mark != ' ' && rest[0] != mark {
				return nil, nil, false
			}
			if escaped {
				item = unescape(item, quote)
			}
			return item, bytes.TrimPrefix(rest, []byte{mark}), true
		}
	}
	return nil, nil, false
}

// unescape reads the backslashes of a Python or JSON string. It leaves text
// with other escapes as it is.
func unescape(item []byte, quote byte) []byte {
	var text string
	if quote == '"' && json.Unmarshal(slices.Concat([]byte{quote}, item, []byte{quote}), &text) == nil {
		return []byte(text)
	}
	return []byte(strings.NewReplacer(`\\`, `\`, `\'`, `'`).Replace(string(item)))
}

// appendItem adds an id to an open list, so that [ListItems] reads it back.
func appendItem(list, id []byte) []byte {
	if len(list) > 1 {
		list = append(list, ',')
	}
	list = append(list, '\'')
	for _, c := range id {
		if c == '\'' || c == '\\' {
			list = append(list, '\\')
		}
		list = append(list, c)
	}
	return append(list, '\'')
}
