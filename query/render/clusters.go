package render

import (
	"fmt"
	"strings"

	"github.com/cks-graph/cks/internal/base/decimal"
	"github.com/cks-graph/cks/query"
)

// isCluster reports whether r is of a cluster, with no query.
func isCluster(r *query.Result) bool { return len(r.Query) == 0 && r.Cluster > 0 }

// appendCluster appends a cluster's own answer.
func appendCluster(b []byte, r *query.Result) []byte {
	b = appendField(b, fmt.Sprint("Cluster ", r.Cluster), count(r.ScopeSize, "node")+inFilter(r))
	b = appendField(b, "In common", inCommon(r)...)
	switch {
	case r.Status != query.OK:
		b = appendField(b, "No answer", problem(r))
	case r.K < r.KeyK:
		b = appendSummary(b, r)
	default:
		b = appendField(b, "Key-members", count(keyCount(r), "node")+", "+densest(r))
	}
	b = appendDetails(b, r)
	if len(r.KeyMembers) > 0 {
		b = appendTable(b, keyMemberColumns(r))
	}
	return append(appendMembers(b, r), '\n')
}

// clusterLines words each cluster that holds the query, given how to join the parts of one.
func clusterLines(r *query.Result, joint string) (lines []string) {
	for _, c := range r.Clusters {
		own := &query.Result{Model: r.Model, Scope: query.Cluster, KeyK: c.KeyK, KeyMembers: c.KeyMembers, KeyMemberCount: c.KeyMemberCount, InCommon: c.InCommon}
		parts := []string{fmt.Sprintf("cluster %d: %s, with no key-members", c.Cluster, count(c.Size, "node"))}
		if c.KeyK > 0 {
			members := labels(r, c.KeyMembers)
			if c.KeyMemberCount > 0 {
				members = append(members, "...")
			}
			parts = []string{fmt.Sprintf("cluster %d: %s, %s of %s", c.Cluster, count(c.Size, "node"), count(keyCount(own), "key-member"), densest(own)), strings.Join(members, ", ")}
		}
		if common := inCommon(own); common != nil {
			parts = append(parts, "in common: "+strings.Join(common, " | "))
		}
		lines = append(lines, strings.Join(parts, joint))
	}
	return lines
}

// links words the strongest links of a cluster.
func links(r *query.Result) (lines []string) {
	for _, link := range r.Links[:min(len(r.Links), mostLists)] {
		line := fmt.Sprintf("%s to cluster %d", count(link.Edges, "edge"), link.Cluster)
		if link.Weight != 0 {
			line += ", of weight " + decimal.Text(link.Weight)
		}
		lines = append(lines, line)
	}
	if len(r.Links) > mostLists {
		lines = append(lines, "and to "+grouped(len(r.Links)-mostLists)+" more, which --json lists")
	}
	return lines
}

// appendClusters appends a section of the query's clusters, if the result lists any.
func appendClusters(b []byte, r *query.Result) []byte {
	if len(r.Clusters) == 0 {
		return b
	}
	return append(b, "\nClusters, by the ties that each holds:\n  "+strings.Join(clusterLines(r, "\n    "), "\n  ")+"\n"...)
}
