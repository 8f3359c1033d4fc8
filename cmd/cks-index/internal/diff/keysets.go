package diff

import (
	"cmp"
	"encoding/binary"
	"slices"
	"sort"

	"github.com/cks-graph/cks/internal/base/groupkey"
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

// rememberFrom is the mean size of its classes from which a union is remembered.
// A smaller one is about as quick to read again.
const rememberFrom = 16

// keySets works out the sets of key-members in one index.
type keySets struct {
	view *store.View
	tree *store.Tree

	keyAt   []groupkey.Key // of each order's id alone
	byClass []classKeys
	// byLeaves goes by the first and last of several key leaves, which many classes share.
	byLeaves map[[2]uint32]set
	byUnion  map[string]set

	homes, leaves, orders, rest []uint32
	classes                     []byte
}

// classKeys is a class's levels and, once they are known, its key-members.
type classKeys struct {
	key     groupkey.Key
	size    uint32
	k, keyK uint16
}

func newKeySets(v *store.View, tree *store.Tree) *keySets {
	s := &keySets{view: v, tree: tree, keyAt: make([]groupkey.Key, v.Nodes()), byLeaves: map[[2]uint32]set{}, byUnion: map[string]set{}}
	var id []byte
	for order := range s.keyAt {
		id = v.AppendIDAt(id[:0], uint32(order))
		s.keyAt[order] = groupkey.Add(0, id)
	}
	s.byClass = make([]classKeys, s.tree.Classes())
	for class := range uint32(len(s.byClass)) {
		s.byClass[class] = classKeys{k: s.tree.K(class), keyK: s.tree.KeyK(class)}
		if s.tree.End(class) == class+1 {
			s.orders = s.tree.AppendKeyMembers(s.orders[:0], class)
			s.remember(class, s.with(set{}, s.orders))
		}
	}
	return s
}

func (s *keySets) remember(class uint32, keys set) {
	s.byClass[class].key, s.byClass[class].size = keys.key, keys.size
}

// answer returns the key-members of a query for one node. They are those of its
// homes of the highest level and, among these, of the highest key_k.
func (s *keySets) answer(node uint32) group {
	var best uint32
	s.homes = s.tree.AppendHomes(s.homes[:0], node)
	top := s.homes[:0]
	for _, home := range s.homes {
		switch rank := uint32(s.byClass[home].k)<<16 | uint32(s.byClass[home].keyK); {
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
	if c := s.byClass[class]; c.size > 0 {
		return set{c.key, c.size}
	}
	var keys set
	switch s.leaves = s.tree.AppendKeyLeaves(s.leaves[:0], class); len(s.leaves) {
	case 0: // only in a file that verify refuses
	case 1:
		keys = set{s.byClass[s.leaves[0]].key, s.byClass[s.leaves[0]].size}
	default:
		leaves := [2]uint32{s.leaves[0], s.leaves[len(s.leaves)-1]}
		if keys = s.byLeaves[leaves]; keys.size == 0 {
			s.orders = s.tree.AppendKeyMembers(s.orders[:0], class)
			keys = s.with(set{}, s.orders)
			s.byLeaves[leaves] = keys
		}
	}
	s.remember(class, keys)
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
	largest := slices.MaxFunc(classes, func(a, b uint32) int { return cmp.Compare(s.ofClass(a).size, s.ofClass(b).size) })
	s.rest = s.rest[:0]
	for _, class := range classes {
		if class != largest {
			s.rest = s.tree.AppendKeyMembers(s.rest, class)
		}
	}
	keys, read := s.ofClass(largest), len(s.rest)
	if int(keys.size) <= 4*read { // then reading it costs less than asking after each of the rest
		s.rest, keys = s.tree.AppendKeyMembers(s.rest, largest), set{}
	}
	slices.Sort(s.rest)
	if s.rest = slices.Compact(s.rest); keys.size > 0 {
		s.rest = slices.DeleteFunc(s.rest, func(order uint32) bool { return s.isKeyMember(order, largest) })
	}
	keys = s.with(keys, s.rest)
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
		to.key += s.keyAt[order] // a key is a sum
	}
	to.size += uint32(len(orders))
	return to
}
