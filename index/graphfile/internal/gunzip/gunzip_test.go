package gunzip

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"testing"
	"testing/iotest"
)

// randomText has runs, repeats from near and far, numbers, and bytes so uneven that some have long codes.
func randomText(rng *rand.Rand, size int) (text []byte) {
	for len(text) < size {
		switch n := 1 + rng.IntN(1<<rng.IntN(11)); rng.IntN(4) {
		case 0:
			for back := 1 + rng.IntN(1<<rng.IntN(16)); n > 0 && back <= len(text); n-- {
				text = append(text, text[len(text)-back])
			}
		case 1:
			text = fmt.Appendf(text, "%d\t%d\n", rng.IntN(n), rng.IntN(1e6))
		default:
			for range n {
				text = append(text, byte(rng.ExpFloat64()*4))
			}
		}
	}
	return text
}

func randomFile(t testing.TB, rng *rand.Rand, size int) []byte {
	var file bytes.Buffer
	for range 1 + rng.IntN(3) {
		w, _ := gzip.NewWriterLevel(&file, rng.IntN(12)-2)
		if rng.IntN(2) == 0 {
			w.Name, w.Comment, w.Extra = "graph.txt", "made up", make([]byte, rng.IntN(300))
		}
		for range rng.IntN(4) {
			_, err := w.Write(randomText(rng, rng.IntN(size)))
			if err = errors.Join(err, w.Flush()); err != nil {
				t.Fatal(err)
			}
		}
		if err := w.Close(); err != nil {
			t.Fatal(err)
		}
	}
	return file.Bytes()
}

// compare holds the Reader to the standard library's: the same text, or both fail.
func compare(t *testing.T, file []byte, through func(io.Reader) io.Reader) error {
	t.Helper()
	var want []byte
	z, wantErr := gzip.NewReader(bytes.NewReader(file))
	if wantErr == nil {
		want, wantErr = io.ReadAll(z)
	}
	got, err := io.ReadAll(NewReader(through(bytes.NewReader(file))))
	// The library takes names of up to 512 bytes only.
	if err == nil && errors.Is(wantErr, gzip.ErrHeader) && len(file) > 512 && bytes.HasPrefix(got, want) && len(got) > len(want) {
		return nil
	}
	if (err == nil) != (wantErr == nil) || err == nil && !bytes.Equal(got, want) {
		t.Fatalf("got %d bytes and %v; want %d and %v", len(got), err, len(want), wantErr)
	}
	return err
}

func TestReaderEqualsTheLibrarys(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 300 {
		file := randomFile(t, rng, 1<<rng.IntN(13+round%8))
		through := []func(io.Reader) io.Reader{iotest.HalfReader, iotest.DataErrReader, iotest.OneByteReader}[round%3]
		if err := compare(t, file, through); err != nil {
			t.Fatal(err)
		}
		if err := compare(t, file[:1+rng.IntN(len(file)-1)], through); err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Fatalf("a file that is cut short gives %v", err)
		}
		file[rng.IntN(len(file))] ^= 1 << rng.IntN(8)
		_ = compare(t, file, through) // which need not fail: a name may have changed
	}
}

func TestReaderPassesOnAFailureToRead(t *testing.T) {
	file := randomFile(t, rand.New(rand.NewPCG(2, 2)), 5000)
	for _, n := range []int{0, 5, len(file) / 2, len(file)} {
		if _, err := io.ReadAll(NewReader(io.MultiReader(bytes.NewReader(file[:n]), iotest.ErrReader(iotest.ErrTimeout)))); !errors.Is(err, iotest.ErrTimeout) {
			t.Errorf("after %d bytes: %v", n, err)
		}
	}
}

func FuzzReader(f *testing.F) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 20 {
		f.Add(randomFile(f, rng, 200))
	}
	f.Fuzz(func(t *testing.T, file []byte) { _ = compare(t, file, iotest.HalfReader) })
}
