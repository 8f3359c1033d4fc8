package format

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
)

const (
	// lookahead is the text that must remain for a row to be scanned without a
	// check at each byte: two numbers of 10 digits, with loads of 8 bytes.
	lookahead = 32
	// longestRest is the most text after the endpoints that the scanner skips.
	longestRest = 256
)

// pairScanner is the fast path of edge lists. It takes only rows that
// [rowParser.parseRow] would read the same way: two numbers in their usual
// spelling, from low to low+span, one separator between them, and after them
// the line's end or a separator and text without quotes.
type pairScanner struct {
	sep       byte
	low, span uint32
	// weight is the column of weights, inAttributes, or below 0 for none. A row whose
	// weight may be 0 or less is taken only if weightless is there to count it.
	weight     int
	weightless *int64
	// weights, if set, takes each row's weight.
	weights *sink.Sink
}

// inAttributes stands for the weight in networkx's dictionary.
const inAttributes = 0

// passes reports whether the scanner can take a row with this text after its endpoints.
func (s *pairScanner) passes(rest []byte) bool {
	if s.weight == inAttributes {
		const usual = "{'weight': "
		if len(rest) <= len(usual) || string(rest[:len(usual)]) == usual && scan.StartsPositive(rest[len(usual):]) {
			return true
		}
		weight := attributeWeight(rest)
		return len(weight) == 0 || scan.StartsPositive(weight)
	}
	rest, ok := s.skipToWeight(rest)
	if !ok || scan.StartsPositive(rest) {
		return ok
	}
	_, ok = s.readWeight(rest)
	return ok
}

// takeWeight is passes for a weight that is stored.
func (s *pairScanner) takeWeight(rest []byte, place int) (ok bool) {
	var weight float64
	if s.weight == inAttributes {
		if rest, ok = bytes.CutPrefix(rest, []byte("{'weight': ")); ok {
			weight, ok = s.readWeight(rest[:max(0, bytes.IndexAny(rest, ",}"))])
		}
	} else if rest, ok = s.skipToWeight(rest); ok {
		weight, ok = s.readWeight(rest)
	}
	if ok {
		s.weights.WeighAt(place, weight)
	}
	return ok
}

// skipToWeight returns the text from the column of weights on.
func (s *pairScanner) skipToWeight(rest []byte) (_ []byte, ok bool) {
	for range s.weight - 2 {
		// The plain path knows where blanks, comments and dictionaries end a field.
		at := 0
		for at+8 <= len(rest) && s.sep != ' ' && rest[0] > '#' && rest[0] != '{' { // only a field's start can end a row
			if found := matches(binary.LittleEndian.Uint64(rest[at:]), s.sep); found != 0 {
				at += bits.TrailingZeros64(found) >> 3
				break
			}
			at += 8
		}
		for at < len(rest) && rest[at] != s.sep && (rest[at] > '#' && rest[at] != '{' || rest[at] == ' ' && at > 0) {
			at++
		}
		if at == len(rest) || rest[at] != s.sep && (s.sep != ' ' || rest[at] != '\t') || at == 0 && s.sep == ' ' {
			return nil, false
		}
		rest = rest[at+1:]
	}
	return rest, true
}

// readWeight reads a field that is a plain decimal number, and counts it if it is 0 or less.
func (s *pairScanner) readWeight(rest []byte) (weight float64, ok bool) {
	weight, n := scan.Decimal(rest)
	if n == 0 || n < len(rest) && rest[n] != s.sep && string(rest[n:]) != "\r" || weight <= 0 && s.weightless == nil {
		return 0, false
	}
	if s.weights != nil && !s.weights.SawPoint() && scan.ThousandsMark(rest[:n]) != 0 {
		return 0, false
	}
	if weight <= 0 {
		*s.weightless++
	}
	return weight, true
}

// scan appends the edges of text's leading rows while edges has room, and
// returns the length of those rows.
func (s *pairScanner) scan(text []byte, edges []graph.Edge) (more []graph.Edge, length int) {
	sep, other := s.sep, s.sep
	if sep == ' ' {
		other = '\t'
	}
	low, span := uint64(s.low), uint64(s.span)
	for len(edges) < cap(edges) && length+lookahead <= len(text) {
		row := (*[lookahead]byte)(text[length:])
		u, n := leadingDigits(binary.LittleEndian.Uint64(row[:]))
		if n == 8 {
			u, n = moreDigits(row[:], u)
		}
		if n == 0 || row[0] == '0' && n > 1 || row[n&15] != sep && row[n&15] != other {
			break
		}
		second := row[n&15+1:]
		v, m := leadingDigits(binary.LittleEndian.Uint64(second))
		if m == 8 {
			v, m = moreDigits(second, v)
		}
		if m == 0 || second[0] == '0' && m > 1 || u-low > span || v-low > span {
			break
		}
		end := length + n + 1 + m
		if c := second[m&15]; c != '\n' {
			if c != sep && c != other && (c != '\r' || text[end+1] != '\n') {
				break
			}
			rest := end + 1
			if end = plainLineEnd(text, rest); end < 0 {
				break
			}
			if s.weights != nil {
				if !s.takeWeight(text[rest:end], len(edges)) {
					break
				}
			} else if s.weight >= 0 && (s.weight != 2 || !scan.StartsPositive(text[rest:end])) && c != '\r' && !s.passes(text[rest:end]) {
				break
			}
		}
		edges, length = append(edges, graph.Edge{U: uint32(u), V: uint32(v)}), end+1
	}
	return edges, length
}

// leadingDigits returns the value and the number of the digits that start 8
// bytes of text. It joins digits into pairs, fours and eights by multiplying.
func leadingDigits(word uint64) (value uint64, n int) {
	word ^= 0x3030303030303030
	n = bits.TrailingZeros64((word+0x7676767676767676|word)&0x8080808080808080) >> 3
	word = (word << (uint(64-8*n) & 63) * (10<<8 + 1) >> 8) & 0x00ff00ff00ff00ff
	word = (word * (100<<16 + 1) >> 16) & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32, n
}

// moreDigits adds a ninth and a tenth digit to the value of the first eight.
func moreDigits(text []byte, value uint64) (uint64, int) {
	n := 8
	for ; n < 10 && text[n]-'0' <= 9; n++ {
		value = 10*value + uint64(text[n]-'0')
	}
	return value, n
}

// plainLineEnd returns the place of the next line feed, or -1 if that is far
// or among the text's last bytes, or a quote comes first.
func plainLineEnd(text []byte, at int) int {
	for end := min(len(text)-8, at+longestRest); at <= end; at += 8 {
		word := binary.LittleEndian.Uint64(text[at:])
		if found := matches(word, '\n') | matches(word, '"'); found != 0 {
			if at += bits.TrailingZeros64(found) >> 3; text[at] == '\n' {
				return at
			}
			break
		}
	}
	return -1
}

// matches sets the top bit of the first byte of word that is c, and of no byte before it.
func matches(word uint64, c byte) uint64 {
	const ones = 0x0101010101010101
	word ^= ones * uint64(c)
	return (word - ones) &^ word & (ones << 7)
}
