package render

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/query"
)

// appendText appends a summary of labelled lines, then tables of nodes.
func appendText(b []byte, r *query.Result) []byte {
	b = appendField(b, "Query", string(appendLabels(nil, r, r.Query)))
	if r.Filter != "" {
		b = appendField(b, "Filter", Printable(r.Filter))
	}
	b = appendField(b, "Scope", scopeLines(r)...)
	b = appendField(b, "In common", inCommon(r)...)
	switch r.Status {
	case query.OK:
		b = appendSummary(b, r)
	case query.UnknownNode:
		b = appendField(b, "No answer", unknowns(r)...)
	default:
		b = appendField(b, "No answer", problem(r))
	}
	b = appendClusters(appendDetails(b, r), r)
	if len(r.KeyMembers) > 0 {
		b = appendTable(append(b, "\nKey-members:\n"...), keyMemberColumns(r))
	}
	return appendMembers(b, r)
}

// appendDetails appends what qualifies and explains an answer.
func appendDetails(b []byte, r *query.Result) []byte {
	b = appendField(b, "Note", caveats(r)...)
	if r.AtTop {
		b = appendField(b, "Hint", "these are the graph's top "+modelOf(r)+", without the query; try --scope circle")
	}
	b = appendField(b, "Links", links(r)...)
	b = appendField(b, "Classes", classes(r)...)
	if r.Explanation != nil {
		b = appendExplanation(b, r)
	}
	if len(r.Levels) > 0 {
		b = appendLevels(b, r.Levels)
	}
	return b
}

func appendMembers(b []byte, r *query.Result) []byte {
	if len(r.Community) > 0 {
		b = appendTable(append(b, "\nCommunity:\n"...), nodeColumns(r, r.Community))
	}
	if len(r.ScopeMembers) > 0 {
		b = appendTable(append(b, "\nScope:\n"...), nodeColumns(r, r.ScopeMembers))
	}
	return b
}

// isPeak reports whether r is from [query.Engine.Top].
func isPeak(r *query.Result) bool { return len(r.Query) == 0 && len(r.KeyMembers) > 0 }

func appendPeak(b []byte, r *query.Result) []byte {
	b = appendField(b, "Peak", count(keyCount(r), "node")+", "+densest(r)+inScope(r))
	b = appendField(b, "In common", inCommon(r)...)
	return append(appendMembers(appendTable(appendDetails(b, r), keyMemberColumns(r)), r), '\n')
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
	line := count(keyCount(r), "node")
	switch {
	case isPlainComponent(r, r.KeyK):
		line += ", key_k=2: there is no triangle, so every node counts"
	case r.KeyK > 0 && !r.Method.Walks():
		line += fmt.Sprintf(", key_k=%d: %s, the community's densest part", r.KeyK, densest(r))
	case r.KeyK > 0:
		line += fmt.Sprintf(", key_k=%d: %s, the densest part found", r.KeyK, densest(r))
	}
	b = appendField(b, "Key-members", line)
	return appendField(b, "Method", fmt.Sprintf("%s, %s connectivity", r.Method, r.Connectivity))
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
		if !r.Method.Walks() {
			columns[2] = column{"triangles", formatAll(r.Scores, func(b []byte, f float64) []byte { return append(b, grouped(int(f))...) }), true}
		}
	}
	if r.Explanation != nil {
		columns = append(columns, column{"ties", formatAll(r.Explanation.Ties, appendInt), true})
	}
	return append(columns, attributeColumns(r, r.KeyMembers)...)
}

// appendLine appends all of a result on one line.
func appendLine(b []byte, r *query.Result) []byte {
	if b = appendLabels(b, r, r.Query); isCluster(r) {
		b = fmt.Append(b, "cluster ", r.Cluster)
	}
	b = append(append(b, ": "...), headline(r)...)
	for _, caveat := range caveats(r) {
		b = fmt.Appendf(b, " [%s]", caveat)
	}
	if len(r.KeyMembers) > 0 {
		b = appendLabels(append(b, ": "...), r, r.KeyMembers)
	}
	if len(r.Scores) > 0 && !r.Method.Walks() {
		b = append(append(b, "; triangles: "...), strings.Join(formatAll(r.Scores, appendFloat), ", ")...)
	}
	if e := r.Explanation; e != nil {
		ties := strings.Join(formatAll(e.Ties, appendInt), ", ")
		b = fmt.Appendf(b, "; ties: %s; %s", ties, strings.Join(explained(r), "; "))
	}
	if lines := classes(r); lines != nil {
		b = append(append(b, "; classes: "...), strings.Join(lines, " | ")...)
	}
	if len(r.Levels) > 0 {
		b = append(append(b, "; levels (k:size:key_k): "...), strings.Join(formatAll(r.Levels, appendLevel), ", ")...)
	}
	for _, line := range clusterLines(r, ": ") {
		b = append(append(b, "; "...), line...)
	}
	if lines := links(r); lines != nil {
		b = append(append(b, "; links: "...), strings.Join(lines, " | ")...)
	}
	if lines := inCommon(r); lines != nil {
		b = append(append(b, "; in common: "...), strings.Join(lines, " | ")...)
	}
	if len(r.Community) > 0 {
		b = appendLabels(append(b, "; community: "...), r, r.Community)
	}
	if len(r.ScopeMembers) > 0 {
		b = appendLabels(append(b, "; scope: "...), r, r.ScopeMembers)
	}
	return append(b, '\n')
}

func appendLabels(b []byte, r *query.Result, ids []string) []byte {
	for i, id := range ids {
		if i > 0 {
			b = append(b, ", "...)
		}
		if b = append(b, label(id, r.Names[id])...); r.Attributes != nil {
			b = append(b, described(r, id)...)
		}
	}
	return b
}
