package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// littered returns values with arbitrary ones in the slack after them.
func littered(rng *rand.Rand, values []uint32) []uint32 {
	return slices.Concat(values, randomValues(rng, Slack))[:len(values)]
}

// output returns room for n results and the slack, and checks afterwards that nothing was written past it.
func output(t *testing.T, n int) []uint32 {
	const guard = 0xdeadbeef
	out := slices.Repeat([]uint32{guard}, n+2*Slack)
	t.Cleanup(func() {
		if slices.ContainsFunc(out[n+Slack:], func(v uint32) bool { return v != guard }) {
			t.Error("wrote past the slack")
		}
	})
	return out[: n+Slack : n+Slack]
}

func equal(t *testing.T, what string, got, want []uint32) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("%s:\ngot  %v\nwant %v", what, got, want)
	}
}

func randomSet(rng *rand.Rand, limit int) Set {
	set := make(Set, SetLen(limit))
	for range rng.IntN(2*limit + 1) {
		set.Add(rng.Uint32N(uint32(limit)))
	}
	return set
}

func randomBelow(rng *rand.Rand, n, limit int) []uint32 {
	values := make([]uint32, n)
	for i := range values {
		values[i] = rng.Uint32N(uint32(limit))
	}
	return values
}

func checkMeet(t *testing.T, rng *rand.Rand, list, keys []uint32, rowLen int) {
	t.Helper()
	l := List{Start: 5, Len: uint32(len(list)), Split: rng.Uint32N(uint32(len(list) + 1)), Before: rng.Uint32(), After: rng.Uint32()}
	m := Meeting{Keys: littered(rng, slices.Concat(randomValues(rng, 5), list)), Rows: []uint32{0}, Found: 3}
	if rowLen > 0 {
		m.Rows, l.Row, l.RowLen = make([]uint32, rowLen+2), 1, uint32(rowLen)
		FillRow(m.Rows[1:], list)
	}
	values := littered(rng, randomValues(rng, len(keys)))
	var names, wanted []uint32
	for j, key := range keys {
		if i, ok := slices.BinarySearch(list, key); ok {
			name := uint32(i) + l.After
			if i < int(l.Split) {
				name = uint32(i) + l.Before
			}
			names, wanted = append(names, name), append(wanted, values[j])
		}
	}
	m.Names, m.Values = output(t, 3+len(names)), output(t, 3+len(names))
	m.Meet(&l, slices.Concat(keys, slices.Repeat([]uint32{NoKey}, Slack))[:len(keys)], values)
	equal(t, "names", m.Names[3:m.Found], names)
	equal(t, "values", m.Values[3:m.Found], wanted)
}

func TestMeetEqualsLookingUpEachKey(t *testing.T) {
	eachSet(t, func(t *testing.T, rng *rand.Rand) {
		for range 3000 {
			base, span := []uint32{0, 0, 0, 1_999_990_000}[rng.IntN(4)], 1+rng.Uint32N(1<<rng.IntN(13))
			list, keys := randomKeys(rng, rng.IntN(1<<rng.IntN(12)), base, span), randomKeys(rng, 1+rng.IntN(1<<rng.IntN(9)), base, span)
			checkMeet(t, rng, list, keys, rng.IntN(1<<rng.IntN(9)))
		}
		full := make([]uint32, 2*MaxRowed)
		for i := range full {
			full[i] = uint32(i + 1)
		}
		checkMeet(t, rng, full, randomKeys(rng, 300, MaxRowed-200, 400), (MaxRowed+1)/RowKeys)
	})
}

func TestMarksFindTheMarkedKeys(t *testing.T) {
	eachSet(t, func(t *testing.T, rng *rand.Rand) {
		collisions := 0
		for range 1000 {
			base, span := []uint32{0, 1_999_990_000}[rng.IntN(2)], 1+rng.Uint32N(300)
			marked, table := randomKeys(rng, rng.IntN(30), base, span), make(Marks, 1<<rng.IntN(10))
			table.Reset()
			empty := slices.Clone(table)
			if !table.Set(marked) {
				collisions++
				equal(t, "the table after a collision", table, empty)
				continue
			}
			var keys, names, places []uint32
			var want []Tally
			runs := make([]Run, 1+rng.IntN(5), 5+RunsAhead)
			for r := range runs {
				run, before := randomKeys(rng, rng.IntN(40), base, span), len(names)
				runs[r] = Run{Start: uint32(len(keys)), First: rng.Uint32()}
				keys = append(append(keys, run...), base+span)
				for i, key := range run {
					if place := slices.Index(marked, key); place >= 0 {
						names, places = append(names, runs[r].First+uint32(i)), append(places, uint32(place))
					}
				}
				want = append(want, Tally{runs[r].First + uint32(len(run)), uint32(len(names) - before)})
			}
			got, gotNames, gotPlaces := make([]Tally, len(runs)), output(t, len(names)), output(t, len(names))
			n := table.Find(littered(rng, keys), runs, base+span, got, gotNames, gotPlaces)
			equal(t, "names", gotNames[:n], names)
			equal(t, "places", gotPlaces[:n], places)
			if !slices.Equal(got, want) {
				t.Fatalf("tallies: got %v, want %v", got, want)
			}
			table.Unset(marked)
			equal(t, "the table afterwards", table, empty)
		}
		if collisions == 0 || collisions > 900 {
			t.Errorf("%d tables in 1000 had a collision", collisions)
		}
	})
}

