package store

// Evict takes the pages read so far out of the process's resident size, on
// Linux, and leaves them in the system's cache. It suits one pass over a large
// index, and may be called while Views are in progress.
func (r *Reader) Evict() {
	if r.file == nil || !r.inUse.TryRLock() {
		return
	}
	defer r.inUse.RUnlock()
	r.file.Evict()
}
