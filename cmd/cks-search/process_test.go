//go:build unix

package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"
)

// process is a running cks-search with a folder of its own for temporary files.
type process struct {
	*exec.Cmd
	stdin  io.WriteCloser
	stderr strings.Builder
	temp   string
}

func startProcess(t *testing.T, stdout *os.File, args ...string) *process {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // so that a hang fails
	t.Cleanup(cancel)
	p := &process{Cmd: exec.CommandContext(ctx, program, args...), temp: t.TempDir()}
	p.Env, p.Stdout, p.Stderr = append(os.Environ(), "TMPDIR="+p.temp), stdout, &p.stderr
	var err error
	if p.stdin, err = p.StdinPipe(); err == nil {
		err = p.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	stdout.Close()
	return p
}

func newPipe(t *testing.T) (r, w *os.File) {
	t.Helper()
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { r.Close() })
	return r, w
}

// expectEnd waits for the process, whose standard input is still open.
func (p *process) expectEnd(t *testing.T, state, stderr string) {
	t.Helper()
	if err := p.Wait(); fmt.Sprint(err) != state || p.stderr.String() != stderr {
		t.Errorf("ended with %v and %q, want %s and %q", err, p.stderr.String(), state, stderr)
	}
	if left, err := os.ReadDir(p.temp); len(left) > 0 || err != nil {
		t.Errorf("left %v, %v", left, err)
	}
}

func TestAnswersEachLineBeforeTheNext(t *testing.T) {
	r, w := newPipe(t)
	p, answers := startProcess(t, w, "-qg", exampleGraph, "--queries", "-", "--json"), bufio.NewReader(r)
	for _, question := range []string{"x\n", "fox\r", "\n\notter\r\n", "owl\n"} {
		fmt.Fprint(p.stdin, question)
		answer, err := answers.ReadString('\n')
		if want := `{"query":["` + strings.TrimSpace(question) + `"]`; !strings.HasPrefix(answer, want) {
			t.Fatalf("%q: got %q, %v", question, answer, err)
		}
	}
	if err := p.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	p.expectEnd(t, "signal: terminated", "")
}

func TestEndsWhenItsOutputIsClosed(t *testing.T) {
	r, w := newPipe(t)
	r.Close()
	startProcess(t, w, "-qg", exampleGraph, "--all").expectEnd(t, "signal: broken pipe", "")
}

func TestReportsAFullOutput(t *testing.T) {
	for _, args := range []string{"fox", "--all", "--queries=-", "--help"} {
		full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
		if err != nil {
			t.Skip(err)
		}
		p := startProcess(t, full, "-qg", exampleGraph, args)
		fmt.Fprintln(p.stdin, "fox")
		p.expectEnd(t, "exit status 2", "cks-search: writing to standard output: no space left on device\n")
	}
}

func TestSignalWhileReadingAGraph(t *testing.T) {
	_, w := newPipe(t)
	p := startProcess(t, w, "-g", "-", "1")
	// This is more than a pipe holds, so the write ends only once the reading has begun.
	if _, err := io.WriteString(p.stdin, strings.Repeat("1 2\n", 1<<19)); err != nil {
		t.Fatal(err)
	}
	if err := p.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	p.expectEnd(t, "exit status 2", "cks-search: interrupted\n")
}
