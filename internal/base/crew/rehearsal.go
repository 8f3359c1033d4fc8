package crew

import (
	"slices"
	"sync/atomic"
	"time"
)

// What a rehearsal allows for starting and ending a loop of sleeping threads, and a step of a team.
const (
	wakeCost = 50 * time.Microsecond
	stepCost = 3 * time.Microsecond
)

// Rehearsal tells how a computation would run on more cores than there are. While it
// lasts, everything runs on one goroutine, and a model's clock is kept beside the real one.
// Each range of a loop is timed and given to the worker that would be free first, so
// the loop takes as long as its busiest worker. A task beside the rest takes no time
// unless it has to be waited for.
//
// It takes every worker to have a core, and knows nothing of their sharing caches and memory.
type Rehearsal struct {
	cores int
	// Times is that of the caller, up to read.
	Times
	read time.Time
}

// Times describes a stretch of a rehearsal.
type Times struct {
	// Work is what it takes on one core, and Model on all.
	Work, Model time.Duration
	// Looping is the part of Model that is spent in loops, and LoopWork those loops' part of Work.
	// In the rest of Model one thread works, or a task is waited for.
	Looping, LoopWork time.Duration
}

// Since returns the stretch from an earlier time to t.
func (t Times) Since(start Times) Times {
	return Times{t.Work - start.Work, t.Model - start.Model, t.Looping - start.Looping, t.LoopWork - start.LoopWork}
}

var rehearsal atomic.Pointer[Rehearsal]

// Rehearse starts a rehearsal, which holds for the whole process until End.
func Rehearse(cores int) *Rehearsal {
	r := &Rehearsal{cores: cores, read: time.Now()}
	rehearsal.Store(r)
	return r
}

// Rehearsing reports whether a rehearsal is on.
func Rehearsing() bool { return rehearsal.Load() != nil }

// End ends the rehearsal.
func (r *Rehearsal) End() { rehearsal.Store(nil) }

// Now returns the times since the start.
func (r *Rehearsal) Now() Times {
	now := time.Now()
	passed := now.Sub(r.read)
	r.Work, r.Model, r.read = r.Work+passed, r.Model+passed, now
	return r.Times
}

// aside runs work, and returns its time in the model, which the caller's clock leaves out.
func (r *Rehearsal) aside(work func()) time.Duration {
	before := r.Now()
	work()
	after := r.Now()
	r.Model, r.Looping, r.LoopWork = before.Model, before.Looping, before.LoopWork
	return after.Model - before.Model
}

// rehearsed runs a loop of several workers if a rehearsal is on, and reports whether it has.
func rehearsed(l *loop, workers int, cost time.Duration) bool {
	r := rehearsal.Load()
	if r == nil || workers == 1 {
		return false
	}
	busy := make([]time.Duration, min(workers, r.cores))
	for more := true; more; {
		worker := slices.Index(busy, slices.Min(busy))
		taken := r.aside(func() { more = l.claim(worker) })
		busy[worker], r.LoopWork = busy[worker]+taken, r.LoopWork+taken
		r.read = time.Now() // choosing the worker is no part of the work
	}
	r.Model, r.Looping = r.Model+slices.Max(busy)+cost, r.Looping+slices.Max(busy)+cost
	return true
}

func (r *Rehearsal) beside(task func()) (wait func()) {
	end := r.aside(task)
	end += r.Model
	return func() { r.Model = max(r.Now().Model, end) }
}

// Shared runs work that any number of threads do at once, each on a part of a stream.
// It only tells a rehearsal so.
func Shared(work func()) {
	r := rehearsal.Load()
	if r == nil {
		work()
		return
	}
	taken := r.aside(work)
	each := taken / time.Duration(r.cores)
	r.Model, r.Looping, r.LoopWork = r.Model+each, r.Looping+each, r.LoopWork+taken
}
