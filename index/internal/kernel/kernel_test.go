package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// eachSet runs a test under every instruction set that the processor has.
func eachSet(t *testing.T, test func(t *testing.T, rng *rand.Rand)) {
	t.Helper()
	defer func() { active = widest() }()
	for active = portable; active <= widest(); active++ {
		t.Run([]string{"portable", "avx2", "avx512"}[active], func(t *testing.T) {
			test(t, rand.New(rand.NewPCG(1, 2)))
		})
	}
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

func TestCommonEqualsLookingUpEachKey(t *testing.T) {
	eachSet(t, func(t *testing.T, rng *rand.Rand) {
		for range 5000 {
			base, span := []uint32{0, 2_000_000_000}[rng.IntN(2)], 1+rng.Uint32N(1<<rng.IntN(12))
			a := randomKeys(rng, rng.IntN(1<<rng.IntN(11)), base, span)
			b := randomKeys(rng, rng.IntN(1<<rng.IntN(11)), base, span)
			aValues, bValues := randomValues(rng, len(a)), randomValues(rng, len(b))
			limit := randomValues(rng, 1)[0]
			var aWant, bWant []uint32
			for i, key := range a {
				if j, ok := slices.BinarySearch(b, key); ok && aValues[i] < limit && bValues[j] < limit {
					aWant, bWant = append(aWant, aValues[i]), append(bWant, bValues[j])
				}
			}
			room := min(len(a), len(b)) + Slack
			aOut, bOut := make([]uint32, room+1), make([]uint32, room+1)
			n := Common(a, aValues, b, bValues, limit, aOut[:room], bOut[:room])
			if !slices.Equal(aOut[:n], aWant) || !slices.Equal(bOut[:n], bWant) {
				t.Fatalf("a=%v b=%v limit=%d:\ngot  %v %v\nwant %v %v", a, b, limit, aOut[:n], bOut[:n], aWant, bWant)
			}
			if aOut[room] != 0 || bOut[room] != 0 {
				t.Fatal("wrote past the slack")
			}
		}
	})
}

func TestShardsPartitionTheSmallValues(t *testing.T) {
	eachSet(t, func(t *testing.T, rng *rand.Rand) {
		for range 500 {
			values, shards := randomValues(rng, rng.IntN(200)), 1+rng.IntN(7)
			var all []uint32
			for i := range shards {
				s := NewShard(i, shards)
				got := s.Select(values, make([]uint32, len(values)+Slack))
				want := make([]uint32, len(values)+1)
				if want = want[:selectPortable(values, s.first, s.span, want)]; !slices.Equal(got, want) {
					t.Fatalf("shard %d of %d: got %v, want %v", i, shards, got, want)
				}
				all = append(all, got...)
			}
			values = slices.DeleteFunc(values, func(v uint32) bool { return v >= 1<<31 })
			slices.Sort(values)
			if slices.Sort(all); !slices.Equal(all, values) {
				t.Fatalf("%d shards hold %v, want %v", shards, all, values)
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

// BenchmarkCommon shows where searching overtakes merging, for searchRatio.
func BenchmarkCommon(b *testing.B) {
	defer func() { active = widest() }()
	rng := rand.New(rand.NewPCG(1, 2))
	out := make([]uint32, 64+Slack)
	for _, ratio := range []int{1, 4, 16, 64, 256} {
		long, short := randomKeys(rng, 64*ratio, 0, 1<<20), randomKeys(rng, 64, 0, 1<<20)
		b.Run(fmt.Sprintf("ratio=%d/search", ratio), func(b *testing.B) {
			for b.Loop() {
				search(long, long, short, short, math.MaxUint32, out, out)
			}
		})
		for active = portable; active <= widest(); active++ {
			b.Run(fmt.Sprintf("ratio=%d/merge=%d", ratio, active), func(b *testing.B) {
				for b.Loop() {
					merge(long, long, short, short, math.MaxUint32, out, out)
				}
			})
		}
	}
}
