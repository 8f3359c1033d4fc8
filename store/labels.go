package store

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"slices"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cks-graph/cks/store/internal/column"
)

// labels is a text for each order, ids or names, that can be searched in any
// letter case.
type labels struct {
	texts column.Texts
	// sorted lists the orders whose text is not empty, by folded text, then by
	// text, then by order.
	sorted column.Ints
}

// appendFolded appends text in lower case. Bytes that are not UTF-8 stay.
func appendFolded(dst, text []byte) []byte {
	for i := 0; i < len(text); {
		if c := text[i]; c < utf8.RuneSelf {
			if 'A' <= c && c <= 'Z' {
				c += 'a' - 'A'
			}
			dst = append(dst, c)
			i++
			continue
		}
		r, size := utf8.DecodeRune(text[i:])
		if size == 1 {
			dst = append(dst, text[i])
		} else {
			dst = utf8.AppendRune(dst, unicode.ToLower(unicode.ToUpper(r))) // so that σ, ς and Σ meet
		}
		i += size
	}
	return dst
}

// sortLabels returns the contents of the sorted column. If ctx is done it hurries,
// and the result is in no order.
func sortLabels(ctx context.Context, texts []string) []uint32 {
	type label struct {
		head  uint64 // the first bytes of the folded text, which settle most comparisons
		order uint32
	}
	all, folded := make([]label, 0, len(texts)), make([]string, len(texts))
	var buffer []byte
	for order, text := range texts {
		if text == "" {
			continue
		}
		buffer, folded[order] = appendFolded(buffer[:0], []byte(text)), text
		if string(buffer) != text {
			folded[order] = string(buffer)
		}
		var head [8]byte
		copy(head[:], buffer)
		all = append(all, label{binary.BigEndian.Uint64(head[:]), uint32(order)})
	}
	slices.SortFunc(all, func(a, b label) int {
		if ctx.Err() != nil {
			return 0
		}
		if a.head != b.head {
			return cmp.Compare(a.head, b.head)
		}
		if c := strings.Compare(folded[a.order], folded[b.order]); c != 0 {
			return c
		}
		return cmp.Or(strings.Compare(texts[a.order], texts[b.order]), cmp.Compare(a.order, b.order))
	})
	sorted := make([]uint32, len(all))
	for i, l := range all {
		sorted[i] = l.order
	}
	return sorted
}

// labelCursor reads the labels in sorted order.
type labelCursor struct {
	*labels
	order        uint32
	text, folded []byte
}

func (l *labels) cursor() *labelCursor {
	buffer := make([]byte, 128)
	return &labelCursor{labels: l, text: buffer[:0:64], folded: buffer[64:64]}
}

// load moves to the i-th label, and reports whether there is one.
func (c *labelCursor) load(i int) bool {
	if uint64(i) >= c.sorted.Len {
		return false
	}
	c.order = uint32(c.sorted.Get(uint32(i)))
	c.text = c.texts.Append(c.text[:0], c.order)
	c.folded = appendFolded(c.folded[:0], c.text)
	return true
}

func (c *labelCursor) before(other *labelCursor) bool {
	return cmp.Or(bytes.Compare(c.folded, other.folded), bytes.Compare(c.text, other.text), cmp.Compare(c.order, other.order)) < 0
}

// seek returns the place of the first label that does not come before a text
// with the given folding.
func (c *labelCursor) seek(folded, text []byte) int {
	return sort.Search(int(c.sorted.Len), func(i int) bool {
		c.load(i)
		return cmp.Or(bytes.Compare(c.folded, folded), bytes.Compare(c.text, text)) >= 0
	})
}

// collect adds to orders, up to limit, the labels from place i on while they match.
func (c *labelCursor) collect(orders []uint32, i, limit int, match func() bool) []uint32 {
	for ; len(orders) < limit && c.load(i) && match(); i++ {
		orders = append(orders, c.order)
	}
	return orders
}

func (l *labels) find(text string) (order uint32, ok bool) {
	c := l.cursor()
	ok = c.load(c.seek(appendFolded(nil, []byte(text)), []byte(text))) && string(c.text) == text
	return c.order, ok
}

// equal returns the labels that are text, then those that differ only in case.
func (l *labels) equal(text string, limit int) []uint32 {
	c, folded := l.cursor(), appendFolded(nil, []byte(text))
	same := func() bool { return string(c.text) == text }
	other := func() bool { return bytes.Equal(c.folded, folded) && !same() }
	exact := c.seek(folded, []byte(text))
	orders := c.collect(nil, exact, limit, same)
	if len(orders) == 0 {
		return c.collect(nil, c.seek(folded, nil), limit, other)
	}
	after := exact + len(orders)
	return c.collect(c.collect(orders, c.seek(folded, nil), limit, other), after, limit, other)
}

func (l *labels) withPrefix(prefix string, limit int) []uint32 {
	c, folded := l.cursor(), appendFolded(nil, []byte(prefix))
	return c.collect(nil, c.seek(folded, nil), limit, func() bool { return bytes.HasPrefix(c.folded, folded) })
}
