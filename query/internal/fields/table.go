// Package fields is the one table of a result's fields. The CSV columns, GraphML's
// data, the OpenAPI schemas, Python's Answer and the manual's table come from it,
// and take each field's type and place in the JSON from query.Result.
//
// To add a field, put it in query.Result, give it a row at the end of the table,
// and set it in the step that knows it. Then run go generate ./query/...
package fields

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/cks-graph/cks/internal/base/option"
	"github.com/cks-graph/cks/query"
)

// Asked is a set of things that a request asks for, which bring CSV columns.
type Asked uint32

// The things. No request has Never.
const (
	Community Asked = 1 << iota
	Explain
	Count
	Levels
	Scope
	ChosenK
	Within
	Triangles
	Cores
	Filter
	Attributes
	InCluster
	Clusters
	Links
	Never
)

// AskedBy returns what a request asks for.
func AskedBy(r *query.Request) Asked {
	return Community.If(r.Community) | Explain.If(r.Explain) | Count.If(r.N > 0) | Levels.If(r.Levels) |
		Scope.If(cmp.Or(r.Scope, query.WholeGraph) != query.WholeGraph || r.Within != nil || r.Cluster > 0) |
		InCluster.If(r.Scope == query.Cluster || r.Cluster > 0) | Clusters.If(r.Clusters) | Links.If(r.Links) |
		ChosenK.If(r.K > 0) | Within.If(r.Within != nil) | Cores.If(r.Model == query.Core) |
		Filter.If(r.MinWeight != nil || len(r.Where)+len(r.Without) > 0) | Attributes.If(r.Attributes) |
		Triangles.If(r.Connectivity == query.Triangle || r.Method == query.TCP)
}

