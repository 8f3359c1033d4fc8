package store

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
	"strings"
	"unsafe"

	"github.com/cks-graph/cks/index/graph"
)

// Order returns a node's place among the sorted ids.
func (v *View) Order(node uint32) uint32 { return uint32(v.order.Get(node)) }

// NodeAt returns the node that has the given order.
func (v *View) NodeAt(order uint32) uint32 { return uint32(v.node.Get(order)) }

// ID returns a node's id.
func (v *View) ID(node uint32) string {
	return string(v.AppendIDAt(make([]byte, 0, 64), v.Order(node)))
}

// AppendIDAt appends the id of the given order.
func (v *View) AppendIDAt(dst []byte, order uint32) []byte {
	if v.ids != nil {
		return v.ids.texts.Append(dst, order)
	}
	return appendNumber(dst, v.number(order))
}

func (v *View) number(order uint32) int64 { return int64(v.numbers.Get(order) ^ signBit) }

// IDsAt returns the ids of the given orders. They share few allocations.
func (v *View) IDsAt(orders []uint32) []string {
	const longestNumber, longestPiece = 20, 1 << 16
	ids := make([]string, len(orders))
	var text []byte // only ever appended to, so strings may point into it
	for i, order := range orders {
		if last := len(ids[max(i, 1)-1]); cap(text)-len(text) < longestNumber+last {
			// Start afresh, with a guess at what the rest need: growing would copy, and keep both.
			text = make([]byte, 0, longestNumber+last+min(max(last+2, 6)*(len(orders)-i), longestPiece))
		}
		start := len(text)
		text = v.AppendIDAt(text, order)
		ids[i] = unsafe.String(unsafe.SliceData(text[start:]), len(text)-start)
	}
	return ids
}

// appendNumber is [strconv.AppendInt] in base 10, with a short cut for 1 to
// 99,999,999: it splits all eight digits at once, in the bytes of one word.
func appendNumber(dst []byte, n int64) []byte {
	if n < 1 || n > 99_999_999 || cap(dst)-len(dst) < 8 {
		return strconv.AppendInt(dst, n, 10)
	}
	fours := uint64(n)/10_000 | uint64(n)%10_000<<32
	hundreds := fours * 10486 >> 20 & 0x7f_0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000f_000f_000f_000f
	digits := tens | (twos-10*tens)<<8
	zeros := bits.TrailingZeros64(digits) / 8
	end := len(dst) + 8 - zeros
	// The bytes after the number are dst's, and keep their values.
	place := dst[len(dst) : len(dst)+8]
	kept := binary.LittleEndian.Uint64(place) &^ (math.MaxUint64 >> (8 * zeros))
	binary.LittleEndian.PutUint64(place, kept|(digits|0x3030_3030_3030_3030)>>(8*zeros))
	return dst[:end]
}

// Name returns a node's display name, or "" if it has none.
func (v *View) Name(node uint32) string {
	return string(v.AppendNameAt(make([]byte, 0, 64), v.Order(node)))
}

// AppendNameAt appends the display name, if any, of the given order.
func (v *View) AppendNameAt(dst []byte, order uint32) []byte {
	if v.names == nil {
		return dst
	}
	return v.names.texts.Append(dst, order)
}

// Find returns the node that has exactly the given id.
func (v *View) Find(id string) (node uint32, ok bool) {
	var order uint32
	if v.ids != nil {
		order, ok = v.ids.find(id)
	} else if n, isNumber := graph.ParseNumber(id); isNumber {
		order = v.firstNumber(n)
		ok = int(order) < v.Nodes() && v.number(order) == n
	}
	if !ok {
		return 0, false
	}
	return v.NodeAt(order), true
}

// firstNumber returns the first order whose id is at least n.
func (v *View) firstNumber(n int64) uint32 {
	return v.numbers.Search(0, uint32(v.Nodes()), uint64(n)^signBit)
}

// FindName returns up to limit nodes that have the given name in any letter
// case. Those that match in case too come first.
func (v *View) FindName(name string, limit int) []uint32 {
	if v.names == nil {
		return nil
	}
	return v.nodesAt(v.names.equal(name, limit))
}

// NamesWithPrefix returns the first limit nodes, in alphabetical order, whose
// names start with prefix in any letter case.
func (v *View) NamesWithPrefix(prefix string, limit int) []uint32 {
	if v.names == nil {
		return nil
	}
	return v.nodesAt(v.names.withPrefix(prefix, limit))
}

// IDsWithPrefix returns the first limit nodes whose ids start with prefix in
// any letter case: in alphabetical order, or shortest first if ids are numbers.
func (v *View) IDsWithPrefix(prefix string, limit int) []uint32 {
	if v.ids != nil {
		return v.nodesAt(v.ids.withPrefix(prefix, limit))
	}
	return v.nodesAt(v.numbersWithPrefix(prefix, limit))
}

// numbersWithPrefix reads the ranges that a prefix stands for: for 12, the id
// 12, then 120 to 129, then 1200 to 1299, and so on.
func (v *View) numbersWithPrefix(prefix string, limit int) (orders []uint32) {
	take := func(least, most int64) {
		for order := v.firstNumber(least); len(orders) < limit && int(order) < v.Nodes() && v.number(order) <= most; order++ {
			orders = append(orders, order)
		}
	}
	n, ok := graph.ParseNumber(prefix)
	switch {
	case prefix == "":
		take(math.MinInt64, math.MaxInt64)
	case prefix == "-":
		take(math.MinInt64, -1)
	case prefix == "0":
		take(0, 0)
	case ok:
		for digits := 0; ; digits++ {
			near, err := strconv.ParseInt(prefix+strings.Repeat("0", digits), 10, 64)
			if err != nil {
				break
			}
			far, _ := strconv.ParseInt(prefix+strings.Repeat("9", digits), 10, 64) // saturates
			if n < 0 {
				near, far = far, near
			}
			take(near, far)
		}
	}
	return orders
}

// nodesAt turns orders into nodes, in place.
func (v *View) nodesAt(orders []uint32) []uint32 {
	for i, order := range orders {
		orders[i] = v.NodeAt(order)
	}
	return orders
}
