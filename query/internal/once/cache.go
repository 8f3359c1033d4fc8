package once

import (
	"context"
	"slices"
	"sync"
)

// A Cache keeps the values that were used last, up to these limits, and always the latest.
const (
	MaxBytes   = 256 << 20
	maxEntries = 256
)

// Cache is a [Value] for each of the keys that were asked for last. The zero Cache
// is ready, and safe for concurrent use.
type Cache[T any] struct {
	mu      sync.Mutex
	entries []*entry[T] // the latest last
}

type entry[T any] struct {
	Value[T]
	key   string
	made  *T // guarded by the cache's mutex, as is bytes
	bytes int
}

// Get is [Value.Get] for a key. create also returns the memory that its value holds.
func (c *Cache[T]) Get(ctx context.Context, key string, create func() (*T, int, error)) (*T, error) {
	c.mu.Lock()
	e := c.use(key)
	if e == nil {
		e = &entry[T]{key: key}
		c.entries = append(c.entries, e)
		c.trim()
	}
	c.mu.Unlock()
	return e.Get(ctx, func() (*T, error) {
		value, bytes, err := create()
		if err == nil {
			c.mu.Lock()
			defer c.mu.Unlock()
			e.made, e.bytes = value, bytes
			c.use(key)
			c.trim()
		}
		return value, err
	})
}

// Peek returns the value of a key if it has been made, and otherwise nil.
func (c *Cache[T]) Peek(key string) *T {
	c.mu.Lock()
	defer c.mu.Unlock()
	if e := c.use(key); e != nil {
		return e.made
	}
	return nil
}

// use makes a key's entry the latest, and returns it, or nil.
func (c *Cache[T]) use(key string) *entry[T] {
	for i, e := range slices.Backward(c.entries) {
		if e.key == key {
			c.entries = append(slices.Delete(c.entries, i, i+1), e)
			return e
		}
	}
	return nil
}

func (c *Cache[T]) trim() {
	bytes := 0
	for i, e := range slices.Backward(c.entries) {
		later := bytes
		if bytes += e.bytes; bytes > MaxBytes && later > 0 || len(c.entries)-i > maxEntries {
			c.entries = slices.Delete(c.entries, 0, i+1)
			return
		}
	}
}
