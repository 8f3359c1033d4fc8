package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// eachSet runs a test on the portable kernels, and on the processor's own if there are any.
func eachSet(t *testing.T, test func(t *testing.T, rng *rand.Rand)) {
	t.Helper()
	for _, name := range setNames() {
		use(t, name)
		t.Run(name, func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, 2))) })
	}
}

func setNames() []string {
	switch {
	case hasAVX2():
		return []string{"portable", "AVX2"}
	case hasNEON:
		return []string{"portable", "NEON"}
	}
	return []string{"portable"}
}

func use(tb testing.TB, name string) {
	useAVX2, useNEON = name == "AVX2", name == "NEON"
	tb.Cleanup(func() { useAVX2, useNEON = hasAVX2(), hasNEON })
}

// TestMain names the kernels that are tested, even without -v.
func TestMain(m *testing.M) {
	fmt.Printf("kernels tested on %s: %s\n", runtime.GOARCH, strings.Join(setNames(), ", "))
	m.Run()
}

func randomValues(rng *rand.Rand, n int) []uint32 {
	values := make([]uint32, n)
	for i := range values {
		values[i] = []uint32{rng.Uint32(), rng.Uint32N(4), math.MaxUint32 - rng.Uint32N(2)}[rng.IntN(3)]
	}
	return values
}

