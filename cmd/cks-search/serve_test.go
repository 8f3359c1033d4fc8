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

func TestServeReloadsOnHangUpAndStopsOnTerminate(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	graph, token := filepath.Join(t.TempDir(), "graph.txt"), filepath.Join(t.TempDir(), "token")
	check(os.WriteFile(graph, []byte("1 2\n2 3\n1 3\n"), 0o600))
	check(os.WriteFile(token, []byte("sesame\r\n"), 0o600))

	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // so that a hang fails
	defer cancel()
	server := exec.CommandContext(ctx, program, "-g", graph, "--serve", "0", "--token-file", token, "--log-json")
	stderr, err := server.StderrPipe()
	check(err)
	check(server.Start())
	log := json.NewDecoder(stderr)
	awaitLog := func(message string) (url string) {
		t.Helper()
		var entry struct{ Msg, URL string }
		for !strings.HasPrefix(entry.Msg, message) {
			check(log.Decode(&entry))
		}
		return entry.URL
	}
	url := awaitLog("listening")
	if !strings.HasPrefix(url, "http://127.0.0.1:") {
		t.Fatalf("listening on %s", url)
	}
	expect := func(token, want string) {
		t.Helper()
		request, err := http.NewRequest(http.MethodGet, url+"/v1/key-members?node=1", nil)
		check(err)
		request.Header.Set("Authorization", "Bearer "+token)
		response, err := http.DefaultClient.Do(request)
		check(err)
		defer response.Body.Close()
		if body, _ := io.ReadAll(response.Body); !strings.Contains(string(body), want) {
			t.Errorf("got %s, want %s", body, want)
		}
	}
	expect("guess", "wrong token")
	expect("sesame", `["1","2","3"]`)

	check(os.WriteFile(graph, []byte("1 4\n4 5\n1 5\n"), 0o600))
	check(server.Process.Signal(syscall.SIGHUP))
	awaitLog("index loaded")
	expect("sesame", `["1","4","5"]`)

	check(os.Remove(graph))
	check(server.Process.Signal(syscall.SIGHUP))
	awaitLog("new index refused")
	expect("sesame", `["1","4","5"]`)

	check(server.Process.Signal(syscall.SIGTERM))
	awaitLog("stopped")
	check(server.Wait())
}
