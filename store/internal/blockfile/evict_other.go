//go:build !linux

package blockfile

// Evict leaves the pages read so far to the system.
func (f *File) Evict() {}
