package server

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"strconv"
	"sync"
	"time"

	"github.com/cks-graph/cks/internal/base/option"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
	"github.com/cks-graph/cks/store"
)

const (
	maxBodyBytes = 1 << 20
	// maxPooledBytes keeps one huge answer from pinning its buffer.
	maxPooledBytes = 256 << 10
	// statusClientGone is nginx's status for a client that left a stream. Only logs and
	// metrics see it.
	statusClientGone = 499
)

// Header values are shared by all responses, which saves allocating them.
var (
	jsonType = []string{"application/json"}
	noSniff  = []string{"nosniff"}
	// The next request may meet another build.
	noCache = []string{"no-cache"}
)

// exchange is a request and the response being made for it. Nothing is sent
// until it is known to come from an intact file, nor, but for a stream, until it is whole.
type exchange struct {
	http   *http.Request
	input  []byte // the request's body
	build  *build
	ticket ticket // at the costly gate

	// What the URL asks, and the result. They are kept here so that they are not allocated anew.
	settings option.Settings
	request  query.Request
	output   render.Options
	result   query.Result

	writer      http.ResponseWriter
	streaming   bool // the header has been sent
	header      http.Header
	status      int
	contentType []string
	body        []byte
}

var exchanges = sync.Pool{New: func() any { return new(exchange) }}

func (s *Server) serve(w http.ResponseWriter, r *http.Request, g *guard) {
	start := time.Now()
	x := exchanges.Get().(*exchange)
	x.http, x.writer, x.header, x.build = r, w, w.Header(), s.current.Load()
	route := s.routes[routeName(r.URL.Path)]
	if route == nil {
		route = s.routes[otherRoute]
	}
	err := g.admit(r, route.public)
	if err == nil {
		err = s.dispatch(w, x, route)
	}
	if err == nil && !x.streaming && (x.ticket.held > 0 || cap(x.body) > maxPooledBytes) {
		err = s.costly.hold(&x.ticket, cap(x.body)) // for as long as a slow reader takes
	}
	if err != nil {
		s.fail(x, err)
	}
	broken := err != nil && x.streaming
	if !broken {
		x.send()
	}
	s.costly.release(&x.ticket)

	took := time.Since(start)
	route.metrics.observe(x.status, took)
	if s.log.Enabled(r.Context(), slog.LevelDebug) {
		s.log.Debug("request", "client", r.RemoteAddr, "method", r.Method, "url", r.RequestURI,
			"status", x.status, "bytes", len(x.body), "took", took, "build", x.header.Get("CKS-Build"))
	}
	if cap(x.body) <= maxPooledBytes {
		*x = exchange{body: x.body[:0], settings: x.settings[:0]}
		exchanges.Put(x)
	}
	if broken {
		panic(http.ErrAbortHandler) // the only way to tell the client that the stream is cut short
	}
}

func (s *Server) dispatch(w http.ResponseWriter, x *exchange, route *route) error {
	handle, err := route.handlerFor(x)
	if err != nil {
		return err
	}
	if x.http.Method == http.MethodPost {
		if x.input, err = readBody(w, x.http); err != nil {
			return err
		}
	}
	if route.offline {
		x.reset()
		return handle(x)
	}
	err = s.attempt(x, handle)
	if errors.Is(err, errOverwritten) && !x.streaming {
		s.reloader.lookSoon()
		if x.build.awaitSuccessor(context.WithoutCancel(x.http.Context())) {
			err = s.attempt(x, handle)
		}
	}
	return err
}

var errOverwritten = refusal(http.StatusServiceUnavailable,
	"the index file was written over in place, and no good file has taken its place yet")

// attempt runs handle on the current build.
func (s *Server) attempt(x *exchange, handle handler) error {
	if x.build = s.acquire(); x.build == nil {
		return refusal(http.StatusServiceUnavailable, "the server has stopped")
	}
	defer x.build.release()
	x.reset()
	err := handle(x)
	// A write marks the file before it changes any byte, so an unmarked file
	// proves that all that was just read came from the verified build.
	if x.build.engine.Changed() {
		return errOverwritten
	}
	return err
}

func readBody(w http.ResponseWriter, r *http.Request) ([]byte, error) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBodyBytes))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return nil, refusal(http.StatusRequestEntityTooLarge, "the body is over the limit of %d bytes: split the batch, or list fewer nodes", maxBodyBytes)
	} else if err != nil {
		return nil, badRequest("cannot read the body: %v", err)
	}
	return body, nil
}

func (x *exchange) reset() {
	if cap(x.body) > maxPooledBytes {
		x.body = nil
	}
	x.status, x.contentType, x.body = http.StatusOK, jsonType, x.body[:0]
	x.settings, x.request, x.output = x.settings[:0], query.Request{}, render.Options{}
}

// appendJSON adds v to the body, as a line.
func appendJSON[T any](x *exchange, v T) error {
	text, err := json.Marshal(v)
	x.body = append(append(x.body, text...), '\n')
	return err
}

// send sends the response, or the end of a stream.
func (x *exchange) send() {
	if !x.streaming {
		x.header["Content-Length"] = []string{strconv.Itoa(len(x.body))}
		x.sendHeader()
	}
	_, _ = x.writer.Write(x.body) // fails only if the client has gone
}

func (x *exchange) sendHeader() {
	x.header["Content-Type"] = x.contentType
	x.header["X-Content-Type-Options"] = noSniff
	x.header["Cache-Control"] = noCache
	if x.build != nil {
		x.header["Cks-Build"] = x.build.header
	}
	x.writer.WriteHeader(x.status)
}

// statusError is a failure whose message is meant for the client.
type statusError struct {
	status  int
	message string
}

func (e *statusError) Error() string { return e.message }

func refusal(status int, format string, args ...any) error {
	return &statusError{status, fmt.Sprintf(format, args...)}
}

func badRequest(format string, args ...any) error {
	return refusal(http.StatusBadRequest, format, args...)
}

// fail makes the response an error.
func (s *Server) fail(x *exchange, err error) {
	x.reset()
	var message string
	x.status, message = s.classify(err)
	switch x.status {
	case http.StatusUnauthorized:
		x.header.Set("WWW-Authenticate", "Bearer")
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		x.header.Set("Retry-After", "1")
	}
	if x.status >= http.StatusInternalServerError && s.metrics.firstFailureThisSecond() {
		s.log.Error("request failed", "url", x.http.RequestURI, "status", x.status, "error", err)
	}
	_ = appendJSON(x, failure{message}) // a string always encodes
}

type failure struct {
	Error string `json:"error"`
}

// classify returns err's status and what a client may know of it. The server's
// own faults can name files, so their details go only to the log.
func (s *Server) classify(err error) (status int, message string) {
	refused, isRefusal := errors.AsType[*statusError](err)
	switch {
	case isRefusal:
		return refused.status, err.Error()
	case errors.Is(err, query.ErrBadRequest):
		return http.StatusBadRequest, err.Error()
	case errors.Is(err, query.ErrNotExact), errors.Is(err, query.ErrTooLarge):
		return http.StatusUnprocessableEntity, err.Error()
	case errors.Is(err, context.DeadlineExceeded):
		return http.StatusGatewayTimeout, fmt.Sprintf("the request took more than the limit of %s", s.config.Timeout)
	case errors.Is(err, errClientGone):
		return statusClientGone, "the client left"
	case errors.Is(err, store.ErrDamaged):
		s.reloader.damaged.Store(true)
		return http.StatusInternalServerError, "the index file is damaged"
	}
	return http.StatusInternalServerError, "internal error: see the server's log"
}
