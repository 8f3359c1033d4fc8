// Package parallel has the threads and the progress meter of a computation, and spreads lists over them.
package parallel

import (
	"context"
	"sync"

	"github.com/cks-graph/cks/internal/base/crew"
)

// listGrain is the weight of one range of [Pool.Lists]: large enough to hide
// the cost of claiming it, small enough to balance threads and to stop soon.
const listGrain = 1 << 13

// Pool is the threads, the context and the progress meter of one computation.
type Pool struct {
	Ctx     context.Context
	Threads int
	// Progress, if set, is told how much of the work is done. Calls never overlap.
	Progress func(done, total int64)
}

// OrDefault returns the pool with a context and all cores in place of what it lacks.
func (p Pool) OrDefault() Pool {
	if p.Threads = crew.Threads(p.Threads); p.Ctx == nil {
		p.Ctx = context.Background()
	}
	return p
}

// Quiet returns the pool without its progress meter.
func (p Pool) Quiet() Pool { return Pool{Ctx: p.Ctx, Threads: p.Threads} }

// Report passes on the progress made, if anyone listens.
func (p Pool) Report(done, total int) {
	if p.Progress != nil {
		p.Progress(int64(done), int64(total))
	}
}

// Parts calls body for each of n parts, as [crew.For] does.
func (p Pool) Parts(n int, body func(part int)) error {
	return crew.For(p.Ctx, p.Threads, n, 1, func(_, part, _ int) { body(part) })
}

// Lists calls body on ranges of the lists that offsets delimits, balanced by
// the lists' lengths, as [crew.For] does, and reports the ranges done.
func (p Pool) Lists(offsets []uint32, body func(worker int, lo, hi uint32)) error {
	parts := 1 + (int(offsets[len(offsets)-1])+len(offsets))/listGrain
	bounds := Split(offsets, parts)
	var mu sync.Mutex
	done := 0
	return crew.For(p.Ctx, p.Threads, parts, 1, func(worker, part, _ int) {
		body(worker, uint32(bounds[part]), uint32(bounds[part+1]))
		if p.Progress != nil {
			mu.Lock()
			defer mu.Unlock()
			done++
			p.Report(done, parts)
		}
	})
}
