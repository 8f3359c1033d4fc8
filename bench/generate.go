package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cks-graph/cks/bench/internal/generate"
	"github.com/cks-graph/cks/internal/program/cli"
)

// A graphKind is a family of graphs, of which a size and a seed pick one.
type graphKind struct {
	name              string
	about             string // in terms of N, the size
	size, least, most int    // the default size and its range
	edges             func(size int, seed uint64) generate.Edges
}

// The largest sizes keep each graph within the limits of an index.
var graphKinds = []graphKind{
	{"rmat", "R-MAT of scale N: 16 x 2^N draws, a, b, c = .57, .19, .19", 18, 1, 26, generate.RMAT},
	{"social", "N nodes, heavy-tailed degrees, overlapping dense groups", 300_000, 100, 50_000_000, generate.Social},
	{"star", "one hub with N leaves", 5_000_000, 1, 1e9, seedless(generate.Star)},
	{"hubs", "two joined hubs that share N neighbours", 1_000_000, 1, 1e9, seedless(generate.Hubs)},
	{"clique", "N nodes, all joined", 3000, 2, 65_000, seedless(generate.Clique)},
	{"strip", "a strip of N triangles", 1_000_000, 1, 1e9, seedless(generate.Strip)},
	{"triangles", "N separate triangles", 1_000_000, 1, 600_000_000, seedless(generate.Triangles)},
	{"deep", "a class tree N levels deep", 1000, 1, 46_000, seedless(generate.Deep)},
}

func seedless(shape func(size int) generate.Edges) func(int, uint64) generate.Edges {
	return func(size int, _ uint64) generate.Edges { return shape(size) }
}

func generateHelp() string {
	var kinds strings.Builder
	for _, k := range graphKinds {
		fmt.Fprintf(&kinds, "  %-9s %8d  %s\n", k.name, k.size, k.about)
	}
	return `Write a graph as an edge list of integers, one edge a line. The same kind, size
and seed give the same bytes. Memory grows with the nodes, not with the edges.

Usage:
  go run ./bench generate KIND [--size N] [--seed S] [-o FILE]

Kinds, with the default of N:
` + kinds.String() + `
rmat and social have shuffled ids and repeat some edges; cks-index merges those.

Examples:
  go run ./bench generate rmat --size 20 -o rmat20.txt
  go run ./bench generate social --size 3000000 -o orkut-sized.txt
  go run ./bench generate star | cks-index build - -o star.cks
`
}

func runGenerate(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	flags := newFlags(generateHelp(), stdout)
	size := flags.Int("size", 0, "the size `N` (the default depends on the kind)")
	seed := flags.Uint64("seed", 1, "the seed `S` of rmat and social")
	out := flags.StringP("out", "o", "-", "write to `FILE`; - is standard output")
	if err := cli.Parse(flags, args); err != nil {
		return err
	}
	kind, err := findGraphKind(flags.Args())
	if err != nil {
		return err
	}
	if !flags.Changed("size") {
		*size = kind.size
	}
	if *size < kind.least || *size > kind.most {
		return fmt.Errorf("--size of %s must be from %d to %d, not %d", kind.name, kind.least, kind.most, *size)
	}
	edges := kind.edges(*size, *seed)
	if *out == "-" {
		_, err := generate.Write(ctx, stdout, edges)
		return err
	}
	lines, err := writeGraphFile(ctx, *out, edges)
	if err != nil {
		return fmt.Errorf("writing %s: %w", *out, err)
	}
	fmt.Fprintf(stderr, "wrote %d lines to %s\n", lines, *out)
	return nil
}

func findGraphKind(args []string) (graphKind, error) {
	var names []string
	for _, k := range graphKinds {
		names = append(names, k.name)
	}
	if len(args) != 1 {
		return graphKind{}, fmt.Errorf("name one kind of graph: %s", strings.Join(names, ", "))
	}
	i := slices.Index(names, args[0])
	if i < 0 {
		return graphKind{}, fmt.Errorf("unknown kind %q; the kinds are %s", args[0], strings.Join(names, ", "))
	}
	return graphKinds[i], nil
}

// writeGraphFile writes beside path and renames, since an edge list that was
// cut short would pass for a smaller graph. A device or pipe is written in place.
func writeGraphFile(ctx context.Context, path string, edges generate.Edges) (lines int64, err error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	partial := fmt.Sprintf("%s.%d.partial", path, os.Getpid())
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		partial = path
	}
	file, err := os.Create(partial)
	if err != nil {
		return 0, err
	}
	lines, err = generate.Write(ctx, file, edges)
	if err = errors.Join(err, file.Close()); partial == path {
		return lines, err
	}
	if err == nil {
		err = os.Rename(partial, path)
	}
	if err != nil {
		os.Remove(partial)
	}
	return lines, err
}
