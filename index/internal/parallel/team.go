package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// A waiting thread polls spinRounds*spinPolls times, about as long as waking a
// sleeping one takes, before it sleeps. It yields between rounds, so that a
// team larger than the number of cores still moves.
const (
	spinRounds = 32
	spinPolls  = 4096
)

// Team runs many short parallel steps, of some microseconds each, on threads
// that stay awake between them.
//
// A step never waits for a thread to show up: whoever is running takes the
// slots that nobody has claimed. A team whose cores are taken by another
// process therefore slows to the speed of the cores that it has left.
type Team struct {
	body    func(slot int)
	step    atomic.Int64   // the number of the current step, or -1 once closed
	claimed []atomic.Int64 // the last step in which each slot was claimed
	pending atomic.Int64   // slots of the current step that have not finished

	sleepers atomic.Int64
	mu       sync.Mutex
	wake     sync.Cond
	helpers  sync.WaitGroup
}

// NewTeam starts a team of the given size, which counts the caller of Each.
func NewTeam(size int) *Team {
	t := &Team{claimed: make([]atomic.Int64, size)}
	t.wake.L = &t.mu
	for home := 1; home < size; home++ {
		t.helpers.Go(func() {
			for step := int64(0); step >= 0; {
				t.await(func() bool { return t.step.Load() != step })
				step = t.step.Load()
				t.work(step, home)
			}
		})
	}
	return t
}

// Size returns the number of slots in a step.
func (t *Team) Size() int { return len(t.claimed) }

// Each calls body once for every slot and waits for all the calls. A slot
// usually stays with one thread from step to step, and so with its cache.
func (t *Team) Each(body func(slot int)) {
	t.body = body
	t.pending.Store(int64(t.Size()))
	step := t.step.Add(1)
	t.signal()
	t.work(step, 0)
	t.await(func() bool { return t.pending.Load() == 0 })
}

// For is [For] on the team, with slots for workers.
func (t *Team) For(ctx context.Context, n, grain int, body func(slot, lo, hi int)) {
	t.Each(claiming(ctx, n, grain, body))
}

// Close stops the team's threads.
func (t *Team) Close() {
	t.step.Store(-1)
	t.signal()
	t.helpers.Wait()
}

// work runs the unclaimed slots of a step, starting at home. A thread that
// arrives after the step has ended can claim nothing.
func (t *Team) work(step int64, home int) {
	for i := range t.claimed {
		slot := (home + i) % len(t.claimed)
		if c := &t.claimed[slot]; c.Load() == step-1 && c.CompareAndSwap(step-1, step) {
			t.body(slot)
			if t.pending.Add(-1) == 0 {
				t.signal()
			}
		}
	}
}

func (t *Team) await(ready func() bool) {
	for range spinRounds {
		for range spinPolls {
			if ready() {
				return
			}
		}
		runtime.Gosched()
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.sleepers.Add(1)
	for !ready() {
		t.wake.Wait()
	}
	t.sleepers.Add(-1)
}

func (t *Team) signal() {
	if t.sleepers.Load() > 0 {
		t.mu.Lock()
		t.wake.Broadcast()
		t.mu.Unlock()
	}
}
