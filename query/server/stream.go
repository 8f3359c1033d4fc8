package server

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/cks-graph/cks/query"
)

// streamChunk is how much of a stream is sent at once.
const streamChunk = 64 << 10

var errClientGone = errors.New("the client left")

// streamEdges answers with all the edges of a community.
func (s *Server) streamEdges(x *exchange) error {
	x.request.N, x.request.Method = 1, cmp.Or(x.request.Method, query.Exact) // a stream lists no key-members
	x.output.Weights = x.build.info.Weights != nil
	plan, err := x.build.engine.Plan(x.request)
	if err != nil {
		return err
	}
	return s.stream(x, plan, func(ctx context.Context, flush func() error) (query.Result, error) {
		x.body = x.output.AppendHeader(x.body)
		return x.build.engine.Edges(ctx, x.request, func(e query.CommunityEdge) error {
			x.body = x.output.AppendEdge(x.body, e)
			return flush()
		})
	})
}

// stream answers with what write appends to the body. It calls flush after each record.
// The time limit holds for making each chunk, and not for the whole.
func (s *Server) stream(x *exchange, plan query.Plan, write func(ctx context.Context, flush func() error) (query.Result, error)) error {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	limit := time.AfterFunc(s.config.Timeout, cancel)
	defer limit.Stop()
	t := &ticket{client: x.http.Context(), price: plan.Bytes}
	defer s.streams.release(t)
	err := s.streams.run(ctx, t, func(turn context.Context) error {
		x.body = x.body[:0]
		result, err := write(turn, func() error {
			if len(x.body) < streamChunk {
				return nil
			}
			if s.streams.keep(t); turn.Err() != nil { // what has been sent cannot be started again
				return turn.Err()
			}
			limit.Stop()
			defer limit.Reset(s.config.Timeout)
			return x.sendChunk()
		})
		if x.status = statusOf(&result); err == nil {
			s.metrics.countResult(&result)
		}
		return err
	})
	if errors.Is(err, context.Canceled) {
		return context.DeadlineExceeded
	}
	return err
}

// sendChunk sends the body so far, as part of a stream.
func (x *exchange) sendChunk() error {
	if x.build.engine.Changed() {
		return errOverwritten
	}
	if !x.streaming {
		x.streaming = true
		x.sendHeader()
	}
	err := http.NewResponseController(x.writer).SetWriteDeadline(time.Now().Add(transferTimeout))
	if err == nil {
		_, err = x.writer.Write(x.body)
	}
	if x.body = x.body[:0]; err != nil {
		return errClientGone
	}
	return nil
}
