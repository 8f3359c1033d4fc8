package crew

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

func TestForStartsNothingOnceCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	calls := 0
	err := For(ctx, 1, 100, 1, func(_, _, _ int) {
		calls++
		cancel()
	})
	if !errors.Is(err, context.Canceled) || calls != 1 {
		t.Errorf("error %v after %d calls", err, calls)
	}
}

func TestTeamRunsEverySlotAndRangeOnceInEveryStep(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, size := range []int{1, 2, 9, 40} {
		team, counts := NewTeam(size), make([]int, size)
		for step := 1; step <= 500; step++ {
			threads := 1 + rng.IntN(size)
			team.Each(threads, func(slot int) {
				if counts[slot]++; step%100 == 0 && slot == size-1 {
					time.Sleep(2 * time.Millisecond) // long enough for the others to fall asleep
				}
			})
			done := team.While(threads, size, 1+rng.IntN(3), func() bool { return true }, func(slot, lo, hi int) {
				for i := lo; i < hi && slot < threads; i++ {
					counts[i]++
				}
			})
			if done != size || slices.ContainsFunc(counts, func(n int) bool { return n != 2*step }) {
				t.Fatalf("after step %d, %d items are done, and the counts are %v", step, done, counts)
			}
		}
		team.Close()
	}
}

func TestRunningSumEqualsAddingInTurn(t *testing.T) {
	for _, n := range []int{0, 5, 1 << 18, 300_001} {
		values, total := make([]int, n), 0
		for i := range values {
			values[i] = i % 7
		}
		err := RunningSum(t.Context(), 4, values)
		for i, got := range values {
			if total += i % 7; err != nil || got != total {
				t.Fatalf("sum %d of %d is %d, %v; want %d", i, n, got, err, total)
			}
		}
	}
}

func TestARehearsalKeepsTheModelsClock(t *testing.T) {
	r := Rehearse(4)
	defer r.End()
	const hour = time.Hour // beside which the real time is nothing
	spend := func(hours int) { r.read = r.read.Add(-time.Duration(hours) * hour) }
	spend(1)
	wait := Go(func() string { spend(9); return "done" })
	if err := For(t.Context(), 4, 6, 1, func(_, i, _ int) { spend([]int{3, 1, 1, 1, 1, 1}[i]) }); err != nil {
		t.Fatal(err)
	}
	Shared(func() { spend(8) })
	inHours := func() Times {
		now := r.Now()
		return Times{now.Work / hour, now.Model / hour, now.Looping / hour, now.LoopWork / hour}
	}
	if got := inHours(); got != (Times{Work: 26, Model: 6, Looping: 5, LoopWork: 16}) {
		t.Errorf("before the wait: %+v", got)
	}
	if result, got := wait(), inHours(); result != "done" || got.Model != 10 {
		t.Errorf("after the wait: %s, %+v", result, got)
	}
}