func randomKeys(rng *rand.Rand, n int, base, span uint32) []uint32 {
	keys := make([]uint32, n)
	for i := range keys {
		keys[i] = base + rng.Uint32N(span)
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// twoLists returns an array of keys with two spans in it, in either order.
func twoLists(first, second []uint32, swap bool) (keys []uint32, a, b Span) {
	if swap {
		keys, b, a = twoLists(second, first, false)
		return keys, a, b
	}
	keys = slices.Concat(first, second)
	return keys, Span{0, uint32(len(first))}, Span{uint32(len(first)), uint32(len(keys))}
}

// checkIntersection holds a kernel to looking up each key of b.
func checkIntersection(t *testing.T, keys []uint32, a, b Span, room int, kernel func(aOut, bOut []uint32) int) {
	t.Helper()
	var aWant, bWant []uint32
	for j := b.Start; j < b.End; j++ {
		if i, ok := slices.BinarySearch(keys[a.Start:a.End], keys[j]); ok {
			aWant, bWant = append(aWant, a.Start+uint32(i)), append(bWant, j)
		}
	}
	room += Slack
	aOut, bOut := make([]uint32, room+1), make([]uint32, room+1)
	n := kernel(aOut[:room], bOut[:room])
	if !slices.Equal(aOut[:n], aWant) || !slices.Equal(bOut[:n], bWant) {
		t.Fatalf("spans %v and %v of %v:\ngot  %v %v\nwant %v %v", a, b, keys, aOut[:n], bOut[:n], aWant, bWant)
	}
	if aOut[room] != 0 || bOut[room] != 0 {
		t.Fatal("wrote past the slack")
	}
}

func randomLists(rng *rand.Rand, base uint32) (keys []uint32, a, b Span) {
	span := 1 + rng.Uint32N(1<<rng.IntN(12))
	list := func() []uint32 { return randomKeys(rng, 1+rng.IntN(1<<rng.IntN(11)), base, span) }
	return twoLists(list(), list(), rng.IntN(2) == 0)
}

func TestMergeAndSearchEqualLookingUpEachKey(t *testing.T) {
	eachSet(t, func(t *testing.T, rng *rand.Rand) {
		for range 3000 {
			keys, a, b := randomLists(rng, []uint32{0, 2_000_000_000}[rng.IntN(2)])
			checkIntersection(t, keys, a, b, min(a.Len(), b.Len()), func(aOut, bOut []uint32) int {
				return Search(keys, a, b, aOut, bOut)
			})
			checkIntersection(t, keys, a, b, min(a.Len(), b.Len()), func(aOut, bOut []uint32) int {
				aShift, bShift := rng.Uint32(), rng.Uint32()
				n := Merge(keys, a, b, aShift, bShift, aOut, bOut)
				for i := range n {
					aOut[i], bOut[i] = aOut[i]-aShift, bOut[i]-bShift
				}
				return n
			})
		}
	})
}

func TestShardsPartitionTheValues(t *testing.T) {
	eachSet(t, func(t *testing.T, rng *rand.Rand) {
		for range 500 {
			values, shards := randomValues(rng, rng.IntN(200)), 2+rng.IntN(7)
			for i := range shards {
				s, want := NewShard(i, shards), [2][]uint32{{7}, {8}}
				for _, v := range values {
					if side := &want[bit(ShardOf(v, shards) != i)]; s.Holds(v) == (side == &want[0]) {
						*side = append(*side, v)
					} else {
						t.Fatalf("shard %d of %d: Holds disagrees with ShardOf on %d", i, shards, v)
					}
				}
				if own, others := s.Split([]uint32{7}, []uint32{8}, values); !slices.Equal(own, want[0]) || !slices.Equal(others, want[1]) {
					t.Fatalf("shard %d of %d: got %v and %v, want %v", i, shards, own, others, want)
				}
			}
		}
	})
}

func TestAtMostEqualsComparingEachValue(t *testing.T) {
	eachSet(t, func(t *testing.T, rng *rand.Rand) {
		for range 500 {
			values, limit := randomValues(rng, Block), randomValues(rng, 1)[0]
			mask := AtMost((*[Block]uint32)(values), limit)
			for i, v := range values {
				if mask>>i&1 == 1 != (v <= limit) {
					t.Fatalf("value %d, limit %d: bit is %d", v, limit, mask>>i&1)
				}
			}
		}
	})
}

func TestCommonBitsEqualsTestingEachBit(t *testing.T) {
	eachSet(t, func(t *testing.T, rng *rand.Rand) {
		for vectors := range 20 {
			a, b, want := make([]uint64, vectors*RowWords), make([]uint64, vectors*RowWords), 0
			for i := range a {
				a[i], b[i] = rng.Uint64(), rng.Uint64()
				for j := range 64 {
					want += int(a[i] >> j & (b[i] >> j) & 1)
				}
			}
			if got := CommonBits(a, b); got != want {
				t.Fatalf("%d words: got %d, want %d", len(a), got, want)
			}
		}
	})
}

// BenchmarkCommon shows where searching overtakes merging, for Searches.
func BenchmarkCommon(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	out := make([]uint32, 64+Slack)
	for _, ratio := range []int{1, 4, 16, 64, 256} {
		keys, long, short := twoLists(randomKeys(rng, 64*ratio, 0, 1<<20), randomKeys(rng, 64, 0, 1<<20), false)
		b.Run(fmt.Sprintf("ratio=%d/search", ratio), func(b *testing.B) {
			for b.Loop() {
				Search(keys, long, short, out, out)
			}
		})
		for _, name := range setNames() {
			b.Run(fmt.Sprintf("ratio=%d/merge=%s", ratio, name), func(b *testing.B) {
				use(b, name)
				for b.Loop() {
					Merge(keys, long, short, 0, 0, out, out)
				}
			})
		}
	}
}

func TestRangeAndJoinPairsEqualTheirDefinitions(t *testing.T) {
	eachSet(t, func(t *testing.T, rng *rand.Rand) {
		for range 500 {
			values, width, shift := make([]uint64, 2+2*rng.IntN(20)), 1+rng.IntN(64), rng.Uint64N(40)
			var joined []uint64
			for i := range values {
				if values[i] = rng.Uint64() >> (64 - width); i%2 == 1 {
					joined = append(joined, values[i-1]+values[i]<<shift)
				}
			}
			if least, most := Range(values); least != slices.Min(values) || most != slices.Max(values) {
				t.Fatalf("%v run from %d to %d", values, least, most)
			}
			if got := JoinPairs(values, shift); !slices.Equal(got, joined) {
				t.Fatalf("joined: got %v, want %v", got, joined)
			}
		}
	})
}
