package render

import (
	"fmt"

	"github.com/cks-graph/cks/query"
)

type legendEntry struct {
	style dotStyle // none for the dashed line
	text  string
}

// legend explains each kind of dot in the picture, and the dashed line.
func (l *layout) legend(r *query.Result) []legendEntry {
	drawn := map[dotStyle]int{}
	for u, n := range l.Nodes {
		if l.spots[u].drawn {
			drawn[styleOf(n)]++
		}
	}
	others := "rest of the community"
	if r.CommunitySize == 0 {
		others = "nearby node"
	} else if l.countDrawn(anyNode) < r.CommunitySize {
		others = "sample of the community"
	}
	var entries []legendEntry
	for _, kind := range []struct {
		role      query.Role
		keyMember bool
		text      string
	}{
		{query.RoleQuery, false, "query"},
		{query.RoleQuery, true, "query and key-member"},
		{query.RolePath, false, "shortest path"},
		{query.RoleKeyMember, true, "key-member"},
		{query.RoleCommunity, false, others},
	} {
		if style := styleOf(query.SubgraphNode{Role: kind.role, KeyMember: kind.keyMember}); drawn[style] > 0 {
			entries = append(entries, legendEntry{style, kind.text})
		}
	}
	if len(l.drawnEdges(query.RoleOther)) > 0 {
		entries = append(entries, legendEntry{text: "edge outside the community"})
	}
	return entries
}

// appendLegend sets entries in rows below y, and returns the y at which they end.
func appendLegend(b []byte, entries []legendEntry, y, width float64) ([]byte, float64) {
	const rowHeight, size = 24, 13
	b = fmt.Appendf(b, `<path d="M%d %.0f.5h%.0f" stroke="#e2e7ef"/>`+"\n", pageMargin, y, width)
	x := 0.0
	y += rowHeight
	for _, e := range entries {
		w := 20 + 0.85*textWidth(e.text, size)
		if x+w > width {
			x, y = 0, y+rowHeight
		}
		b = fmt.Appendf(b, `<g data-legend="" transform="translate(%.0f %.0f)">`, pageMargin+x+7, y)
		if e.style == (dotStyle{}) {
			b = fmt.Appendf(b, `<path d="M-9 0h18" stroke="%s" stroke-dasharray="4 3"/>`, mutedColor)
		} else {
			b = appendDot(b, e.style, 6)
		}
		b = fmt.Appendf(b, `<text x="13" y="4.5" font-size="%d" fill="%s">%s</text></g>`+"\n", size, mutedColor, e.text)
		x += w + 22
	}
	return b, y
}
