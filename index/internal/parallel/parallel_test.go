package parallel

import (
	"math/rand/v2"
	"slices"
	"testing"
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
