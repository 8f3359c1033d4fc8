package ceiling

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// The collector lets garbage grow to gcPercent of the live heap, or to leastGarbage if that is more.
	gcPercent, leastGarbage = 12, 10 << 20
	// heapRoom is the address space that must stay free under a limit on it. A refusal
	// to a mapping is an error, but a refusal to the heap is a crash.
	heapRoom = 80 << 20

	// growthRate is the most bytes a second that one thread can make resident.
	growthRate = 4e9
	// The resident size is read before it can reach the ceiling, within these intervals.
	leastPause, mostPause = time.Millisecond, 200 * time.Millisecond
)

// owner is the build that has the process to itself, if there is one.
var owner atomic.Pointer[build]

// OwnProcess makes ctx's ceiling hold for the resident size of the whole process,
// until release is called. It is for a command, which must exit soon after ctx
// ends and not wait for the build's goroutines.
func OwnProcess(ctx context.Context) (release func()) {
	b := of(ctx)
	b.addresses = addressLimit(os.DirFS("/"))
	owner.Store(b)
	ctx, stop := context.WithCancel(ctx)
	percent := debug.SetGCPercent(gcPercent)
	var pacing sync.Mutex
	var pace func(struct{})
	pace = func(struct{}) {
		pacing.Lock()
		defer pacing.Unlock()
		if live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}; ctx.Err() == nil {
			metrics.Read(live)
			debug.SetGCPercent(max(gcPercent, int(100*leastGarbage/max(live[0].Value.Uint64(), 4<<20))))
			runtime.AddCleanup(new([32]byte), pace, struct{}{}) // again after the next collection
		}
	}
	pace(struct{}{})
	go b.watch(ctx)
	return func() {
		pacing.Lock()
		defer pacing.Unlock()
		stop()
		owner.CompareAndSwap(b, nil)
		debug.SetGCPercent(percent)
	}
}

// OfRuntime returns the limit that GOMEMLIMIT sets.
func OfRuntime() Limit { return Limit{Bytes: debug.SetMemoryLimit(-1), Origin: "GOMEMLIMIT"} }

// ClaimAddresses reports whether the process that a build owns has a limit on its address
// space. If that has no room for so many more bytes, it ends the build as [Exhausted] does.
func ClaimAddresses(bytes int64) (limited bool) {
	b := owner.Load()
	if b == nil || b.addresses == 0 {
		return false
	}
	if mapped, _ := sizes(); mapped+bytes+heapRoom > b.addresses {
		Exhausted()
	}
	return true
}

// Owned reports whether a build has the process to itself. Its large arrays may
// then bypass the collector.
func Owned() bool { return owner.Load() != nil }

// Frugal reports whether a build owns the process under so low a ceiling that
// the tens of megabytes which huge pages waste could matter.
func Frugal() bool {
	b := owner.Load()
	return b != nil && b.Bytes < 16*Base
}

// Exhausted ends the build that owns the process, when the system has refused it
// memory. It does not return.
func Exhausted() {
	if b := owner.Load(); b != nil {
		mapped, _ := sizes()
		b.overrun(none, mapped)
	}
	select {}
}

// watch ends the build if the process outgrows the ceiling after all, as it may
// with long ids or a graph of an odd shape.
func (b *build) watch(ctx context.Context) {
	// Below Base every graph is refused, and counting it first makes for a better message.
	limit := max(b.Bytes, Base)
	stopAt := limit
	if b.Origin != Flag {
		stopAt -= min(limit/32, 256<<20) // the kernel kills at the limit, and counts page tables too
	}
	for mapped, size := sizes(); size > 0; mapped, size = sizes() {
		if size > stopAt {
			b.overrun(b.Limit, limit)
			return
		} else if b.addresses > 0 && mapped+heapRoom > b.addresses {
			b.overrun(none, mapped)
			return
		}
		pause := time.Duration(min(float64(stopAt-size)/growthRate/float64(runtime.GOMAXPROCS(0)), 1) * float64(time.Second))
		select {
		case <-ctx.Done():
			return
		case <-time.After(min(max(pause, leastPause), mostPause)):
		}
	}
}

// overrun ends a build that could not grow past the given size.
func (b *build) overrun(limit Limit, size int64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	err := &Error{Limit: limit, Basis: Reached, Need: size, Share: b.share}
	if limit == none {
		err.Share = 0 // most of the addresses are the runtime's, whatever the input
	} else if b.edges > 0 {
		err.Nodes, err.Edges, err.Share, err.Need = b.nodes, b.edges, 0, max(Roomy(b.nodes, b.edges), size+size/2)
	}
	b.stop(err)
}

// Tidy returns the heap's garbage to the system, if a build owns the process
// and is large enough for that to matter. It is for the pause between two steps.
func Tidy() {
	if b := owner.Load(); b != nil && resident() > min(b.Bytes/2, 8*Base) {
		debug.FreeOSMemory()
	}
}

// sizes returns the process's address space and its resident size, or zeros where the system does not tell.
func sizes() (mapped, resident int64) {
	statm, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(statm), &mapped, &resident)
	return mapped * int64(os.Getpagesize()), resident * int64(os.Getpagesize())
}

func resident() int64 {
	_, size := sizes()
	return size
}
