package table

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"

	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

var errLZO = errors.New("its pages are compressed with LZO, which is not read; save it with Snappy, zstd, gzip, Brotli or LZ4")

// needsUnpacking reports whether the library cannot read a file's pages. It lacks
// the older LZ4 codec, takes each column's codec from the first row group, and
// prints a warning for every padded page of text.
func needsUnpacking(meta *format.FileMetaData) (bool, error) {
	needs := false
	for _, group := range meta.RowGroups {
		for i, chunk := range group.Columns {
			codec := chunk.MetaData.Codec
			if codec == format.LZO {
				return false, errLZO
			}
			needs = needs || codec == format.Lz4 || codec != meta.RowGroups[0].Columns[i].MetaData.Codec || isPadded(meta, &chunk.MetaData)
		}
	}
	return needs, nil
}

// padding is what fastparquet puts after the values of a first-version data page.
const padding = "\x00\x00\x00\x00\x00\x00\x00\x00"

// isPadded reports whether a chunk's padding would pass for two more values.
func isPadded(meta *format.FileMetaData, chunk *format.ColumnMetaData) bool {
	return chunk.Type == format.ByteArray && strings.HasPrefix(meta.CreatedBy, "fastparquet")
}

// writeUnpacked copies a file whose pages have been checked, without their compression.
func (p *Parquet) writeUnpacked(to io.Writer, r io.ReaderAt) error {
	const magic = "PAR1"
	w, meta := bufio.NewWriterSize(to, source.ReadSize), p.file.Metadata()
	written, _ := w.WriteString(magic) // Flush reports a failed write
	for _, group := range meta.RowGroups {
		for i := range group.Columns {
			chunk, start := &group.Columns[i].MetaData, written
			err := eachPage(r, chunk, func(at, headerSize, size int64) error {
				page, err := unpackPage(r, chunk.Codec, isPadded(meta, chunk), at, headerSize, size)
				n, _ := w.Write(page)
				written += n
				return errors.Join(err, p.ctx.Err())
			})
			if err != nil {
				return source.Damaged("Parquet", err)
			}
			chunk.Codec, chunk.TotalCompressedSize = format.Uncompressed, int64(written-start)
			chunk.DataPageOffset, chunk.DictionaryPageOffset = int64(start), 0
		}
	}
	meta.CreatedBy = ""
	footer, err := thrift.Marshal(new(thrift.CompactProtocol), meta)
	if err != nil {
		return source.Damaged("Parquet", err)
	}
	_, _ = w.Write(append(binary.LittleEndian.AppendUint32(footer, uint32(len(footer))), magic...))
	return w.Flush()
}

// unpackPage returns a page and its header, as they would be with no compression.
func unpackPage(r io.ReaderAt, codec format.CompressionCodec, padded bool, at, headerSize, size int64) ([]byte, error) {
	var header format.PageHeader
	stored := make([]byte, headerSize+size)
	if _, err := r.ReadAt(stored, at); err != nil {
		return nil, err
	}
	if err := thrift.Unmarshal(new(thrift.CompactProtocol), stored[:headerSize], &header); err != nil {
		return nil, err
	}
	body, plain := stored[headerSize:], int64(0)
	if header.CRC != 0 && uint32(header.CRC) != crc32.ChecksumIEEE(body) {
		return nil, errors.New("a page's checksum is wrong")
	}
	if v2 := &header.DataPageHeaderV2; v2.Valid { // whose levels are never compressed
		if plain = int64(v2.V.DefinitionLevelsByteLength) + int64(v2.V.RepetitionLevelsByteLength); v2.V.IsCompressed.Valid && !v2.V.IsCompressed.V {
			plain = size
		}
	}
	full := int64(header.UncompressedPageSize)
	if plain < 0 || plain > min(size, full) {
		return nil, errThrift
	}
	values, err := decompressPage(codec, body[plain:], int(full-plain))
	if err != nil {
		return nil, err
	}
	if v1 := &header.DataPageHeader; padded && v1.Valid && v1.V.Encoding == format.Plain {
		values = bytes.TrimSuffix(values, []byte(padding))
	}
	header.CRC, header.CompressedPageSize = 0, int32(int(plain)+len(values))
	header.UncompressedPageSize = header.CompressedPageSize
	page, err := thrift.Marshal(new(thrift.CompactProtocol), &header)
	return append(append(page, body[:plain]...), values...), err
}

// decompressPage returns the size bytes that src holds. Under the name LZ4,
// Spark writes Hadoop's frames, fastparquet a bare block, and early Arrow LZ4's
// own frames.
func decompressPage(codec format.CompressionCodec, src []byte, size int) ([]byte, error) {
	const bestRatio = 256 // of LZ4
	switch {
	case size == 0:
		return nil, nil
	case codec != format.Lz4 && codec != format.Lz4Raw:
		return parquet.LookupCompressionCodec(codec).Decode(nil, src)
	case size/bestRatio > len(src):
		return nil, errLZ4
	}
	dst := make([]byte, size)
	if codec == format.Lz4 && unpackHadoop(dst, src) {
		return dst, nil
	}
	if n, err := lz4.UncompressBlock(src, dst); err == nil && n == size {
		return dst, nil
	}
	if _, err := io.ReadFull(lz4.NewReader(bytes.NewReader(src)), dst); err == nil && codec == format.Lz4 {
		return dst, nil
	}
	return nil, errLZ4
}

var errLZ4 = errors.New("a page is not valid LZ4")

// unpackHadoop reports whether src is frames that fill dst. A frame is its full
// size and then blocks, each after its stored size.
func unpackHadoop(dst, src []byte) bool {
	length := func(most int) (int, bool) {
		if len(src) < 4 {
			return 0, false
		}
		n := int64(binary.BigEndian.Uint32(src))
		src = src[4:]
		return int(n), n <= int64(most)
	}
	for len(src) > 0 {
		left, ok := length(len(dst))
		for ok && left > 0 {
			var stored int
			if stored, ok = length(len(src) - 4); ok {
				n, err := lz4.UncompressBlock(src[:stored], dst[:left])
				if ok = err == nil; ok {
					dst, src, left = dst[n:], src[stored:], left-n
				}
			}
		}
		if !ok {
			return false
		}
	}
	return len(dst) == 0
}
