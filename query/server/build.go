package server

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/store"
)

// build is one opened index file. The server holds a reference to the current
// build and each request holds one to its own; the last to let go closes it.
type build struct {
	engine   *query.Engine
	info     store.Info
	header   []string // the value of the CKS-Build header
	loadedAt time.Time

	references atomic.Int64
	close      func()
	retired    chan struct{} // closed when the build is no longer current
	spoiltAt   atomic.Pointer[time.Time]
}

// install makes engine answer all further requests.
func (s *Server) install(engine *query.Engine) *build {
	b := &build{engine: engine, info: engine.Info(), loadedAt: time.Now(), retired: make(chan struct{})}
	b.header = []string{b.info.BuildID}
	b.references.Store(1)
	s.builds.Add(1)
	b.close = func() {
		defer s.builds.Done()
		if err := engine.Close(); err != nil {
			s.log.Warn("cannot close the old index", "build", b.info.BuildID, "error", err)
		}
	}
	if old := s.current.Swap(b); old != nil {
		old.retire()
	}
	return b
}

// acquire returns the current build, to be released, or nil after Close.
func (s *Server) acquire() *build {
	for {
		b := s.current.Load()
		if b == nil {
			return nil
		}
		// A count that has reached 0 never rises: that build is being closed, and
		// another is already current.
		if n := b.references.Load(); n > 0 && b.references.CompareAndSwap(n, n+1) {
			return b
		}
	}
}

func (b *build) release() {
	if b.references.Add(-1) == 0 {
		go b.close() // freeing a large deleted file is too slow for a request to wait on
	}
}

func (b *build) retire() {
	close(b.retired)
	b.release()
}

// successorWait is how long requests wait for a reload after their file has been
// written over. It lets a copy or a touch of a moderate file pass unnoticed.
const successorWait = 2 * time.Second

// awaitSuccessor is for a build whose file has been written over. It reports
// whether another took its place within successorWait of the first such call.
func (b *build) awaitSuccessor(ctx context.Context) bool {
	b.spoiltAt.CompareAndSwap(nil, new(time.Now()))
	ctx, cancel := context.WithDeadline(ctx, b.spoiltAt.Load().Add(successorWait))
	defer cancel()
	select {
	case <-b.retired:
		return true
	case <-ctx.Done():
		return false
	}
}
