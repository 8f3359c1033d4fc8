package kernel

import "slices"

// FewKeys is the most keys that [SortFew] sorts without the library's help.
const FewKeys = 256

// SortFew stores distinct keys in out, in rising order. keys needs a capacity of [Slack] more.
func SortFew(keys, out []uint32) {
	_, out = keys[:len(keys)+Slack], out[:len(keys)]
	switch few := 0 < len(keys) && len(keys) <= FewKeys; {
	case few && useAVX2:
		sortFewAVX2(&keys[0], len(keys), &out[0])
	case few && useNEON:
		sortFewNEON(&keys[0], len(keys), &out[0])
	default:
		sortFewPortable(keys, out)
	}
}

// sortFewPortable places a key by counting the smaller ones, which no branch can mispredict.
func sortFewPortable(keys, out []uint32) {
	const mostCounted = 48
	if len(keys) > mostCounted {
		copy(out, keys)
		slices.Sort(out)
		return
	}
	for _, key := range keys {
		place := 0
		for _, other := range keys {
			place += bit(other < key)
		}
		out[place] = key
	}
}
