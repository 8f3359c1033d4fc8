package batch

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
)

var errTest = errors.New("test failure")

func to(w io.Writer) func([]byte) error {
	return func(chunk []byte) error {
		_, err := w.Write(chunk)
		return err
	}
}

// upTo yields 0 to n-1, and then err unless it is nil.
func upTo(n int, err error) iter.Seq2[int, error] {
	return func(yield func(int, error) bool) {
		for i := range n {
			if !yield(i, nil) {
				return
			}
		}
		if err != nil {
			yield(0, err)
		}
	}
}

// appendItem writes a line, which now and then is longer than a chunk.
func appendItem(_ context.Context, dst []byte, i int) ([]byte, error) {
	if i%1000 == 7 {
		dst = append(dst, strings.Repeat("x", chunkSize)...)
	}
	return fmt.Appendln(dst, i), nil
}

func TestRunWritesInOrderUpToAnError(t *testing.T) {
	const n = 5000
	var want []byte
	for i := range n {
		want, _ = appendItem(t.Context(), want, i)
	}
	failAtN := func(ctx context.Context, dst []byte, i int) ([]byte, error) {
		if i == n {
			return dst, errTest
		}
		return appendItem(ctx, dst, i)
	}
	for _, batchSize := range []int{1, LookUps} {
		for _, test := range []struct {
			items iter.Seq2[int, error]
			err   error
		}{{upTo(n, nil), nil}, {upTo(n, errTest), errTest}, {upTo(2*n, nil), errTest}} {
			var got bytes.Buffer
			if err := Run(t.Context(), test.items, 3, batchSize, failAtN, to(&got)); !errors.Is(err, test.err) || !bytes.Equal(got.Bytes(), want) {
				t.Errorf("batches of %d: got %d bytes and %v, want %d and %v", batchSize, got.Len(), err, len(want), test.err)
			}
		}
	}
}

func TestRunWaitsForASlowReaderAndStopsWithIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var answered atomic.Int64
		r, w := io.Pipe()
		done := make(chan error)
		go func() {
			done <- Run(t.Context(), upTo(1<<30, nil), runtime.GOMAXPROCS(0), LookUps, func(_ context.Context, dst []byte, _ int) ([]byte, error) {
				answered.Add(1)
				return append(dst, make([]byte, chunkSize)...), nil
			}, to(w))
		}()
		synctest.Wait()
		if chunks, most := answered.Load(), int64(16*runtime.GOMAXPROCS(0)); chunks > most {
			t.Errorf("%d chunks wait for the reader, want at most %d", chunks, most)
		}
		r.CloseWithError(errTest)
		if err := <-done; !errors.Is(err, errTest) {
			t.Errorf("got %v", err)
		}
	})
}
