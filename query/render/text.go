package render

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/query"
)

// appendText appends a summary of labelled lines, then tables of nodes.
func appendText(b []byte, r *query.Result) []byte {
	b = appendField(b, "Query", strings.Join(labels(r, r.Query), ", "))
	switch r.Status {
	case query.OK:
		b = appendSummary(b, r)
	case query.UnknownNode:
		b = appendField(b, "No answer", unknowns(r)...)
	default:
		b = appendField(b, "No answer", problem(r))
	}
	b = appendField(b, "Note", caveats(r)...)
	if r.Explanation != nil {
		b = appendExplanation(b, r)
	}
	if len(r.KeyMembers) > 0 {
		b = appendTable(append(b, "\nKey-members:\n"...), keyMemberColumns(r))
	}
	if len(r.Community) > 0 {
		b = appendTable(append(b, "\nCommunity:\n"...), []column{{cells: labels(r, r.Community)}})
	}
	return b
}

// appendField appends lines, with a heading beside the first.
func appendField(b []byte, heading string, lines ...string) []byte {
	for _, line := range lines {
		b = fmt.Appendf(b, "%-13s%s\n", heading, line)
		heading = ""
	}
	return b
}

func appendSummary(b []byte, r *query.Result) []byte {
	if r.K > 0 {
		line := fmt.Sprintf("k=%d: %s", r.K, meaningOfK(r))
		if r.CommunitySize > 0 {
			line = count(r.CommunitySize, "node") + ", " + line
		}
		b = appendField(b, "Community", line)
	}
	line := count(len(r.KeyMembers), "node")
	switch {
	case r.KeyK == 2:
		line += ", key_k=2: there is no triangle, so every node counts"
	case r.KeyK > 0 && r.Exact:
		line += fmt.Sprintf(", key_k=%d: %s, the community's densest part", r.KeyK, truss(r.KeyK))
	case r.KeyK > 0:
		line += fmt.Sprintf(", key_k=%d: %s, the densest part found", r.KeyK, truss(r.KeyK))
	}
	b = appendField(b, "Key-members", line)
	return appendField(b, "Method", fmt.Sprintf("%s, %s connectivity", r.Method, r.Connectivity))
}

func appendExplanation(b []byte, r *query.Result) []byte {
	e := r.Explanation
	b = appendField(b, "Ties", cohesion(e))
	b = appendField(b, "Groups", groups(r)...)
	return appendField(b, "Path", paths(r)...)
}

func cohesion(e *query.Explanation) string {
	diameter := strconv.Itoa(e.Diameter)
	if e.DiameterAtLeast {
		diameter = "at least " + diameter
	}
	return fmt.Sprintf("%s among the key-members, density %.3g, diameter %s", count(e.Edges, "edge"), e.Density, diameter)
}

// groups words the separate groups, naming the first few nodes of the first few.
func groups(r *query.Result) []string {
	const mostGroups, mostNodes = 8, 5
	all := r.Explanation.Groups
	if len(all) <= 1 {
		return []string{"one connected group"}
	}
	lines := []string{count(len(all), "separate group")}
	for _, group := range all[:min(len(all), mostGroups)] {
		nodes := labels(r, group[:min(len(group), mostNodes)])
		if len(group) > mostNodes {
			nodes = append(nodes, "...")
		}
		lines = append(lines, count(len(group), "node")+": "+strings.Join(nodes, ", "))
	}
	if len(all) > mostGroups {
		lines = append(lines, "and "+grouped(len(all)-mostGroups)+" more")
	}
	return lines
}

func paths(r *query.Result) []string {
	lines := make([]string, len(r.Explanation.Paths))
	for i, path := range r.Explanation.Paths {
		switch len(path) {
		case 0:
			lines[i] = "none found from " + label(r.Query[i], r.Names[r.Query[i]])
		case 1:
			lines[i] = labels(r, path)[0] + " is a key-member"
		default:
			lines[i] = strings.Join(labels(r, path), " -> ")
		}
	}
	return lines
}

func keyMemberColumns(r *query.Result) []column {
	columns := []column{{heading: "node", cells: labels(r, r.KeyMembers)}}
	if len(r.Scores) > 0 {
		ranks := make([]string, len(r.Scores))
		for i := range ranks {
			ranks[i] = strconv.Itoa(i + 1)
		}
		scores := formatAll(r.Scores, func(b []byte, f float64) []byte { return fmt.Appendf(b, "%#.3g", f) })
		columns = []column{{"rank", ranks, true}, columns[0], {"score", scores, true}}
	}
	if r.Explanation != nil {
		columns = append(columns, column{"ties", formatAll(r.Explanation.Ties, appendInt), true})
	}
	return columns
}

// appendLine appends all of a result on one line.
func appendLine(b []byte, r *query.Result) []byte {
	b = appendLabels(b, r, r.Query)
	b = append(append(b, ": "...), headline(r)...)
	for _, caveat := range caveats(r) {
		b = fmt.Appendf(b, " [%s]", caveat)
	}
	if len(r.KeyMembers) > 0 {
		b = appendLabels(append(b, ": "...), r, r.KeyMembers)
	}
	if e := r.Explanation; e != nil {
		ties := strings.Join(formatAll(e.Ties, appendInt), ", ")
		b = fmt.Appendf(b, "; ties: %s; %s; %s; path: %s", ties, cohesion(e), groups(r)[0], strings.Join(paths(r), ", "))
	}
	if len(r.Community) > 0 {
		b = appendLabels(append(b, "; community: "...), r, r.Community)
	}
	return append(b, '\n')
}

func appendLabels(b []byte, r *query.Result, ids []string) []byte {
	for i, id := range ids {
		if i > 0 {
			b = append(b, ", "...)
		}
		b = append(b, label(id, r.Names[id])...)
	}
	return b
}
