// Package crew spreads work over threads: loops, short steps, and tasks that run beside
// the rest. A build starts all its threads here, so that a [Rehearsal] can stand in for them.
package crew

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
	if r := rehearsal.Load(); r != nil {
		return r.cores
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
	l := loop{n: n, grain: grain, more: func() bool { return ctx.Err() == nil }, body: body}
	if threads = l.workers(threads); rehearsed(&l, threads, wakeCost) {
		return ctx.Err()
	}
	var wg sync.WaitGroup
	for worker := 1; worker < threads; worker++ {
		wg.Go(func() { l.work(worker) })
	}
	l.work(0)
	wg.Wait()
	return ctx.Err()
}

// loop hands out the ranges of [0, n) for as long as more holds.
type loop struct {
	n, grain int
	more     func() bool
	body     func(worker, lo, hi int)
	next     atomic.Int64
}

func (l *loop) workers(threads int) int { return max(1, min(threads, (l.n+l.grain-1)/l.grain)) }

// claim does the next range, and reports whether there was one.
func (l *loop) claim(worker int) bool {
	if !l.more() {
		return false
	}
	lo := int(l.next.Add(int64(l.grain))) - l.grain
	if lo < l.n {
		l.body(worker, lo, min(lo+l.grain, l.n))
	}
	return lo < l.n
}

func (l *loop) work(worker int) {
	for more := true; more; {
		more = l.claim(worker)
	}
}

// Go runs a task beside its caller. It returns a function that waits for the task's result.
func Go[T any](task func() T) (wait func() T) {
	var result T
	var done func()
	if r := rehearsal.Load(); r != nil {
		done = r.beside(func() { result = task() })
	} else {
		var wg sync.WaitGroup
		wg.Go(func() { result, task = task(), nil }) // so that a chain of tasks does not keep them all
		done = wg.Wait
	}
	return func() T {
		done()
		return result
	}
}

// RunningSum replaces each value by the sum of those up to it.
func RunningSum[T ~uint32 | ~int](ctx context.Context, threads int, values []T) error {
	const grain = 1 << 16
	sum := func(lo, hi int, total T) {
		for i := lo; i < hi; i++ {
			total += values[i]
			values[i] = total
		}
	}
	if threads <= 2 || len(values) <= 2*grain { // a second pass would cost more than it saves
		sum(0, len(values), 0)
		return ctx.Err()
	}
	before := make([]T, len(values)/grain+2)
	_ = For(ctx, threads, len(values), grain, func(_, lo, hi int) { // the next loop reports the context's error
		var total T
		for _, v := range values[lo:hi] {
			total += v
		}
		before[lo/grain+1] = total
	})
	for i := range before[1:] {
		before[i+1] += before[i]
	}
	return For(ctx, threads, len(values), grain, func(_, lo, hi int) { sum(lo, hi, before[lo/grain]) })
}
