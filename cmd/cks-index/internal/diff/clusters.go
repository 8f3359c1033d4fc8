package diff

import (
	"cmp"
	"slices"
)

// The changes that only clusters have.
const (
	split  change = "split"
	merged change = "merged"
	stayed change = "stayed" // with the same members
)

// Clusters counts how the clusters' members changed.
type Clusters struct {
	ClustersAppeared int `json:"clusters_appeared"`
	ClustersWent     int `json:"clusters_went"`
	// ClustersSplit counts old clusters, and ClustersMerged new ones.
	ClustersSplit  int `json:"clusters_split"`
	ClustersMerged int `json:"clusters_merged"`
	// ClustersChanged counts the others that gained or lost members.
	ClustersChanged   int `json:"clusters_changed"`
	ClustersUnchanged int `json:"clusters_unchanged"`
}

// clusterPair is the numbers of an old cluster and of a new one. Either may be 0, for none.
type clusterPair struct {
	old, new uint32
	change   change
}

// twins returns the orders that some of a side's have in the other, or absent.
func (s *side) twins(orders []uint32, other *side) []uint32 {
	twins := make([]uint32, len(orders))
	for i, order := range orders {
		if twins[i] = s.twin[s.NodeAt(order)]; twins[i] != absent {
			twins[i] = other.Order(twins[i])
		}
	}
	return twins
}

// counterpart returns the other side's cluster that has just the same members as a
// cluster, if there is one. Failing that, it returns the main one there of more than half of
// the nodes whose main one this is. Failing that too, it returns 0.
func (s *side) counterpart(cluster uint32, other *side) (found uint32, same bool) {
	members := s.Clusters().AppendMembers(nil, cluster)
	if twins := slices.Sorted(slices.Values(s.twins(members, other))); twins[len(twins)-1] != absent {
		fewest := slices.MaxFunc(twins, func(a, b uint32) int { return cmp.Compare(other.NodeAt(a), other.NodeAt(b)) }) // a hub is in many
		for _, c := range other.Clusters().AppendOf(nil, other.NodeAt(fewest)) {
			if other.Clusters().Size(c) == len(twins) && slices.Equal(other.Clusters().AppendMembers(nil, c), twins) {
				return c, true
			}
		}
	}
	own := slices.DeleteFunc(slices.Clone(members), func(order uint32) bool { return s.Clusters().Main(s.NodeAt(order)) != cluster })
	if len(own) == 0 {
		own = members
	}
	votes := map[uint32]int{}
	for _, twin := range s.twins(own, other) {
		if twin != absent {
			main := other.Clusters().Main(other.NodeAt(twin))
			if votes[main]++; 2*votes[main] > len(own) {
				return main, false
			}
		}
	}
	return 0, false
}

// pairClusters pairs each cluster of either index with its counterpart. The pairs go by
// the new number, and those of the clusters that went come last.
func (c *comparison) pairClusters() (pairs []clusterPair) {
	from := make([]uint32, c.new.Clusters().Len()+1) // the counterpart of each new cluster
	oldPairs, newPairs := make([]int32, c.old.Clusters().Len()+1), make([]int32, len(from))
	add := func(before, after uint32, same bool) {
		if pairs = append(pairs, clusterPair{old: before, new: after}); same {
			pairs[len(pairs)-1].change = stayed
		}
		oldPairs[before]++
		newPairs[after]++
	}
	for after := uint32(1); int(after) < len(from); after++ {
		if before, same := c.new.counterpart(after, c.old); before > 0 {
			from[after] = before
			add(before, after, same)
		}
	}
	for before := uint32(1); int(before) < len(oldPairs); before++ {
		if after, _ := c.old.counterpart(before, c.new); after > 0 && from[after] != before || oldPairs[before] == 0 {
			add(before, after, false)
		}
	}
	for after := uint32(1); int(after) < len(from); after++ {
		if newPairs[after] == 0 {
			add(0, after, false)
		}
	}
	for i, p := range pairs {
		switch {
		case p.change == stayed:
		case p.old == 0:
			pairs[i].change = appeared
		case p.new == 0:
			pairs[i].change = went
		case oldPairs[p.old] > 1 && (from[p.new] == p.old || newPairs[p.new] == 1):
			pairs[i].change = split
		case newPairs[p.new] > 1:
			pairs[i].change = merged
		default:
			pairs[i].change = [...]change{shrank, altered, grew}[1+cmp.Compare(c.new.Clusters().Size(p.new), c.old.Clusters().Size(p.old))]
		}
	}
	slices.SortFunc(pairs, func(a, b clusterPair) int { return cmp.Or(cmp.Compare(a.new-1, b.new-1), cmp.Compare(a.old, b.old)) })
	return pairs
}

func (c *comparison) countClusters() *Clusters {
	counts, seen := map[change]int{}, map[clusterPair]bool{}
	for _, p := range c.pairClusters() {
		switch p.change {
		case split:
			p.new = 0
		case merged:
			p.old = 0
		default:
			counts[p.change]++
			continue
		}
		if !seen[p] {
			seen[p] = true
			counts[p.change]++
		}
	}
	return &Clusters{counts[appeared], counts[went], counts[split], counts[merged], counts[grew] + counts[shrank] + counts[altered], counts[stayed]}
}
