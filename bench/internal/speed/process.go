package speed

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/cks-graph/cks/query/render"
)

// A process is a program to run and time.
type process struct {
	args    []string // the program first
	threads int
	// search marks a cks-search: its results go unread, and exit status 1, for
	// a query with no answer, is not a failure.
	search bool
}

// usage is what one run of a process took.
type usage struct {
	seconds   float64
	peakBytes float64 // 0 where the system does not say
}

// The latest process's output is in these files. Unlike pipes they never hold
// a process up, and keep a talkative one from swelling our own memory.
func (r *rig) stdoutPath() string { return filepath.Join(r.dir, "stdout") }
func (r *rig) stderrPath() string { return filepath.Join(r.dir, "stderr") }

func (r *rig) execute(ctx context.Context, p process) (usage, error) {
	cmd := exec.CommandContext(ctx, p.args[0], p.args[1:]...)
	threads := strconv.Itoa(p.threads)
	cmd.Env = append(os.Environ(), "OMP_NUM_THREADS="+threads, "GOMAXPROCS="+threads)
	cancelAsGroup(cmd)

	stdout, err := os.Create(r.stdoutPath())
	if err != nil {
		return usage{}, err
	}
	defer stdout.Close()
	stderr, err := os.Create(r.stderrPath())
	if err != nil {
		return usage{}, err
	}
	defer stderr.Close()
	cmd.Stderr = stderr
	if !p.search {
		cmd.Stdout = stdout
	}

	start := time.Now()
	err = cmd.Run()
	elapsed := time.Since(start)
	if ctx.Err() != nil {
		return usage{}, context.Cause(ctx)
	}
	var exit *exec.ExitError
	if unanswered := p.search && errors.As(err, &exit) && exit.ExitCode() == 1; err != nil && !unanswered {
		return usage{}, fmt.Errorf("%w%s", err, lastLine(stderr))
	}
	return usage{elapsed.Seconds(), float64(peakBytes(cmd.ProcessState))}, nil
}

// lastLine returns a colon and the last line of f, or nothing if it has none.
func lastLine(f *os.File) string {
	info, err := f.Stat()
	if err != nil {
		return ""
	}
	tail := make([]byte, min(info.Size(), 1000))
	n, _ := f.ReadAt(tail, info.Size()-int64(len(tail)))
	text := strings.TrimSpace(string(tail[:n]))
	if text == "" {
		return ""
	}
	return ": " + render.Printable(text[strings.LastIndexByte(text, '\n')+1:])
}
