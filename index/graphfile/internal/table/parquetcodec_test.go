package table

import (
	"bytes"
	"testing"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

func TestUnpackedPageLosesOnlyItsPadding(t *testing.T) {
	const value = "\x01\x00\x00\x00a"
	page := func(body string) (whole []byte, headerSize int64) {
		header := format.PageHeader{UncompressedPageSize: int32(len(body)), CompressedPageSize: int32(len(body))}
		header.DataPageHeader.Valid, header.DataPageHeader.V.NumValues = true, 1
		text, err := thrift.Marshal(new(thrift.CompactProtocol), &header)
		if err != nil {
			t.Fatal(err)
		}
		return append(text, body...), int64(len(text))
	}
	stored, headerSize := page(value + padding)
	trimmed, _ := page(value)
	for padded, want := range map[bool][]byte{true: trimmed, false: stored} {
		got, err := unpackPage(bytes.NewReader(stored), format.Uncompressed, padded, 0, headerSize, int64(len(stored))-headerSize)
		if err != nil || !bytes.Equal(got, want) {
			t.Errorf("padded %v: got %q and %v, want %q", padded, got, err, want)
		}
	}
}
