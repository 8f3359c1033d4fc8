package graphfile

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

const (
	// headSize is how much of a stream tells its kind and its encoding.
	headSize = 512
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
	{0, "\x50\x2a\x4d\x18", "zstd"}, // pzstd starts with a skippable frame
	{4, "\x31\x41\x59\x26\x53\x59", "bzip2"},
	{4, "\x17\x72\x45\x38\x50\x90", "bzip2"}, // of nothing
	{0, "PK\x03\x04", "zip"},
	{0, "PK\x05\x06", "zip"},
	{257, "ustar\x00", "tar"},
	{257, "ustar  \x00", "tar"},
	{0, "PAR1\x15", "parquet"},
	{0, "PAR1\x19", "parquet"},
}

const (
	unpackFirst = "; unpack it first, or use gzip, zstd, bzip2 or zip"
	saveAsCSV   = "; save its edges as CSV"
	workbook    = "a spreadsheet or another office document" + saveAsCSV
)

var refused = [...]signature{
	{16, "\xed\xda\x0c\xed", "an index, not a graph; search it with cks-search -i, or export its edges with cks-index export"},
	{0, "\xd0\xcf\x11\xe0", workbook},
	{0, "\xfd7zXZ\x00", "compressed with xz" + unpackFirst},
	{0, "\x04\x22\x4d\x18", "compressed with lz4" + unpackFirst},
	{0, "\xff\x06\x00\x00sNaPpY", "compressed with snappy" + unpackFirst},
	{0, "7z\xbc\xaf\x27\x1c", "a 7z archive" + unpackFirst},
	{0, "Rar!\x1a\x07", "a RAR archive" + unpackFirst},
	{0, "%PDF-", "a PDF document, not a graph"},
	{0, "\x89PNG", "a picture, not a graph"},
	{0, "\xff\xd8\xff", "a picture, not a graph"},
	{0, "SQLite format 3\x00", "an SQLite database" + saveAsCSV},
	{0, "\x93NUMPY", "a NumPy array" + saveAsCSV},
	{0, "\x80\x04\x95", "a Python pickle" + saveAsCSV},
	{0, "\x80\x05\x95", "a Python pickle" + saveAsCSV},
	{0, "X\n\x00\x00\x00", "an R object" + saveAsCSV},
	{0, "MATLAB 5.0 MAT", "a MATLAB file; use its Matrix Market form"},
	{0, "\x89HDF", "an HDF5 file" + saveAsCSV},
	{0, "ARROW1\x00", "an Arrow file; save it as Parquet or CSV"},
	{0, "Obj\x01", "an Avro file; save it as Parquet or CSV"},
}

func kindOf(head []byte, signatures []signature) string {
	for _, s := range signatures {
		if len(head) > s.offset && bytes.HasPrefix(head[s.offset:], []byte(s.magic)) {
			return s.kind
		}
	}
	return ""
}

// unwrap takes off compression and archives, and hands each file that it finds
// to its reader.
func (f file) unwrap(raw *buffer) error {
	head := raw.peek(headSize)
	if err := raw.failure(); err != nil {
		return err
	}
	if kind := kindOf(head, refused[:]); kind != "" {
		return errors.New("this is " + kind)
	}
	kind := kindOf(head, wrappers[:])
	switch {
	case kind == "parquet" || kind == "" && f.opts.Format == Parquet && !f.isNames:
		return f.withRandomAccess(raw, f.readParquet)
	case kind == "":
		return f.readText(raw)
	case len(f.wraps) == maxWraps:
		return fmt.Errorf("it is compressed or archived more than %d times over, which is the limit", maxWraps)
	}
	outer := f
	f.wraps, f.direct = append(slices.Clip(f.wraps), kind), nil
	f.source.Compression = strings.Join(f.wraps, "+")
	switch kind {
	case "zip":
		return outer.withRandomAccess(raw, f.readZip)
	case "tar":
		return f.readTar(raw)
	}
	return f.decompress(kind, raw)
}

func (f file) decompress(kind string, raw *buffer) error {
	var r io.Reader
	switch kind {
	case "gzip":
		z, err := gzip.NewReader(bufio.NewReaderSize(raw, readSize))
		if err != nil {
			return damaged(kind, err)
		}
		r = z
	case "zstd":
		z, err := zstd.NewReader(raw, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(zstdWindow))
		if err != nil {
			return damaged(kind, err)
		}
		defer z.Close()
		r = z
	default:
		r = bzip2.NewReader(raw)
	}
	return f.unwrapChecked(kind, r)
}

