package picture

import (
	"fmt"
	"math"
	"strconv"
)

// scale is the range of the weights that are drawn.
type scale struct{ least, most float64 }

func scaleOf(lines []Line) scale {
	s := scale{math.Inf(1), math.Inf(-1)}
	for _, l := range lines {
		if !math.IsNaN(l.Weight) {
			s = scale{min(s.least, l.Weight), max(s.most, l.Weight)}
		}
	}
	return s
}

func (s scale) varies() bool { return s.least < s.most }

// share returns a weight's place in the range, from 0 to 1. Counts span powers of ten, so
// it goes by logarithms where it can. A line with no weight counts as the lightest.
func (s scale) share(weight float64) float64 {
	switch {
	case !s.varies() || math.IsNaN(weight):
		return 0
	case s.least > 0:
		return (math.Log(weight) - math.Log(s.least)) / (math.Log(s.most) - math.Log(s.least))
	}
	return (weight/2 - s.least/2) / (s.most/2 - s.least/2) // halves cannot overflow
}

// widths holds those of lines from the lightest to the heaviest. Lines with no weights
// have the second: browsers draw lines of up to a pixel several times as fast.
var widths = [...]float64{0.6, 1, 1.7, 2.5, 3.6, 5}

var strokeColors = [strokes]string{Plain: "#7f8ca1", Strong: Blue, Path: Orange}

// appendLines draws each run of like lines from one dot as one path, which is far
// smaller than an element for each, while crossings still darken.
func (p *Picture) appendLines(b []byte, at []point, weights scale) []byte {
	var groups [strokes][len(widths)][]Line
	var lengths [strokes]float64
	var extents [strokes]box
	for _, l := range p.Lines {
		group := &groups[l.Stroke][int(math.Round(weights.share(l.Weight)*float64(len(widths)-1)))]
		*group = append(*group, l)
		from, to := at[l.A], at[l.B]
		if lengths[l.Stroke] == 0 {
			extents[l.Stroke] = box{from, from}
		}
		extents[l.Stroke] = extents[l.Stroke].union(box{from, from}).union(box{to, to})
		lengths[l.Stroke] += math.Hypot(to.x-from.x, to.y-from.y)
	}
	b = append(b, `<g data-lines="" fill="none">`+"\n"...)
	for stroke := range strokes {
		// Lines fade as they crowd, so that labels can be read over them.
		size := extents[stroke].size()
		crowding := lengths[stroke] / ((size.x + 100) * (size.y + 100))
		for class, lines := range groups[stroke] {
			width, opacity := widths[class], min(0.55, (0.08+0.012*float64(class))/math.Sqrt(crowding))
			if !weights.varies() {
				width = widths[1]
			}
			if stroke == Path {
				width, opacity = max(width, 2.5), 1
			}
			if lines != nil {
				b = fmt.Appendf(b, `<g stroke="%s" stroke-width="%g" stroke-opacity="%.2f">`+"\n", strokeColors[stroke], width, opacity)
				b = append(appendPaths(b, lines, at), "</g>\n"...)
			}
		}
	}
	return append(b, "</g>\n"...)
}

func appendPaths(b []byte, lines []Line, at []point) []byte {
	appendPoint := func(verb byte, p point) {
		b = strconv.AppendInt(append(strconv.AppendInt(append(b, verb), int64(p.x), 10), ' '), int64(p.y), 10)
	}
	for i, l := range lines {
		if i == 0 || lines[i-1].A != l.A {
			b = append(b, `<path d="`...)
		}
		appendPoint('M', at[l.A])
		if appendPoint('L', at[l.B]); i == len(lines)-1 || lines[i+1].A != l.A {
			b = append(b, "\"/>\n"...)
		}
	}
	return b
}
