//go:build unix

package speed

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func newRig(t *testing.T) *rig { return &rig{Config{Threads: 7}, t.TempDir()} }

func TestPeerProtocol(t *testing.T) {
	graph := filepath.Join(t.TempDir(), `a "b" 'c' $d; {}.txt`)
	if err := os.WriteFile(graph, []byte("seconds: 1.5\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for command, want := range map[string]float64{ // 0 for wall time
		`cat`:                                    1.5,
		`cat {} | cat`:                           1.5,
		`cat "{graph}" >&2`:                      1.5,
		`cat '{graph}'; echo ' Seconds:2e-3 '`:   0.002,
		`echo seconds: $OMP_NUM_THREADS; :`:      7,
		`printf '%09000d\nseconds: 4\r\n' 0; :`:  4,
		`printf '%04096dseconds: 4\n' 0; :`:      0,
		`echo reading took seconds: 9; test -f `: 0,
	} {
		var result PeerResult
		got, err := newRig(t).runPeer(t.Context(), Peer{Command: command}, graph, &result)
		switch {
		case err != nil:
			t.Errorf("%s: %v", command, err)
		case want > 0 && (got != want || result.Clock != OwnClock), want == 0 && result.Clock != WallClock:
			t.Errorf("%s: got %v s by the %s clock, want %v", command, got, result.Clock, want)
		}
	}
}

func TestFailedPeerIsNeverTimed(t *testing.T) {
	for command, want := range map[string]string{
		`echo seconds: 1; printf 'a\nno room\n' >&2; exit 1; :`: "exit status 1: no room",
		`echo seconds: 0; :`:    "not a time above 0",
		`echo seconds: NaN; :`:  "not a time above 0",
		`echo seconds: 1,5; :`:  "not a time above 0",
		`echo seconds: 5 ms; :`: "not a time above 0",
		`true`:                  "in some runs only",
	} {
		result := PeerResult{Clock: OwnClock}
		_, err := newRig(t).runPeer(t.Context(), Peer{Command: command}, "graph", &result)
		if err == nil || !strings.Contains(err.Error(), want) || len(result.Seconds.Runs) > 0 {
			t.Errorf("%s: got error %v and runs %v, want %q and none", command, err, result.Seconds.Runs, want)
		}
	}
}

// The shell's child holds a pipe open, so reading ends only when that child does.
func TestCancellingEndsAPeersChildren(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, done := newRig(t), make(chan error, 1)
	go func() {
		_, err := r.runPeer(ctx, Peer{Command: "sleep 900 >{} & wait"}, pipe, new(PeerResult))
		done <- err
	}()
	reader, err := os.Open(pipe)
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	cancel()
	if _, err := io.ReadAll(reader); err != nil {
		t.Error(err)
	}
	if err := <-done; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancellation", err)
	}
}
