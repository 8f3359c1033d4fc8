// Package ceiling is the limit on a build's memory: what a graph needs, what the
// system has, and the error when the one exceeds the other.
//
// The limit travels in the context, since it concerns every step from the first
// line read to the last block written. Without one, every graph is admitted.
package ceiling

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync"
)

// The resident size of a build, in bytes: a base, and so much an edge and a node.
const (
	Base                       = 64_000_000
	leastPerEdge, leastPerNode = 20, 64
	roomyPerEdge, roomyPerNode = 32, 100
)

// Base allows for baseThreads threads. Each further one has up to perThread bytes of buffers.
const (
	baseThreads, perThread = 4, 4_000_000
	// edgesPerThread is the number of edges that repay one more thread.
	edgesPerThread = 1 << 15
)

// Least returns the memory in which a graph can be built.
func Least(nodes, edges int) int64 {
	return Base + leastPerEdge*int64(edges) + leastPerNode*int64(nodes)
}

// Roomy returns the memory in which a graph is built at full speed.
func Roomy(nodes, edges int) int64 {
	return Base + roomyPerEdge*int64(edges) + roomyPerNode*int64(nodes)
}

// Weights returns what the weights of so many edges add to [Least].
func Weights(edges int) int64 { return 8 * int64(edges) }

// Limit is an amount of memory, and what sets it.
type Limit struct {
	Bytes int64
	// Origin completes the words "the limit is 8 GB, set by".
	Origin string
}

// Or returns the lower of two limits.
func (l Limit) Or(other Limit) Limit {
	if other.Bytes < l.Bytes {
		return other
	}
	return l
}

// Flag is the Origin of a limit that the user has chosen.
const Flag = "--memory"

// none is the limit where none is known.
var none = Limit{Bytes: math.MaxInt64, Origin: "the system"}

// build is the ceiling of one build, and what is known of its graph.
type build struct {
	Limit
	stop context.CancelCauseFunc
	// addresses is the limit on the address space of a process that the build owns, or 0.
	addresses int64

	mu           sync.Mutex
	nodes, edges int     // 0 until the graph is admitted
	held         int64   // see Hold
	share        float64 // of the input that has been read; 0 if unknown
}

type contextKey struct{}

// With returns a context that carries limit. It ends, with an [*Error] for its
// cause, when the build is found not to fit. The caller must call stop.
func With(ctx context.Context, limit Limit) (_ context.Context, stop func()) {
	b := &build{Limit: limit}
	ctx, b.stop = context.WithCancelCause(ctx)
	return context.WithValue(ctx, contextKey{}, b), func() { b.stop(nil) }
}

func of(ctx context.Context) *build {
	if b, ok := ctx.Value(contextKey{}).(*build); ok {
		return b
	}
	return &build{Limit: none, stop: func(error) {}}
}

// Bytes returns the ceiling that ctx carries.
func Bytes(ctx context.Context) int64 { return of(ctx).Bytes }

// Tight reports whether a graph must be built by the leanest means.
func Tight(ctx context.Context, nodes, edges int) bool {
	b := of(ctx)
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.Bytes < Roomy(nodes, edges)+b.held
}

