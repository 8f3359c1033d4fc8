package indextest

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/cks-graph/cks/internal/base/need"
)

// Shared returns the path of a file in the folder of reference data, which is
// $CKS_SHARED or else "shared" beside the checkout. Without that folder the
// test is skipped, or fails if $CKS_REQUIRE lists "data".
func Shared(tb testing.TB, elem ...string) string {
	tb.Helper()
	dir := os.Getenv("CKS_SHARED")
	if dir == "" {
		dir = filepath.Join("..", "shared")
	}
	if !filepath.IsAbs(dir) {
		dir = filepath.Join(moduleRoot(tb), dir)
	}
	if _, err := os.Stat(dir); err != nil {
		need.Missing(tb, "data", "set CKS_SHARED to the folder of reference data; "+err.Error())
	}
	return filepath.Join(append([]string{dir}, elem...)...)
}

func moduleRoot(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			tb.Fatal("no go.mod above the working directory")
		}
		dir = parent
	}
}
