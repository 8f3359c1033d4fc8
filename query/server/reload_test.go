package server_test

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/server"
	"github.com/cks-graph/cks/store"
)

const (
	askF          = "/v1/key-members?node=f"
	townAnswer    = `"key_members":["a","b","c","d","e"]`
	villageAnswer = `"key_members":["f","p","q","r"]`
)

func skipOnWindows(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows does not let an open index be replaced")
	}
}

// damaged returns an index that opens, but in which an id is changed.
func damaged(t *testing.T) []byte {
	content := town(t)
	if !bytes.Contains(content, []byte(markupID)) {
		t.Fatal("the id is not stored as text")
	}
	return bytes.ReplaceAll(content, []byte(markupID), bytes.ToUpper([]byte(markupID)))
}

// underLoad asks about f from several connections while change runs, and passes
// each reply to check, one at a time.
func underLoad(s *site, check func(reply), change func()) {
	ctx, stop := context.WithCancel(s.t.Context())
	var clients sync.WaitGroup
	var checking sync.Mutex
	defer clients.Wait()
	defer stop()
	for range 4 {
		clients.Go(func() {
			for ctx.Err() == nil && !s.t.Failed() {
				r, err := s.try(http.MethodGet, askF, "")
				if err != nil {
					s.t.Error(err)
					return
				}
				checking.Lock()
				check(r)
				checking.Unlock()
			}
		})
	}
	change()
}

func TestSwapsUnderLoad(t *testing.T) {
	skipOnWindows(t)
	contents, answers := [][]byte{town(t), village(t)}, []string{townAnswer, villageAnswer}
	s := start(t, contents[0], server.Config{Poll: time.Millisecond, Logger: slog.New(slog.DiscardHandler)})
	townBuild := s.get("/healthz").build()
	check := func(r reply) {
		if r.build() == townBuild {
			s.expect(r, http.StatusOK, townAnswer)
		} else {
			s.expect(r, http.StatusOK, villageAnswer)
		}
	}
	underLoad(s, check, func() {
		for swap := 1; swap <= 20; swap++ {
			s.replace(contents[swap%2])
			eventually(t, "the new build answers", func() bool { return strings.Contains(s.get(askF).body, answers[swap%2]) })
		}
	})
	if runtime.GOOS == "linux" {
		eventually(t, "only the last file is held", func() bool { return holds(t, s.path+" (deleted)") == 0 && holds(t, s.path) > 0 })
		if s.stop(); holds(t, s.path) > 0 {
			t.Error("a closed server holds its index")
		}
	}
}

// holds counts this process's mappings and descriptors of a file.
func holds(t *testing.T, name string) int {
	maps, err := os.ReadFile("/proc/self/maps")
	must(t, err)
	count := strings.Count(string(maps), name+"\n")
	descriptors, err := filepath.Glob("/proc/self/fd/*")
	must(t, err)
	for _, descriptor := range descriptors {
		if target, _ := os.Readlink(descriptor); target == name {
			count++
		}
	}
	return count
}

func TestBadNewFileIsRefused(t *testing.T) {
	skipOnWindows(t)
	good := village(t)
	for name, spoil := range map[string]func(*site){
		"empty":     func(s *site) { s.replace(nil) },
		"a graph":   func(s *site) { s.replace([]byte(townEdges)) },
		"truncated": func(s *site) { s.replace(good[:len(good)/2]) },
		"damaged":   func(s *site) { s.replace(damaged(t)) },
		"missing":   func(s *site) { must(s.t, os.Remove(s.path)) },
	} {
		t.Run(name, func(t *testing.T) {
			s := start(t, town(t), server.Config{Poll: time.Millisecond})
			before := s.get(askF)
			spoil(s)
			eventually(t, "the file is refused", func() bool { return s.log.has("new index refused") })
			if after := s.get(askF); after.body != before.body || after.build() != before.build() {
				t.Errorf("got %s from %s", after.body, after.build())
			}
			s.expect(s.get("/healthz"), http.StatusOK, before.build())
			s.expect(s.get("/metrics"), http.StatusOK, "\ncks_reload_refused 1\n")
			s.expect(s.get("/metrics"), http.StatusOK, `cks_reloads_total{result="refused"} 1`+"\n")

			s.replace(good)
			eventually(t, "a good file is taken", func() bool { return s.log.has("edges=6") })
			s.expect(s.get(askF), http.StatusOK, villageAnswer)
		})
	}
}

