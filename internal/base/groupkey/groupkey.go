// Package groupkey names a set of nodes by a digest of their ids, so that the
// same set has the same name in any build, under any numbering of the nodes.
//
// The digest is the sum, modulo 2^64, of each id's FNV-1a hash after the
// SplitMix64 finalizer. A sum needs no order, which matters because id order
// changes when a graph of integers gains one id that is text. It tells groups
// apart; it does not resist someone who chooses ids to make a collision.
package groupkey

import (
	"encoding/binary"
	"encoding/hex"
)

// Key is the digest of a set of ids. The zero value is that of the empty set.
type Key uint64

// Add returns the key of k's set and one more id, which the set must not hold.
func Add[Text string | []byte](k Key, id Text) Key {
	h := uint64(0xcbf29ce484222325)
	for i := range len(id) {
		h = (h ^ uint64(id[i])) * 0x100000001b3
	}
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return k + Key(h^h>>31)
}

// Of returns the key of distinct ids.
func Of(ids []string) (k Key) {
	for _, id := range ids {
		k = Add(k, id)
	}
	return k
}

// String returns the key as 16 hexadecimal digits.
func (k Key) String() string {
	var raw [8]byte
	var text [16]byte
	binary.BigEndian.PutUint64(raw[:], uint64(k))
	hex.Encode(text[:], raw[:])
	return string(text[:])
}
