package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/signal"
	"runtime"
	"strconv"
	"strings"
	"syscall"

	"github.com/spf13/pflag"

	"github.com/cks-graph/cks/internal/program/cli"
	"github.com/cks-graph/cks/internal/stored/indexfile"
	"github.com/cks-graph/cks/query/render"
)

// maxThreads stops a slip of the finger from allocating buffers for a million threads.
const maxThreads = 4096

// buildReport is what build --json prints.
type buildReport = indexfile.Report

// writing is what the commands that write an index share.
type writing struct {
	indexfile.Options
	output      string
	json, quiet bool
	// progress is set while write runs.
	progress *cli.Progress
}

// addFlags defines -o, --threads, --memory, --max-shrink, --no-clusters, --force, --json and --quiet.
func (w *writing) addFlags(flags *pflag.FlagSet) {
	w.MaxShrink = new(100.0)
	flags.StringVarP(&w.output, "output", "o", "", "")
	cli.OfferPaths(flags, "output")
	flags.Var(cli.Int(&w.Threads, 0, maxThreads), "threads", "")
	flags.Var((*sizeFlag)(&w.Memory), "memory", "")
	flags.Var(percent{cli.Float(w.MaxShrink, 0, 100)}, "max-shrink", "")
	flags.BoolFunc("no-clusters", "", func(text string) error {
		none, err := strconv.ParseBool(text)
		w.NoClusters = &none
		return err
	})
	flags.BoolVar(&w.Force, "force", false, "")
	flags.BoolVar(&w.json, "json", false, "")
	flags.BoolVarP(&w.quiet, "quiet", "q", false, "")
}

// write puts the index of load's graph at w.output. It shows progress and
// warnings, and stops at a signal.
func (w *writing) write(c *call, load indexfile.Load) (*buildReport, error) {
	if w.Threads > 0 && w.Threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(w.Threads) // so that the limit holds for the collector and the writer too
	}
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	defer stop()

	w.progress = cli.NewProgress(c.stderr, w.quiet)
	w.OwnsProcess, w.BuildProgress, w.WriteProgress = true, w.progress.Build, w.progress.Write
	report, err := indexfile.Write(ctx, w.output, load, w.Options)
	w.progress.Close()
	for _, warning := range report.Warnings {
		fmt.Fprintf(c.stderr, "%s: warning: %s\n", program, render.Printable(warning))
	}
	return &report, err
}

// percent is a flag whose number may end in a percent sign.
type percent struct{ pflag.Value }

func (p percent) Set(text string) error { return p.Value.Set(strings.TrimSuffix(text, "%")) }

// sizeFlag is a number of bytes. A unit of one letter is a power of
// 1024, as it is to Docker and systemd.
type sizeFlag int64

var sizeUnits = map[string]float64{
	"": 1, "b": 1,
	"kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
	"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40,
	"ki": 1 << 10, "mi": 1 << 20, "gi": 1 << 30, "ti": 1 << 40,
	"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
}

func (s *sizeFlag) Type() string   { return "size" }
func (s *sizeFlag) String() string { return strconv.FormatInt(int64(*s), 10) }

func (s *sizeFlag) Set(text string) error {
	unit := strings.TrimLeft(text, "0123456789.")
	number, err := strconv.ParseFloat(strings.TrimSuffix(text, unit), 64)
	bytes := number * sizeUnits[strings.ToLower(strings.TrimPrefix(unit, " "))]
	if err != nil || bytes < 1 || bytes >= math.MaxInt64 {
		return errors.New("want a size above 0, such as 500MB, 8GiB or 8G")
	}
	*s = sizeFlag(bytes)
	return nil
}