// unwrapChecked reads r to its end, where its checksum is.
func (f file) unwrapChecked(kind string, r io.Reader) error {
	inner := f.buffer(checked{kind, r})
	if err := f.unwrap(inner); err != nil {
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
		err = damaged(c.kind, err)
	}
	return n, err
}

// damage is a fault in compressed data.
type damage struct{ error }

func damaged(kind string, err error) error {
	switch {
	case errors.As(err, new(damage)): // worded already, by the wrapper around this one
		return err
	case errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF):
		return damage{fmt.Errorf("the file is truncated: its %s data ends too early", kind)}
	}
	return damage{fmt.Errorf("the %s data is damaged or truncated: %w", kind, foreign(err))}
}

// withRandomAccess serves formats whose directory is at their end. Unless raw is
// a regular file as stored, it goes through a temporary file.
func (f file) withRandomAccess(raw *buffer, read func(r io.ReaderAt, size int64) error) error {
	if f.direct != nil && f.direct.regular != nil {
		return read(f.direct, f.direct.regular.Size())
	}
	spool, err := os.CreateTemp("", "cks-input-*")
	if err != nil {
		return fmt.Errorf("it must be copied to a temporary file: %w", err)
	}
	// Where an open file can be removed, not even a kill leaves it behind.
	if os.Remove(spool.Name()) != nil {
		defer os.Remove(spool.Name())
	}
	defer spool.Close()
	size, err := io.Copy(spool, raw)
	if err != nil {
		return err
	}
	return read(spool, size)
}

func (f file) readZip(r io.ReaderAt, size int64) error {
	archive, err := zip.NewReader(r, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is extracted
		return damaged("zip", err)
	}
	archive.RegisterDecompressor(zip.Deflate, flate.NewReader)
	members := map[string]*zip.File{}
	var names []string
	for _, member := range archive.File {
		switch {
		case member.Name == "[Content_Types].xml" || member.Name == "mimetype":
			return errors.New("this is " + workbook)
		case members[member.Name] != nil:
			return fmt.Errorf("the archive holds %s twice", quote(member.Name))
		case member.Mode().IsRegular():
			members[member.Name], names = member, append(names, member.Name)
		}
	}
	names = f.chooseFiles(f.name, names)
	if len(names) == 0 {
		return errEmptyArchive
	}
	if !areParts(names) {
		return errSeveralGraphs(names)
	}
	for _, name := range names {
		if err := f.readZipMember(members[name]); err != nil {
			return inFile(name, err)
		}
	}
	f.noteMembers(names)
	return nil
}

func (f file) readZipMember(member *zip.File) error {
	const encrypted = 1
	if member.Flags&encrypted != 0 {
		return errors.New("it is encrypted; unpack it first")
	}
	r, err := member.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return errors.New("it is compressed by an unusual method; unpack it first")
	} else if err != nil {
		return damaged("zip", err)
	}
	defer r.Close()
	return f.member(member.Name).unwrapChecked("zip", r)
}

// readTar cannot look ahead, so it judges each member by its own name.
func (f file) readTar(raw *buffer) error {
	archive := tar.NewReader(raw)
	var names []string
	for {
		member, err := archive.Next()
		switch {
		case err == io.EOF && len(names) == 0:
			return errEmptyArchive
		case err == io.EOF:
			f.noteMembers(names)
			return nil
		case err != nil && !errors.Is(err, tar.ErrInsecurePath): // nothing is extracted
			return damaged("tar", err)
		case member.Typeflag != tar.TypeReg || isAncillary(member.Name):
			continue
		}
		if names = append(names, member.Name); !areParts([]string{names[0], member.Name}) {
			return errSeveralGraphs(names)
		}
		if err := f.member(member.Name).unwrapChecked("tar", archive); err != nil {
			return inFile(member.Name, err)
		}
	}
}

var errEmptyArchive = errors.New("the archive holds no graph")

func errSeveralGraphs(names []string) error {
	return fmt.Errorf("it holds several files that are not parts of one graph (%s); give the one to read by its own path", quoteAll(names))
}

func (f file) member(name string) file {
	f.name, f.base = f.name+": "+name, path.Base(name)
	return f
}

func (f file) noteMembers(names []string) {
	if len(names) == 1 {
		f.note("member %s", quote(names[0]))
	} else {
		f.note("%d members", len(names))
	}
}
