package source

import (
	"bytes"
	"cmp"
	"compress/bzip2"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"

	"github.com/cks-graph/cks/index/graphfile/internal/foreign"
	"github.com/cks-graph/cks/index/graphfile/internal/gunzip"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
)

const (
	// HeadSize is how much of a stream tells its kind and its encoding.
	HeadSize = 512
	// SampleSize is how much text the guesses of its format rest on.
	SampleSize = 64 << 10
	// zstdWindow is the largest window that zstd's own tool accepts unasked.
	zstdWindow = 1 << 27
)

// signature is the bytes by which a kind of binary file is known.
type signature struct {
	offset      int
	magic, kind string
}

var wrappers = [...]signature{
	{0, "\x1f\x8b", "gzip"},
	{0, "\x28\xb5\x2f\xfd", "zstd"},
	{4, "\x31\x41\x59\x26\x53\x59", "bzip2"},
	{4, "\x17\x72\x45\x38\x50\x90", "bzip2"}, // of nothing
	{0, "\xfd7zXZ\x00", "xz"},
	{0, "\x04\x22\x4d\x18", "lz4"},
	{0, "\x02\x21\x4c\x18", "lz4"}, // its legacy frame
	{0, "PK\x03\x04", "zip"},
	{0, "PK\x05\x06", "zip"},
	{257, "ustar\x00", "tar"},
	{257, "ustar  \x00", "tar"},
	{0, "PAR1\x15", Parquet},
	{0, "PAR1\x19", Parquet},
}

// lakeLog matches the logs of Delta Lake, Hudi and Iceberg, which a tar archive
// may show only after the files that they speak of.
var lakeLog = scan.Pattern(`(^|/)(_delta_log/|\.hoodie/|metadata/[^/]*\.metadata\.json)`)

var errPackedLake = errors.New("this is a Delta Lake, Hudi or Iceberg table, whose files may hold deleted rows; unpack it first")

func kindOf(head []byte) string {
	for _, s := range wrappers {
		if len(head) > s.offset && bytes.HasPrefix(head[s.offset:], []byte(s.magic)) {
			return s.kind
		}
	}
	return ""
}

// unwrap takes off compression and archives, and hands each file that it finds
// to its reader.
func (s Stream) unwrap(raw *Buffer) error {
	head := raw.Peek(HeadSize)
	// zstd and lz4 share the skippable frame, so the first frame after those tells which this is.
	for len(head) >= 8 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18" {
		if _, err := io.CopyN(io.Discard, raw, 8+int64(binary.LittleEndian.Uint32(head[4:]))); err != nil {
			return Damaged("zstd or lz4", err)
		}
		head, s.whole = raw.Peek(HeadSize), nil
	}
	if err := cmp.Or(raw.Failure(), foreign.ByBytes(head)); err != nil {
		return err
	}
	kind := kindOf(head)
	switch {
	case kind == "" || kind == Parquet:
		s.Buffer, s.Kind = raw, kind
		return s.visit(&s)
	case len(s.wraps) == report.MaxWraps:
		return fmt.Errorf("it is compressed or archived more than %d times over, which is the limit", report.MaxWraps)
	}
	outer := s
	outer.Buffer = raw
	s.wraps, s.whole = append(slices.Clip(s.wraps), kind), nil
	s.Compression = strings.Join(s.wraps, "+")
	switch kind {
	case "zip":
		return outer.RandomAccess(s.readZip)
	case "tar":
		return s.readTar(raw)
	}
	return s.decompress(kind, raw)
}

func (s Stream) decompress(kind string, raw *Buffer) error {
	var r io.Reader
	switch kind {
	case "gzip":
		r = gunzip.NewReader(raw)
	case "zstd":
		z, err := zstd.NewReader(raw, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(zstdWindow))
		if err != nil {
			return Damaged(kind, err)
		}
		defer z.Close()
		r = z
	case "xz":
		z, err := newXZ(raw)
		if err != nil {
			return err
		}
		r = z
	case "lz4":
		r = lz4.NewReader(raw)
	default:
		r = paddedBzip2{bzip2.NewReader(raw), raw}
	}
	return s.unwrapChecked(kind, r)
}

// paddedBzip2 accepts zeros after the last stream, as bzip2 itself does.
type paddedBzip2 struct {
	r   io.Reader
	raw *Buffer
}

func (z paddedBzip2) Read(p []byte) (int, error) {
	n, err := z.r.Read(p)
	if errors.Is(err, bzip2.StructuralError("bad magic value in continuation file")) {
		if rest := z.raw.Peek(report.MaxRow); len(rest) > 0 && len(rest) < report.MaxRow && len(bytes.TrimLeft(rest, "\x00")) == 0 {
			err = io.EOF
		}
	}
	return n, err
}

// unwrapChecked reads r to its end, where its checksum is.
func (s Stream) unwrapChecked(kind string, r io.Reader) error {
	inner := s.buffer(checked{kind, r})
	if err := s.unwrap(inner); err != nil {
		return err
	}
	_, err := io.Copy(io.Discard, inner)
	return err
}

// checked words the errors of a decompressor for users.
type checked struct {
	kind string
	r    io.Reader
}

func (c checked) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = Damaged(c.kind, err)
	}
	return n, err
}

// damage is a fault in compressed data.
type damage struct{ error }

// Damaged words an error in data of the given kind, such as "gzip".
func Damaged(kind string, err error) error {
	switch {
	case errors.As(err, new(damage)): // worded already, by the wrapper around this one
		return err
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded), errors.Is(err, zstd.ErrUnknownDictionary):
		return damage{fmt.Errorf("its zstd data needs a dictionary, or a window past the limit of %d MiB; unpack it first", zstdWindow>>20)}
	case errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF):
		return damage{fmt.Errorf("the file is truncated: its %s data ends too early", kind)}
	}
	return damage{fmt.Errorf("the %s data is damaged or truncated: %w", kind, report.Foreign(err))}
}

// RandomAccess serves formats whose directory is at their end. Unless the stream is
// a regular file as stored, it goes through a temporary file.
func (s *Stream) RandomAccess(read func(r io.ReaderAt, size int64) error) error {
	if s.whole != nil {
		return read(s.whole, s.whole.Size())
	}
	return Spool(func(w io.Writer) error {
		_, err := io.Copy(w, s.Buffer)
		return err
	}, read)
}

// Spool calls read on a temporary file that write has filled.
func Spool(write func(io.Writer) error, read func(r io.ReaderAt, size int64) error) error {
	spool, err := os.CreateTemp("", "cks-input-*")
	if err != nil {
		return fmt.Errorf("it must be copied to a temporary file: %w", err)
	}
	// Where an open file can be removed, not even a kill leaves it behind.
	if os.Remove(spool.Name()) != nil {
		defer os.Remove(spool.Name())
	}
	defer spool.Close()
	if err := write(spool); err != nil {
		return err
	}
	size, err := spool.Seek(0, io.SeekCurrent)
	if err != nil {
		return err
	}
	return read(spool, size)
}
