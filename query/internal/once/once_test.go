package once_test

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cks-graph/cks/query/internal/once"
)

func TestAWaiterKeepsItsOwnDeadline(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var v once.Value[int]
		slow := func() (*int, error) { time.Sleep(time.Hour); return new(7), nil }
		go func() { _, _ = v.Get(t.Context(), slow) }()
		synctest.Wait()
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		start := time.Now()
		if _, err := v.Get(ctx, slow); !errors.Is(err, context.DeadlineExceeded) || time.Since(start) != time.Second {
			t.Errorf("got %v after %v", err, time.Since(start))
		}
		if got, err := v.Get(t.Context(), nil); err != nil || *got != 7 {
			t.Errorf("a patient waiter got %v, %v", got, err)
		}
	})
}

func TestAFailureIsNotKept(t *testing.T) {
	var v once.Value[int]
	if _, err := v.Get(t.Context(), func() (*int, error) { return nil, context.Canceled }); err == nil {
		t.Error("no error")
	}
	if got, err := v.Get(t.Context(), func() (*int, error) { return new(7), nil }); err != nil || *got != 7 {
		t.Errorf("got %v, %v", got, err)
	}
}
