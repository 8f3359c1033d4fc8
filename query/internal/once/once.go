// Package once shares a costly value between the queries that need it.
package once

import (
	"context"
	"sync"
)

// Value is made by the first call that succeeds in making it. The zero Value is
// ready, and safe for concurrent use.
type Value[T any] struct {
	start sync.Once
	lock  chan struct{} // a mutex that a waiter can give up on
	value *T
}

// Get returns the value, and calls create if there is none yet. While another call
// is creating it, Get waits, but no longer than ctx lasts. If that call fails, as
// when its own context ends, the next one tries again.
func (v *Value[T]) Get(ctx context.Context, create func() (*T, error)) (*T, error) {
	v.start.Do(func() { v.lock = make(chan struct{}, 1) })
	select {
	case v.lock <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	defer func() { <-v.lock }() // damage to an index unwinds through here
	if v.value == nil {
		value, err := create()
		if err != nil {
			return nil, err
		}
		v.value = value
	}
	return v.value, nil
}