// Threads returns how many of the wanted threads a graph is worth, and has room for. They
// may take half of what it leaves.
func Threads(ctx context.Context, wanted, nodes, edges int) int {
	b, need := of(ctx), Roomy(nodes, edges)
	if Tight(ctx, nodes, edges) {
		need = Least(nodes, edges)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	return min(wanted, baseThreads+min(edges/edgesPerThread, int(min(max(b.Bytes-need-b.held, 0)/2/perThread, math.MaxInt32))))
}

// Copies returns how many arrays of some bytes fit in what so many threads add to the memory,
// up to a number past which clearing them costs more than sharing the work saves.
func Copies(threads, bytes int) int {
	return min(max(threads-baseThreads, 0)*(perThread*3/4)/max(bytes, 1), 14)
}

// Readers returns how many of the wanted threads may read a graph, whose size is not yet
// known. The heap keeps their buffers for a while, so those get a small share of the ceiling.
func Readers(ctx context.Context, wanted int) int {
	const perReader = 32 * perThread
	return min(wanted, baseThreads+int(min(Bytes(ctx)/perReader, math.MaxInt32)))
}

// Room returns the memory that a step may take for what a build can do without,
// given about what the build's arrays hold, for where the system does not tell.
func Room(ctx context.Context, arrays int64) int64 {
	b := of(ctx)
	b.mu.Lock()
	defer b.mu.Unlock()
	used := Base/2 + b.held + arrays
	if owner.Load() == b {
		used = cmp.Or(resident(), used)
	}
	return b.Bytes - b.Bytes/32 - Base/8 - used
}

// Hold sets the memory that the build holds besides its graph, as for attributes.
func Hold(ctx context.Context, bytes int64) {
	b := of(ctx)
	b.mu.Lock()
	defer b.mu.Unlock()
	b.held = bytes
}

// Admit returns an [*Error] if a graph of this size does not fit.
func Admit(ctx context.Context, nodes, edges int) error {
	b := of(ctx)
	b.mu.Lock()
	defer b.mu.Unlock()
	if need := Least(nodes, edges) + b.held; need > b.Bytes {
		return &Error{Limit: b.Limit, Need: need, Nodes: nodes, Edges: edges}
	}
	b.nodes, b.edges = nodes, edges
	return nil
}

// NoteProgress says how much of the input has been read, so that [Refuse] can
// tell what the whole would need. A total of 0 is unknown.
func NoteProgress(ctx context.Context, done, total int64) {
	if b := of(ctx); total > 0 {
		b.mu.Lock()
		defer b.mu.Unlock()
		b.share = float64(done) / float64(total)
	}
}

// Refuse ends a build whose graph is estimated not to fit, and returns the
// cause. The counts are of the whole input, or of what has been read so far.
func Refuse(ctx context.Context, nodes, edges int, weighted, whole bool) error {
	b := of(ctx)
	b.mu.Lock()
	defer b.mu.Unlock()
	err := &Error{Limit: b.Limit, Need: Least(nodes, edges), Nodes: nodes, Edges: edges, Basis: Estimated}
	if weighted {
		err.Need += Weights(edges)
	}
	if !whole {
		err.Basis, err.Share = Partial, b.share
	}
	b.stop(err)
	return err
}

// Basis says how the need of a build is known.
type Basis int

// The ways of knowing it.
const (
	// Counted is from the graph's exact size.
	Counted Basis = iota
	// Estimated is from an estimate of its size.
	Estimated
	// Partial is from an estimate of the part of it that has been read.
	Partial
	// Reached says that the process has in fact run out of room.
	Reached
)

// Error says that a build does not fit its limit.
type Error struct {
	Limit        Limit
	Basis        Basis
	Need         int64
	Nodes, Edges int
	// Share is the part of the input that had been read, or 0 if that is unknown.
	Share float64
}

func (e *Error) Error() string {
	graph := fmt.Sprintf("%d nodes and %d edges", e.Nodes, e.Edges)
	var need string
	switch {
	case e.Basis == Counted:
		need = fmt.Sprintf("a graph of %s needs %s", graph, Words(e.Need))
	case e.Basis == Estimated:
		need = fmt.Sprintf("a graph of about %s needs about %s", graph, Words(e.Need))
	case e.Basis == Partial:
		need = fmt.Sprintf("the part read so far, about %s, needs %s", graph, Words(e.Need))
	case e.Limit == none:
		need = fmt.Sprintf("the system will map no more than the %s in use; raise any limit on address space, such as ulimit -v", Words(e.Need))
	case e.Edges > 0:
		need = fmt.Sprintf("this graph of %s needs more than is usual for its size, perhaps %s", graph, Words(e.Need))
	default:
		need = fmt.Sprintf("reading the graph needs more than %s", Words(e.Need))
		if e.Share == 0 || e.Share == 1 {
			need += fmt.Sprintf(", perhaps %s", Words(e.Need+e.Need/2))
		}
	}
	if e.Share > 0 && e.Share < 1 {
		need += fmt.Sprintf(", and the whole input perhaps %s", Words(Base+int64(float64(max(e.Need-Base, 0))/e.Share)))
	}
	limit := ""
	if e.Limit.Bytes != none.Bytes {
		limit = fmt.Sprintf("; the limit is %s, set by %s", words(e.Limit.Bytes, math.Floor), e.Limit.Origin)
	}
	return "not enough memory: " + need + limit
}

// Words spells a need in a form that --memory takes, rounded up.
func Words(bytes int64) string { return words(bytes, math.Ceil) }

func words(bytes int64, round func(float64) float64) string {
	switch size := float64(bytes); {
	case size < 1e3:
		return fmt.Sprintf("%d B", bytes)
	case size < 1e6:
		return fmt.Sprintf("%.0f kB", round(size/1e3))
	case size < 1e10:
		return fmt.Sprintf("%.0f MB", round(size/1e6))
	default:
		return fmt.Sprintf("%.1f GB", round(size/1e8)/10)
	}
}
