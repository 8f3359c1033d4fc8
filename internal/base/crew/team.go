package crew

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A waiting thread polls for up to mostSpin, about as long as waking a sleeping one
// takes, before it sleeps. It polls for less each time that was in vain, so threads
// that are seldom needed cost little. With more threads than cores, none polls.
const (
	leastSpin, mostSpin = 2 * time.Microsecond, 128 * time.Microsecond
	// Between so many polls it yields, and looks at the clock.
	polls = 2048
)

// Team runs many short parallel steps, of some microseconds each, on threads
// that stay awake between them.
//
// A step never waits for a thread to show up: its caller takes the slots that nobody
// has claimed. A team whose cores are taken by another process therefore slows to the
// speed of the cores that it has left.
type Team struct {
	members []member // the first is the caller of each step
	helpers sync.WaitGroup
	body    func(slot int)
	current atomic.Int64 // a step, or closed
	_       [64]byte
	pending atomic.Int64 // the slots of the current step that have not finished
}

// step holds its number, its slots and the threads that take part, so that one load gives all three.
type step int64

const (
	// MaxTeam is the largest size of a team.
	MaxTeam        = 1<<countBits - 1
	countBits      = 10
	closed    step = -1
)

func (s step) next(slots, threads int) step {
	return (s>>(2*countBits)+1)<<(2*countBits) | step(slots<<countBits|threads)
}
func (s step) slots() int   { return int(s >> countBits & MaxTeam) }
func (s step) threads() int { return int(s & MaxTeam) }

// member is a thread, and the slot of the same number.
type member struct {
	claimed atomic.Int64 // the last step in which the slot was claimed
	asleep  atomic.Bool
	alarm   chan struct{}
	polls   bool
	spin    time.Duration
	_       [88]byte
}

// NewTeam starts a team of the given size, which counts the caller of its steps.
func NewTeam(size int) *Team {
	t := &Team{members: make([]member, min(size, MaxTeam))}
	for i := range t.members {
		t.members[i].alarm, t.members[i].spin, t.members[i].polls = make(chan struct{}, 1), mostSpin, size <= runtime.NumCPU()
	}
	for home := 1; home < t.Size() && rehearsal.Load() == nil; home++ {
		t.helpers.Go(func() { t.help(home) })
	}
	return t
}

// Size returns the number of slots.
func (t *Team) Size() int { return len(t.members) }

// Each calls body once for every slot, on the given number of threads, and waits for all
// the calls. A slot usually stays with one thread from step to step, and so with its cache.
func (t *Team) Each(threads int, body func(slot int)) {
	if threads > 1 && rehearsal.Load() != nil {
		rehearsed(&loop{n: t.Size(), grain: 1, more: func() bool { return true }, body: func(_, slot, _ int) { body(slot) }}, threads, stepCost)
		return
	}
	t.run(t.Size(), threads, body)
}

// For is [For] on the team, with slots for workers.
func (t *Team) For(ctx context.Context, n, grain int, body func(slot, lo, hi int)) {
	t.While(t.Size(), n, grain, func() bool { return ctx.Err() == nil }, body)
}

// While is For on the first slots, for as long as more holds. It returns how many items were done.
func (t *Team) While(slots, n, grain int, more func() bool, body func(slot, lo, hi int)) int {
	l := loop{n: n, grain: grain, more: more, body: body}
	if slots = l.workers(slots); !rehearsed(&l, slots, stepCost) {
		t.run(slots, slots, l.work)
	}
	return min(int(l.next.Load()), n)
}

// Close stops the team's threads.
func (t *Team) Close() {
	t.current.Store(int64(closed))
	for i := range t.members {
		t.members[i].wake()
	}
	t.helpers.Wait()
}

func (t *Team) run(slots, threads int, body func(slot int)) {
	if threads = min(threads, slots); threads <= 1 {
		for slot := range slots {
			body(slot)
		}
		return
	}
	s := step(t.current.Load()).next(slots, threads)
	t.body = body
	t.pending.Store(int64(slots))
	t.current.Store(int64(s))
	t.work(s, 0)
	for slot := slots - 1; slot > 0; slot-- {
		t.try(s, slot, nil)
	}
	t.members[0].await(func() bool { return t.pending.Load() == 0 })
}

func (t *Team) help(home int) {
	for done, s := step(0), step(0); ; done = s {
		t.members[home].await(func() bool {
			s = step(t.current.Load())
			return s != done && home < s.threads() || s == closed
		})
		if s == closed {
			return
		}
		t.work(s, home)
	}
}

// work runs a thread's share of the slots. A thread that still finds its first one
// wakes two more threads, so that none is woken for work that is gone.
func (t *Team) work(s step, home int) {
	t.try(s, home, t.members[min(2*home+1, s.threads()):min(2*home+3, s.threads())])
	for slot := home + s.threads(); slot < s.slots(); slot += s.threads() {
		t.try(s, slot, nil)
	}
}

// try runs a slot unless it is claimed. A thread that arrives after the step has ended can claim nothing.
func (t *Team) try(s step, slot int, followers []member) {
	claimed := &t.members[slot].claimed
	if last := claimed.Load(); last >= int64(s) || !claimed.CompareAndSwap(last, int64(s)) {
		return
	}
	for i := range followers {
		followers[i].wake()
	}
	if t.body(slot); t.pending.Add(-1) == 0 {
		t.members[0].wake()
	}
}

func (m *member) await(ready func() bool) {
	if ready() {
		return
	}
	start := time.Now()
	for ; m.polls && time.Since(start) < m.spin; runtime.Gosched() {
		for range polls {
			if ready() {
				return
			}
		}
	}
	for !ready() {
		if m.asleep.Store(true); !ready() || !m.asleep.Swap(false) {
			<-m.alarm
		}
	}
	if m.spin = max(leastSpin, m.spin/2); time.Since(start) < 2*mostSpin {
		m.spin = mostSpin
	}
}

func (m *member) wake() {
	if m.asleep.Load() && m.asleep.Swap(false) {
		m.alarm <- struct{}{}
	}
}
