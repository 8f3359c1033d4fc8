package render

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cks-graph/cks/query"
)

func anyNode(query.SubgraphNode) bool { return true }

func (l *layout) countDrawn(counts func(query.SubgraphNode) bool) (n int) {
	for u, node := range l.Nodes {
		if l.spots[u].drawn && counts(node) {
			n++
		}
	}
	return n
}

// leftOut says how much of the answer the picture shows, or is "" if it shows all.
func (l *layout) leftOut(r *query.Result) string {
	var parts []string
	for _, kind := range []struct {
		name   string
		all    int
		counts func(query.SubgraphNode) bool
	}{
		{"query nodes", len(slices.Compact(slices.Sorted(slices.Values(r.Query)))), func(n query.SubgraphNode) bool { return n.Role == query.RoleQuery }},
		{"key-members", keyCount(r), func(n query.SubgraphNode) bool { return n.KeyMember }},
		{"nodes of the community", r.CommunitySize, anyNode},
	} {
		if drawn := l.countDrawn(kind.counts); drawn < kind.all {
			parts = append(parts, fmt.Sprintf("%s of the %s %s", grouped(drawn), grouped(kind.all), kind.name))
		}
	}
	if parts == nil {
		return ""
	}
	return "Drawn: " + strings.Join(parts, "; ") + "."
}

// appendLeftOut sets the text of leftOut below y, with how to get the rest, and
// returns the y at which it ends. The text alone is in data-left-out, for a page
// that has its own way to the rest.
func appendLeftOut(b []byte, text string, r *query.Result, y, width float64) ([]byte, float64) {
	const size, lineHeight = 13, 19
	if text == "" {
		return b, y
	}
	rest := "--output edges gives the whole community."
	if r.Method.Walks() {
		rest = "--json lists every key-member."
	}
	b = fmt.Appendf(b, `<g data-left-out="%s" font-size="%d" fill="%s">`+"\n", text, size, mutedColor)
	y += 8
	for _, line := range append(wrap(text, int(width/textWidth("0", size-1))), rest) {
		y += lineHeight
		b = fmt.Appendf(b, `<text x="%d" y="%.0f">%s</text>`+"\n", pageMargin, y, line)
	}
	return append(b, "</g>\n"...), y
}
