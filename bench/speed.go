package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"runtime"
	"strings"

	"github.com/cks-graph/cks/bench/internal/speed"
	"github.com/cks-graph/cks/internal/program/cli"
)

const speedHelp = `Time fresh processes of cks-index on each graph, in turn with any peers, then
time queries on the index. The report is Markdown tables of medians. Run it
inside the checkout, with nothing else running.

Usage:
  go run ./bench speed GRAPH... [--peer NAME=COMMAND]... [flags]

A peer is another truss decomposition. sh runs its COMMAND with OMP_NUM_THREADS
set, and with the graph's path in place of {graph} or {}, or else appended. If
it prints a line such as "seconds: 1.23", that is its time. If not, its wall
time is, and the report says so.

Examples:
  go run ./bench speed rmat18.txt --threads 2 --scaling --bounds
  go run ./bench speed *.txt.gz --peer 'other=./truss --input {graph}' --json
`

func runSpeed(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	config := speed.Config{Progress: stderr}
	flags := newFlags(speedHelp, stdout)
	peers := flags.StringArray("peer", nil, "a peer to compare with, as `NAME=COMMAND`; may be repeated")
	flags.IntVar(&config.Runs, "runs", 5, "run each program `N` times on each graph")
	flags.IntVar(&config.Threads, "threads", runtime.GOMAXPROCS(0), "give each program `N` threads")
	flags.IntVar(&config.Queries, "queries", 10_000, "time up to `N` queries on each graph; 0 for none")
	flags.Uint64Var(&config.Seed, "seed", 1, "the seed `S` that picks the query nodes")
	flags.BoolVar(&config.NoClusters, "no-clusters", false, "build without the clusters")
	flags.BoolVar(&config.Scaling, "scaling", false, "also time the build on 1 thread")
	flags.BoolVar(&config.Bounds, "bounds", false, "also time the build at --level bounds")
	flags.BoolVar(&config.All, "all", false, "also time cks-search --all --json")
	flags.StringVar(&config.Bin, "bin", "", "take cks-index and cks-search from `DIR`, instead of building them")
	flags.StringVar(&config.Temp, "temp", "", "write the indexes below `DIR` (default: the system's temporary folder)")
	asJSON := flags.Bool("json", false, "print the report as one JSON object, with every run")
	if err := cli.Parse(flags, args); err != nil {
		return err
	}
	config.Graphs = flags.Args()
	for _, peer := range *peers {
		name, command, _ := strings.Cut(peer, "=")
		if name == "" || strings.TrimSpace(command) == "" {
			return fmt.Errorf("--peer takes NAME=COMMAND, not %q", peer)
		}
		config.Peers = append(config.Peers, speed.Peer{Name: name, Command: command})
	}
	report, err := speed.Run(ctx, config)
	if err != nil {
		return err
	}
	if *asJSON {
		return json.NewEncoder(stdout).Encode(report)
	}
	_, err = io.WriteString(stdout, report.Markdown())
	return err
}
