package parallel

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

func TestListsVisitsEachListOnceAndReportsInOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		offsets := []uint32{0}
		for range rng.IntN(300) {
			offsets = append(offsets, offsets[len(offsets)-1]+rng.Uint32N(1<<rng.IntN(16)))
		}
		visits, threads := make([]int, len(offsets)-1), 1+rng.IntN(5)
		var done, total int64
		pool := Pool{Ctx: t.Context(), Threads: threads, Progress: func(d, n int64) {
			if done, total = done+1, n; d != done {
				t.Errorf("report %d says %d", done, d)
			}
		}}
		err := pool.Lists(offsets, func(worker int, lo, hi uint32) {
			if worker >= threads {
				t.Errorf("worker %d of %d", worker, threads)
			}
			for i := lo; i < hi; i++ {
				visits[i]++
			}
		})
		if err != nil || done != total || slices.ContainsFunc(visits, func(n int) bool { return n != 1 }) {
			t.Fatalf("error %v, progress %d of %d, visits %v", err, done, total, visits)
		}
	}
}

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

func TestTeamRunsEverySlotOnceInEveryStep(t *testing.T) {
	for _, size := range []int{1, 2, 9} {
		team, counts := NewTeam(size), make([]int, size)
		for step := 1; step <= 500; step++ {
			team.Each(func(slot int) {
				if counts[slot]++; step%100 == 0 && slot == size-1 {
					time.Sleep(2 * time.Millisecond) // long enough for the others to fall asleep
				}
			})
			if slices.ContainsFunc(counts, func(n int) bool { return n != step }) {
				t.Fatalf("after step %d the slots have run %v times", step, counts)
			}
		}
		team.Close()
	}
}
