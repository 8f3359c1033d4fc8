package format

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// dlHeader is what a UCINET DL file says above its data.
type dlHeader struct {
	// line is that of the count of nodes.
	line     int64
	matrices int64
	// layout is a name that [dlLayout] returns.
	layout     string
	noDiagonal bool
	// size, labels and embedded are of the rows, and then of the columns.
	size     [2]int64
	labels   [2][]string
	embedded [2]bool
	// twoMode says that those are two kinds of thing.
	twoMode bool
}

// dlWord is a word of the header.
type dlWord struct {
	text string
	// key is the text in lower case, or "" if it was in quotes.
	key   string
	colon bool
	line  int64
}

// nextDLField returns the first field of a line, as it was written, and the rest.
// Blanks, commas and equals signs separate fields, except within quotes.
func nextDLField(line []byte) (field, rest []byte) {
	const separators = " \t\r,="
	line = bytes.TrimLeft(line, separators)
	end := bytes.IndexAny(line, separators)
	if len(line) > 0 && line[0] == '"' {
		if closing := bytes.IndexByte(line[1:], '"'); closing >= 0 {
			end = closing + 2
		}
	}
	if end < 0 {
		end = len(line)
	}
	return line[:end], line[end:]
}

func unquoteDL(field []byte) []byte {
	if len(field) >= 2 && field[0] == '"' && field[len(field)-1] == '"' {
		return field[1 : len(field)-1]
	}
	return field
}

// readDLWords consumes the lines to "data:", and returns the rest of that one.
func readDLWords(in *source.Stream) (words []dlWord, rest []byte, err error) {
	const maxWords = 8 << 20
	for len(words) < maxWords {
		line, ok := in.NextLine(report.MaxList)
		if !ok && in.Failure() != nil {
			return nil, nil, in.Failure()
		} else if !ok {
			return nil, nil, errors.New(`there are no edges: in DL they follow the word "data:"`)
		}
		for field, rest := nextDLField(line); len(field) > 0 && len(words) < maxWords; field, rest = nextDLField(rest) {
			w := dlWord{text: string(unquoteDL(field)), line: in.Line}
			if field[0] != '"' {
				w.key = strings.ToLower(w.text)
			}
			if key, _, found := strings.Cut(w.key, ":"); found && scan.IsAmong(key, " data labels embedded ") {
				w.key, w.colon, rest = key, true, line[len(line)-len(rest)-len(field)+len(key)+1:]
			}
			switch {
			case w.key == ":" && len(words) > 0 && words[len(words)-1].key == "data":
				return words[:len(words)-1], rest, nil
			case w.key == ":" && len(words) > 0:
				words[len(words)-1].colon = true
			case w.key == "data" && w.colon:
				return words, rest, nil
			default:
				words = append(words, w)
			}
		}
	}
	return nil, nil, report.At(in.Line, "the header has more words than the limit of %d", maxWords)
}

func parseDLHeader(words []dlWord) (h dlHeader, err error) {
	if len(words) == 0 || words[0].key != "dl" {
		return h, errors.New(`a DL file starts with the word "dl"`)
	}
	h.layout, h.matrices, h.line = "fullmatrix", 1, words[0].line
	for words = words[1:]; len(words) > 0 && err == nil; {
		words, err = h.parsePhrase(words)
	}
	if err != nil {
		return h, err
	}
	rows, columns := h.labels[0], h.labels[1]
	h.twoMode = h.size[0] != h.size[1] || strings.HasSuffix(h.layout, "2") || rows != nil && columns != nil && !slices.Equal(rows, columns)
	if !h.twoMode && rows == nil {
		h.labels[0] = columns
	}
	_, err = sink.DeclareNodes(h.line, max(h.size[0], h.size[1]))
	return h, err
}

// parsePhrase takes a keyword and what goes with it, and returns the other words.
func (h *dlHeader) parsePhrase(words []dlWord) (rest []dlWord, err error) {
	w, value := words[0], dlWord{}
	if len(words) > 1 {
		value, rest = words[1], words[2:]
	}
	count, isCount := scan.Count(value.key)
	switch {
	case w.key == "n" && isCount:
		h.size, h.line = [2]int64{count, count}, w.line
	case w.key == "nr" && isCount:
		h.size[0], h.line = count, w.line
	case w.key == "nc" && isCount:
		h.size[1] = count
	case w.key == "nm" && isCount && count > 0:
		h.matrices = count
	case w.key == "format":
		if h.layout = dlLayout(value.key); h.layout == "" {
			return nil, report.At(w.line, "the DL format %s is not read; export a full matrix, an edge list or a node list", report.Quote(value.text))
		}
	case scan.IsAmong(w.key, " diagonal diag ") && scan.IsAmong(value.key, " absent present no yes "):
		h.noDiagonal = value.key == "absent" || value.key == "no"
	case w.key == "labels":
		return h.parseLabels(words, 0, 1), nil
	case w.key == "row" && value.key == "labels":
		return h.parseLabels(words[1:], 0), nil
	case scan.IsAmong(w.key, " col column ") && value.key == "labels":
		return h.parseLabels(words[1:], 1), nil
	case scan.IsAmong(w.key, " matrix level ") && value.key == "labels":
		return h.parseLabels(words[1:]), nil
	case dlLayout(w.key) != "":
		h.layout, rest = dlLayout(w.key), words[1:]
	default:
		return nil, report.At(w.line, "%s is no part of a DL header, or is a label too many", report.Quote(w.text))
	}
	return rest, nil
}

// parseLabels takes the word "labels" and what follows. They are for the given
// sides, or with none for the matrices.
func (h *dlHeader) parseLabels(words []dlWord, sides ...int) []dlWord {
	if len(words) > 1 && words[1].key == "embedded" {
		for _, side := range sides {
			h.embedded[side] = true
		}
		return words[2:]
	}
	most := h.matrices
	if len(sides) > 0 {
		most = h.size[sides[0]]
	}
	var labels []string
	for words = words[1:]; len(words) > 0 && int64(len(labels)) < most && !startsDLPhrase(words); words = words[1:] {
		labels = append(labels, words[0].text)
	}
	for _, side := range sides {
		h.labels[side] = labels
	}
	return words
}

// startsDLPhrase ends a list that has fewer labels than there are nodes.
func startsDLPhrase(words []dlWord) bool {
	if len(words) == 1 {
		return false
	}
	key, next := words[0].key, words[1].key
	return key == "labels" && (words[0].colon || next == "embedded") || key == "format" && dlLayout(next) != "" ||
		next == "labels" && scan.IsAmong(key, " row col column matrix level ")
}

// dlLayout returns the full name of a way to lay the data out, or "".
func dlLayout(word string) string {
	for _, names := range [...]string{
		" fullmatrix fm full ", " upperhalf uh ", " lowerhalf lh ", " edgelist1 el1 edgelist ", " nodelist1 nl1 nodelist ",
		" nodelist1b nl1b ", " edgelist2 el2 ", " nodelist2 nl2 ",
	} {
		if scan.IsAmong(word, names) {
			return strings.Fields(names)[0]
		}
	}
	return ""
}
