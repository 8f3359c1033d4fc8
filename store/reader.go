package store

import (
	"encoding/hex"
	"sync"

	"github.com/cks-graph/cks/store/internal/blockfile"
)

// Reader is an open index file. It is safe for concurrent use, and goes on
// reading the same build after a new one has been renamed over its path.
type Reader struct {
	path     string
	info     Info
	manifest *manifest
	file     *blockfile.File
	view     *View

	// inUse is held shared while the mapping is read, and for good by Close.
	inUse   sync.RWMutex
	closing sync.Once
}

// Open opens the index at path and reads its manifest. It returns
// [ErrNotIndex], [ErrVersion] or [ErrDamaged] for a file that it cannot use.
// Damage elsewhere in the file shows when that part is read, or in Verify.
func Open(path string) (*Reader, error) {
	file, record, err := blockfile.Open(path)
	if err != nil {
		return nil, about(path, err)
	}
	r := &Reader{path: path, file: file}
	if err := r.load(record); err != nil {
		file.Close()
		return nil, about(path, err)
	}
	return r, nil
}

func (r *Reader) load(record []byte) error {
	m, err := decodeManifest(record)
	if err != nil {
		return err
	}
	r.info = m.Info
	r.info.identify(r.file.ID(), r.file.Stat().Size())
	r.manifest = m
	r.view, err = m.view(r.file)
	return err
}

// identify sets the fields that the manifest does not hold.
func (info *Info) identify(id blockfile.ID, size int64) {
	info.FormatVersion, info.BuildID, info.Size = FormatVersion, hex.EncodeToString(id[:]), size
}

// hold keeps the file open until r.inUse.RUnlock, unless it reports false.
func (r *Reader) hold() bool { return r.file != nil && r.inUse.TryRLock() }

// Info describes the index. Its slices are shared and must not be changed.
func (r *Reader) Info() Info { return r.info }

// UnknownColumns names the file's columns that this version does not read, which
// a later one has written. A program that rebuilt the index would drop them.
func (r *Reader) UnknownColumns() []string {
	if r.manifest == nil {
		return nil
	}
	return r.manifest.unknown()
}

// View calls read, and returns its error. If read touches a damaged part of
// the file, it is cut short and View returns [ErrDamaged]; whatever it has
// gathered must then be thrown away. The [View] may be used only by the
// calling goroutine, until read returns. Calls to View may nest.
func (r *Reader) View(read func(*View) error) error {
	if !r.hold() {
		return about(r.path, ErrClosed)
	}
	defer r.inUse.RUnlock()
	var err error
	if damage := r.file.Guard(func() error { err = read(r.view); return nil }); damage != nil {
		return about(r.path, damage)
	}
	return err
}

// Changed reports whether the open file has been written to, or touched, since
// Open. Renaming another file over its path is no change. It costs one system
// call.
func (r *Reader) Changed() bool {
	if !r.hold() {
		return false
	}
	defer r.inUse.RUnlock()
	return r.file.Changed()
}

// Close waits for the Views in progress and releases the file. Later Views
// return [ErrClosed], and later calls to Close do nothing.
func (r *Reader) Close() (err error) {
	r.closing.Do(func() {
		if r.inUse.Lock(); r.file != nil {
			err = about(r.path, r.file.Close())
		}
	})
	return err
}
