package ceiling

import (
	"bytes"
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"sync/atomic"
	"time"
)

const (
	// The collector lets garbage grow to gcPercent of the live heap, and an
	// untouched ballast makes that some 10 MB even when the heap is empty.
	gcPercent, ballastBytes = 12, 80 << 20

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
	owner.Store(b)
	ballast := make([]byte, ballastBytes)
	percent := debug.SetGCPercent(gcPercent)
	ctx, stop := context.WithCancel(ctx)
	go b.watch(ctx)
	return func() {
		stop()
		owner.CompareAndSwap(b, nil)
		debug.SetGCPercent(percent)
		runtime.KeepAlive(ballast)
	}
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
		b.overrun(none, resident())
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
	for size := resident(); size > 0; size = resident() {
		if size > stopAt {
			b.overrun(b.Limit, limit)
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
	if b.edges > 0 {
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

// resident returns the process's resident size, or 0 where the system does not tell.
func resident() int64 {
	statm, _ := os.ReadFile("/proc/self/statm")
	if fields := bytes.Fields(statm); len(fields) > 1 {
		pages, _ := strconv.ParseInt(string(fields[1]), 10, 64)
		return pages * int64(os.Getpagesize())
	}
	return 0
}