func TestReloadOnRequest(t *testing.T) {
	skipOnWindows(t)
	s := start(t, town(t), server.Config{Poll: time.Hour})
	s.replace(damaged(t))
	if err := s.Reload(t.Context()); !errors.Is(err, store.ErrDamaged) {
		t.Errorf("got %v", err)
	}
	s.replace(village(t))
	s.expect(s.get(askF), http.StatusOK, townAnswer)
	must(t, s.Reload(t.Context()))
	s.expect(s.get(askF), http.StatusOK, villageAnswer)
	s.expect(s.get("/metrics"), http.StatusOK, "\ncks_reload_refused 0\n")
}

func TestNewFileOfTheSameSizeAndTimeIsNoticed(t *testing.T) {
	skipOnWindows(t)
	s := start(t, town(t), server.Config{Poll: time.Millisecond})
	before := s.get("/healthz").build()
	old, err := os.Stat(s.path)
	must(t, err)
	must(t, os.WriteFile(s.path+".new", town(t), 0o600))
	must(t, os.Chtimes(s.path+".new", old.ModTime(), old.ModTime()))
	must(t, os.Rename(s.path+".new", s.path))
	eventually(t, "the new build answers", func() bool { return s.get("/healthz").build() != before })
}

func TestDamagedFileIsNeverServed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "damaged.cks")
	must(t, os.WriteFile(path, damaged(t), 0o600))
	open := func(context.Context) (*query.Engine, error) { return query.Open(path, query.Options{}) }
	if _, err := server.New(t.Context(), server.Config{Open: open}); !errors.Is(err, store.ErrDamaged) {
		t.Errorf("got %v", err)
	}
}

func TestWritingInPlaceGivesNoWrongAnswer(t *testing.T) {
	skipOnWindows(t)
	first, second, bad := town(t), village(t), damaged(t)
	s := start(t, first, server.Config{Poll: time.Millisecond, Logger: slog.New(slog.DiscardHandler)})
	before := s.get(askF)
	check := func(r reply) {
		switch {
		case r.status != http.StatusOK:
			s.expect(r, http.StatusServiceUnavailable, "written over in place")
		case r.build() == before.build():
			s.expect(r, http.StatusOK, before.body)
		default:
			s.expect(r, http.StatusOK, villageAnswer)
		}
	}
	underLoad(s, check, func() {
		for range 5 {
			for _, content := range [][]byte{nil, second, bad, first[:len(first)/2], make([]byte, len(first)), first} {
				must(t, os.WriteFile(s.path, content, 0o600))
				time.Sleep(10 * time.Millisecond)
			}
			eventually(t, "the server recovers", func() bool { return s.get(askF).body == before.body })
		}
	})
}

func TestTruncatedFileFailsTheHealthCheck(t *testing.T) {
	skipOnWindows(t)
	s := start(t, town(t), server.Config{Poll: time.Hour})
	must(t, os.Truncate(s.path, 0))
	s.expect(s.get("/healthz"), http.StatusServiceUnavailable, "written over in place")
	s.expect(s.get(askF), http.StatusServiceUnavailable, "written over in place")
	s.expect(s.get("/metrics"), http.StatusOK, "cks_index_info")

	// Requests prompt the reload, long before the next poll.
	s.replace(village(t))
	eventually(t, "the server recovers", func() bool { return strings.Contains(s.get(askF).body, villageAnswer) })
}
