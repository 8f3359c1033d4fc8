package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"github.com/cks-graph/cks/internal/program/cli"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/server"
)

const serveHelp = `Serving (searches come as URL parameters; see docs/http.md):
  --serve ADDR       answer over HTTP, with a page at /; a bare port is on loopback.
                     A rebuilt index is verified and swapped in, as it is on SIGHUP
                     With -, answer JSON lines on standard input (docs/python.md)
  --token-file FILE  ask for the bearer token in FILE (default: $CKS_TOKEN, if set)
  --allow-host NAME  on loopback with no token, also answer to this host name
  --max-costly N     walks, batches, pictures and other costly requests in flight
                     (default: half the cores)
  --max-batch N      queries in one POST (default 1000)
  --timeout TIME     limit on a costly request (default 10s)
  --poll TIME        time between looks for a rebuilt index (default 1s)
  --log-requests     log every request
  --log-json         log in JSON
`

const tokenVariable = "CKS_TOKEN"

// ballastBytes is the size of an array that is never touched, and so takes no
// memory. The index is outside the heap, which without it is so small that Go would
// collect many times a second. A higher GOGC would multiply large answers too.
const ballastBytes = 16 << 20

// serveOptions holds --serve and the flags that go with it.
type serveOptions struct {
	address, tokenFile   string
	config               server.Config
	logRequests, logJSON bool
	httpFlags            *pflag.FlagSet
}

// flags returns the flags that need --serve.
func (o *serveOptions) flags() *pflag.FlagSet {
	flags := cli.NewFlagSet(program)
	flags.Var(pathFlag{&o.tokenFile}, "token-file", "")
	flags.StringArrayVar(&o.config.Hosts, "allow-host", nil, "")
	flags.Var(cli.Int(&o.config.MaxCostly, 1, math.MaxInt16), "max-costly", "")
	flags.Var(cli.Int(&o.config.MaxBatch, 1, math.MaxInt32), "max-batch", "")
	flags.Func("timeout", "", setDuration(&o.config.Timeout))
	flags.Func("poll", "", setDuration(&o.config.Poll))
	flags.BoolVar(&o.logRequests, "log-requests", false, "")
	flags.BoolVar(&o.logJSON, "log-json", false, "")
	o.httpFlags = flags
	return flags
}

func setDuration(p *time.Duration) func(string) error {
	return func(text string) (err error) {
		if *p, err = time.ParseDuration(text); err != nil || *p <= 0 {
			return errors.New("want a time above zero, such as 500ms or 10s")
		}
		return nil
	}
}

// checkServe checks a command line that has --serve. searchFlag is one of the
// flags that shape a query, if any was given.
func (o *options) checkServe(searchFlag string) error {
	from := "over HTTP"
	if o.serve.address == pipeAddress {
		from = "from standard input"
		if name := cli.FirstGiven(o.serve.httpFlags); name != "" {
			return fmt.Errorf("%s is for HTTP, so it cannot go with --serve -", name)
		} else if o.index == "" {
			return errors.New("--serve - needs an index, with -i")
		}
	}
	switch {
	case o.serve.address == "":
		return errors.New("--serve needs a port or an address, such as 8080")
	case len(o.request.Nodes) > 0:
		return fmt.Errorf("--serve takes its queries %s, so it cannot go with the node %q", from, o.request.Nodes[0])
	case searchFlag != "":
		return fmt.Errorf("--serve takes its queries %s, so it cannot go with %s", from, searchFlag)
	}
	for _, path := range slices.Concat(o.graphs, []string{o.open.AddedFile, o.read.NamesFile}) {
		if info, err := os.Stat(path); path == "-" || err == nil && info.Mode()&os.ModeNamedPipe != 0 {
			return errors.New("--serve reads its files again at each reload, so none can be standard input or a pipe")
		}
	}
	return nil
}

// serve runs the server until a signal stops it.
func serve(ctx context.Context, o *options, stdin io.Reader, stdout, stderr io.Writer) error {
	if o.serve.address == pipeAddress {
		return servePipe(ctx, o, stdin, stdout)
	}
	config, err := o.serverConfig(stderr)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	hangUps := make(chan os.Signal, 1)
	signal.Notify(hangUps, syscall.SIGHUP)

	listener, err := server.Listen(o.serve.address) // before verifying, which may be long
	if err != nil {
		return err
	}
	defer listener.Close()
	addedVacant := vacancy(o.open.AddedFile) != "" // before it is read, so that no change is missed
	s, err := server.New(ctx, config)
	if errors.Is(err, context.Canceled) {
		return nil
	} else if err != nil {
		return err
	}
	defer s.Close()
	defer runtime.KeepAlive(make([]byte, ballastBytes))
	go func() {
		for range hangUps {
			_ = s.Reload(ctx) // logged there
		}
	}()
	if o.open.AddedFile != "" {
		go onVacated(ctx, o.open.AddedFile, cmp.Or(config.Poll, time.Second), addedVacant, func() { _ = s.Reload(ctx) })
	}
	return s.Serve(ctx, listener)
}

func (o *options) serverConfig(stderr io.Writer) (config server.Config, err error) {
	config = o.serve.config
	config.Watch, config.Logger = o.index, o.logger(stderr)
	config.Open = func(ctx context.Context) (engine *query.Engine, err error) {
		now := *o
		if why := vacancy(o.open.AddedFile); o.open.AddedFile != "" && why != "" {
			config.Logger.Warn("no added edges: their file "+why, "file", o.open.AddedFile)
			now.open.AddedFile = ""
		}
		if o.index != "" {
			engine, err = query.Open(o.index, now.open)
		} else {
			engine, err = openGraph(ctx, &now, nil, stderr)
		}
		if err == nil {
			for _, warning := range engine.Warnings() {
				config.Logger.Warn(warning)
			}
		}
		return engine, err
	}
	config.Token, err = readToken(o.serve.tokenFile)
	return config, err
}

func (o *options) logger(stderr io.Writer) *slog.Logger {
	settings := &slog.HandlerOptions{}
	if o.serve.logRequests {
		settings.Level = slog.LevelDebug
	} else if o.quiet {
		settings.Level = slog.LevelWarn
	}
	if o.serve.logJSON {
		return slog.New(slog.NewJSONHandler(stderr, settings))
	}
	return slog.New(slog.NewTextHandler(stderr, settings))
}

// readToken returns "" only if no token was asked for: an empty one, as from a
// secret that failed to arrive, must not leave the server open.
func readToken(path string) (string, error) {
	source := "$" + tokenVariable
	token, asked := os.LookupEnv(tokenVariable)
	if path != "" {
		content, err := os.ReadFile(path)
		if err != nil {
			return "", err
		}
		source, token, asked = path, strings.TrimPrefix(string(content), "\ufeff"), true
	}
	switch token = strings.TrimSpace(token); {
	case asked && token == "":
		return "", fmt.Errorf("the token in %s is empty", source)
	case strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' }):
		return "", fmt.Errorf("the token in %s must be one word of printable ASCII", source)
	}
	return token, nil
}
