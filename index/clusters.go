package index

import (
	"cmp"
	"errors"
	"time"

	"github.com/cks-graph/cks/index/internal/clusters"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/index/internal/truss"
	"github.com/cks-graph/cks/internal/base/ceiling"
	"github.com/cks-graph/cks/internal/base/cover"
)

// The clusters depend on the ids and the weights, which only the store's sink has.
// So they are found as an index is handed to that, and no Index holds them.

// findClusters returns nil if they do not fit in memory. It overwrites the entries' supports.
func findClusters(pool parallel.Pool, g *truss.Graph, supports []uint16, sink cover.Sink) (_ *cover.Cover, err error) {
	in := clusters.Input{Graph: g, Supports: supports, Seed: sink.Seed}
	if byEdge := sink.Strengths(); byEdge != nil {
		if in.Strengths, err = truss.Spread(pool.Quiet(), g, byEdge); err != nil {
			return nil, err
		}
		memory.Release(byEdge)
		defer memory.Release(in.Strengths)
	}
	in.Room = ceiling.Room(pool.Ctx, 16*int64(g.Edges())+int64(len(in.Strengths))+24*int64(g.Nodes()))
	found, err := clusters.Find(pool, in)
	if errors.Is(err, clusters.ErrNoRoom) {
		return nil, nil
	}
	return found, err
}

func (s streamer) sendClusters(pool parallel.Pool, sink cover.Sink) error {
	found, err := findClusters(pool, s.ranked, s.capped, sink)
	err = cmp.Or(err, s.dropSupports(pool))
	if err != nil {
		return err
	}
	defer s.timeWrite(time.Now())
	if err = sink.Clusters(found); found != nil {
		for _, array := range [][]uint32{found.MemberStart, found.Members, found.OfStart, found.Of} {
			memory.Release(array)
		}
	}
	return err
}

func (idx *Index) sendClusters(to Sink) error {
	sink, ok := to.(cover.Sink)
	if !ok || idx.noClusters {
		return nil
	}
	var pool parallel.Pool
	pool.Ctx, pool.Threads = sink.Workers()
	g := truss.FromRanked(idx.Graph.Graph)
	g.Original, g.Node = idx.Graph.Original, idx.Graph.Node
	supports, err := truss.SpreadSupports(pool, g, idx.Support)
	if err != nil {
		return err
	}
	found, err := findClusters(pool, g, supports, sink)
	if err != nil {
		return err
	}
	return sink.Clusters(found)
}
