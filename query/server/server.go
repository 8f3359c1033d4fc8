// Package server answers searches over HTTP, and serves a page for people.
//
// A [Server] is read-only. It notices when its index file is rebuilt, verifies
// the new one and swaps it in between requests, and names the build that
// answered in each response's CKS-Build header. The routes are described by the
// OpenAPI document that it serves at /openapi.json.
package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"runtime"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cks-graph/cks/query"
)

// Config configures a [Server]. Only Open is needed.
type Config struct {
	// Open opens the index, at the start and for each reload.
	Open func(context.Context) (*query.Engine, error)
	// Watch is the file whose change causes a reload, if any.
	Watch string
	// Poll is the time between looks at Watch: a second by default.
	Poll time.Duration

	// Token, if set, must be sent as a bearer token for anything but the page,
	// the OpenAPI document and /healthz.
	Token string
	// Hosts lists the names, besides loopback's own, that a server on loopback
	// with no Token answers to. It refuses others, so that a web site cannot
	// read from it by pointing its own name at 127.0.0.1.
	Hosts []string

	// MaxCostly caps the costly requests in flight: batches, pages of a community,
	// and whatever [query.Engine.Plan] calls costly. By default it is half the
	// cores, which leaves the rest to small look-ups. Twice as many streams of
	// edges may run besides.
	MaxCostly int
	// MaxBatch is the most queries in a batch: 1,000 by default.
	MaxBatch int
	// Timeout bounds a costly request, waiting included: 10 seconds by default.
	Timeout time.Duration

	// Logger gets reloads and failures, and at level debug every request. By
	// default it is [slog.Default].
	Logger *slog.Logger
}

// Limits on a connection.
const (
	maxHeaderBytes  = 64 << 10
	headerTimeout   = 10 * time.Second
	transferTimeout = 30 * time.Second // to read a request, and again to write its response
	idleTimeout     = 2 * time.Minute
)

// Server serves one index file through its rebuilds.
type Server struct {
	config  Config
	log     *slog.Logger
	routes  map[string]*route
	costly  *gate
	streams *gate // apart from costly, since a slow reader holds one for long
	metrics metrics

	current  atomic.Pointer[build]
	builds   sync.WaitGroup // those not yet closed
	reloader reloader
}

// New opens and verifies the index. The caller must close the server.
func New(ctx context.Context, config Config) (*Server, error) {
	if config.Open == nil {
		return nil, errors.New("server: Config.Open is not set")
	}
	if config.Poll < 0 || config.Timeout < 0 || config.MaxCostly < 0 || config.MaxBatch < 0 {
		return nil, errors.New("server: a time or a limit is negative")
	}
	config.Poll = cmp.Or(config.Poll, time.Second)
	config.Timeout = cmp.Or(config.Timeout, 10*time.Second)
	config.MaxCostly = cmp.Or(config.MaxCostly, max(1, runtime.GOMAXPROCS(0)/2))
	config.MaxBatch = cmp.Or(config.MaxBatch, 1000)
	s := &Server{
		config:   config,
		log:      cmp.Or(config.Logger, slog.Default()),
		costly:   &gate{slots: config.MaxCostly},
		streams:  &gate{slots: 2 * config.MaxCostly},
		metrics:  metrics{started: time.Now()},
		reloader: reloader{wake: make(chan struct{}, 1)},
	}
	s.routes = s.newRoutes()
	if err := s.load(ctx); err != nil {
		return nil, err
	}
	return s, nil
}

// Listen listens on a TCP address. A port with no host, as in "8080" or
// ":8080", binds to loopback; "0.0.0.0:8080" asks for every interface.
func Listen(address string) (net.Listener, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		host, port = "", address
	}
	if _, err := strconv.ParseUint(port, 10, 16); err != nil {
		return nil, fmt.Errorf("cannot listen on %q: give a port from 0 to 65535, as in 8080 or 127.0.0.1:8080", address)
	}
	return net.Listen("tcp", net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port))
}

// Serve answers on the listener and watches the index until ctx is done. It
// then closes the listener, lets the requests in flight finish and returns nil.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	if s.routes == nil || listener == nil {
		return errors.New("server: Serve needs a listener, and a Server that New made")
	}
	ctx, stop := context.WithCancel(ctx)
	var watcher sync.WaitGroup
	defer watcher.Wait()
	defer stop()
	watcher.Go(func() { s.watch(ctx) })

	guard := newGuard(s.config, listener.Addr())
	web := &http.Server{
		Handler:           http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { s.serve(w, r, guard) }),
		MaxHeaderBytes:    maxHeaderBytes,
		ReadHeaderTimeout: headerTimeout,
		ReadTimeout:       transferTimeout,
		WriteTimeout:      s.config.Timeout + transferTimeout,
		IdleTimeout:       idleTimeout,
		ErrorLog:          slog.NewLogLogger(s.log.Handler(), slog.LevelWarn),
	}
	s.log.Info("listening", "url", "http://"+listener.Addr().String(), "token", s.config.Token != "")
	if !isLoopback(listener.Addr()) && s.config.Token == "" {
		s.log.Warn("anyone who can reach this address can read the graph: no token is set")
	}
	failed := make(chan error, 1)
	go func() { failed <- web.Serve(listener) }()
	select {
	case err := <-failed:
		return errors.Join(err, web.Close())
	case <-ctx.Done():
		return s.drain(web)
	}
}

func (s *Server) drain(web *http.Server) error {
	s.log.Info("draining")
	ctx, cancel := context.WithTimeout(context.Background(), s.config.Timeout+10*time.Second)
	defer cancel()
	if err := web.Shutdown(ctx); err != nil {
		s.log.Warn("closing the connections that did not finish", "error", err)
		return web.Close()
	}
	s.log.Info("stopped")
	return nil
}

// Close releases the index, once no request is using it.
func (s *Server) Close() {
	s.reloader.Lock()
	defer s.reloader.Unlock()
	if b := s.current.Swap(nil); b != nil {
		b.retire()
	}
	s.builds.Wait()
}
