package exact

import (
	"context"
	"sync"
)

const (
	// costlyUnion is the number of nodes, beyond the largest class, from which a
	// union's size is worth remembering.
	costlyUnion = 256
	// The most classes in a union that is remembered, and the most such unions.
	memoClasses, memoUnions = 4, 4096
)

// SizeMemo remembers the sizes of costly unions in one index. Where two large
// classes share many nodes, each of those would otherwise count the same union.
// The zero value is ready, and safe for concurrent use. A nil one remembers nothing.
type SizeMemo struct {
	mu    sync.Mutex
	sizes map[unionKey]int
}

// unionKey holds rising classes of the triangle tree, and then zeros.
type unionKey [memoClasses]uint32

func (m *SizeMemo) get(key unionKey) int {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.sizes[key]
}

func (m *SizeMemo) put(key unionKey, size int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.sizes == nil || len(m.sizes) >= memoUnions {
		m.sizes = map[unionKey]int{}
	}
	m.sizes[key] = size
}

// Size returns the number of members. It never lists the largest class, but
// only counts the nodes of the others which that one does not touch.
func (c *Community) Size(ctx context.Context, memo *SizeMemo) (int, error) {
	largest, size, total := uint32(0), 0, 0
	for _, class := range c.classes {
		n := int(c.tree.Size(class))
		if total += n; n > size {
			largest, size = class, n
		}
	}
	if total == size {
		return size, nil
	}
	var key unionKey
	memorable := memo != nil && total-size >= costlyUnion && copy(key[:], c.classes) == len(c.classes)
	if memorable {
		if known := memo.get(key); known > 0 {
			return known, nil
		}
	}
	beyond, err := c.countBeyond(ctx, largest)
	if memorable && err == nil {
		memo.put(key, size+beyond)
	}
	return size + beyond, err
}

// countBeyond counts the members that one of the classes does not touch.
func (c *Community) countBeyond(ctx context.Context, one uint32) (count int, err error) {
	others, err := c.union(ctx, func(dst []uint32, class uint32) []uint32 {
		if class == one {
			return dst
		}
		return c.tree.AppendMembers(dst, class)
	})
	for i, order := range others {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		if !c.classTouches(one, c.graph.NodeAt(order)) {
			count++
		}
	}
	return count, err
}

// Extent bounds the numbers of the classes' members and key-members, without
// listing any. Once the second has passed enough, it is the first.
func (c *Community) Extent(enough int) (members, keyMembers int) {
	for _, class := range c.classes {
		members += int(c.tree.Size(class))
		i, end := c.tree.KeyLeaves(class)
		for ; i < end && keyMembers <= enough; i++ {
			keyMembers += int(c.tree.Size(c.tree.Leaf(i)))
		}
		if i < end {
			keyMembers = max(keyMembers, members)
		}
	}
	return members, keyMembers
}
