package model

import (
	"context"
	"math"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/internal/stored/induce"
	"github.com/cks-graph/cks/store"
)

// LacksClusters is [Model.Lacks] for the clusters.
func LacksClusters(info *store.Info) (what, remedy string) {
	if info.Clusters != nil {
		return "", ""
	}
	what, remedy = "the index holds no clusters", "add them with cks-index update INDEX"
	if info.Level != index.Exact {
		remedy += " --level exact"
	}
	if info.NoClusters {
		remedy += " --no-clusters=false"
	}
	return what, remedy
}

// Cluster is a stored cluster, for the commands that go through all of them.
type Cluster struct {
	// Members holds orders, rising, and Graph their subgraph, in which each is numbered by its position.
	Members []uint32
	Graph   *graph.Graph
}

// ReadCluster returns the cluster of a number.
func ReadCluster(ctx context.Context, v *store.View, number uint32) (c Cluster, err error) {
	c.Members = v.Clusters().AppendMembers(nil, number)
	nodes := make([]uint32, len(c.Members))
	for i, order := range c.Members {
		nodes[i] = v.NodeAt(order)
	}
	c.Graph, err = induce.Subgraph(ctx, func(dst []uint32, u, below uint32) []uint32 {
		return v.AppendNeighborsBelow(dst, u, below, store.All)
	}, nodes, math.MaxInt)
	return c, err
}

// KeyMembers returns a cluster's highest level, or 0 if it has no class, and which of its members are of that level.
func (m *Model) KeyMembers(ctx context.Context, c Cluster) (keyK uint16, isKey []bool, err error) {
	idx, tree, _, err := m.Solve(ctx, c.Graph)
	if err != nil {
		return 0, nil, err
	}
	isKey = make([]bool, len(c.Members))
	for i := len(tree.Leaves) - 1; i >= 0 && tree.K[tree.Leaves[i]] >= keyK; i-- {
		leaf := tree.Leaves[i]
		keyK = tree.K[leaf]
		for _, u := range tree.Members[tree.MemberStart[leaf]:tree.MemberStart[leaf+1]] {
			isKey[idx.Graph.Original[u]] = true
		}
	}
	return keyK, isKey, nil
}
