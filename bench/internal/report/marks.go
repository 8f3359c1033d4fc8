package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// marks draws the data of one panel. Each mark has a position along one axis,
// and values along the other.
type marks struct {
	kind   Kind
	series []string // of the whole figure
	all    []Mark
	labels []string // by position
}

const (
	// mostTicks is the most powers of ten that fit along an axis.
	mostTicks = 6
	// mostDots is the most points of a line that each get a dot and a tick.
	mostDots = 12
)

func (m *marks) sideways() bool { return m.kind == Bars || m.kind == Dots }

func (m *marks) fitPositions(axis *plot.Axis) {
	var ticks plot.ConstantTicks
	if m.kind == Lines {
		for _, mark := range m.all {
			axis.Min, axis.Max = min(axis.Min, mark.X), max(axis.Max, mark.X)
			place((*[]plot.Tick)(&ticks), plot.Tick{Value: mark.X, Label: strconv.FormatFloat(mark.X, 'g', 4, 64)})
		}
		if len(ticks) <= mostDots {
			axis.Tick.Marker = ticks
		}
		return
	}
	for _, mark := range m.all {
		place(&m.labels, mark.Label)
	}
	for i, label := range m.labels {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: shown(label)})
	}
	axis.Min, axis.Max, axis.Tick.Marker = -0.5, float64(len(m.labels))-0.5, ticks
	if m.sideways() {
		axis.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	}
}

func fitValues(axis *plot.Axis, scale Scale, all []Mark) {
	low, high := math.Inf(1), 0.0
	for _, mark := range all {
		low, high = min(low, mark.Y), max(high, mark.Y, mark.High)
	}
	var ticks plot.ConstantTicks
	switch scale {
	case FromZero:
		axis.Min, axis.Max = 0, cmp.Or(1.05*high, 1)
		for _, tick := range (plot.DefaultTicks{}).Ticks(axis.Min, axis.Max) {
			if !tick.IsMinor() {
				ticks = append(ticks, plot.Tick{Value: tick.Value, Label: strconv.FormatFloat(tick.Value, 'g', 4, 64)})
			}
		}
	case Share:
		axis.Min, axis.Max = 0, 1
		for percent := 0; percent <= 100; percent += 25 {
			ticks = append(ticks, plot.Tick{Value: float64(percent) / 100, Label: strconv.Itoa(percent)})
		}
	case Log:
		first, last := int(math.Floor(math.Log10(low))), int(math.Ceil(math.Log10(high)))
		last = max(last, first+1)
		axis.Min, axis.Max, axis.Scale = math.Pow10(first), math.Pow10(last), plot.LogScale{}
		for power := last; power >= first; power -= 1 + (last-first)/mostTicks {
			ticks = append(ticks, plot.Tick{Value: math.Pow10(power), Label: strconv.FormatFloat(math.Pow10(power), 'g', -1, 64)})
		}
	}
	axis.Tick.Marker = ticks
}

// Plot implements plot.Plotter.
func (m *marks) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	point := func(position, value float64) vg.Point {
		if m.sideways() {
			return vg.Point{X: x(max(value, p.X.Min)), Y: y(position)}
		}
		return vg.Point{X: x(position), Y: y(max(value, p.Y.Min))}
	}
	// The series share four fifths of a label's room.
	width := 0.8 / float64(len(m.series))
	for i, name := range m.series {
		dot := glyph(i, 2.2)
		pen := draw.LineStyle{Color: dot.Color, Width: 1}
		var line []vg.Point
		for _, mark := range m.all {
			if mark.Series != name {
				continue
			}
			at := float64(slices.Index(m.labels, mark.Label)) - 0.4 + (float64(i)+0.5)*width
			box := func(from, to float64) []vg.Point {
				a, b := at-0.45*width, at+0.45*width
				return []vg.Point{point(a, from), point(a, to), point(b, to), point(b, from), point(a, from)}
			}
			switch m.kind {
			case Lines:
				line = append(line, point(mark.X, mark.Y))
			case Bars:
				c.FillPolygon(dot.Color, box(0, mark.Y))
			case Dots:
				c.StrokeLines(pen, []vg.Point{point(at, mark.Low), point(at, mark.High)})
				c.DrawGlyphNoClip(dot, point(at, mark.Y))
			case Boxes:
				c.StrokeLines(pen, box(mark.Q1, mark.Q3),
					[]vg.Point{point(at, mark.Low), point(at, mark.Q1)},
					[]vg.Point{point(at, mark.Q3), point(at, mark.High)})
				c.DrawGlyphNoClip(dot, point(at, mark.Y))
			}
		}
		drawLine(c, pen, dot, line)
	}
}

func drawLine(c draw.Canvas, pen draw.LineStyle, dot draw.GlyphStyle, line []vg.Point) {
	if len(line) > 1 {
		c.StrokeLines(pen, line)
	}
	if len(line) <= mostDots {
		for _, at := range line {
			c.DrawGlyphNoClip(dot, at)
		}
	}
}
