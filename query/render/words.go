package render

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/query"
)

// This file words a result for people. Text, CSV notes and pictures share it.

// label names a node as "name (id)", or by its id alone.
func label(id, name string) string {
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

// truss words a level, as "a 5-truss" or "an 18-truss".
func truss(k int) string {
	digits := strconv.Itoa(k)
	if digits[0] == '8' || len(digits)%3 == 2 && (digits[:2] == "11" || digits[:2] == "18") {
		return "an " + digits + "-truss"
	}
	return "a " + digits + "-truss"
}

// headline sums up a result, as "k=19, community of 471, 139 key-members of a 97-truss".
func headline(r *query.Result) string {
	if r.Status != query.OK {
		return problem(r)
	}
	var parts []string
	if r.K == 2 {
		parts = append(parts, "k=2 ("+meaningOfK(r)+")")
	} else if r.K > 0 {
		parts = append(parts, "k="+strconv.Itoa(r.K))
	}
	if r.CommunitySize > 0 {
		parts = append(parts, "community of "+grouped(r.CommunitySize))
	}
	members := count(len(r.KeyMembers), "key-member")
	if r.KeyK > 0 {
		members += " of " + truss(r.KeyK)
	}
	return strings.Join(append(parts, members), ", ")
}

func meaningOfK(r *query.Result) string {
	switch {
	case r.K > 2:
		return "each edge is in at least " + count(r.K-2, "triangle")
	case isGroup(r):
		return "no 3-truss joins these nodes"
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
		node, list := `"`+Printable(u.Node)+`"`, strings.Join(candidates, ", ")
		switch {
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

// remark is a result's note, or what is wrong with its query nodes.
func remark(r *query.Result) string {
	if r.Status == query.UnknownNode {
		return problem(r)
	}
	return r.Note
}

// caveats lists what qualifies an answer.
func caveats(r *query.Result) []string {
	if r.Status == query.UnknownNode {
		return nil
	}
	var texts []string
	if r.FallbackReason != "" {
		texts = append(texts, "approximate: "+Printable(r.FallbackReason))
	} else if !r.Exact {
		texts = append(texts, "approximate: method "+string(r.Method)+" is a random walk")
	}
	if r.AsOfBuild {
		texts = append(texts, "as of the build: the added edges are not taken into account")
	}
	if r.Status == query.OK && r.Note != "" {
		texts = append(texts, Printable(r.Note))
	}
	return texts
}
