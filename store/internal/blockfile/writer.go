package blockfile

import (
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"os"
	"runtime"

	bolt "go.etcd.io/bbolt"
)

const (
	// batchBlocks is the number of blocks in a transaction. bbolt holds two
	// copies of them until it commits; at 1 MB both stay in the cache.
	batchBlocks = 128
	// smallStream is the expected length below which the file has 4 KiB pages,
	// which keeps it small. Above it a leaf is one page, which bbolt reuses
	// between transactions where it would allocate a longer leaf anew.
	smallStream = 4 << 20
)

// Writer writes a block file. It does not sync the file.
type Writer struct {
	id     ID
	file   *os.File
	db     *bolt.DB
	length uint64 // of the stream so far
	stored uint64 // the number of blocks committed
	// batch holds whole blocks that await a commit, then a partial one.
	batch []byte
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
			if err := w.db.Update(w.putBatch); err != nil {
				return err
			}
			if err := w.db.View(forgetMapped); err != nil {
				return err
			}
			w.batch = append(w.batch[:0], body[Payload:]...)
			startWriteback(w.file)
		}
	}
	return nil
}

// putBatch stores the whole blocks of the batch.
func (w *Writer) putBatch(tx *bolt.Tx) error {
	bucket, err := tx.CreateBucketIfNotExists(blockBucket)
	if err != nil {
		return err
	}
	bucket.FillPercent = 1
	for rest := w.batch; len(rest) >= blockSize; rest = rest[blockSize:] {
		if err := bucket.Put(blockKey(w.stored), rest[:blockSize]); err != nil {
			return err
		}
		w.stored++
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
	if err := w.db.Update(w.putBatch); err != nil {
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
func (w *Writer) Close() error { return w.db.Close() }
