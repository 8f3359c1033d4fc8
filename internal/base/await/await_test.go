package await

import (
	"context"
	"errors"
	"testing"
)

func TestResultLeavesStuckWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Result(ctx, func() (int, error) {
		cancel()
		<-t.Context().Done()
		return 0, nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
