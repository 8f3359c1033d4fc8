// Package blockfile keeps one long stream of bytes and a manifest in a bbolt
// file that is written once. The stream is cut into checksummed blocks, and a
// reader checks a block the first time that it touches it.
//
// docs/internals/file-format.md describes the layout.
package blockfile

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"slices"
)

// Version is the version of the whole index format, the only one that this
// package reads and writes.
const Version = 1

const (
	// Payload is the number of the stream's bytes that a block advances by.
	Payload = blockSize - Overlap - crc32.Size
	// Overlap is the number of the next block's bytes that a block repeats, so
	// that a short read never needs two blocks.
	Overlap = 16

	// bbolt puts at least two values in a leaf. Two blocks, with their keys and
	// headers, fill leafSize to the byte.
	leafSize  = 16 << 10
	blockSize = (leafSize-pageHeaderSize)/2 - elementSize - keySize
	keySize   = 4
)

var (
	headBucket  = []byte("cks")
	blockBucket = []byte("blocks")

	formatKey   = []byte("format")
	manifestKey = []byte("manifest")
	completeKey = []byte("complete")
)

// The stamp lies in the unused part of bbolt's first page. It is the magic, the
// build's id, and a checksum of the rest of the file, bbolt's own bytes
// included. Whatever copies another file over this one changes it first.
const (
	magic       = "CKSINDEX"
	stampOffset = 128
	stampSize   = len(magic) + len(ID{}) + crc32.Size
)

// ID tells one build from every other.
type ID [8]byte

// The ways in which a file can be unfit to read.
var (
	ErrNotIndex = errors.New("not a CKS index")
	ErrVersion  = errors.New("unsupported index format")
	ErrDamaged  = errors.New("damaged index")
)

// damage is the panic that Fail raises and Guard turns into an error.
type damage struct{ error }

// Fail reports damage by unwinding to the enclosing [File.Guard].
func Fail(format string, args ...any) {
	panic(damage{damaged(format, args...)})
}

func damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrDamaged, fmt.Sprintf(format, args...))
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// checksum covers the build and the key too, so that a sound value from
// another place or another build does not pass.
func checksum(id *ID, key, value []byte) uint32 {
	sum := crc32.Update(0, castagnoli, id[:])
	sum = crc32.Update(sum, castagnoli, key)
	return crc32.Update(sum, castagnoli, value)
}

// stampOf reads a whole file and returns the stamp that it should have.
func stampOf(ctx context.Context, file *os.File, id *ID) ([]byte, error) {
	var sum uint32
	buffer := make([]byte, 128<<10)
	for offset := int64(0); ctx.Err() == nil; offset += int64(len(buffer)) {
		n, err := file.ReadAt(buffer, offset)
		if offset == 0 {
			clear(buffer[stampOffset:][:stampSize])
		}
		sum = crc32.Update(sum, castagnoli, buffer[:n])
		if errors.Is(err, io.EOF) {
			return binary.LittleEndian.AppendUint32(append([]byte(magic), id[:]...), sum), nil
		}
		if err != nil {
			return nil, err
		}
	}
	return nil, ctx.Err()
}

func blockKey(block uint64) []byte {
	return binary.BigEndian.AppendUint32(nil, uint32(block))
}

// formatRecord is the version followed by its complement, which tells a newer
// format from a changed bit.
func formatRecord(version uint32) []byte {
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(nil, version), ^version)
}

// completeRecord is the completion marker: the build's id, the stream's
// length, and a checksum of both and of the manifest.
func completeRecord(id *ID, length uint64, manifest []byte) []byte {
	size := binary.LittleEndian.AppendUint64(nil, length)
	return binary.LittleEndian.AppendUint32(slices.Concat(id[:], size), checksum(id, size, manifest))
}
