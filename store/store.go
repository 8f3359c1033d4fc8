// Package store writes an index to a file and reads it back.
//
// The file is a bbolt database that is written once, beside its target, and
// renamed into place: see [Create]. A [Reader] maps it and reads only what is
// asked for, so opening costs the same at any size. Every block has a checksum,
// which is checked when the block is first touched; a damaged file gives an
// error, never a wrong value. docs/internals/file-format.md describes the layout.
//
// Nodes are numbered as in [index.Index], by falling degree. A node's order is
// its place among the sorted ids, so sorting orders sorts ids.
//
// Most programs want package query, which answers queries from a Reader.
package store

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/cks-graph/cks/store/internal/blockfile"
	"github.com/cks-graph/cks/store/internal/replace"
)

// FormatVersion is the version of the file format that this package writes and reads.
const FormatVersion = blockfile.Version

// Errors of reading. They come wrapped in one line that names the file.
var (
	// ErrNotIndex says that a file is something other than an index.
	ErrNotIndex = blockfile.ErrNotIndex
	// ErrVersion says that an index has a format that this package cannot read.
	ErrVersion = blockfile.ErrVersion
	// ErrDamaged says that an index is incomplete or has changed since its build.
	ErrDamaged = blockfile.ErrDamaged
	// ErrClosed says that the Reader has been closed.
	ErrClosed = errors.New("the index is closed")
)

// Errors of writing. Each leaves the target as it was.
var (
	// ErrBusy says that another Writer, in any process, has the same target.
	ErrBusy = replace.ErrBusy
	// ErrShrunk says that the new graph has lost more edges than was allowed.
	ErrShrunk = errors.New("the graph has shrunk too much")
)

// about puts the index's path before an error, in place of whatever path a
// system call has named.
func about(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", path, withoutPath(err))
}

func withoutPath(err error) error {
	if system, ok := errors.AsType[*fs.PathError](err); ok {
		return system.Err
	}
	return err
}
