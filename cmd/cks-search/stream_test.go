package main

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

func TestStreamWritesInOrderUpToAnError(t *testing.T) {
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
	for _, batchSize := range []int{1, lookUpBatch} {
		for _, test := range []struct {
			items iter.Seq2[int, error]
			err   error
		}{{upTo(n, nil), nil}, {upTo(n, errTest), errTest}, {upTo(2*n, nil), errTest}} {
			var got bytes.Buffer
			if err := stream(t.Context(), &got, test.items, batchSize, failAtN); !errors.Is(err, test.err) || !bytes.Equal(got.Bytes(), want) {
				t.Errorf("batches of %d: got %d bytes and %v, want %d and %v", batchSize, got.Len(), err, len(want), test.err)
			}
		}
	}
}

func TestStreamWaitsForASlowReaderAndStopsWithIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var answered atomic.Int64
		r, w := io.Pipe()
		done := make(chan error)
		go func() {
			done <- stream(t.Context(), w, upTo(1<<30, nil), lookUpBatch, func(_ context.Context, dst []byte, _ int) ([]byte, error) {
				answered.Add(1)
				return append(dst, make([]byte, chunkSize)...), nil
			})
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
