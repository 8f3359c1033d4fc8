package table

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go/format"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// maxPage is the most bytes, and four times the most values, in a Parquet page.
const maxPage = 512 << 20

var errThrift = errors.New("its metadata is malformed")

// thriftWalker passes over Parquet's metadata, which is in Thrift's compact
// encoding. The Parquet library allocates by the lengths that it finds there, so
// each must first be seen to have its bytes behind it.
type thriftWalker struct {
	*bufio.Reader
	section *io.SectionReader
	// integer is told of each integer field, with the depth of its struct.
	integer func(depth int, field, value int64)
}

// The types of the compact encoding.
const (
	thriftTrue = 1 + iota
	thriftFalse
	thriftByte
	thriftInt16
	thriftInt32
	thriftInt64
	thriftDouble
	thriftBinary
	thriftList
	thriftSet
	thriftMap // which Parquet does not use
	thriftStruct
)

// walkThrift passes over the struct at the start of section, and returns its length.
func walkThrift(section *io.SectionReader, integer func(depth int, field, value int64)) (int64, error) {
	w := thriftWalker{bufio.NewReaderSize(section, source.HeadSize), section, integer}
	err := w.value(thriftStruct, 0, 0)
	read, _ := section.Seek(0, io.SeekCurrent) // asking for the position cannot fail
	return read - int64(w.Buffered()), err
}

func (w thriftWalker) value(kind byte, depth int, field int64) (err error) {
	switch {
	case depth > report.MaxNesting:
		return errThrift
	case kind == thriftTrue || kind == thriftFalse || kind == thriftByte:
		_, err = w.Discard(1)
	case kind == thriftDouble:
		_, err = w.Discard(8)
	case kind == thriftInt16 || kind == thriftInt32 || kind == thriftInt64:
		var n int64
		n, err = binary.ReadVarint(w)
		w.integer(depth, field, n)
	case kind == thriftBinary:
		var n int
		if n, err = w.length(); err == nil {
			_, err = w.Discard(n)
		}
	case kind == thriftList || kind == thriftSet:
		return w.list(depth + 1)
	case kind == thriftStruct:
		return w.fields(depth + 1)
	default:
		return errThrift
	}
	return err
}

func (w thriftWalker) length() (int, error) {
	n, err := binary.ReadUvarint(w)
	if err == nil && n > uint64(w.section.Size()) {
		return 0, errThrift
	}
	return int(n), err
}

func (w thriftWalker) list(depth int) error {
	head, err := w.ReadByte()
	n := int(head >> 4)
	if n == 15 {
		n, err = w.length()
	}
	for ; n > 0 && err == nil; n-- {
		err = w.value(head&15, depth, 0)
	}
	return err
}

func (w thriftWalker) fields(depth int) error {
	for field := int64(0); ; {
		head, err := w.ReadByte()
		if err != nil || head == 0 {
			return err
		}
		if field += int64(head >> 4); head>>4 == 0 {
			field, err = binary.ReadVarint(w)
		}
		if kind := head & 15; err == nil && kind != thriftTrue && kind != thriftFalse {
			err = w.value(kind, depth, field)
		}
		if err != nil {
			return err
		}
	}
}

// checkFooter walks the metadata at the end of a Parquet file.
func checkFooter(r io.ReaderAt, size int64) error {
	var tail [8]byte
	_, err := r.ReadAt(tail[:], size-8)
	length := int64(binary.LittleEndian.Uint32(tail[:]))
	if err != nil || string(tail[4:]) != "PAR1" || length > size-8 {
		return errors.New("its footer is missing or encrypted")
	}
	_, err = walkThrift(io.NewSectionReader(r, size-8-length, length), func(int, int64, int64) {})
	return err
}

// checkPages walks the page headers of one column in one row group. It tries
// LZ4_RAW pages too, since on a damaged one the library takes all memory.
func checkPages(r io.ReaderAt, chunk *format.ColumnMetaData) error {
	return eachPage(r, chunk, func(at, headerSize, size int64) (err error) {
		if chunk.Codec == format.Lz4Raw {
			_, err = unpackPage(r, chunk.Codec, false, at, headerSize, size)
		}
		return err
	})
}

// eachPage calls visit with the place and stored sizes of each page whose header is sound.
func eachPage(r io.ReaderAt, chunk *format.ColumnMetaData, visit func(at, headerSize, size int64) error) error {
	const fullSize, storedSize, valueCount = 2, 3, 1 // field numbers
	at := chunk.DataPageOffset
	if chunk.DictionaryPageOffset != 0 {
		at = chunk.DictionaryPageOffset
	}
	for end := at + chunk.TotalCompressedSize; at < end; {
		stored, sound := int64(0), true
		length, err := walkThrift(io.NewSectionReader(r, at, end-at), func(depth int, field, value int64) {
			switch {
			case depth == 1 && field == storedSize:
				stored = value
				sound = sound && value >= 0 && value <= min(end-at, maxPage)
			case depth == 1 && field == fullSize:
				sound = sound && value >= 0 && value <= maxPage
			case depth == 2 && field == valueCount:
				sound = sound && value >= 0 && value <= maxPage/4
			}
		})
		if err != nil {
			return err
		}
		if !sound {
			return fmt.Errorf("a page's size is wrong, or past the limit of %d MiB", maxPage>>20)
		}
		if err := visit(at, length, stored); err != nil {
			return err
		}
		at += length + stored
	}
	return nil
}
