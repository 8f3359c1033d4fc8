package store

import (
	"cmp"
	"context"
	"slices"

	"github.com/cks-graph/cks/internal/base/cover"
	"github.com/cks-graph/cks/internal/base/groupkey"
	"github.com/cks-graph/cks/store/internal/column"
)

// ClusterInfo describes the clusters of an index.
type ClusterInfo struct {
	Count int `json:"count"`
	// Largest and Median are numbers of members.
	Largest int `json:"largest"`
	Median  int `json:"median"`
	// Memberships is the sum of all their sizes.
	Memberships int `json:"memberships"`
}

// Clusters is an index's close-knit groups, which may overlap. They are numbered from 1, by
// falling size and then by their first ids. A node that has an edge is in at least one.
type Clusters struct{ memberStart, member, ofStart, of column.Ints }

// Clusters returns nil if the index has none: see [Info.Clusters].
func (v *View) Clusters() *Clusters { return v.clusters }

// Len returns the number of clusters, which is that of the last.
func (c *Clusters) Len() int { return int(c.memberStart.Len) - 1 }

// Size returns the number of a cluster's members.
func (c *Clusters) Size(cluster uint32) int {
	lo, hi := c.memberStart.Pair(cluster - 1)
	return int(hi - lo)
}

// AppendMembers appends the orders of a cluster's members, rising.
func (c *Clusters) AppendMembers(dst []uint32, cluster uint32) []uint32 {
	lo, hi := c.memberStart.Pair(cluster - 1)
	return column.Append(dst, &c.member, lo, hi)
}

// Has reports whether the node of an order is in a cluster.
func (c *Clusters) Has(cluster, order uint32) bool {
	lo, hi := c.memberStart.Pair(cluster - 1)
	at := c.member.Search(uint32(lo), uint32(hi), uint64(order))
	return at < uint32(hi) && c.member.Get(at) == uint64(order)
}

// AppendOf appends a node's clusters, by the falling strength of its ties to each. The first is its main one.
func (c *Clusters) AppendOf(dst []uint32, node uint32) []uint32 {
	lo, hi := c.ofStart.Pair(node)
	return column.Append(dst, &c.of, lo, hi)
}

// Main returns a node's main cluster, or 0 if it has no edge.
func (c *Clusters) Main(node uint32) uint32 {
	if lo, hi := c.ofStart.Pair(node); lo < hi {
		return uint32(c.of.Get(uint32(lo)))
	}
	return 0
}

// describeClusters returns what the manifest says of the clusters, given the size of each.
func describeClusters(count, memberships int, size func(cluster uint32) int) *ClusterInfo {
	info := &ClusterInfo{Count: count, Memberships: memberships}
	if count > 0 {
		info.Largest, info.Median = size(1), size(uint32(count/2+1))
	}
	return info
}

// The sink is a [cover.Sink].

func (s *sink) Workers() (context.Context, int) { return s.ctx, s.threads }

func (s *sink) Strengths() (codes []uint8) {
	codes, s.strengths = s.strengths, nil
	return codes
}

func (s *sink) Seed(order uint32) uint64 {
	if numbers := s.in.IDs.Numbers(); numbers != nil {
		return mix(uint64(numbers[order]), 1)
	}
	return uint64(groupkey.Add(0, s.in.IDs.At(order)))
}

func (s *sink) Clusters(c *cover.Cover) error {
	if c == nil {
		return nil
	}
	s.cover, s.clusterInfo = c, describeClusters(len(c.MemberStart)-1, len(c.Members), func(cluster uint32) int {
		return int(c.MemberStart[cluster] - c.MemberStart[cluster-1])
	})
	defer func() { s.cover = nil }()
	return s.write(nil, &clusterPart)
}

// checkClusters checks that the clusters are in order, that the nodes' lists and the
// clusters' agree, and that just the nodes with an edge have one.
func (c *checker) checkClusters() {
	all := c.clusters
	require(all.memberStart.Len > 0 && *describeClusters(all.Len(), int(all.member.Len), all.Size) == *c.info.Clusters,
		"clusters", uint32(c.info.Clusters.Count), "they are not as the manifest says")
	var previous, members, of []uint32
	var pairs uint64
	for i := range c.below(uint64(all.Len())) {
		previous, members = members, all.AppendMembers(previous[:0], i+1)
		require(len(members) > 0 && (i == 0 || cmp.Or(len(members)-len(previous), slices.Compare(previous, members)) < 0), "cluster", i+1, "it is empty or out of order")
		for j, order := range members {
			require(j == 0 || members[j-1] < order, "cluster", i+1, "its members do not rise")
			pairs += mix(uint64(i+1), uint64(order))
		}
	}
	for node := range c.below(c.order.Len) {
		of = all.AppendOf(of[:0], node)
		require((len(of) > 0) == (c.Degree(node) > 0), "node", node, "it must have a cluster just if it has an edge")
		for _, cluster := range of {
			pairs -= mix(uint64(cluster), uint64(c.Order(node)))
		}
	}
	require(pairs == 0 || c.ctx.Err() != nil, "clusters", uint32(all.Len()), "their members are not the nodes that list them")
}