func TestSiftKeepsTheKeysOutsideTheSet(t *testing.T) {
	eachSet(t, func(t *testing.T, rng *rand.Rand) {
		for range 1000 {
			limit := 1 + rng.IntN(300)
			set, first := randomSet(rng, limit), rng.IntN(limit+1)
			counted, listed := rng.IntN(limit-first+1), randomBelow(rng, rng.IntN(1<<rng.IntN(7)), limit)
			keys := randomValues(rng, counted+len(listed))
			var wantKeys, wantNumbers []uint32
			for i, key := range keys {
				number := uint32(first + i)
				if i >= counted {
					number = listed[i-counted]
				}
				if set.Lacks(number) == 1 {
					wantKeys, wantNumbers = append(wantKeys, key), append(wantNumbers, number)
				}
			}
			gotKeys, gotNumbers := output(t, len(keys)), output(t, len(keys))
			n := set.Sift(littered(rng, keys), uint32(first), littered(rng, listed), gotKeys, gotNumbers)
			equal(t, "keys", gotKeys[:n+Slack], append(wantKeys, slices.Repeat([]uint32{NoKey}, Slack)...))
			equal(t, "numbers", gotNumbers[:n], wantNumbers)
		}
	})
}

func TestSurvivorsAreThePairsOutsideTheSet(t *testing.T) {
	eachSet(t, func(t *testing.T, rng *rand.Rand) {
		const limit = 300
		for range 1000 {
			set := Spliced{randomSet(rng, limit), randomSet(rng, limit), rng.Uint32N(limit)}
			table, names := randomBelow(rng, limit, limit), randomBelow(rng, rng.IntN(70), limit)
			values := randomValues(rng, len(names))
			var want []uint32
			for i, number := range names {
				if rng.IntN(2) == 0 {
					names[i], number = number+Indirect, table[number]
				}
				if number < set.Cut && set.Low.Lacks(number) == 1 || number >= set.Cut && set.High.Lacks(number) == 1 {
					want = append(want, number, values[i])
				}
			}
			got := output(t, 2*len(names))
			equal(t, "survivors", got[:set.Survivors(names, values, table, got)], want)
		}
	})
}

func TestKeepAndRenumberEqualTheirDefinitions(t *testing.T) {
	eachSet(t, func(t *testing.T, rng *rand.Rand) {
		for range 500 {
			limit := 1 + rng.IntN(300)
			set, values := randomSet(rng, limit), randomValues(rng, limit)
			var kept, below []uint32
			before := make([]uint32, len(set))
			for i, v := range values {
				if below = append(below, uint32(len(kept))); i%32 == 0 {
					before[i/32] = below[i]
				}
				if set.Lacks(uint32(i)) == 0 {
					kept = append(kept, v)
				}
			}
			out := output(t, len(kept))
			equal(t, "kept", out[:set.Keep(values, out)], kept)
			equal(t, "kept in place", values[:set.Keep(values, values)], kept)

			numbers := randomBelow(rng, rng.IntN(200), limit)
			got, held := slices.Clone(numbers), make(Set, SetLen(len(numbers)))
			Renumber(set, before, got, held)
			for i, v := range numbers {
				if got[i] != below[v] || held.Lacks(uint32(i)) != set.Lacks(v) {
					t.Fatalf("%d at %d: renumbered %d, want %d, or wrongly held", v, i, got[i], below[v])
				}
			}
		}
	})
}

func TestBelowAndSortFewEqualTheirDefinitions(t *testing.T) {
	eachSet(t, func(t *testing.T, rng *rand.Rand) {
		for range 500 {
			table, limit := randomBelow(rng, 1+rng.IntN(100), 2_000_000_000), rng.Uint32N(2_000_000_000)
			positions := randomBelow(rng, rng.IntN(70), len(table))
			var want []uint32
			for _, at := range positions {
				if table[at] < limit {
					want = append(want, table[at])
				}
			}
			out := output(t, len(want))
			equal(t, "below", out[:Below(table, positions, limit, out)], want)

			sorted := randomKeys(rng, rng.IntN(1<<rng.IntN(10)), 0, 1<<31)
			keys, out := littered(rng, sorted), output(t, len(sorted)-Slack)
			rng.Shuffle(len(keys), func(i, j int) { keys[i], keys[j] = keys[j], keys[i] })
			SortFew(keys, out)
			equal(t, "sorted", out, sorted)
		}
	})
}
