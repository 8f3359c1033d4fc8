package column

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/store/internal/blockfile"
)

// stored writes the sources to a file and opens their columns.
func stored(tb testing.TB, threads int, sources ...Source) (*blockfile.File, []Ints) {
	tb.Helper()
	must := func(err error) {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
	}
	out, err := os.Create(filepath.Join(tb.TempDir(), "columns"))
	must(err)
	defer out.Close()
	w, err := blockfile.NewWriter(out, blockfile.ID{1}, 0)
	must(err)
	extents, err := Write(tb.Context(), w, sources, threads, func(int64) {})
	must(err)
	must(w.Finish(tb.Context(), []byte("manifest")))
	file, _, err := blockfile.Open(out.Name())
	must(err)
	tb.Cleanup(func() { file.Close() })
	columns := make([]Ints, len(extents))
	for i, extent := range extents {
		columns[i] = Ints{File: file, Extent: extent}
	}
	return file, columns
}

func TestWorkedExample(t *testing.T) {
	file, columns := stored(t, 1, Of([]uint16{7, 5, 12, 5}))
	want := []byte{
		0b11_000_010, 0b0000_000_1, // 2, 0, 7 and 0 in 3 bits each, lowest bit first
		5, 0, 0, 0, 0, 0, 0, 0, // the least value
		3, 0, 0, 0, 0, 0, 0, 0, // the width, then the offset
	}
	if got := file.Append(nil, 0, file.Len()); !bytes.Equal(got, want) || columns[0].Extent != (Extent{Start: 2, Len: 4}) {
		t.Errorf("got %v at %+v, want %v", got, columns[0].Extent, want)
	}
}

func TestEveryWidthReadsBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var sources []Source
	var want [][]uint64
	for width := range uint(65) {
		lengths := []int{0, 1, runLength, runLength + 1, 3000 + rng.IntN(3000)}
		if width%16 == 1 {
			lengths = append(lengths, 2*chunkLength+rng.IntN(999))
		}
		for _, length := range lengths {
			values, least := make([]uint64, length), rng.Uint64()>>width
			for i := range values {
				values[i] = least + rng.Uint64()>>(64-width)
			}
			sources, want = append(sources, Of(values)), append(want, values)
		}
	}
	_, columns := stored(t, 3, sources...)
	for i, values := range want {
		c := &columns[i]
		for j, v := range values {
			if got := c.Get(uint32(j)); got != v {
				t.Fatalf("column %d: Get(%d) = %d, want %d", i, j, got, v)
			}
			if j > 0 {
				if a, b := c.Pair(uint32(j - 1)); a != values[j-1] || b != v {
					t.Fatalf("column %d: Pair(%d) = %d, %d, want %d", i, j-1, a, b, values[j-1:j+1])
				}
			}
		}
		for range 20 {
			lo := rng.IntN(len(values) + 1)
			hi := lo + rng.IntN(len(values)-lo+1)
			if got := Append([]uint64{9}, c, uint64(lo), uint64(hi)); got[0] != 9 || !slices.Equal(got[1:], values[lo:hi]) {
				t.Fatalf("column %d: Append(%d, %d) differs", i, lo, hi)
			}
		}
	}
}

func TestTextsReadBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	want := make([]string, 2000)
	for i := range want {
		want[i] = strings.Repeat(string(rune('a'+i%999)), rng.IntN(1+rng.IntN(100)))
	}
	want[700] = strings.Repeat("longer than a chunk", chunkLength/9)
	offsets, text := OfTexts(want)
	_, columns := stored(t, 2, offsets, text)
	texts := Texts{Offsets: columns[0], Bytes: columns[1]}
	for i := range want {
		if got := string(texts.Append(nil, uint32(i))); got != want[i] {
			t.Fatalf("text %d is %q, want %q", i, got, want[i])
		}
	}
}

func TestReadingPastTheEndIsAnError(t *testing.T) {
	file, columns := stored(t, 1, Of([]uint32{1, 2, 3}))
	c := &columns[0]
	for name, read := range map[string]func(){
		"Get":      func() { c.Get(3) },
		"Pair":     func() { c.Pair(2) },
		"Append":   func() { Append([]uint32{}, c, 0, 1<<40) },
		"backward": func() { Append([]uint32{}, c, 2, 1) },
	} {
		if err := file.Guard(func() error { read(); return nil }); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func randomValues(n int) []uint32 {
	rng, values := rand.New(rand.NewPCG(3, 3)), make([]uint32, n)
	for i := range values {
		values[i] = rng.Uint32N(uint32(n))
	}
	return values
}

func BenchmarkGet(b *testing.B) {
	_, columns := stored(b, 1, Of(randomValues(1<<16)))
	for i := uint32(0); b.Loop(); i += 7919 {
		columns[0].Get(i % (1 << 16))
	}
}

func BenchmarkAppend1000(b *testing.B) {
	_, columns := stored(b, 1, Of(randomValues(1<<16)))
	var dst []uint32
	for i := uint64(0); b.Loop(); i += 7919 {
		dst = Append(dst[:0], &columns[0], i%60000, i%60000+1000)
	}
}

func BenchmarkEncodeChunk(b *testing.B) {
	c := chunk{source: new(Of(randomValues(chunkLength))), hi: chunkLength}
	for b.Loop() {
		c.encode()
	}
}
