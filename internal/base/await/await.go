// Package await waits for work that a context cannot stop.
package await

import "context"

// Result returns what work returns, or ctx's error as soon as ctx is done. It
// is for work that may be stuck, as on a silent pipe, in a program that is
// about to exit: the work is left running.
func Result[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var result T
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
		var none T
		return none, ctx.Err()
	}
}
