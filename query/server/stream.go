package server

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/cks-graph/cks/query"
)

// streamChunk is how much of a stream is sent at once.
const streamChunk = 64 << 10

var errClientGone = errors.New("the client left")

// streamEdges answers with all the edges of a community. The time limit holds
// for making each chunk, and not for the whole.
func (s *Server) streamEdges(x *exchange, p *parameters) (err error) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	limit := time.AfterFunc(s.config.Timeout, cancel)
	defer limit.Stop()
	if err := s.streams.enter(ctx); err != nil {
		return err
	}
	defer s.streams.leave()
	if err = p.findWithin(ctx, x); err == nil {
		x.result, err = x.build.engine.Edges(ctx, p.request, func(e query.CommunityEdge) error {
			if x.body = p.output.AppendEdge(x.body, e); len(x.body) < streamChunk {
				return nil
			}
			limit.Stop()
			defer limit.Reset(s.config.Timeout)
			return x.sendChunk()
		})
	}
	switch {
	case errors.Is(err, context.Canceled):
		return context.DeadlineExceeded
	case err == nil:
		s.metrics.countResult(&x.result)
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
