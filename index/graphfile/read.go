package graphfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graph"
)

// Read reads the files at paths as one graph. "-" is standard input.
func Read(ctx context.Context, paths []string, opts Options) (*Input, error) {
	in := &Input{}
	seen := map[string]uint32{}
	var ids []string
	var edges []graph.Edge
	node := func(id string) uint32 {
		u, ok := seen[id]
		if !ok {
			u = uint32(len(ids))
			seen[id], ids = u, append(ids, id)
		}
		return u
	}
	for _, path := range paths {
		source, err := readEdgeList(ctx, path, opts, func(u, v string) {
			edges = append(edges, graph.Edge{U: node(u), V: node(v)})
		})
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		in.Sources = append(in.Sources, source)
	}
	table, nodes := graph.SortIDs(ids)
	for i, e := range edges {
		edges[i] = graph.Edge{U: nodes[e.U], V: nodes[e.V]}
		if e.U == e.V {
			in.Loops++
		}
	}
	in.IDs, in.Graph = table, graph.FromEdges(len(ids), edges)
	in.Repeats = int64(len(edges)-in.Graph.Edges()) - in.Loops
	if in.Graph.Edges() == 0 && !opts.AllowEmpty {
		return nil, errors.New(strings.Join(paths, ", ") + ": there are no edges")
	}
	return in, nil
}

func readEdgeList(ctx context.Context, path string, opts Options, add func(u, v string)) (Source, error) {
	var data []byte
	var err error
	switch {
	case path != "-":
		data, err = os.ReadFile(path)
	case opts.Stdin != nil:
		data, err = io.ReadAll(opts.Stdin)
	default:
		data, err = io.ReadAll(os.Stdin)
	}
	if err != nil {
		return Source{}, err
	}
	source := Source{Name: path, Size: int64(len(data)), SHA256: fmt.Sprintf("%x", sha256.Sum256(data)), Format: EdgeList, Header: HeaderNo}
	var r io.Reader = bytes.NewReader(data)
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		source.Compression = "gzip"
		if r, err = gzip.NewReader(r); err != nil {
			return source, err
		}
	}
	lines, first := bufio.NewScanner(r), true
	for line := 1; lines.Scan() && ctx.Err() == nil; line++ {
		fields := strings.FieldsFunc(lines.Text(), func(r rune) bool { return strings.ContainsRune(" \t,", r) })
		if len(fields) == 0 || fields[0][0] == '#' || fields[0][0] == '%' {
			continue
		}
		if len(fields) < 2 {
			return source, fmt.Errorf("line %d: an edge needs two endpoints", line)
		}
		usual := slices.Contains([]string{"source", "from", "id_1", "node_1"}, strings.ToLower(fields[0]))
		if first && opts.Header != HeaderNo && (usual || opts.Header == HeaderYes) {
			source.Header = HeaderYes
		} else {
			add(fields[0], fields[1])
		}
		first = false
	}
	return source, errors.Join(lines.Err(), ctx.Err())
}
