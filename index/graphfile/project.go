package graphfile

import (
	"fmt"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile/internal/collect"
	"github.com/cks-graph/cks/index/graphfile/internal/project"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
)

// project replaces a two-mode graph by its projection.
func (r *reader) project(both collect.Result) (collect.Result, error) {
	edges := r.newCollector()
	if r.opts.Repeats == graph.Count {
		edges.Weigh(r.opts.ofPairs())
	}
	batch := projection{edges.Batch(), r.opts.Repeats == graph.Count}
	leftOut, err := project.Onto(r.opener.Ctx, batch, both.Graph, both.IDs, r.opts.MaxShared)
	if err != nil {
		return both, err
	}
	batch.Flush()
	if leftOut > 0 {
		r.log.Warn("--max-shared left out %s that more than %d nodes share", report.Counted(leftOut, "thing"), r.opts.MaxShared)
	}
	result, err := edges.Finish()
	result.Repeats = both.Repeats
	if err == nil && result.Graph.Edges() == 0 && both.Graph.Edges() > 0 && result.Light == 0 && !r.opts.AllowEmpty {
		err = fmt.Errorf("there are no edges: no two of the %d nodes of --project share anything", result.Graph.Nodes())
		if r.found.Light+r.found.LeftOut > 0 {
			err = fmt.Errorf("%w in the rows that --min-weight and --keep left", err)
		}
	}
	return result, err
}

// projection takes the pairs that share things, and if they are counted, how many.
type projection struct {
	*collect.Batch
	counted bool
}

func (p projection) Shared(u, v []byte, things int) {
	if p.counted {
		p.Weigh(float64(things))
	}
	p.Edge(u, v)
}
