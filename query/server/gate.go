package server

import (
	"context"
	"net/http"
	"sync/atomic"
)

// waitingPerSlot bounds the queue. It absorbs a burst, while a flood is refused
// at once instead of timing out.
const waitingPerSlot = 64

// gate lets a fixed number of costly requests run, in order of arrival.
type gate struct {
	slots   chan struct{}
	waiting atomic.Int64
}

func newGate(slots int) *gate { return &gate{slots: make(chan struct{}, slots)} }

// enter waits for a slot. If it returns nil, the caller must leave.
func (g *gate) enter(ctx context.Context) error {
	select {
	case g.slots <- struct{}{}:
		return nil
	default:
	}
	defer g.waiting.Add(-1)
	if g.waiting.Add(1) <= int64(waitingPerSlot*cap(g.slots)) {
		select {
		case g.slots <- struct{}{}:
			return nil
		case <-ctx.Done():
		}
	}
	return refusal(http.StatusTooManyRequests, "too many costly requests are in flight: try again shortly")
}

func (g *gate) leave() { <-g.slots }

// runCostly runs work in a slot, within the time limit. The request's own context
// plays no part: it ends when the client closes its half of the connection,
// which some do while they wait for the answer.
func (s *Server) runCostly(work func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(context.Background(), s.config.Timeout)
	defer cancel()
	if err := s.costly.enter(ctx); err != nil {
		return err
	}
	defer s.costly.leave()
	return work(ctx)
}
