// Package load measures a cks-search server with wrk on loopback: its rate and
// latency beside a handler that returns a constant, and what swapping its index
// under load does to requests, memory, mappings and open files.
package load

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strconv"
	"time"
)

// Config says what to measure.
type Config struct {
	Index       string
	Duration    time.Duration // of each steady run
	Connections int
	Swaps       int
	Seed        uint64 // picks the query nodes
	// Bin is the folder of cks-search. If it is empty the program is built from
	// the module of the working directory.
	Bin      string
	Progress io.Writer
}

// Report holds the measurements.
type Report struct {
	Constant, Exact, Swapping Traffic
	// Swaps counts the reloads that the server itself reported.
	Swaps int
	// Before and After are taken on either side of the swaps, where there is a /proc.
	Before, After *Usage
}

// Run takes the measurements on a copy of the index, and removes what it wrote.
func Run(ctx context.Context, config Config) (*Report, error) {
	dir, err := os.MkdirTemp("", "cks-load-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	client, err := newWrk(config, dir)
	if err != nil {
		return nil, err
	}
	if config.Bin == "" {
		config.Bin = dir
		fmt.Fprintln(config.Progress, "building cks-search")
		build := exec.CommandContext(ctx, "go", "build", "-o", dir, "github.com/cks-graph/cks/cmd/cks-search")
		if output, err := build.CombinedOutput(); err != nil {
			return nil, fmt.Errorf("go build: %w (run inside the checkout, or give --bin)\n%s", err, output)
		}
	}
	s, err := startServer(ctx, config, filepath.Join(dir, "live.cks"))
	if err != nil {
		return nil, err
	}
	report, err := measure(ctx, config, client, s)
	return report, errors.Join(err, s.stop())
}

func measure(ctx context.Context, config Config, client *wrk, s *server) (r *Report, err error) {
	r = new(Report)
	fmt.Fprintln(config.Progress, "exact queries")
	if _, err = client.run(ctx, s.url, time.Second, nil); err != nil { // to warm up
		return nil, err
	}
	if r.Exact, err = client.run(ctx, s.url, config.Duration, nil); err != nil {
		return nil, err
	}
	r.Before = s.usage()

	fmt.Fprintln(config.Progress, "exact queries while the index is swapped")
	r.Swapping, err = client.run(ctx, s.url, 24*time.Hour, func() (err error) {
		for r.Swaps < config.Swaps && err == nil {
			time.Sleep(config.Duration / time.Duration(config.Swaps))
			if err = s.swap(); err == nil {
				r.Swaps++
			}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	// The same load again, so that both readings are of a server in steady work.
	if _, err = client.run(ctx, s.url, config.Duration, nil); err != nil {
		return nil, err
	}
	r.After = s.usage()

	fmt.Fprintln(config.Progress, "a constant handler")
	r.Constant, err = measureConstant(ctx, client, config.Duration, r.Exact.bytesEach())
	return r, err
}

// measureConstant gives the ceiling that net/http and wrk set: a handler that
// does no work, with responses about as long and the same garbage collection.
func measureConstant(ctx context.Context, client *wrk, duration time.Duration, responseBytes int) (Traffic, error) {
	const headerBytes, serverGCPercent = 110, 400
	defer debug.SetGCPercent(debug.SetGCPercent(serverGCPercent))
	body := make([]byte, max(0, responseBytes-headerBytes))
	contentType, length := []string{"application/json"}, []string{strconv.Itoa(len(body))}
	web := &http.Server{Handler: http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header()["Content-Type"], w.Header()["Content-Length"] = contentType, length
		_, _ = w.Write(body) // fails only if wrk has gone
	})}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return Traffic{}, err
	}
	defer web.Close()
	go func() { _ = web.Serve(listener) }() // wrk counts any failure
	return client.run(ctx, "http://"+listener.Addr().String(), duration, nil)
}

// Markdown returns the report as tables.
func (r *Report) Markdown() string {
	text := "| handler | requests a second | p50 | p99 | bytes each | requests | failed |\n|---|--:|--:|--:|--:|--:|--:|\n" +
		r.Constant.row("constant") + r.Exact.row("exact") + r.Swapping.row(fmt.Sprintf("exact, over %d swaps", r.Swaps))
	if r.Before != nil && r.After != nil {
		text += "\n| server | own memory | mapped files in memory | mappings | of an index | open files |\n|---|--:|--:|--:|--:|--:|\n" +
			r.Before.row("before the swaps") + r.After.row("after them")
	}
	return text
}
