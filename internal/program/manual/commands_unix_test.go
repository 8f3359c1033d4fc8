//go:build unix

package manual

import (
	"bytes"
	"flag"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/cks-graph/cks/internal/base/need"
)

var update = flag.Bool("update", false, "write what each console block prints into its page")

// reader follows one page in a folder of its own, which stands for a clone and for the machine's root.
type reader struct {
	*testing.T
	folder, programs, address string
}

func TestCommands(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles the programs")
	}
	need.Program(t, "bash")
	programs := t.TempDir()
	install := exec.Command("go", "install", "./cmd/...", "./bench")
	install.Dir, install.Env = checkout, append(os.Environ(), "GOBIN="+programs)
	if out, err := install.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for _, page := range pages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) { newReader(t, programs).follow(page) })
	}
}

func newReader(t *testing.T, programs string) *reader {
	free, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer free.Close()
	r := &reader{t, t.TempDir(), programs, free.Addr().String()}
	must(t, os.CopyFS(filepath.Join(r.folder, "docs"), os.DirFS(filepath.Join(checkout, "docs"))))
	return r
}

func (r *reader) follow(page string) {
	text := read(r.T, page)
	if filepath.Base(page) == "operations.md" {
		r.operate(text)
		return
	}
	fresh := fenced.ReplaceAllStringFunc(text, func(whole string) string {
		switch block := fenced.FindStringSubmatch(whole); block[1] {
		case "console":
			if got := "```console\n" + r.transcript(block[2]) + "```"; *update {
				return got
			} else if got != whole {
				r.Errorf("the page has\n%s\nand the commands print\n%s", whole, got)
			}
		case "sh":
			r.script(block[2])
		case "sh slow":
			r.checkFlags(block[2])
		case "go":
			r.runGo(block[2])
		}
		return whole
	})
	if fresh != text {
		must(r.T, os.WriteFile(page, []byte(fresh), 0o644))
	}
}

// command keeps a script on loopback and within the folder. The go command runs in the
// checkout, but the programs that it would only compile again have been installed.
func (r *reader) command(script string) *exec.Cmd {
	root, err := filepath.Abs(checkout)
	must(r.T, err)
	script = strings.NewReplacer(
		"go run ./cmd/", "", "go run ./bench speed", "bench speed --bin "+r.programs, "go run ./bench", "bench", "go install", "GOBIN="+r.programs+" go -C "+root+" install", "go doc", "go -C "+root+" doc",
		"0.0.0.0:8080", r.address, "127.0.0.1:8080", r.address, "8080", r.address, "/usr/local/bin/", "",
		"/etc/cks", r.folder+"/etc", "${CREDENTIALS_DIRECTORY}", r.folder+"/etc", "/var/lib/cks", r.folder+"/lib", "/srv/export", r.folder+"/export",
	).Replace(script)
	command := exec.Command("bash", "-ec", script)
	command.Dir, command.Env = r.folder, append(os.Environ(), "PATH="+r.programs+":"+os.Getenv("PATH"), "no_proxy=127.0.0.1")
	return command
}

func (r *reader) run(script string) string {
	r.Helper()
	var stderr bytes.Buffer
	command := r.command(script)
	command.Stderr = &stderr
	stdout, err := command.Output()
	if err != nil {
		r.Fatalf("%s: %v\n%s", script, err, &stderr)
	}
	return string(stdout)
}

func (r *reader) transcript(block string) (got string) {
	for line := range strings.Lines(block) {
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			got += line + r.run(command)
		}
	}
	return strings.TrimRight(got, "\n") + "\n"
}

// script runs a block. One that starts a server leaves it running until the page ends.
func (r *reader) script(block string) {
	if strings.Contains(block, "curl ") {
		need.Program(r.T, "curl")
	}
	if !regexp.MustCompile(`--serve \S*8080`).MatchString(block) {
		r.run(block)
		return
	}
	var log bytes.Buffer
	server := r.command("exec " + block)
	server.Stderr = &log
	must(r.T, server.Start())
	ended := make(chan error, 1)
	go func() { ended <- server.Wait() }()
	r.Cleanup(func() {
		_ = server.Process.Signal(syscall.SIGTERM)
		if err := <-ended; err != nil {
			r.Errorf("%s: %v\n%s", block, err, &log)
		}
	})
	r.await("the server answers", func() bool { return len(ended) > 0 || r.build() != "" })
}

// build returns the one that the server answers from, or "".
func (r *reader) build() string {
	response, err := http.Get("http://" + r.address + "/healthz")
	if err != nil {
		return ""
	}
	defer response.Body.Close()
	return response.Header.Get("CKS-Build")
}

func (r *reader) await(what string, done func() bool) {
	for start := time.Now(); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > time.Minute {
			r.Fatalf("gave up waiting until %s", what)
		}
	}
}

// checkFlags holds the benchmarks that are too long to run to their help.
func (r *reader) checkFlags(block string) {
	for _, call := range regexp.MustCompile(`go run ./bench (\w+)(.*)`).FindAllStringSubmatch(block, -1) {
		help := r.run("bench " + call[1] + " --help")
		for _, name := range regexp.MustCompile(`--[\w-]+`).FindAllString(call[2], -1) {
			if !regexp.MustCompile(name + `[ \[]`).MatchString(help) {
				r.Errorf("bench %s has no %s", call[1], name)
			}
		}
	}
}

// runGo runs the body of a function, whose last comment is what it prints.
func (r *reader) runGo(body string) {
	const program = `package main
		import ("context"; "fmt"; "slices"; "github.com/cks-graph/cks/query")
		func main() { if err := run(context.Background()); err != nil { panic(err) } }
		func run(ctx context.Context) error { %s; return nil }`
	path := filepath.Join(r.folder, "main.go")
	must(r.T, os.WriteFile(path, fmt.Appendf(nil, program, body), 0o644))
	command := exec.Command("go", "run", path)
	command.Dir = checkout
	if out, err := command.CombinedOutput(); err != nil || !strings.HasSuffix(body, "// "+string(out)) {
		r.Errorf("the example prints %q, and ends with %v", out, err)
	}
}
