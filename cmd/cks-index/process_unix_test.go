//go:build unix

package main

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// nightly is an index in service, and a new graph to build over it.
type nightly struct {
	*testing.T
	graph, index string
	old          []byte
}

func newNightly(t *testing.T) *nightly {
	n := &nightly{T: t, graph: writeGraph(t, busyGraph(3000)), index: filepath.Join(t.TempDir(), "live.cks")}
	output(t, "build", writeGraph(t, busyGraph(50)), "-o", n.index)
	n.old = n.current()
	return n
}

func (n *nightly) current() []byte {
	data, err := os.ReadFile(n.index)
	must(n.T, err)
	return data
}

func (n *nightly) wantUntouched() {
	n.Helper()
	if !bytes.Equal(n.current(), n.old) {
		n.Error("the old index has changed")
	}
	n.wantNoLeftovers()
}

func (n *nightly) wantNoLeftovers() {
	n.Helper()
	if files, err := os.ReadDir(filepath.Dir(n.index)); err != nil || len(files) != 1 {
		n.Errorf("the folder holds %v, %v", files, err)
	}
}

// running is a build in another process. Its standard input stays open.
type running struct {
	*exec.Cmd
	stdin  io.WriteCloser
	stderr *bufio.Reader
}

// start returns once the build has reached the given phase.
func (n *nightly) start(graph, phase string) running {
	cmd := exec.CommandContext(n.Context(), program, "build", graph, "-o", n.index)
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

// wantFailure runs a command that must print one line and exit with status 2.
func wantFailure(t *testing.T, cmd *exec.Cmd, text string) {
	t.Helper()
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, _ := cmd.Output()
	got := stderr.String()
	if cmd.ProcessState.ExitCode() != exitError || len(stdout) > 0 || strings.Count(got, "\n") != 1 || !strings.Contains(got, text) {
		t.Errorf("%v: %v, printed %q and %q; want status 2 and one line with %q", cmd.Args, cmd.ProcessState, stdout, got, text)
	}
}

func TestKilledBuild(t *testing.T) {
	n := newNightly(t)
	kill := func(phase string, after time.Duration) {
		build := n.start(n.graph, phase)
		time.Sleep(after)
		_ = build.Process.Kill() // it may have finished
		_ = build.Wait()
		output(t, "verify", n.index)
	}
	for _, phase := range []string{"reading", "peeling"} {
		kill(phase, 0)
	}
	for after := 100 * time.Microsecond; after < 30*time.Millisecond && !testing.Short(); after += after / 2 {
		kill("writing", after)
	}
	stuck := n.start("-", "reading")
	must(t, stuck.Process.Kill())
	_ = stuck.Wait()
	if files, _ := os.ReadDir(filepath.Dir(n.index)); len(files) != 3 {
		t.Errorf("a killed build left %v, want its lock and its new file", files)
	}
	output(t, "build", n.graph, "-o", n.index)
	n.wantNoLeftovers()
}

func TestInterruptedBuildCleansUp(t *testing.T) {
	n := newNightly(t)
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		build := n.start("-", "reading") // where it would wait for ever
		must(t, build.Process.Signal(signal))
		rest, _ := io.ReadAll(build.stderr)
		if _ = build.Wait(); build.ProcessState.ExitCode() != exitError || string(rest) != "cks-index: interrupted\n" {
			t.Errorf("%v: %v, %q", signal, build.ProcessState, rest)
		}
		n.wantUntouched()
	}
}

func TestTwoBuildsAtOnce(t *testing.T) {
	n := newNightly(t)
	first := n.start("-", "reading")
	wantFailure(t, exec.Command(program, "build", n.graph, "-o", n.index), "live.cks: another build is writing")
	output(t, "verify", n.index)
	_, err := io.WriteString(first.stdin, "source,target\na,b\nb,c\nc,a\n")
	must(t, err)
	must(t, first.stdin.Close())
	_, _ = io.ReadAll(first.stderr)
	must(t, first.Wait())
	if info := string(output(t, "info", n.index)); !strings.Contains(info, "3 nodes, 3 edges") {
		t.Errorf("the first build did not win:\n%s", info)
	}
	n.wantNoLeftovers()
}

