package store

import "context"

// Verify checks every checksum in the file.
func (r *Reader) Verify(ctx context.Context) error {
	return r.View(func(*View) error { return r.file.CheckAll(ctx) })
}
