package format

import (
	"bytes"
	"hash/maphash"
	"math/bits"
)

// textList is a list of texts in which one can be looked up. It takes about 20 bytes
// for each beside the text, a fraction of what a slice of strings and a map would.
type textList struct {
	text []byte
	ends []int
	// slots is a hash table of positions plus 1, which is made at the first look-up.
	slots []uint32
	seed  maphash.Seed
}

func (l *textList) add(text []byte) {
	l.text = append(l.text, text...)
	l.ends = append(l.ends, len(l.text))
}

func (l *textList) at(i int) []byte {
	if i == 0 {
		return l.text[:l.ends[0]]
	}
	return l.text[l.ends[i-1]:l.ends[i]]
}

// find returns the last position of a text. Nothing may be added afterwards.
func (l *textList) find(text []byte) (position int, ok bool) {
	if l.slots == nil {
		l.slots, l.seed = make([]uint32, 1<<bits.Len(uint(len(l.ends)*3/2))), maphash.MakeSeed()
		for i := range l.ends {
			*l.slot(l.at(i)) = uint32(i + 1)
		}
	}
	position = int(*l.slot(text)) - 1
	return position, position >= 0
}

func (l *textList) slot(text []byte) *uint32 {
	for at := maphash.Bytes(l.seed, text); ; at++ {
		if slot := &l.slots[at&uint64(len(l.slots)-1)]; *slot == 0 || bytes.Equal(l.at(int(*slot)-1), text) {
			return slot
		}
	}
}
