// Package cli holds what cks-index, cks-search and bench share: the version line,
// strict flags, the flags for reading a graph, and progress.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"

	"github.com/cks-graph/cks/query/render"
	"github.com/cks-graph/cks/store"
)

// Version returns the line that a program prints for --version.
func Version(program string) string {
	return fmt.Sprintf("%s %s (index format %d, %s, %s/%s)",
		program, store.Version(), store.FormatVersion, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// Report prints an error as one line that is safe on a terminal.
func Report(stderr io.Writer, program string, err error) {
	message := err.Error()
	if errors.Is(err, context.Canceled) {
		message = "interrupted"
	}
	fmt.Fprintf(stderr, "%s: %s\n", program, render.Printable(message))
}