// Table lists the fields in the order of their CSV columns, which may grow only at the end.
var Table = bind([]Field{
	{Name: "query", IDs: true, Help: "The id of each query node. An unknown node keeps the text that was given."},
	{Name: "status", Values: []string{"ok", "no_community", "unknown_node"}, Help: "`ok`, `no_community` or `unknown_node`."},
	{Name: "method", Values: option.Named("method").Choices[1:], Help: "The method that answered, which is never `auto`."},
	{Name: "exact", Help: "It is false if a walk gave the answer, or if its scope is a circle or a cluster, whose bounds are a judgement."},
	{Name: "connectivity", Values: option.Named("connectivity").Choices, Help: "`edge` or `triangle`."},
	{Name: "k", Help: "The chosen level, or else the highest at which one class touches every query node."},
	{Name: "key_k", Help: "The highest level in the community."},
	{Name: "community_size", Help: "The number of the community's nodes."},
	{Name: "key_members", IDs: true, Help: "The key-members: best first if there are scores, and otherwise in id order."},
	{Name: "scores", Help: "With `rank` or `n`, each key-member's triangles in the scope. After a walk, its scores."},
	{Column: "query_names", Cell: func(r *query.Result) []string { return namesOf(r, r.Query) }},
	{Column: "key_member_names", Cell: func(r *query.Result) []string { return namesOf(r, r.KeyMembers) }},
	{Name: "fallback_reason", Help: "Why the method `auto` walked."},
	{Name: "as_of_build", Help: "It is true if the answer takes no account of the added edges."},
	{Name: "note", Help: "Why there is no community, what limited a walk or a circle, or which part of a filter nothing meets."},
	{Name: "community", With: Community, IDs: true, Help: "With `community`, the community's nodes in id order."},
	{Name: "explanation", With: Never, Help: "With `explain`, why the key-members are the answer."},
	{Name: "explanation.ties", With: Explain, Help: "Each key-member's edges in the community to the others."},
	{Name: "explanation.density", With: Explain, Help: "The share of the pairs of key-members that are tied."},
	{Name: "explanation.diameter", With: Explain, Help: "The longest distance along ties between two key-members."},
	{Name: "explanation.diameter_at_least", With: Explain, Help: "It is true if the key-members were too many to measure in full."},
	{
		Name: "explanation.groups", With: Explain, IDs: true, Help: "The separate parts of the key-members, largest first. CSV gives their number.",
		Cell: func(r *query.Result) []string { return known(len(r.Explanation.Groups)) },
	},
	{
		Name: "explanation.paths", Column: "path", With: Explain, IDs: true, Help: "A shortest path from each query node to the key-members. CSV gives the first.",
		Cell: func(r *query.Result) []string { return slices.Concat(r.Explanation.Paths, [][]string{nil})[0] },
	},
	{Name: "group_key", Help: "A digest of all the key-members' ids, which is the same for the same set in any build."},
	{
		Name: "key_member_count", With: Count, Help: "The number of key-members, where `n` gave the list another length.",
		Cell: func(r *query.Result) []string { return known(cmp.Or(r.KeyMemberCount, len(r.KeyMembers))) },
	},
	{
		Name: "levels", With: Levels, Help: "With `levels`, the `k`, `community_size` and `key_k` at each level where the community changes, by falling k.",
		Cell: func(r *query.Result) []string {
			return each(r.Levels, func(l query.Level) string { return fmt.Sprintf("%d:%d:%d", l.K, l.CommunitySize, l.KeyK) })
		},
	},
	{Name: "scope", With: Scope, Values: slices.Concat(option.Named("scope").Choices[1:], []string{"within"}), Help: "`ego`, `circle`, `cluster` or `within`. It is absent for the whole graph."},
	{Name: "scope_size", With: Scope, Help: "The number of the scope's nodes."},
	{Name: "scope_members", With: Scope | Community, IDs: true, Help: "With `community`, the scope's nodes in id order."},
	{Name: "highest_k", With: ChosenK, Help: "Where `k` was chosen, the highest level that has a community."},
	{Name: "within_size", With: Within, Help: "The number of nodes that `within` lists."},
	{Name: "within_unknown", With: Within, Help: "The number of its entries that were left out."},
	{Name: "explanation.edges", With: Explain, Help: "The number of ties in all."},
	{
		Name: "classes", With: Explain | Triangles, Help: "With `explain` under `triangle`, the `size` and `key_k` of each class of the community, largest first.",
		Cell: func(r *query.Result) []string {
			return each(r.Classes, func(c query.Class) string { return fmt.Sprintf("%d:%d", c.Size, c.KeyK) })
		},
	},
	{Name: "model", With: Cores, Values: option.Named("model").Choices[1:], Help: "`core` under that model. It is absent for a truss."},
	{Name: "filter", With: Filter, Help: "What `min-weight`, `where` and `without` ask for, in words."},
	{Name: "attributes", With: Attributes, IDs: true, Help: "With `attributes`, each listed id's values, by attribute. In CSV it is JSON."},
	{Name: "in_common", With: Attributes, Help: "With `attributes`, each attribute's commonest `value` in the scope, and the `share` of the scope's nodes that have it. In CSV it is JSON."},
	{Name: "cluster", With: InCluster, Help: "The number of the cluster that is the scope."},
	{Name: "clusters", With: Clusters, Help: "With `clusters`, each `cluster` that holds the query, with its `size`, its own `key_k`, `key_members` and `group_key`, and any `key_member_count` and `in_common`. In CSV it is JSON."},
	{Name: "links", With: Links, Help: "With `links`, each other `cluster` that edges lead to, with the number of those `edges` and their summed `weight`, strongest first. A node counts for its main cluster. In CSV it is JSON."},
	{Name: "clusters.key_members", With: Never, IDs: true, Help: "The cluster's own key-members, which are the same for every query."},
	{Name: "classes.key_members", With: Never, IDs: true, Help: "The class's own key-members."},
	{Name: "classes.members", With: Never, IDs: true, Help: "With `community`, the class's nodes."},
	{Name: "names", With: Never, IDs: true, Help: "The display name of each listed id that has one. CSV has `query_names` and `key_member_names`."},
	{
		Name: "unknown", With: Never,
		Help: "Each `node` that was not found, with `candidates`: near matches, or if it is `ambiguous` the nodes of that name, of which there may be `more`. CSV words it in `note`.",
	},
})

// known leaves a cell empty for 0, which in a result means not known.
func known(n int) []string {
	if n == 0 {
		return nil
	}
	return []string{strconv.Itoa(n)}
}

func each[T any](values []T, word func(T) string) (texts []string) {
	for _, v := range values {
		texts = append(texts, word(v))
	}
	return texts
}

// namesOf returns a name, perhaps empty, for each id, or nil if none has one.
func namesOf(r *query.Result, ids []string) []string {
	for i := 0; i < len(ids) && len(r.Names) > 0; i++ {
		if r.Names[ids[i]] != "" {
			return each(ids, func(id string) string { return r.Names[id] })
		}
	}
	return nil
}
