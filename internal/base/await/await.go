// Package await waits for work that a context cannot stop.
package await

import "context"

// Result returns what work returns, or ctx's error as soon as ctx is done. It
// is for work that may be stuck, as on a silent pipe, and which is
// then left running.
func Result[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var result, none T
	if err := ctx.Err(); err != nil {
		return none, err
	}
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