// TestFullDisk lets a limit on the size of files stand for a full disk.
func TestFullDisk(t *testing.T) {
	n := newNightly(t)
	for _, blocks := range []string{"0", "100"} {
		script := `ulimit -f "$0" && exec "$@"`
		wantFailure(t, exec.Command("sh", "-c", script, blocks, program, "build", n.graph, "-o", n.index, "-q"), "live.cks: cannot write the new index")
		n.wantUntouched()
	}
}

// TestUnwritableFolder expects no progress line: the build fails before it reads.
func TestUnwritableFolder(t *testing.T) {
	n := newNightly(t)
	dir := filepath.Dir(n.index)
	cmd := exec.Command(program, "build", n.graph, "-o", n.index)
	if os.Getuid() == 0 { // root writes anywhere, so run a copy of the program as nobody
		binary, err := os.ReadFile(cmd.Path)
		must(t, err)
		cmd.Path = filepath.Join(filepath.Dir(dir), program)
		must(t, os.WriteFile(cmd.Path, binary, 0o755))
		must(t, os.Chmod(filepath.Dir(dir), 0o755))
		cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
	}
	must(t, os.Chmod(dir, 0o555))
	defer func() { must(t, os.Chmod(dir, 0o755)) }()
	wantFailure(t, cmd, "live.cks: cannot write in its folder: permission denied")
	n.wantUntouched()
}

func TestDamageIsOneLineAndStatus2(t *testing.T) {
	n := newNightly(t)
	output(t, "build", n.graph, "-o", n.index)
	sound := n.current()
	flipped := bytes.Clone(sound)
	flipped[len(flipped)/2&^4095+2048] ^= 4 // amid a page, away from its header
	for text, data := range map[string][]byte{
		"damaged index: the file is cut short": sound[:len(sound)/2],
		"fails its checksum":                   flipped,
		"not a CKS index: the file is empty":   nil,
	} {
		must(t, os.WriteFile(n.index, data, 0o600))
		wantFailure(t, exec.Command(program, "verify", n.index), text)
		wantFailure(t, exec.Command(program, "export", n.index, "--what", "edges"), text)
	}
}

// TestSearchOfADamagedFile runs the real cks-search, for its status and message.
func TestSearchOfADamagedFile(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles cks-search")
	}
	n, search := newNightly(t), filepath.Join(t.TempDir(), "cks-search")
	if out, err := exec.Command("go", "build", "-o", search, "../cks-search").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	output(t, "build", n.graph, "-o", n.index)
	sound := n.current()
	must(t, exec.Command(search, "-i", n.index, "1").Run())
	flipped, zeroed := bytes.Clone(sound), bytes.Clone(sound)
	for at := 8192 + 3000; at < len(flipped); at += 4096 {
		flipped[at] ^= 1
	}
	clear(zeroed[8192:])
	newer := bytes.ReplaceAll(sound, []byte("format\x01\x00\x00\x00\xfe"), []byte("format\x02\x00\x00\x00\xfd"))
	for text, data := range map[string][]byte{
		"live.cks: damaged index: the file is cut short": sound[:len(sound)-4096],
		"fails its checksum":                             flipped,
		"live.cks: damaged index: page":                  zeroed,
		"has version 2 and this program reads version 1": newer,
		"live.cks: not a CKS index: the file is empty":   nil,
		"live.cks: not a CKS index: if it is a graph":    []byte("1 2\n"),
	} {
		must(t, os.WriteFile(n.index, data, 0o600))
		wantFailure(t, exec.Command(search, "-i", n.index, "1"), text)
	}
}
