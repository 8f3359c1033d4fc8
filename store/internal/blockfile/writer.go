package blockfile

import (
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"os"
	"runtime"

	bolt "go.etcd.io/bbolt"

	"github.com/cks-graph/cks/internal/base/crew"
)

const (
	// batchBlocks is the number of blocks in a transaction. bbolt holds two
	// copies of them until it commits; at 1 MB both stay in the cache.
	batchBlocks = 128
	// mostWaiting is the number of batches that may wait for their commits.
	mostWaiting = 3
	// smallStream is the expected length below which the file has 4 KiB pages,
	// which keeps it small. Above it a leaf is one page, which bbolt reuses
	// between transactions where it would allocate a longer leaf anew.
	smallStream = 4 << 20
)

// Writer writes a block file, with its commits beside the caller's work. It does not sync the file.
type Writer struct {
	id     ID
	file   *os.File
	db     *bolt.DB
	length uint64 // of the stream so far
	stored uint64 // the number of blocks before the batch
	// batch holds whole blocks, then a partial one.
	batch   []byte
	waiting []commit
}

// commit is that of a batch. Each waits for the one before, and fails if that has.
type commit struct {
	batch []byte
	wait  func() error
}

// NewWriter writes to an empty file, which stays the caller's to sync and
// close. The expected length of the stream need only be a rough guess.
func NewWriter(file *os.File, id ID, expected int) (*Writer, error) {
	options := bolt.Options{NoSync: true, NoGrowSync: true, NoStatistics: true, PageSize: 4 << 10}
	if expected >= smallStream {
		options.PageSize = leafSize
	}
	if runtime.GOOS != "windows" { // where a file grows to the size of its mapping
		options.InitialMmapSize = expected
	}
	db, err := bolt.Open(file.Name(), 0, &options)
	if err != nil {
		return nil, err
	}
	return &Writer{id: id, file: file, db: db, batch: make([]byte, 0, (batchBlocks+1)*blockSize)}, nil
}

// Len returns the length of the stream so far.
func (w *Writer) Len() uint64 { return w.length }

// Append adds p to the stream.
func (w *Writer) Append(p []byte) error {
	w.length += uint64(len(p))
	return w.fill(p)
}

func (w *Writer) fill(p []byte) error {
	for len(p) > 0 {
		room := blockSize - crc32.Size - len(w.batch)%blockSize
		n := min(room, len(p))
		w.batch, p = append(w.batch, p[:n]...), p[n:]
		if n < room {
			break
		}
		body := w.batch[len(w.batch)-(Payload+Overlap):]
		key := blockKey(w.stored + uint64(len(w.batch)/blockSize))
		w.batch = binary.LittleEndian.AppendUint32(w.batch, checksum(&w.id, key, body))
		w.batch = append(w.batch, body[Payload:]...)
		if len(w.batch) > batchBlocks*blockSize {
			if err := w.startCommit(); err != nil {
				return err
			}
			w.batch = append(w.batch, body[Payload:]...)
		}
	}
	return nil
}

// startCommit has the whole blocks of the batch stored, and starts an empty batch.
func (w *Writer) startCommit() (err error) {
	batch, first, before := w.batch, w.stored, w.latest()
	w.stored += uint64(len(batch) / blockSize)
	w.waiting = append(w.waiting, commit{batch, crew.Go(func() error {
		if err := before(); err != nil {
			return err
		}
		defer startWriteback(w.file)
		if err := w.db.Update(func(tx *bolt.Tx) error { return putBlocks(tx, first, batch) }); err != nil {
			return err
		}
		return w.db.View(forgetMapped)
	})})
	if len(w.waiting) <= mostWaiting {
		w.batch = make([]byte, 0, cap(batch))
		return nil
	}
	w.batch, err, w.waiting = w.waiting[0].batch[:0], w.waiting[0].wait(), w.waiting[1:]
	return err
}

// latest returns a function that waits for all the commits so far.
func (w *Writer) latest() func() error {
	if len(w.waiting) == 0 {
		return func() error { return nil }
	}
	return w.waiting[len(w.waiting)-1].wait
}

func putBlocks(tx *bolt.Tx, first uint64, blocks []byte) error {
	bucket, err := tx.CreateBucketIfNotExists(blockBucket)
	if err != nil {
		return err
	}
	bucket.FillPercent = 1
	for ; len(blocks) >= blockSize; blocks, first = blocks[blockSize:], first+1 {
		if err := bucket.Put(blockKey(first), blocks[:blockSize]); err != nil {
			return err
		}
	}
	return nil
}

// Finish ends the stream, stores the manifest and the completion marker in the
// last transaction, stamps the file and closes the Writer.
func (w *Writer) Finish(ctx context.Context, manifest []byte) error {
	padding := (Payload-w.length%Payload)%Payload + Overlap
	if err := w.fill(make([]byte, padding)); err != nil {
		return err
	}
	// One bucket a transaction: bbolt lays several out in a random order.
	if err := w.latest()(); err != nil {
		return err
	}
	if err := w.db.Update(func(tx *bolt.Tx) error { return putBlocks(tx, w.stored, w.batch) }); err != nil {
		return err
	}
	err := w.db.Update(func(tx *bolt.Tx) error {
		head, err := tx.CreateBucket(headBucket)
		if err != nil {
			return err
		}
		return errors.Join(
			head.Put(formatKey, formatRecord(Version)),
			head.Put(manifestKey, manifest),
			head.Put(completeKey, completeRecord(&w.id, w.length, manifest)))
	})
	if err != nil {
		return err
	}
	if err := w.Close(); err != nil {
		return err
	}
	startWriteback(w.file)
	stamp, err := stampOf(ctx, w.file, &w.id)
	if err != nil {
		return err
	}
	_, err = w.file.WriteAt(stamp, stampOffset)
	return err
}

// Close gives up an unfinished file. After Finish it does nothing.
func (w *Writer) Close() error {
	_ = w.latest()() // a file that is given up need not be whole
	return w.db.Close()
}
