package main

import (
	"strings"
	"testing"
)

// runBench runs a command line and returns its exit status and output.
func runBench(t *testing.T, args ...string) (status int, stdout, stderr string) {
	t.Helper()
	var out, notes strings.Builder
	status = run(t.Context(), args, &out, &notes)
	return status, out.String(), notes.String()
}

// wantRefusal checks that a command line fails, and that its message has want.
func wantRefusal(t *testing.T, want string, args ...string) {
	t.Helper()
	if status, stdout, stderr := runBench(t, args...); status != 2 || stdout != "" || !strings.Contains(stderr, want) {
		t.Errorf("%q: got status %d, output %q and message %q; want 2, none and %q", args, status, stdout, stderr, want)
	}
}

func TestEveryCommandHasHelp(t *testing.T) {
	_, list, _ := runBench(t, "--help")
	for _, c := range commands {
		if !strings.Contains(list, c.summary) {
			t.Errorf("--help leaves out %s", c.name)
		}
		if status, stdout, _ := runBench(t, "help", c.name); status != 0 || !strings.Contains(stdout, "go run ./bench "+c.name) {
			t.Errorf("help %s: got status %d and %q", c.name, status, stdout)
		}
		wantRefusal(t, "unknown flag: --nonsense", c.name, "--nonsense")
	}
	wantRefusal(t, "Usage:")
	wantRefusal(t, `unknown command "nonsense"`, "nonsense")
}
