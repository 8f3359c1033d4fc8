package source

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/ulikunitz/xz"
)

// xzDictionary is four times the dictionary of xz -9.
const xzDictionary = 256 << 20

// newXZ refuses a first block whose dictionary the library would allocate unasked.
func newXZ(raw *Buffer) (io.Reader, error) {
	if size := firstXZDictionary(raw.Peek(HeadSize)); size > xzDictionary {
		return nil, fmt.Errorf("its xz dictionary of %d MiB is past the limit of %d MiB; unpack it first", size>>20, xzDictionary>>20)
	}
	tail := &tailReader{r: raw}
	z, err := xz.NewReader(bufio.NewReaderSize(tail, ReadSize))
	if err != nil {
		return nil, Damaged("xz", err)
	}
	return ended{z, func() bool { return bytes.HasSuffix(tail.last, []byte("YZ")) }}, nil
}

// firstXZDictionary returns 0 where the first block does not start with the LZMA2 filter.
func firstXZDictionary(head []byte) int64 {
	const streamHeader, lzma2 = 12, 0x21
	if len(head) < streamHeader+2 || head[streamHeader] == 0 {
		return 0
	}
	flags, rest := head[streamHeader+1], head[streamHeader+2:]
	for _, hasSize := range [...]byte{0x40, 0x80} {
		if _, n := binary.Uvarint(rest); flags&hasSize != 0 && n > 0 {
			rest = rest[n:]
		}
	}
	if len(rest) < 3 || rest[0] != lzma2 || rest[2] > 40 {
		return 0
	}
	return int64(2|rest[2]&1) << (rest[2]/2 + 11)
}

// tailReader keeps the last bytes read, but for padding.
type tailReader struct {
	r    io.Reader
	last []byte
}

func (t *tailReader) Read(p []byte) (int, error) {
	n, err := t.r.Read(p)
	data := bytes.TrimRight(p[:n], "\x00")
	t.last = append(t.last[max(0, len(t.last)-2):], data[max(0, len(data)-2):]...)
	return n, err
}

// ended holds a decompressor to a proper end. The library takes a file that is
// cut between two blocks for a whole one.
type ended struct {
	r       io.Reader
	isWhole func() bool
}

func (e ended) Read(p []byte) (int, error) {
	n, err := e.r.Read(p)
	if err == io.EOF && !e.isWhole() {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}
