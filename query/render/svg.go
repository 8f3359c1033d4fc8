package render

import (
	"fmt"
	"math"
	"net/url"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/cks-graph/cks/query"
)

// The picture uses presentation attributes and no style sheet, so a page can
// embed it under a strict content security policy. Blue and orange stay apart
// for colour-blind readers.
const (
	inkColor       = "#1c2433"
	mutedColor     = "#596579"
	warningColor   = "#9a5b00"
	keyColor       = "#2757c9"
	haloColor      = "#f1f5fe"
	queryColor     = "#e2590b"
	communityColor = "#9aa6b8"

	pageMargin = 28
	leastWidth = 640
	haloWidth  = 14
)

// appendSVG appends a picture of r: a heading, its subgraph and a legend.
func appendSVG(b []byte, r *query.Result) []byte {
	var l *layout
	var extent box
	if r.Subgraph != nil && len(r.Subgraph.Nodes) > 0 {
		l = newLayout(r.Subgraph)
		extent = l.extent()
	}
	inner := math.Ceil(max(leastWidth, extent.max.x-extent.min.x))
	body, y := appendHeading(nil, r, inner)
	if l != nil {
		y += 20
		body = fmt.Appendf(body, `<g data-drawing="" transform="translate(%.0f %.0f)">`+"\n",
			pageMargin+(inner-extent.min.x-extent.max.x)/2, y-extent.min.y)
		body = append(l.appendNodes(l.appendEdges(body)), "</g>\n"...)
		body, y = appendLegend(body, l.legend(r), y+extent.max.y-extent.min.y+20, inner)
		body, y = appendLeftOut(body, l.leftOut(r), r, y, inner)
	}
	width, height := inner+2*pageMargin, math.Ceil(y+pageMargin)
	b = fmt.Appendf(b, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" role="img"`, width, height)
	b = fmt.Appendf(b, ` font-family="Helvetica, Arial, sans-serif" fill="%s">`+"\n", inkColor)
	b = fmt.Appendf(b, "<title>%s</title>\n", xmlText(title(r)+": "+headline(r)))
	b = append(b, `<rect width="100%" height="100%" fill="#fff"/>`+"\n"...)
	return append(append(b, body...), "</svg>\n"...)
}

func title(r *query.Result) string {
	if isCluster(r) {
		return fmt.Sprint("Key-members of cluster ", r.Cluster)
	}
	return "Key-members for " + strings.Join(labels(r, r.Query), ", ")
}

// appendHeading returns the y at which the heading ends.
func appendHeading(b []byte, r *query.Result, width float64) (_ []byte, y float64) {
	y = pageMargin - 8
	line := func(text string, size float64, color, weight string) {
		y += size + 8
		b = fmt.Appendf(b, `<text x="%d" y="%.0f" font-size="%.0f" fill="%s" font-weight="%s">%s</text>`+"\n",
			pageMargin, y, size, color, weight, xmlText(text))
	}
	columns := func(size float64) int { return int(width / textWidth("0", size)) }
	line(shorten(title(r), columns(20)), 20, inkColor, "bold")
	for _, text := range wrap(headline(r), columns(13)) {
		line(text, 14, mutedColor, "normal")
	}
	for _, caveat := range caveats(r) {
		for _, text := range wrap(caveat, columns(13)) {
			line(text, 14, warningColor, "normal")
		}
	}
	for _, part := range explained(r) {
		for _, text := range wrap(part, columns(13)) {
			line(text, 14, mutedColor, "normal")
		}
	}
	return b, y
}

func (l *layout) appendEdges(b []byte) []byte {
	b = fmt.Appendf(b, `<circle r="%.1f" fill="%s"/>`+"\n", l.radius+haloWidth, haloColor)
	// Lines fade as they multiply, so that the picture holds about the same ink.
	strength := func(edges int) float64 { return min(1, 6/math.Sqrt(float64(edges))) }
	others, grey, ties := l.drawnEdges(query.RoleOther), l.drawnEdges(query.RoleCommunity), l.drawnEdges(query.RoleKeyMember)
	opacity := 0.04 + 0.6*strength(len(grey)+len(others))
	b = append(l.appendLines(append(b, `<g stroke-dasharray="4 3">`...), others, communityColor, 0.8, opacity), "</g>\n"...)
	b = l.appendLines(b, grey, communityColor, 0.8, opacity)
	b = l.appendLines(b, ties, keyColor, 0.3+1.3*strength(len(ties)), 0.06+0.5*strength(len(ties)))
	b = l.appendLines(b, l.drawnEdges(query.RolePath), queryColor, 2.5, 1)
	for _, s := range l.shortcuts {
		p, q := l.spots[s.from].at, l.spots[s.to].at
		b = fmt.Appendf(b, `<path d="M%.1f %.1fL%.1f %.1f" stroke="%s" stroke-width="2.5" stroke-dasharray="3 5"/>`,
			p.x, p.y, q.x, q.y, queryColor)
		b = fmt.Appendf(b, `<text x="%.1f" y="%.1f" font-size="12" text-anchor="middle" fill="%s">%s more</text>`+"\n",
			(p.x+q.x)/2, (p.y+q.y)/2+18, mutedColor, grouped(s.skipped))
	}
	return b
}

// appendLines draws each run of edges from one node as one path: far smaller
// than a line each, while crossings still darken.
func (l *layout) appendLines(b []byte, edges []query.SubgraphEdge, color string, width, opacity float64) []byte {
	b = fmt.Appendf(b, `<g fill="none" stroke="%s" stroke-width="%.2f" stroke-opacity="%.2f">`+"\n", color, width, opacity)
	ends := make([]string, len(l.spots))
	for u, s := range l.spots {
		ends[u] = fmt.Sprintf("%.1f %.1f", s.at.x, s.at.y)
	}
	for i, e := range edges {
		if i == 0 || edges[i-1].Source != e.Source {
			b = append(b, `<path d="`...)
		}
		b = append(append(b, 'M'), ends[e.Source]...)
		b = append(append(b, 'L'), ends[e.Target]...)
		if i == len(edges)-1 || edges[i+1].Source != e.Source {
			b = append(b, "\"/>\n"...)
		}
	}
	return append(b, "</g>\n"...)
}

// appendNodes gives each node's group its percent-encoded id as data-node, by
// which a page can make it a link.
func (l *layout) appendNodes(b []byte) []byte {
	for u, s := range l.spots {
		if !s.drawn {
			continue
		}
		n := l.Nodes[u]
		hint := label(n.ID, n.Name) + ": " + string(n.Role)
		if n.Role == query.RoleQuery && n.KeyMember {
			hint += " and key-member"
		}
		if n.Trussness > 0 {
			hint += fmt.Sprintf(", trussness %d", n.Trussness)
		} else if n.Coreness > 0 {
			hint += fmt.Sprintf(", coreness %d", n.Coreness)
		}
		b = fmt.Appendf(b, `<g data-node="%s" transform="translate(%.1f %.1f)"><title>%s</title>`,
			xmlText(url.PathEscape(n.ID)), s.at.x, s.at.y, xmlText(hint))
		b = appendDot(b, styleOf(n), s.radius)
		if s.label != "" {
			b = appendNodeLabel(b, s, n.Role)
		}
		b = append(b, "</g>\n"...)
	}
	return b
}

// dotStyle is a dot's colour and that of its rim.
type dotStyle struct{ fill, rim string }

func styleOf(n query.SubgraphNode) dotStyle {
	switch {
	case n.Role == query.RoleQuery && n.KeyMember:
		return dotStyle{queryColor, keyColor}
	case n.Role == query.RoleQuery:
		return dotStyle{queryColor, "#fff"}
	case n.KeyMember:
		return dotStyle{keyColor, "#fff"}
	case n.Role == query.RolePath:
		return dotStyle{"#fff", queryColor}
	}
	return dotStyle{communityColor, "#fff"}
}

func appendDot(b []byte, style dotStyle, radius float64) []byte {
	rim := 2.5
	if style.rim == "#fff" {
		rim = 1.2
	}
	return fmt.Appendf(b, `<circle r="%.1f" fill="%s" stroke="%s" stroke-width="%.1f"/>`, radius, style.fill, style.rim, rim)
}

func appendNodeLabel(b []byte, s spot, role query.Role) []byte {
	b = fmt.Appendf(b, `<text x="%.1f" y="%.1f" font-size="%.1f" text-anchor="%s"`, s.labelAt.x, s.labelAt.y+0.35*s.size, s.size, s.anchor)
	if s.turn != 0 {
		b = fmt.Appendf(b, ` transform="rotate(%.1f)"`, s.turn)
	}
	switch role {
	case query.RoleQuery:
		b = append(b, ` font-weight="bold"`...)
	case query.RoleCommunity:
		b = fmt.Appendf(b, ` fill="%s"`, mutedColor)
	}
	return fmt.Appendf(b, ` stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke">%s</text>`, xmlText(s.label))
}

// textWidth estimates the width of text in pixels, erring on the wide side: the
// viewer chooses the font.
func textWidth(s string, size float64) float64 {
	columns := float64(displayWidth(s))
	for _, r := range s {
		if 'A' <= r && r <= 'Z' || r == 'm' || r == 'w' {
			columns += 0.3
		}
	}
	return 0.56 * size * columns
}

// shorten cuts s to a number of columns, between characters.
func shorten(s string, columns int) string {
	if displayWidth(s) <= columns {
		return s
	}
	rest, state := s, -1
	for used := 0; ; {
		_, after, width, next := uniseg.FirstGraphemeClusterInString(rest, state)
		if used += width; used >= columns {
			return s[:len(s)-len(rest)] + "…"
		}
		rest, state = after, next
	}
}

// wrap breaks s at spaces into lines of a number of columns.
func wrap(s string, columns int) []string {
	var lines []string
	for word := range strings.FieldsSeq(s) {
		if last := len(lines) - 1; last >= 0 && displayWidth(lines[last]+" "+word) <= columns {
			lines[last] += " " + word
		} else {
			lines = append(lines, shorten(word, columns))
		}
	}
	return lines
}
