package graph

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/index/internal/memory"
)

// IDs is the sorted table of a graph's node ids: node i has the id At(i).
//
// Ids are in numeric order where all of them are integers, and otherwise in
// byte order. [CompareIDs] defines both.
type IDs struct {
	numbers []int64  // the table, if every id is a number
	texts   []string // the table otherwise
	numeric bool
}

// NumberIDs returns the table whose ids are the given numbers, which must
// rise strictly. It keeps the slice.
func NumberIDs(numbers []int64) *IDs {
	if numbers == nil {
		numbers = []int64{}
	}
	return &IDs{numbers: numbers, numeric: true}
}

// SortIDs returns the table of the given distinct ids, and the node that each
// of them has become.
func SortIDs(ids []string) (table *IDs, nodes []uint32) {
	table = &IDs{numeric: !slices.ContainsFunc(ids, func(id string) bool { return !isInteger(id) })}
	keys, numbers := numberKeys(ids)
	defer memory.Release(keys)
	switch {
	case numbers:
		sortKeys(keys)
		table.numbers = make([]int64, len(ids))
	case table.numeric:
		sortIntegers(keys, ids)
	default:
		sortTexts(keys, ids, 0)
	}
	if !numbers {
		table.texts = make([]string, len(ids))
	}
	nodes = make([]uint32, len(ids))
	for node, k := range keys {
		nodes[k.index] = uint32(node)
		if numbers {
			table.numbers[node] = int64(k.key ^ signBit)
		} else {
			table.texts[node] = ids[k.index]
		}
	}
	return table, nodes
}

// Len returns the number of ids.
func (t *IDs) Len() int { return len(t.numbers) + len(t.texts) }

// At returns the id of a node.
func (t *IDs) At(node uint32) string {
	if t.numbers != nil {
		return strconv.FormatInt(t.numbers[node], 10)
	}
	return t.texts[node]
}

// Find returns the node that has the given id.
func (t *IDs) Find(id string) (node uint32, ok bool) {
	var i int
	if t.numbers != nil {
		if n, isNumber := ParseNumber(id); isNumber {
			i, ok = slices.BinarySearch(t.numbers, n)
		}
	} else {
		i, ok = sort.Find(len(t.texts), func(i int) int { return CompareIDs(id, t.texts[i], t.numeric) })
	}
	if !ok {
		return 0, false
	}
	return uint32(i), true
}

// Numeric reports whether every id is an integer, of any size and spelling, so
// that the table is in numeric order.
func (t *IDs) Numeric() bool { return t.numeric }

// Numbers returns the ids as rising numbers if [ParseNumber] accepts every one
// of them, and otherwise nil. The slice is the table's own.
func (t *IDs) Numbers() []int64 { return t.numbers }

// ParseNumber returns the value of an id that is an int64 in its usual
// spelling, the one that [strconv.FormatInt] gives back. It refuses "007", "+7"
// and "-0", which are other ids than "7" and "0".
func ParseNumber(id string) (n int64, ok bool) {
	digits := strings.TrimPrefix(id, "-")
	if len(digits) > 19 || !isDigits(digits) || digits[0] == '0' && id != "0" {
		return 0, false
	}
	var size uint64
	for i := range len(digits) {
		size = size*10 + uint64(digits[i]-'0')
	}
	if len(digits) < len(id) {
		return -int64(size), size <= signBit
	}
	return int64(size), size < signBit
}

// CompareIDs orders two ids as a table does whose [IDs.Numeric] is numeric.
// Numeric order takes integers of any size, with a sign or leading zeros, and
// breaks ties by bytes; other text comes after all integers.
func CompareIDs(a, b string, numeric bool) int {
	if numeric {
		switch x, y := isInteger(a), isInteger(b); {
		case x && y:
			return compareIntegers(a, b)
		case x:
			return -1
		case y:
			return 1
		}
	}
	return strings.Compare(a, b)
}

func compareIntegers(a, b string) int {
	signA, digitsA := splitInteger(a)
	signB, digitsB := splitInteger(b)
	return cmp.Or(
		cmp.Compare(signA, signB),
		signA*cmp.Compare(len(digitsA), len(digitsB)),
		signA*strings.Compare(digitsA, digitsB),
		strings.Compare(a, b))
}

// splitInteger returns an integer's sign (-1, 0 or 1) and its significant digits.
func splitInteger(id string) (sign int, digits string) {
	digits = strings.TrimLeft(unsigned(id), "0")
	switch {
	case digits == "":
		return 0, ""
	case id[0] == '-':
		return -1, digits
	}
	return 1, digits
}

func isInteger(id string) bool { return isDigits(unsigned(id)) }

func unsigned(id string) string {
	if id != "" && (id[0] == '-' || id[0] == '+') {
		return id[1:]
	}
	return id
}

func isDigits(s string) bool {
	for i := range len(s) {
		if s[i]-'0' > 9 {
			return false
		}
	}
	return s != ""
}

// Check returns an error if the table was made by [NumberIDs] from numbers that
// do not rise, in which ids could not be found.
func (t *IDs) Check() error {
	for i := 1; i < len(t.numbers); i++ {
		if t.numbers[i] <= t.numbers[i-1] {
			return fmt.Errorf("id %d follows %d: ids must rise, with the graph's nodes numbered in their order, as query.WriteIndex does", t.numbers[i], t.numbers[i-1])
		}
	}
	return nil
}
