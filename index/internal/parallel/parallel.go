// Package parallel spreads loops over threads.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Threads returns n, or the number of usable cores if n is not positive.
func Threads(n int) int {
	if n > 0 {
		return n
	}
	return runtime.GOMAXPROCS(0)
}

// For cuts [0, n) into ranges of at most grain and calls body on each, from up
// to threads goroutines. Ranges are claimed in rising order, one at a time, so
// a thread that loses its core holds up one range only. Calls that run at the
// same time have different worker numbers, all below threads.
//
// Once ctx is done, For starts no more ranges and returns ctx's error.
func For(ctx context.Context, threads, n, grain int, body func(worker, lo, hi int)) error {
	work := claiming(ctx, n, grain, body)
	var wg sync.WaitGroup
	for worker := 1; worker < threads && worker*grain < n; worker++ {
		wg.Go(func() { work(worker) })
	}
	work(0)
	wg.Wait()
	return ctx.Err()
}

// claiming returns what each worker of one loop runs: it claims ranges until none is left or ctx is done.
func claiming(ctx context.Context, n, grain int, body func(worker, lo, hi int)) func(worker int) {
	var next atomic.Int64
	return func(worker int) {
		for ctx.Err() == nil {
			lo := int(next.Add(int64(grain))) - grain
			if lo >= n {
				return
			}
			body(worker, lo, min(lo+grain, n))
		}
	}
}
