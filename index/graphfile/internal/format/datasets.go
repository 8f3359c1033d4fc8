package format

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// dataset is a folder of machine learning's collections. Its graphs are read side
// by side as one, with nodes that are numbered through all of them.
type dataset struct {
	name string
	// first is the number of the first node.
	first int64
	// nodes counts them, or is 0 where the folder does not.
	nodes, graphs int64
	// sizes and lengths hold each graph's nodes and edges, where each numbers its own from 0.
	sizes, lengths []int64
}

// claimTUDataset knows NAME_A.txt beside other files NAME_*.txt of that collection.
func claimTUDataset(_ fs.FS, names []string) ([]Part, error) {
	stems := stemsOf(names, "_A.txt")
	stems = slices.DeleteFunc(stems, func(stem string) bool {
		return !slices.ContainsFunc([]string{"graph_indicator", "graph_labels", "node_labels", "node_attributes", "edge_labels", "edge_attributes"},
			func(kind string) bool { return findPacked(names, stem+"_"+kind+".txt") != "" })
	})
	if len(stems) != 1 {
		return nil, errSeveralDatasets(stems)
	}
	d := &dataset{name: "TUDataset", first: 1}
	var parts []Part
	if name := findPacked(names, stems[0]+"_graph_indicator.txt"); name != "" {
		parts = append(parts, d.counts(name, func(graph int64) { d.nodes, d.graphs = d.nodes+1, max(d.graphs, graph) }))
	}
	return append(parts, Part{findPacked(names, stems[0]+"_A.txt"), d.readEdges}), nil
}

// claimOGB knows the Open Graph Benchmark's edge.csv beside its lists of counts.
func claimOGB(_ fs.FS, names []string) ([]Part, error) {
	if len(stemsOf(names, "triplet-type-list.csv")) > 0 {
		return nil, errors.New("this OGB graph has several kinds of node, which share their numbers; give the edge.csv.gz of one relation by its own path")
	}
	stems := slices.DeleteFunc(stemsOf(names, "num-node-list.csv"), func(stem string) bool {
		return findPacked(names, stem+"edge.csv") == "" || findPacked(names, stem+"num-edge-list.csv") == ""
	})
	if len(stems) != 1 {
		return nil, errSeveralDatasets(stems)
	}
	d := &dataset{name: "OGB"}
	return []Part{
		d.counts(findPacked(names, stems[0]+"num-node-list.csv"), func(n int64) {
			d.sizes, d.nodes, d.graphs = append(d.sizes, n), min(d.nodes+n, math.MaxInt64/2), d.graphs+1
		}),
		d.counts(findPacked(names, stems[0]+"num-edge-list.csv"), func(n int64) { d.lengths = append(d.lengths, n) }),
		{findPacked(names, stems[0]+"edge.csv"), d.readEdges},
	}, nil
}

func errSeveralDatasets(stems []string) error {
	if len(stems) < 2 {
		return nil
	}
	return source.ErrSeveralGraphs(stems)
}

// stemsOf returns what comes before an ending, in the names that have it. A name
// may also end in .gz.
func stemsOf(names []string, ending string) (stems []string) {
	for _, name := range names {
		if stem, ok := strings.CutSuffix(strings.TrimSuffix(name, ".gz"), ending); ok && !slices.Contains(stems, stem) {
			stems = append(stems, stem)
		}
	}
	return stems
}

// findPacked returns a name if it is there, with or without .gz, or else "".
func findPacked(names []string, name string) string {
	if i := slices.IndexFunc(names, func(n string) bool { return strings.TrimSuffix(n, ".gz") == name }); i >= 0 {
		return names[i]
	}
	return ""
}

// counts returns a part that has a count on each line.
func (d *dataset) counts(name string, take func(int64)) Part {
	return Part{name, func(in *source.Stream, _ *sink.Sink, _ *Options) error {
		if err := in.Decode(); err != nil {
			return err
		}
		in.Note("%s counts", d.name)
		return in.EachLine(report.MaxRow, func(line []byte) error {
			if line = bytes.TrimSpace(line); len(line) == 0 {
				return nil
			}
			n, ok := scan.Count(line)
			if !ok {
				return report.At(in.Line, "%s is not a count", report.Quote(line))
			}
			take(n)
			return nil
		})
	}}
}

func (d *dataset) readEdges(in *source.Stream, out *sink.Sink, _ *Options) error {
	if err := in.Decode(); err != nil {
		return err
	}
	in.Format = "edgelist"
	in.Note("%s", d.name)
	if _, err := sink.DeclareNodes(1, d.nodes); err != nil || len(d.sizes) != len(d.lengths) {
		return errors.New("the lists of counts beside it do not agree, or are past the limit on nodes")
	}
	// The next edge is of this graph, whose nodes have these numbers in the whole.
	var graph, found, start, rows int64
	size := d.nodes
	if size == 0 {
		size = math.MaxInt32 - 1
	}
	err := out.EachLine(report.MaxRow, func(line []byte) error {
		if len(bytes.TrimSpace(line)) == 0 {
			return nil
		}
		for ; graph < int64(len(d.lengths)) && found == d.lengths[graph]; graph++ {
			start, found = start+d.sizes[graph], 0
		}
		if found, rows = found+1, rows+1; graph < int64(len(d.sizes)) {
			size = d.sizes[graph]
		} else if d.sizes != nil {
			return report.At(out.Line, "there are more edges than num-edge-list declares")
		}
		first, second, _ := bytes.Cut(line, []byte{','})
		u, okU := scan.Count(bytes.TrimSpace(first))
		v, okV := scan.Count(bytes.TrimSpace(second))
		if !okU || !okV || min(u, v) < d.first || max(u, v) >= d.first+size {
			return fmt.Errorf("%s is not two nodes' numbers, from %d to %d", report.Quote(line), d.first, d.first+size-1)
		}
		out.Pair(uint32(start+u), uint32(start+v))
		return nil
	})
	if err != nil {
		return err
	}
	return d.finish(in, out, rows)
}

func (d *dataset) finish(in *source.Stream, out *sink.Sink, rows int64) error {
	declared := int64(0)
	for _, length := range d.lengths {
		declared = min(declared+length, math.MaxInt64/2)
	}
	if rows < declared {
		return report.ErrShort(in.Line, declared, rows, "edges")
	}
	if d.graphs > 1 {
		in.Warn("its %d graphs were read as one, with their nodes numbered in a row from %d", d.graphs, d.first)
	}
	if d.first == 0 && d.nodes > 0 {
		out.AddDeclared(1, sink.Numbering(d.nodes-1), rows)
		return out.Node([]byte{'0'}, nil)
	}
	out.AddDeclared(1, sink.Numbering(d.nodes), rows+d.nodes) // each has had a line
	return nil
}
