package main

import (
	"context"
	"io"
	"iter"
	"runtime"
	"sync"
)

const (
	// lookUpBatch is how many exact queries a worker takes at once, so that
	// handing them over and writing cost little beside answering.
	lookUpBatch = 128
	// chunkSize is the output at which a worker hands over what it has.
	chunkSize = 256 << 10
)

// batch is a run of consecutive items, and the way their output comes back.
type batch[T any] struct {
	items  []T
	chunks chan *[]byte // closed after the last
	err    error        // read only after chunks is closed
}

var chunkPool = sync.Pool{New: func() any { return new([]byte) }}

// stream appends each item's output with answer, on all cores, and writes it
// to w in the items' order. It stops at the first error, after writing all that
// came before. A batch holds only items that have already arrived, so no answer
// waits for more input, and the output in memory is a few chunks for each core.
//
// No call of answer outlives stream. A read that blocks within items may.
func stream[T any](ctx context.Context, w io.Writer, items iter.Seq2[T, error], batchSize int,
	answer func(ctx context.Context, dst []byte, item T) ([]byte, error),
) error {
	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	cores := runtime.GOMAXPROCS(0)
	arrived := make(chan T, 2*cores*batchSize)
	todo, ordered := make(chan *batch[T]), make(chan *batch[T], 4*cores)
	var readErr error // read only after ordered is closed
	go func() {
		defer close(arrived)
		for item, err := range items {
			if readErr = err; err != nil || !send(ctx, arrived, item) {
				return
			}
		}
	}()
	go deal(ctx, arrived, batchSize, todo, ordered)
	for range cores {
		workers.Go(func() {
			for b, ok := receive(ctx, todo); ok; b, ok = receive(ctx, todo) {
				b.err = b.run(ctx, answer)
				close(b.chunks)
			}
		})
	}
	for b, ok := receive(ctx, ordered); ok; b, ok = receive(ctx, ordered) {
		if err := b.writeTo(ctx, w); err != nil {
			return err
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return readErr
}

// deal gathers items into batches, and sends each to the writer and a worker.
func deal[T any](ctx context.Context, arrived chan T, batchSize int, todo, ordered chan<- *batch[T]) {
	defer close(ordered)
	for first := range arrived {
		b := &batch[T]{items: append(make([]T, 0, batchSize), first), chunks: make(chan *[]byte, 2)}
		for len(b.items) < batchSize && len(arrived) > 0 {
			b.items = append(b.items, <-arrived)
		}
		if !send(ctx, ordered, b) || !send(ctx, todo, b) {
			return
		}
	}
}

func (b *batch[T]) run(ctx context.Context, answer func(context.Context, []byte, T) ([]byte, error)) (err error) {
	for items := b.items; len(items) > 0 && err == nil; {
		chunk := chunkPool.Get().(*[]byte)
		*chunk = (*chunk)[:0]
		for ; len(items) > 0 && len(*chunk) < chunkSize && err == nil; items = items[1:] {
			*chunk, err = answer(ctx, *chunk, items[0])
		}
		if !send(ctx, b.chunks, chunk) {
			return ctx.Err()
		}
	}
	return err
}

func (b *batch[T]) writeTo(ctx context.Context, w io.Writer) error {
	for chunk, ok := receive(ctx, b.chunks); ok; chunk, ok = receive(ctx, b.chunks) {
		if _, err := w.Write(*chunk); err != nil {
			return err
		}
		chunkPool.Put(chunk)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return b.err
}

func send[T any](ctx context.Context, c chan<- T, value T) bool {
	select {
	case c <- value:
		return true
	case <-ctx.Done():
		return false
	}
}

func receive[T any](ctx context.Context, c <-chan T) (value T, ok bool) {
	select {
	case value, ok = <-c:
	case <-ctx.Done():
	}
	return value, ok
}
