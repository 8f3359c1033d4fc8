package format

import (
	"bytes"
	"cmp"
	"errors"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// Table stands for the formats that are bare rows of fields. Its reader tells
// them apart.
var Table = shaped("")

func shaped(shape layout.Shape) *Format {
	read := func(in *source.Stream, out *sink.Sink, opts *Options) error {
		return textTable{reading{in, out, opts}}.read(shape)
	}
	return &Format{Name: string(shape), Read: read, SharedIDs: shape != layout.AdjacencyMatrix, text: true}
}

// metisShape is told apart with the shapes, since METIS has no banner.
const metisShape layout.Shape = "metis"

// textTable is the reading of one text table.
type textTable struct{ reading }

// read reads the table in a shape, or in the one that it seems to have if that is "".
func (f textTable) read(shape layout.Shape) error {
	head, err := table.ReadHead(f.in)
	if err != nil {
		return err
	}
	if head.Sep = cmp.Or(f.opts.Separator, head.Sep); f.opts.IsNode != nil {
		return f.readGivenNodes(head)
	}
	if head.Sep == 0 && len(head.Text) == 0 { // the first row outgrows the sample
		head.Sep = layout.NewSample(table.Head{Text: source.EndLine(bytes.Clone(f.in.Peek(source.SampleSize)))}).Sep
	}
	t := layout.NewSample(head)
	if f.in.Role != source.Spare {
		f.show(nil, t.Rows, nil)
	}
	if done, err := f.readIfNodes(t); done {
		return err
	}
	if f.in.Role == source.Spare {
		return source.ErrPassedOver
	}
	if done, err := f.readIfNodesFollow(t, shape); done {
		return err
	}
	if shape == "" {
		if shape, err = f.guessShape(t); err != nil {
			return err
		}
	}
	if f.in.Format, f.in.Table = string(shape), nil; shape == metisShape {
		return readMETIS(f.in, f.out, f.opts)
	}
	f.in.Separator = table.SeparatorName(t.Sep)
	switch shape {
	case layout.AdjacencyList:
		return f.readAdjacencyList(t)
	case layout.AdjacencyMatrix:
		return f.readMatrix(t)
	case layout.Transposed:
		return f.readTransposed(t)
	}
	return f.readEdgeList(t)
}

var (
	konectBipartite = scan.Pattern(`^%\s*bip\s`)
	// declaredEdges matches SNAP's and KONECT's comments of counts.
	declaredEdges = scan.Pattern(`^(?:#\s*Nodes:\s*\d+\s+Edges:\s*(\d+)|%\s*(\d+)\s+\d+\s+\d+)$`)
)

// guessShape tells the formats without a banner apart.
func (f textTable) guessShape(t *layout.Sample) (layout.Shape, error) {
	if len(t.Comments) > 0 && konectBipartite().MatchString(t.Comments[0]) {
		if f.opts.Project != "" {
			return layout.EdgeList, nil
		}
		return "", errors.New("this KONECT graph is bipartite: it has no triangles, and its two sides share their numbers; " +
			"give --project 1 or --project 2 to join those of one side that share one of the other, or --format edgelist to take equal numbers for one node")
	}
	ext := source.Extension(f.in.Base)
	isList := ext == ".adjlist" || ext == ".adj"
	switch {
	case len(t.Rows) == 0 && isList: // the first list may outgrow the sample
		return layout.AdjacencyList, nil
	case len(t.Rows) == 0 || len(f.opts.Columns) > 0:
		return layout.EdgeList, nil
	case f.opts.Project != "" && t.IsIncidence():
		return layout.AdjacencyMatrix, nil
	case t.Sep == ' ' && f.opts.Header != layout.HeaderNo && isMETIS(t, ext == ".graph" || ext == ".metis"):
		return metisShape, nil
	}
	return t.Shape(isList)
}

// compareWithComments warns of fewer rows than a comment promises. Collections
// are not exact in those counts, so it is no error.
func (f textTable) compareWithComments(t *layout.Sample, rows int64) {
	for _, comment := range t.Comments {
		if m := declaredEdges().FindStringSubmatch(comment); m != nil {
			if declared, _ := scan.Count(m[1] + m[2]); rows < declared && 2*rows != declared {
				f.in.Warn("a comment declares %d edges and %d were found; the file may be truncated", declared, rows)
			}
			return
		}
	}
}
