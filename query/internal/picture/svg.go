package picture

import (
	"fmt"
	"html"
	"math"
	"net/url"
	"slices"

	"github.com/cks-graph/cks/internal/base/decimal"
)

// The SVG has presentation attributes and no style sheet, so a page can embed it under
// a strict content security policy. Its data-* attributes mark the parts for that page.

const (
	margin, leastWidth    = 28, 640
	labelSize, labelLeads = 12, 14 // in pixels: a label's letters, and the step between its lines
	ringGap               = 4.5
)

// Append appends the picture as an SVG document.
func (p *Picture) Append(b []byte) []byte {
	shapes, weights := make([]box, len(p.Dots)), scaleOf(p.Lines)
	for i := range p.Dots {
		shapes[i] = p.Dots[i].shape()
	}
	at := place(shapes, p.Lines, weights, p.Evenness)
	var extent box
	for i := range at {
		extent = extent.union(shapes[i].moved(at[i]))
	}
	page := page{width: math.Ceil(max(leastWidth, extent.max.x-extent.min.x)), y: margin - 8}
	page.write(20, Ink, "bold", Shorten(p.Title, page.columns(20)))
	page.write(14, Muted, "normal", p.Summary)
	page.write(14, Warning, "normal", p.Caveats...)
	page.write(14, Muted, "normal", p.Details...)
	if len(p.Dots) > 0 {
		page.body = fmt.Appendf(page.body, `<g data-drawing="" transform="translate(%.0f %.0f)">`+"\n",
			margin+(page.width-extent.min.x-extent.max.x)/2, page.y+20-extent.min.y)
		page.body = append(p.appendLabels(p.appendDots(p.appendLines(page.body, at, weights), at), at), "</g>\n"...)
		page.y += extent.max.y - extent.min.y + 40
		page.writeLegend(slices.Concat(p.Legend, p.weightKeys(weights), p.Colors))
		page.body = fmt.Appendf(page.body, `<g data-foot="%s">`+"\n", html.EscapeString(p.Foot))
		page.write(13, Muted, "normal", p.Foot)
		page.body = append(page.body, "</g>\n"...)
	}
	b = fmt.Appendf(b, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" role="img"`, page.width+2*margin, math.Ceil(page.y+margin))
	b = fmt.Appendf(b, ` font-family="Helvetica, Arial, sans-serif" fill="%s">`+"\n<title>%s</title>\n", Ink, html.EscapeString(p.Title+": "+p.Summary))
	b = append(b, `<rect width="100%" height="100%" fill="#fff"/>`+"\n"...)
	return append(append(b, page.body...), "</svg>\n"...)
}

func (p *Picture) weightKeys(weights scale) []Key {
	if !weights.varies() {
		return nil
	}
	return []Key{
		{Text: p.Weighs + " " + decimal.Text(weights.least), width: widths[0]},
		{Text: p.Weighs + " " + decimal.Text(weights.most), width: widths[len(widths)-1]},
	}
}

// reach returns the radius of all that a dot draws.
func (l Look) reach() float64 {
	if l.Ring != "" {
		return l.Radius + ringGap + 1.5
	}
	return l.Radius + 1
}

func (d *Dot) lines() []string {
	if d.Remark == "" {
		return d.Label
	}
	return append(slices.Clip(d.Label), d.Remark)
}

// shape returns the box that holds a dot and its label, with some air.
func (d *Dot) shape() box {
	half := d.reach()
	for _, line := range d.lines() {
		half = max(half, textWidth(line, labelSize)/2)
	}
	return box{point{-half - 3, -d.reach() - 2}, point{half + 3, d.reach() + labelLeads*float64(len(d.lines())) + 3}}
}

// appendDots gives each dot's group its percent-encoded id as data-dot.
func (p *Picture) appendDots(b []byte, at []point) []byte {
	for i, d := range p.Dots {
		b = fmt.Appendf(b, `<g data-dot="%s" data-reach="%g" data-leads="%t" transform="translate(%d %d)"><title>%s</title>`,
			html.EscapeString(url.PathEscape(d.ID)), d.reach(), d.Leads, int(at[i].x), int(at[i].y), html.EscapeString(d.Hint))
		b = append(d.append(b), "</g>\n"...)
	}
	return b
}

func (l Look) append(b []byte) []byte {
	if l.Ring != "" {
		b = fmt.Appendf(b, `<circle r="%g" fill="#fff" stroke="%s" stroke-width="3"/>`, l.Radius+ringGap, l.Ring)
	}
	rim := `stroke="#fff" stroke-width="1"`
	if l.Rim != "" {
		rim = `stroke="` + l.Rim + `" stroke-width="2"`
	}
	if l.Share == 0 || l.Share > 0.999 {
		return fmt.Appendf(b, `<circle r="%g" fill="%s" %s/>`, l.Radius, l.Fill, rim)
	}
	sin, cos := math.Sincos(2 * math.Pi * l.Share)
	b = fmt.Appendf(b, `<circle r="%g" fill="#dde3ec" %s/>`, l.Radius, rim)
	return fmt.Appendf(b, `<path d="M0 0V-%gA%[1]g %[1]g 0 %d 1 %.1f %.1fz" fill="%s"/>`, l.Radius, int(2*l.Share), l.Radius*sin, -l.Radius*cos, l.Fill)
}

// appendLabels writes a group for each dot, in their order, and over all of them.
func (p *Picture) appendLabels(b []byte, at []point) []byte {
	b = fmt.Appendf(b, `<g data-labels="" font-size="%d" text-anchor="middle" stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke">`+"\n", labelSize)
	for i, d := range p.Dots {
		b = fmt.Appendf(b, `<g transform="translate(%d %d)">`, int(at[i].x), int(at[i].y))
		if d.Inside != "" {
			b = fmt.Appendf(b, `<text data-inside="" y="4.5" font-weight="bold">%s</text>`, html.EscapeString(d.Inside))
		}
		for j, line := range d.lines() {
			style := `fill="` + Muted + `"`
			if d.Leads && j < len(d.Label) {
				style = `font-weight="bold"`
			}
			b = fmt.Appendf(b, `<text y="%g" %s>%s</text>`, d.reach()+labelSize+float64(j*labelLeads), style, html.EscapeString(line))
		}
		b = append(b, "</g>\n"...)
	}
	return append(b, "</g>\n"...)
}

// page sets text and the legend from the top down.
type page struct {
	body     []byte
	width, y float64
}

func (p *page) columns(size float64) int { return int(p.width / textWidth("0", size)) }

func (p *page) write(size float64, color, weight string, paragraphs ...string) {
	for _, paragraph := range paragraphs {
		for _, line := range wrap(paragraph, p.columns(size)) {
			p.y += size + 8
			p.body = fmt.Appendf(p.body, `<text x="%d" y="%.0f" font-size="%g" fill="%s" font-weight="%s">%s</text>`+"\n",
				margin, p.y, size, color, weight, html.EscapeString(line))
		}
	}
}

func (p *page) writeLegend(keys []Key) {
	const rowHeight, size = 26, 13
	p.body = fmt.Appendf(p.body, `<path d="M%d %.0f.5h%.0f" stroke="#e2e7ef"/>`+"\n", margin, p.y, p.width)
	x := p.width
	for _, k := range keys {
		width := 40 + 0.9*textWidth(k.Text, size)
		if k.Heading || x+width > p.width {
			x, p.y = 0, p.y+rowHeight
		}
		p.body = fmt.Appendf(p.body, `<g data-key="" transform="translate(%.0f %.0f)">`, margin+x+10, p.y)
		indent := 16
		switch {
		case k.Heading:
			indent, width = -10, width-26
		case k.Radius > 0:
			p.body = k.append(p.body)
		default:
			p.body = fmt.Appendf(p.body, `<path d="M-10 0h20" stroke="%s" stroke-width="%g"/>`, strokeColors[k.Stroke], max(k.width, 0.7+float64(k.Stroke)))
		}
		p.body = fmt.Appendf(p.body, `<text x="%d" y="4.5" font-size="%d" fill="%s">%s</text></g>`+"\n", indent, size, Muted, html.EscapeString(k.Text))
		x += width
	}
	p.y += 8
}
