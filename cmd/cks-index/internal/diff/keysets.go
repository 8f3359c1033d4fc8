package diff

import (
	"cmp"
	"encoding/binary"
	"slices"
	"sort"

	"github.com/cks-graph/cks/internal/groupkey"
	"github.com/cks-graph/cks/store"
)

// set stands for a set of nodes, in any index. The zero value is the empty set.
type set struct {
	key  groupkey.Key
	size uint32
}

// group is a set of key-members and their level.
type group struct {
	set
	k uint16
}

// rememberFrom is the size from which a set is remembered. A smaller one is
// about as quick to read again, and there may be more of those than nodes.
const rememberFrom = 16

// keySets works out the sets of key-members in one index.
type keySets struct {
	view *store.View
	tree *store.Tree

	byClass map[uint32]set
	// byLeaves goes by the first and last key leaf, which many classes share.
	byLeaves map[[2]uint32]set
	byUnion  map[string]set

	homes, leaves, orders, rest []uint32
	id, classes                 []byte
}

func newKeySets(v *store.View, triangle bool) *keySets {
	s := &keySets{view: v, tree: v.EdgeTree(), byClass: map[uint32]set{}, byLeaves: map[[2]uint32]set{}, byUnion: map[string]set{}}
	if triangle {
		s.tree = v.TriangleTree()
	}
	return s
}

// answer returns the key-members of a query for one node. They are those of its
// homes of the highest level and, among these, of the highest key_k.
func (s *keySets) answer(node uint32) group {
	var best uint32
	s.homes = s.tree.AppendHomes(s.homes[:0], node)
	top := s.homes[:0]
	for _, home := range s.homes {
		switch rank := uint32(s.tree.K(home))<<16 | uint32(s.tree.KeyK(home)); {
		case rank > best:
			best, top = rank, append(top[:0], home)
		case rank == best:
			top = append(top, home)
		}
	}
	switch len(top) {
	case 0:
		return group{}
	case 1:
		return group{s.ofClass(top[0]), uint16(best)}
	}
	return group{s.ofUnion(top), uint16(best)}
}

func (s *keySets) ofClass(class uint32) set {
	keys, known := s.byClass[class]
	if known {
		return keys
	}
	s.leaves = s.tree.AppendKeyLeaves(s.leaves[:0], class)
	if len(s.leaves) == 0 {
		return set{} // only in a file that verify refuses
	}
	leaves := [2]uint32{s.leaves[0], s.leaves[len(s.leaves)-1]}
	if keys, known = s.byLeaves[leaves]; !known {
		s.orders = s.tree.AppendKeyMembers(s.orders[:0], class)
		keys = s.with(set{}, s.orders)
	}
	if keys.size >= rememberFrom {
		s.byClass[class], s.byLeaves[leaves] = keys, keys
	}
	return keys
}

// ofUnion starts from the largest class and reads only the others, so that a
// huge class is not read again for each small one that it touches.
func (s *keySets) ofUnion(classes []uint32) set {
	s.classes = s.classes[:0]
	for _, class := range classes {
		s.classes = binary.LittleEndian.AppendUint32(s.classes, class)
	}
	if keys, known := s.byUnion[string(s.classes)]; known {
		return keys
	}
	largest := slices.MaxFunc(classes, func(a, b uint32) int { return cmp.Compare(s.tree.Size(a), s.tree.Size(b)) })
	s.rest = s.rest[:0]
	for _, class := range classes {
		if class != largest {
			s.rest = s.tree.AppendKeyMembers(s.rest, class)
		}
	}
	read := len(s.rest)
	slices.Sort(s.rest)
	s.rest = slices.DeleteFunc(slices.Compact(s.rest), func(order uint32) bool { return s.isKeyMember(order, largest) })
	keys := s.with(s.ofClass(largest), s.rest)
	if read >= rememberFrom*len(classes) {
		s.byUnion[string(s.classes)] = keys
	}
	return keys
}

// isKeyMember reports whether a node has a home within class at the level of its key-members.
func (s *keySets) isKeyMember(order, class uint32) bool {
	t := s.tree
	lo, hi := t.Homes(s.view.NodeAt(order))
	lo += uint32(sort.Search(int(hi-lo), func(i int) bool { return t.Home(lo+uint32(i)) >= class }))
	for end := t.End(class); lo < hi && t.Home(lo) < end; lo++ {
		if t.K(t.Home(lo)) == t.KeyK(class) {
			return true
		}
	}
	return false
}

// with adds nodes that the set does not hold.
func (s *keySets) with(to set, orders []uint32) set {
	for _, order := range orders {
		s.id = s.view.AppendIDAt(s.id[:0], order)
		to.key = groupkey.Add(to.key, s.id)
	}
	to.size += uint32(len(orders))
	return to
}
