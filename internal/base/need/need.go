// Package need lets a test ask for what a machine may lack. Without it the test is skipped,
// unless $CKS_REQUIRE lists its name: .ci/run puts there all that it has found.
package need

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// Missing ends a test that lacks something. The remedy says how to get it.
func Missing(tb testing.TB, name, remedy string) {
	tb.Helper()
	if slices.Contains(strings.Fields(os.Getenv("CKS_REQUIRE")), name) {
		tb.Fatalf("CKS_REQUIRE lists %s, which is missing: %s", name, remedy)
	}
	tb.Skipf("needs %s: %s", name, remedy)
}

// Program returns the path of a program, under the first of its other names that is there, or else its own.
func Program(tb testing.TB, name string, others ...string) string {
	tb.Helper()
	for _, candidate := range append(others, name) {
		if path, err := exec.LookPath(candidate); err == nil {
			return path
		}
	}
	Missing(tb, name, "put it on the PATH")
	return ""
}
