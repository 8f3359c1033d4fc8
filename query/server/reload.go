package server

import (
	"context"
	"errors"
	"os"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// retryAfter is the time between attempts on a file that was refused and has
	// not changed, in case the cause lay elsewhere.
	retryAfter = time.Minute
	// leastLookGap spaces the looks that requests ask for.
	leastLookGap = 50 * time.Millisecond
)

// reloader is the state of reloading. Its lock is held throughout a reload.
type reloader struct {
	sync.Mutex
	seen    os.FileInfo // the watched file at the last attempt; nil if it was absent
	triedAt time.Time

	refused atomic.Bool // the last attempt failed
	damaged atomic.Bool // a request has met damage since the last attempt
	wake    chan struct{}
}

// lookSoon asks for a look at the file ahead of the next poll.
func (r *reloader) lookSoon() {
	select {
	case r.wake <- struct{}{}:
	default:
	}
}

// Reload opens and verifies the index again and swaps it in. Requests in flight
// finish on the old one. On an error, which is also logged, the old one stays.
func (s *Server) Reload(ctx context.Context) error {
	s.reloader.Lock()
	defer s.reloader.Unlock()
	return s.reload(ctx)
}

func (s *Server) reload(ctx context.Context) error {
	old := s.current.Load()
	if old == nil {
		return errors.New("server: closed")
	}
	err := s.load(ctx)
	if err != nil && ctx.Err() != nil {
		return err
	}
	s.reloader.refused.Store(err != nil)
	if err != nil {
		s.metrics.failedReloads.Add(1)
		s.log.Error("new index refused; the old one stays", "build", old.info.BuildID, "error", err)
		return err
	}
	s.metrics.reloads.Add(1)
	return nil
}

func (s *Server) load(ctx context.Context) error {
	// The look comes first, so that a file replaced during the load is seen again.
	start := time.Now()
	s.reloader.seen, s.reloader.triedAt = look(s.config.Watch), start
	s.reloader.damaged.Store(false)
	engine, err := s.config.Open(ctx)
	if err != nil {
		return err
	}
	if err = engine.Verify(ctx); err == nil && engine.Changed() {
		err = errors.New("the index file was written to while it was being verified")
	}
	if err != nil {
		return errors.Join(err, engine.Close())
	}
	info := s.install(engine).info
	s.log.Info("index loaded", "build", info.BuildID, "index_level", string(info.Level),
		"nodes", info.Nodes, "edges", info.Edges, "took", time.Since(start).Round(time.Millisecond))
	return nil
}

// watch reloads whenever the watched file changes, until ctx is done. It polls,
// which works on every file system and through swapped symbolic links.
func (s *Server) watch(ctx context.Context) {
	if s.config.Watch == "" {
		return
	}
	poll := time.NewTicker(s.config.Poll)
	defer poll.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-poll.C:
		case <-s.reloader.wake:
			time.Sleep(leastLookGap)
		}
		s.reloadIfDue(ctx)
	}
}

func (s *Server) reloadIfDue(ctx context.Context) {
	r := &s.reloader
	r.Lock()
	defer r.Unlock()
	changed := !unchanged(r.seen, look(s.config.Watch))
	if r.refused.Load() {
		changed = changed || time.Since(r.triedAt) > retryAfter
	} else {
		changed = changed || r.damaged.Load()
	}
	if changed {
		_ = s.reload(ctx) // logged and counted there
	}
}

// look returns nil for a file that cannot be seen.
func look(path string) os.FileInfo {
	info, err := os.Stat(path)
	if err != nil {
		return nil
	}
	os.SameFile(info, info) // Windows reads a file's identity only when first asked
	return info
}

func unchanged(a, b os.FileInfo) bool {
	if a == nil || b == nil {
		return a == b
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()) && a.Mode() == b.Mode()
}
