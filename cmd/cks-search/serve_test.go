//go:build unix

package main

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// served is a running cks-search --serve.
type served struct {
	*exec.Cmd
	t   *testing.T
	log *json.Decoder
	url string
}

func (s *served) check(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *served) start(args ...string) {
	s.t.Helper()
	ctx, cancel := context.WithTimeout(s.t.Context(), time.Minute) // so that a hang fails
	s.t.Cleanup(cancel)
	s.Cmd = exec.CommandContext(ctx, program, append(args, "--serve", "0", "--log-json")...)
	stderr, err := s.StderrPipe()
	s.check(err)
	s.check(s.Start())
	s.log = json.NewDecoder(stderr)
	if s.url = s.awaitLog("listening"); !strings.HasPrefix(s.url, "http://127.0.0.1:") {
		s.t.Fatalf("listening on %s", s.url)
	}
}

func (s *served) stop() {
	s.t.Helper()
	s.check(s.Process.Signal(syscall.SIGTERM))
	s.awaitLog("stopped")
	s.check(s.Wait())
}

func (s *served) awaitLog(message string) (url string) {
	s.t.Helper()
	var entry struct{ Msg, URL string }
	for !strings.HasPrefix(entry.Msg, message) {
		s.check(s.log.Decode(&entry))
	}
	return entry.URL
}

// expect asks about node 1.
func (s *served) expect(token, want string) {
	s.t.Helper()
	request, err := http.NewRequest(http.MethodGet, s.url+"/v1/key-members?node=1", nil)
	s.check(err)
	request.Header.Set("Authorization", "Bearer "+token)
	response, err := http.DefaultClient.Do(request)
	s.check(err)
	defer response.Body.Close()
	if body, _ := io.ReadAll(response.Body); !strings.Contains(string(body), want) {
		s.t.Errorf("got %s, want %s", body, want)
	}
}

func TestServeReloadsOnHangUpAndStopsOnTerminate(t *testing.T) {
	s := &served{t: t}
	graph, token := filepath.Join(t.TempDir(), "graph.txt"), filepath.Join(t.TempDir(), "token")
	s.check(os.WriteFile(graph, []byte("1 2\n2 3\n1 3\n"), 0o600))
	s.check(os.WriteFile(token, []byte("sesame\r\n"), 0o600))
	s.start("-g", graph, "--token-file", token)
	s.expect("guess", "wrong token")
	s.expect("sesame", `["1","2","3"]`)

	s.check(os.WriteFile(graph, []byte("1 4\n4 5\n1 5\n"), 0o600))
	s.check(s.Process.Signal(syscall.SIGHUP))
	s.awaitLog("index loaded")
	s.expect("sesame", `["1","4","5"]`)

	s.check(os.Remove(graph))
	s.check(s.Process.Signal(syscall.SIGHUP))
	s.awaitLog("new index refused")
	s.expect("sesame", `["1","4","5"]`)
	s.stop()
}

func TestAddedFileMayBeEmptiedOrRemoved(t *testing.T) {
	for why, vacate := range map[string]func(string) error{
		"does not exist": os.Remove,
		"is empty":       func(path string) error { return os.Truncate(path, 0) },
	} {
		s, dir := &served{t: t}, t.TempDir()
		path, added := filepath.Join(dir, "live.cks"), filepath.Join(dir, "added.csv")
		install := func(name string) {
			content, err := os.ReadFile("../../store/testdata/format1/" + name)
			s.check(err)
			s.check(os.WriteFile(path+".new", content, 0o600))
			s.check(os.Rename(path+".new", path))
		}
		install("exact.cks")
		s.check(os.WriteFile(added, []byte("source,target\n1,99\n2,99\n"), 0o600))
		args := []string{"-i", path, "--added", added, "--poll", "5ms"}
		s.start(args...)
		s.expect("", `"method":"walk"`)

		s.check(vacate(added))
		s.awaitLog("no added edges: their file " + why)
		s.awaitLog("index loaded")
		s.expect("", `"method":"exact"`)

		install("text.cks")
		s.awaitLog("index loaded")
		s.expect("", "unknown_node")
		s.stop()

		s.start(args...) // as after a reboot
		s.stop()
	}
}
