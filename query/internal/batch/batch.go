// Package batch answers many queries on several threads, and keeps their order.
package batch

import (
	"context"
	"iter"
	"sync"
)

const (
	// LookUps is how many quick queries a worker should take at once, so that
	// handing them over and writing cost little beside answering.
	LookUps = 128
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

// Run appends each item's output with answer, on the given number of threads, and
// passes it to write in the items' order. It stops at the first error, after writing all that
// came before. A batch holds only items that have already arrived, so no answer
// waits for more input, and the output in memory is a few chunks for each thread.
//
// No call of answer outlives Run. A read that blocks within items may.
func Run[T any](ctx context.Context, items iter.Seq2[T, error], threads, batchSize int,
	answer func(ctx context.Context, dst []byte, item T) ([]byte, error), write func(chunk []byte) error,
) error {
	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	arrived := make(chan T, 2*threads*batchSize)
	todo, ordered := make(chan *batch[T]), make(chan *batch[T], 4*threads)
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
	for range threads {
		workers.Go(func() {
			for b, ok := receive(ctx, todo); ok; b, ok = receive(ctx, todo) {
				b.err = b.run(ctx, answer)
				close(b.chunks)
			}
		})
	}
	for b, ok := receive(ctx, ordered); ok; b, ok = receive(ctx, ordered) {
		if err := b.writeTo(ctx, write); err != nil {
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

func (b *batch[T]) writeTo(ctx context.Context, write func([]byte) error) error {
	for chunk, ok := receive(ctx, b.chunks); ok; chunk, ok = receive(ctx, b.chunks) {
		if err := write(*chunk); err != nil {
			return err
		}
		if cap(*chunk) <= 4*chunkSize { // so that one huge answer does not pin its buffer
			chunkPool.Put(chunk)
		}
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
