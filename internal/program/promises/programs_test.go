package promises

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

const (
	module     = "github.com/cks-graph/cks"
	moduleRoot = "../../.."
)

var releaseFolder = flag.String("release", "", "the absolute path of a folder with the release's programs")

var todaysFolder string

func TestMain(m *testing.M) {
	var err error
	if todaysFolder, err = os.MkdirTemp("", "cks-programs"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer os.RemoveAll(todaysFolder)
	m.Run()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// goTool runs the go command in the module's root, and returns its output.
func goTool(args ...string) (string, error) {
	var stderr bytes.Buffer
	command := exec.Command("go", args...)
	command.Dir, command.Stderr = moduleRoot, &stderr
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, &stderr)
	}
	return string(out), nil
}

var buildPrograms = sync.OnceValue(func() error {
	_, err := goTool("build", "-buildvcs=false", "-o", todaysFolder, "./cmd/...", "./bench")
	return err
})

// programs runs one version's programs in a working folder.
type programs struct {
	t            *testing.T
	folder, work string
}

func today(t *testing.T) programs {
	t.Helper()
	if testing.Short() {
		t.Skip("builds the programs")
	}
	must(t, buildPrograms())
	return programs{t, todaysFolder, t.TempDir()}
}

func (p programs) command(args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(p.t.Context(), 2*time.Minute) // so that a hang fails
	p.t.Cleanup(cancel)
	command := exec.CommandContext(ctx, filepath.Join(p.folder, args[0]), args[1:]...)
	command.Dir = p.work
	return command
}

// run runs a command line of plain words, which may end in "< FILE".
func (p programs) run(line string) (status int, stdout, stderr string) {
	p.t.Helper()
	line, input, redirected := strings.Cut(line, " < ")
	var out, notes strings.Builder
	command := p.command(strings.Fields(line)...)
	command.Stdout, command.Stderr = &out, &notes
	if redirected {
		content, err := os.ReadFile(filepath.Join(p.work, input))
		must(p.t, err)
		command.Stdin = bytes.NewReader(content)
	}
	if err := command.Run(); !errors.As(err, new(*exec.ExitError)) {
		must(p.t, err)
	}
	return command.ProcessState.ExitCode(), out.String(), notes.String()
}
