package query

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/internal/stored/model"
)

// This file has the scope of a stored cluster, and the requests that list several.

// ClusterSummary is one of the clusters that hold a query. Its key-members are its
// own, as [Request.Cluster] gives them with no node. It has none if a filter leaves none.
type ClusterSummary struct {
	Cluster int `json:"cluster"`
	// Size is the number of its members that the filters leave.
	Size int `json:"size"`
	// The rest are as in a [Result].
	KeyK           int               `json:"key_k,omitempty"`
	KeyMembers     []string          `json:"key_members,omitempty"`
	KeyMemberCount int               `json:"key_member_count,omitempty"`
	GroupKey       string            `json:"group_key,omitempty"`
	InCommon       map[string]Common `json:"in_common,omitempty"`
}

// sharedCluster is the size from which a solved cluster is kept for later queries.
// A smaller one is solved in about the time that it takes to write the answer.
const sharedCluster = 200

// checkClusters refuses a request for clusters that the index lacks.
func (s *search) checkClusters() error {
	if s.req.Scope != Cluster && !s.req.Clusters {
		return nil
	}
	if what, remedy := model.LacksClusters(&s.info); what != "" {
		return fmt.Errorf("%w: %s; %s, or use scope circle", ErrNotExact, what, remedy)
	} else if count := s.info.Clusters.Count; s.req.Cluster > count {
		return badRequest("there is no cluster %d: the index has %d", s.req.Cluster, count)
	}
	return nil
}

func (s *search) clustersOf(u uint32) []uint32 {
	if s.whole.IsNew(u) {
		return nil
	}
	return s.whole.View.Clusters().AppendOf(nil, u)
}

func (s *search) holdsQuery(cluster uint32) bool {
	return !slices.ContainsFunc(s.view.Query, func(u uint32) bool {
		return s.whole.IsNew(u) || !s.whole.View.Clusters().Has(cluster, s.whole.Order(u))
	})
}

// queryClusters returns those of the first query node's clusters that hold the others too.
func (s *search) queryClusters() []uint32 {
	return slices.DeleteFunc(s.clustersOf(s.first), func(cluster uint32) bool { return !s.holdsQuery(cluster) })
}

// listedClusters returns the largest clusters, where the request's Top is of those.
func (s *search) listedClusters() (clusters []uint32) {
	for i := s.req.Skip; i < min(s.lastPeak(), s.info.Clusters.Count); i++ {
		clusters = append(clusters, uint32(i+1))
	}
	return clusters
}

// chosenCluster returns the cluster that is the request's scope, or 0 if none holds the query.
func (s *search) chosenCluster() uint32 {
	if cluster := uint32(s.req.Cluster); cluster > 0 && s.holdsQuery(cluster) {
		return cluster
	} else if cluster > 0 {
		return 0
	}
	return append(s.queryClusters(), 0)[0]
}

// cluster is the step that chooses the scope. If there is none, it completes the result.
func (s *search) cluster() *nodeScope {
	cluster, all := s.chosenCluster(), s.whole.View.Clusters()
	if s.result.Cluster = int(cluster); cluster == 0 {
		s.result.Status = NoCommunity
		s.addNote(s.whyNoCluster())
		return nil
	}
	left := func() ([]uint32, error) {
		members := s.whole.NodesOf(all.AppendMembers(nil, cluster))
		return slices.DeleteFunc(members, func(u uint32) bool { return !s.view.Keeps(u) }), nil
	}
	if all.Size(cluster) >= sharedCluster {
		return &nodeScope{left: left}
	}
	members, _ := left()
	return &nodeScope{nodes: members}
}

// whyNoCluster says why no cluster holds the query, or why the chosen one does not.
func (s *search) whyNoCluster() string {
	for _, u := range s.view.Query {
		switch id, _ := s.whole.Describe(u); {
		case s.whole.Degree(u) == 0:
			return id + " has no edges"
		case len(s.clustersOf(u)) == 0:
			return id + " has only edges that arrived after the clusters were found; use scope circle"
		}
	}
	var numbers []string
	for _, cluster := range s.queryClusters() {
		numbers = append(numbers, strconv.Itoa(int(cluster)))
	}
	if numbers == nil {
		return "no cluster holds all the nodes; scope circle looks for a group around them"
	}
	const most = 10
	if len(numbers) > most {
		numbers = append(numbers[:most], "others")
	}
	return fmt.Sprintf("the query is not in cluster %d, but in %s", s.req.Cluster, strings.Join(numbers, ", "))
}

// withinCluster returns the search for a cluster's own key-members, in the same view.
func (s *search) withinCluster(cluster uint32) *search {
	own := &search{Engine: s.Engine, plan: s.plan, result: s.result, whole: s.whole, view: s.view}
	own.req.Scope, own.req.Cluster, own.req.Top, own.req.Skip, own.req.Clusters, own.method = Cluster, int(cluster), 0, 0, false, Exact
	return own
}

// addClusters sums up each cluster that holds the query.
func (s *search) addClusters(ctx context.Context) error {
	r := &s.result
	for _, cluster := range s.queryClusters() {
		own := s.withinCluster(cluster)
		own.result, own.req.K = Result{}, 0
		own.req.Levels, own.req.Community, own.req.Classes, own.req.Explain, own.req.Subgraph, own.req.Links = false, false, false, false, false, false
		if err := own.answerScope(ctx, func(*search) error { return nil }); err != nil {
			return err
		}
		c := &own.result
		r.Clusters = append(r.Clusters, ClusterSummary{c.Cluster, c.ScopeSize, c.KeyK, c.KeyMembers, c.KeyMemberCount, c.GroupKey, c.InCommon})
		if r.Names == nil {
			r.Names = c.Names
		} else {
			maps.Copy(r.Names, c.Names)
		}
	}
	if r.Clusters == nil && s.req.Scope != Cluster {
		s.addNote(s.whyNoCluster())
	}
	return nil
}

// clusterSizes returns the size of the largest of the clusters that the request
// solves, and the sum of all their sizes.
func (s *search) clusterSizes() (largest, all int) {
	var clusters []uint32
	switch {
	case s.req.Top > 0:
		clusters = s.listedClusters()
	case s.req.Clusters:
		clusters = s.queryClusters()
	default:
		if chosen := s.chosenCluster(); chosen > 0 {
			clusters = []uint32{chosen}
		}
	}
	for _, cluster := range clusters {
		size := s.whole.View.Clusters().Size(cluster)
		largest, all = max(largest, size), all+size
	}
	return largest, all
}
