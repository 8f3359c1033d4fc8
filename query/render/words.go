package render

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/query"
)

// This file words a result for people. Text, CSV notes and pictures share it.

// maxID is the most bytes that the readers allow an id or a name.
const maxID = 8 << 10

// label names a node as "name (id)", or by its id alone.
func label(id, name string) string {
	if len(id) > maxID {
		return Printable(strings.ToValidUTF8(id[:40], "")) + "..."
	}
	if name == "" || name == id {
		return Printable(id)
	}
	return Printable(name) + " (" + Printable(id) + ")"
}

func labels(r *query.Result, ids []string) []string {
	texts := make([]string, len(ids))
	for i, id := range ids {
		texts[i] = label(id, r.Names[id])
	}
	return texts
}

func formatAll[T any](values []T, appendValue func([]byte, T) []byte) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = string(appendValue(nil, v))
	}
	return texts
}

// count words a number of things, as "1 node" or "317,080 nodes".
func count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return grouped(n) + " " + thing
}

func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

// densest words the key-members' level, as "a 5-truss" or "an 18-core".
func densest(r *query.Result) string {
	digits, article := strconv.Itoa(r.KeyK), "a "
	if digits[0] == '8' || len(digits)%3 == 2 && (digits[:2] == "11" || digits[:2] == "18") {
		article = "an "
	}
	return article + digits + "-" + modelOf(r)
}

func modelOf(r *query.Result) string { return string(cmp.Or(r.Model, query.Truss)) }

// isPlainComponent reports whether a level asks nothing of a truss's edges.
func isPlainComponent(r *query.Result, k int) bool { return k == 2 && r.Model != query.Core }

// headline sums up a result, as "k=19, community of 471, 139 key-members of a 97-truss".
func headline(r *query.Result) string {
	if r.Status != query.OK {
		return problem(r)
	}
	var parts []string
	if isPlainComponent(r, r.K) {
		parts = append(parts, "k=2 ("+meaningOfK(r)+")")
	} else if r.K > 0 {
		parts = append(parts, "k="+strconv.Itoa(r.K))
	}
	if r.CommunitySize > 0 {
		parts = append(parts, "community of "+grouped(r.CommunitySize))
	}
	members := count(keyCount(r), "key-member")
	if r.KeyK > 0 {
		members += " of " + densest(r)
	}
	return strings.Join(append(parts, members), ", ") + inScope(r)
}

// keyCount is the number of key-members, however many nodes are listed.
func keyCount(r *query.Result) int { return cmp.Or(r.KeyMemberCount, len(r.KeyMembers)) }

// inScope words a scope and any filter, as ", in a circle of 12", or is empty.
func inScope(r *query.Result) (words string) {
	switch r.Scope {
	case query.Ego:
		words = ", in an ego network of " + grouped(r.ScopeSize)
	case query.Circle:
		words = ", in a circle of " + grouped(r.ScopeSize)
	case query.Cluster:
		words = fmt.Sprintf(", in cluster %d of %s", r.Cluster, count(r.ScopeSize, "node"))
	case query.Listed:
		words = ", within a list of " + grouped(r.ScopeSize)
	}
	return words + inFilter(r)
}

func inFilter(r *query.Result) string {
	if r.Filter == "" {
		return ""
	}
	return " (filter: " + Printable(r.Filter) + ")"
}

// scopeLines says what a result's scope is, if it has one.
func scopeLines(r *query.Result) []string {
	if r.ScopeSize == 0 {
		return nil
	}
	line := count(r.ScopeSize, "node")
	switch r.Scope {
	case query.Ego:
		line += ": the query and its neighbours"
	case query.Circle:
		line += ": the query's circle, chosen by a walk"
	case query.Cluster:
		line += ": cluster " + strconv.Itoa(r.Cluster)
	default:
		return []string{line + ": the query and those listed"}
	}
	if r.WithinSize > 0 {
		line += ", among " + grouped(r.WithinSize) + " listed"
	}
	return []string{line}
}

func meaningOfK(r *query.Result) string {
	switch {
	case r.Model == query.Core:
		return "each node has at least " + count(r.K, "neighbour") + " in it"
	case r.K > 2:
		return "each edge is in at least " + count(r.K-2, "triangle")
	case r.HighestK > 2, len(r.Query) == 0:
		return "every edge counts"
	case isGroup(r) && r.Scope != "":
		return "no 3-truss of the scope joins these nodes"
	case isGroup(r) && r.Filter != "":
		return "no 3-truss that the filter leaves joins these nodes"
	case isGroup(r):
		return "no 3-truss joins these nodes"
	case r.Scope != "":
		return "the node is in no triangle of the scope"
	case r.Filter != "":
		return "the filter leaves the node in no triangle"
	}
	return "the node is in no triangle"
}

// isGroup reports whether the query has two different nodes.
func isGroup(r *query.Result) bool {
	for _, id := range r.Query {
		if id != r.Query[0] {
			return true
		}
	}
	return false
}

// problem says why a result has no key-members.
func problem(r *query.Result) string {
	if r.Status == query.NoCommunity {
		if r.Note == "" {
			return "no community"
		}
		return "no community: " + Printable(r.Note)
	}
	return strings.Join(unknowns(r), "; ")
}

func unknowns(r *query.Result) []string {
	if len(r.Unknown) == 0 {
		return []string{"unknown node"}
	}
	texts := make([]string, len(r.Unknown))
	for i, u := range r.Unknown {
		candidates := make([]string, len(u.Candidates))
		for j, c := range u.Candidates {
			candidates[j] = label(c.ID, c.Name)
		}
		node, list := `"`+label(u.Node, "")+`"`, strings.Join(candidates, ", ")
		switch {
		case len(u.Node) > maxID:
			texts[i] = "unknown node " + node + ": it has " + count(len(u.Node), "byte") + ", and an id has at most " + grouped(maxID)
		case u.More:
			texts[i] = "more than " + count(len(candidates), "node") + " are named " + node + ", so give an id; the first are " + list
		case u.Ambiguous:
			texts[i] = "several nodes are named " + node + ", so give an id: " + list
		case list != "":
			texts[i] = "unknown node " + node + "; did you mean " + list + "?"
		default:
			texts[i] = "unknown node " + node
		}
	}
	return texts
}

// caveats lists what qualifies an answer.
func caveats(r *query.Result) []string {
	if r.Status == query.UnknownNode {
		return nil
	}
	var texts []string
	if r.FallbackReason != "" {
		texts = append(texts, "approximate: "+Printable(r.FallbackReason))
	} else if r.Method.Walks() {
		texts = append(texts, "approximate: method "+string(r.Method)+" is a random walk")
	}
	if r.AsOfBuild {
		texts = append(texts, "as of the build: the added edges are not taken into account")
	}
	if listed := len(r.KeyMembers); r.KeyMemberCount > listed {
		texts = append(texts, fmt.Sprintf("only the first %s of the %s key-members are listed; leave out -n for all", grouped(listed), grouped(r.KeyMemberCount)))
	} else if r.KeyMemberCount > 0 {
		texts = append(texts, fmt.Sprintf("the %s key-members come first; -n fills the list up with nodes tied to them", grouped(r.KeyMemberCount)))
	}
	if r.Status == query.OK && r.Note != "" {
		texts = append(texts, Printable(r.Note))
	}
	return texts
}
