//go:build unix

package main

import (
	"bufio"
	"io"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"
)

// startUpdate returns once an update has reached the given phase.
func (n *nightly) startUpdate(changes, phase string) running {
	cmd := exec.CommandContext(n.Context(), program, "update", n.index, "--changes", changes)
	stdin, err := cmd.StdinPipe()
	must(n.T, err)
	stderr, err := cmd.StderrPipe()
	must(n.T, err)
	must(n.T, cmd.Start())
	r := running{cmd, stdin, bufio.NewReader(stderr)}
	for line := ""; !strings.HasPrefix(line, phase); {
		line, err = r.stderr.ReadString('\n')
		must(n.T, err)
	}
	return r
}

func TestKilledUpdate(t *testing.T) {
	n := newNightly(t)
	output(t, "build", n.graph, "-o", n.index)
	edges := infoOf(t, n.index).Edges
	logs := []string{writeText(t, "op,source,target\nadd,p,q\nadd,q,r\n"), writeText(t, "op,source,target\nremove,p,q\nremove,q,r\n")}
	for after := time.Duration(0); after < 60*time.Millisecond; after += after/2 + 200*time.Microsecond {
		for _, phase := range []string{"reading", "writing"} {
			before := infoOf(t, n.index)
			added := before.Edges - edges
			update := n.startUpdate(logs[added/2], phase)
			time.Sleep(after)
			_ = update.Process.Kill() // it may have finished
			_ = update.Wait()
			output(t, "verify", n.index)
			if now := infoOf(t, n.index); now.BuildID != before.BuildID && (now.ParentBuildID != before.BuildID || now.Edges != edges+2-added) {
				t.Fatalf("killed %v into %s: %+v became %+v", after, phase, before, now)
			}
		}
		if testing.Short() {
			break
		}
	}
	output(t, "update", n.index, "--changes", logs[0])
	n.wantNoLeftovers()
}

func TestInterruptedUpdateCleansUp(t *testing.T) {
	n := newNightly(t)
	update := n.startUpdate("-", "reading")
	must(t, update.Process.Signal(syscall.SIGTERM))
	rest, _ := io.ReadAll(update.stderr)
	if _ = update.Wait(); update.ProcessState.ExitCode() != exitError || string(rest) != "cks-index: interrupted\n" {
		t.Errorf("%v, %q", update.ProcessState, rest)
	}
	n.wantUntouched()
}

// An update that has opened the index and waits for its changes holds the lock,
// so nothing can land in between and be lost.
func TestUpdateLocksBeforeItReads(t *testing.T) {
	n := newNightly(t)
	before := infoOf(t, n.index)
	first := n.startUpdate("-", "reading")
	wantFailure(t, exec.Command(program, "update", n.index, "--add", n.graph), "live.cks: another build is writing")
	wantFailure(t, exec.Command(program, "build", n.graph, "-o", n.index), "live.cks: another build is writing")
	_, err := io.WriteString(first.stdin, "+ p q\n")
	must(t, err)
	must(t, first.stdin.Close())
	_, _ = io.ReadAll(first.stderr)
	must(t, first.Wait())
	if now := infoOf(t, n.index); now.ParentBuildID != before.BuildID || now.Edges != before.Edges+1 {
		t.Errorf("%+v became %+v", before, now)
	}
	n.wantNoLeftovers()
}
