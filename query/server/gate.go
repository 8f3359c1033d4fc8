package server

import (
	"context"
	"net/http"
	"slices"
	"sync"
	"time"
)

const (
	// waitingPerSlot bounds the queue. It absorbs a burst, while a flood is refused
	// at once instead of timing out.
	waitingPerSlot = 64
	// gateBytes is the memory of the answers that a gate has let in and that are not yet sent.
	gateBytes = 128 << 20
	// mostCharged is what any larger answer counts as. So there is only one such
	// at a time, and small ones go on beside it.
	mostCharged = gateBytes / 4 * 3
)

var errBusy = refusal(http.StatusTooManyRequests, "too many costly requests or large answers are in flight: try again shortly")

// gate lets costly requests run while it has a slot and memory for them, in order
// of arrival among those that fit.
//
// A client that has closed its half of the connection has most likely gone, though
// some do that while they wait for the answer. Its request is still served, but
// gives way to any other, in the queue and in its slot.
type gate struct {
	slots int

	mu               sync.Mutex
	waiting, running []*ticket
	bytes            int // the sum of what tickets hold
}

// ticket is one request's place at a gate.
type ticket struct {
	client context.Context // done once the client has closed its half
	price  int             // the bytes that it needs to start
	held   int

	admitted  chan bool
	interrupt func()
}

func (t *ticket) gone() bool { return t.client.Err() != nil }

// run calls work in a slot, and again whenever it has had to give way. The ticket
// then holds its memory until it is released.
func (g *gate) run(ctx context.Context, t *ticket, work func(context.Context) error) error {
	defer context.AfterFunc(t.client, func() { g.change(func() {}) })()
	for {
		turn, interrupt := context.WithCancel(ctx)
		t.admitted, t.interrupt = make(chan bool, 1), interrupt
		err := errBusy
		if waited, ok := g.enter(ctx, t); ok {
			start := time.Now()
			if err = work(turn); err != nil && ctx.Err() != nil && waited > time.Since(start) {
				err = errBusy // it was the queue that used up its time
			}
		}
		gaveWay := err != nil && turn.Err() != nil && ctx.Err() == nil
		g.change(func() {
			if g.running = without(g.running, t); err != nil {
				g.charge(t, 0)
			}
		})
		if interrupt(); !gaveWay {
			return err
		}
	}
}

// enter waits for a slot, and reports whether it got one.
func (g *gate) enter(ctx context.Context, t *ticket) (waited time.Duration, ok bool) {
	start := time.Now()
	if g.change(func() { g.waiting = append(g.waiting, t) }); len(t.admitted) > 0 {
		return 0, <-t.admitted
	}
	select {
	case ok = <-t.admitted:
	case <-ctx.Done():
		g.change(func() { g.waiting = without(g.waiting, t) }) // if it has just got one, run gives that back
	}
	return time.Since(start), ok
}

// hold sets the memory that a ticket holds, unless there is no room for that.
func (g *gate) hold(t *ticket, bytes int) (err error) {
	g.change(func() {
		if !g.charge(t, bytes) {
			err = errBusy
		}
	})
	return err
}

// release frees a ticket's memory.
func (g *gate) release(t *ticket) {
	if t.held > 0 {
		g.change(func() { g.charge(t, 0) })
	}
}

// keep makes sure that a running ticket need not give way from now on.
func (g *gate) keep(t *ticket) { g.change(func() { t.client = context.Background() }) }

func (g *gate) charge(t *ticket, bytes int) (fits bool) {
	bytes = min(bytes, mostCharged)
	if fits = g.bytes-t.held+bytes <= gateBytes; fits {
		g.bytes, t.held = g.bytes-t.held+bytes, bytes
	}
	return fits
}

// change edits the gate, and then lets in, interrupts and refuses whom it should.
func (g *gate) change(edit func()) {
	g.mu.Lock()
	defer g.mu.Unlock()
	edit()
	g.admit(false)
	if !slices.ContainsFunc(g.waiting, func(t *ticket) bool { return !t.gone() }) {
		g.admit(true)
	} else {
		for _, t := range g.running {
			if t.gone() {
				t.interrupt()
			}
		}
	}
	if last := len(g.waiting) - 1; last >= waitingPerSlot*g.slots {
		if i := slices.IndexFunc(g.waiting, (*ticket).gone); i >= 0 {
			last = i
		}
		g.waiting[last].admitted <- false
		g.waiting = slices.Delete(g.waiting, last, last+1)
	}
}

// admit starts what fits of the requests whose clients have gone, or of the others.
func (g *gate) admit(gone bool) {
	g.waiting = slices.DeleteFunc(g.waiting, func(t *ticket) bool {
		if len(g.running) == g.slots || t.gone() != gone || !g.charge(t, t.price) {
			return false
		}
		g.running = append(g.running, t)
		t.admitted <- true
		return true
	})
}

// load returns the numbers of requests that run and that wait, and the memory held.
func (g *gate) load() (running, waiting, bytes int) {
	g.mu.Lock()
	defer g.mu.Unlock()
	return len(g.running), len(g.waiting), g.bytes
}

func without(tickets []*ticket, t *ticket) []*ticket {
	return slices.DeleteFunc(tickets, func(other *ticket) bool { return other == t })
}
