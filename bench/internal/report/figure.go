package report

import (
	"bytes"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/cks-graph/cks/query/render"
)

// Kind is a way to draw marks.
type Kind int

// The kinds of panel.
const (
	// Lines joins the marks of each series, by X and Y.
	Lines Kind = iota
	// Bars has a row for each label, with a bar of length Y for each series.
	Bars
	// Dots is Bars with a dot at Y and a whisker from Low to High.
	Dots
	// Boxes has a column for each label, with a box plot for each series: the
	// box from Q1 to Q3, whiskers from Low to High, and a dot at Y.
	Boxes
)

// Scale is the range of a panel's values.
type Scale int

// The scales.
const (
	// FromZero is linear, from 0 to the largest value.
	FromZero Scale = iota
	// Share shows values from 0 to 1 in percent.
	Share
	// Log covers whole powers of ten, and leaves out values that are not positive.
	Log
)

// Panel describes one plot of a figure. X and Y name its axes, where Y is the
// one that has the values. Panels of one Y and Scale share their range.
type Panel struct {
	Title, X, Y string
	Kind        Kind
	Scale       Scale
}

// Mark is one datum. The panel's [Kind] says which fields count.
type Mark struct {
	Series, Label     string
	X, Y              float64
	Low, Q1, Q3, High float64
}

// Figure is a grid of panels under one legend.
type Figure struct {
	// Columns is the most panels in a row.
	Columns int
	// RowHeight is in points.
	RowHeight vg.Length
	// Note is one line under the panels.
	Note   string
	panels []Panel
	marks  [][]Mark // of each panel
	series []string
}

// Add puts a mark in a panel. Panels, series and labels keep the order of their
// first marks. A mark that the scale cannot show is dropped.
func (f *Figure) Add(p Panel, m Mark) {
	if math.IsNaN(m.Y) || p.Scale == Log && m.Y <= 0 {
		return
	}
	i := place(&f.panels, p)
	if i == len(f.marks) {
		f.marks = append(f.marks, nil)
	}
	f.marks[i] = append(f.marks[i], m)
	place(&f.series, m.Series)
}

// place returns the position of x in list, to which it is added if it is new.
func place[T comparable](list *[]T, x T) int {
	if !slices.Contains(*list, x) {
		*list = append(*list, x)
	}
	return slices.Index(*list, x)
}

const (
	figureWidth vg.Length = 660
	legendRow   vg.Length = 16
	padding     vg.Length = 10
	// longestText is how many characters of a name fit a title or a legend.
	longestText = 40
)

func (f Figure) svg() ([]byte, error) {
	columns := min(f.Columns, len(f.panels))
	rows := (len(f.panels) + columns - 1) / columns
	spots := f.legendSpots()
	legendHeight := spots[len(spots)-1].Y + legendRow
	var noteHeight vg.Length
	if f.Note != "" {
		noteHeight = legendRow
	}
	canvas := vgsvg.New(figureWidth, legendHeight+vg.Length(rows)*f.RowHeight+noteHeight)
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())

	for i, spot := range spots {
		at := vg.Point{X: spot.X, Y: whole.Max.Y - spot.Y}
		whole.DrawGlyph(glyph(i, 4), at)
		whole.FillText(legendStyle(), at.Add(vg.Point{X: 8, Y: -3}), shown(f.series[i]))
	}
	whole.FillText(legendStyle(), vg.Point{X: padding, Y: padding / 2}, f.Note)
	body := draw.Crop(whole, 0, 0, noteHeight, -legendHeight)
	tiles := draw.Tiles{Rows: rows, Cols: columns, PadX: padding, PadY: padding, PadLeft: padding / 2, PadRight: padding, PadBottom: padding / 2}
	for i := range f.panels {
		f.plot(i).Draw(tiles.At(body, i%columns, i/columns))
	}
	var out bytes.Buffer
	_, err := canvas.WriteTo(&out)
	return out.Bytes(), err
}

// legendSpots returns where each series' entry starts, from the top left corner.
func (f Figure) legendSpots() []vg.Point {
	var spots []vg.Point
	at := vg.Point{X: 2 * padding, Y: legendRow * 3 / 4}
	for _, name := range f.series {
		width := legendStyle().Width(shown(name)) + 3*padding
		if at.X+width > figureWidth {
			at = vg.Point{X: 2 * padding, Y: at.Y + legendRow}
		}
		spots = append(spots, at)
		at.X += width
	}
	return spots
}

func (f Figure) plot(i int) *plot.Plot {
	panel := f.panels[i]
	m := &marks{kind: panel.Kind, series: f.series, all: f.marks[i]}
	p := plot.New()
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = shown(panel.Title), sans(10), 4
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 210}, nil
	along, values := &p.X, &p.Y
	if m.sideways() {
		along, values = values, along
		grid.Horizontal, grid.Vertical = grid.Vertical, grid.Horizontal
	}
	along.Label.Text, values.Label.Text = panel.X, panel.Y
	for _, axis := range []*plot.Axis{along, values} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Tick.Length, axis.Padding = sans(9), sans(8), 3, 2
	}
	m.fitPositions(along)
	var alike []Mark
	for j, other := range f.panels {
		if other.Y == panel.Y && other.Scale == panel.Scale {
			alike = append(alike, f.marks[j]...)
		}
	}
	fitValues(values, panel.Scale, alike)
	p.Add(grid, m)
	return p
}

// shown returns users' text in a form that is valid in XML, and short.
func shown(s string) string {
	if runes := []rune(render.Printable(s)); len(runes) > longestText {
		return string(runes[:longestText/2-1]) + "…" + string(runes[len(runes)-longestText/2:])
	}
	return render.Printable(s)
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func legendStyle() text.Style {
	return text.Style{Color: color.Black, Font: sans(10), Handler: plot.DefaultTextHandler}
}

// palette is that of Okabe and Ito, which colour-blind readers can tell apart.
var palette = []color.RGBA{
	{0, 114, 178, 255}, {230, 159, 0, 255}, {0, 158, 115, 255}, {213, 94, 0, 255},
	{204, 121, 167, 255}, {86, 180, 233, 255}, {0, 0, 0, 255},
}

var shapes = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{}}

func glyph(series int, radius vg.Length) draw.GlyphStyle {
	return draw.GlyphStyle{Color: palette[series%len(palette)], Shape: shapes[series%len(shapes)], Radius: radius}
}
