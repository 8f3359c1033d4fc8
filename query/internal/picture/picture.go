// Package picture lays out dots and the lines between them, and writes them as SVG.
// It knows nothing of searches: an answer's picture and the map of the clusters are
// both made of these. Nothing depends on chance, so one input gives one picture.
//
// All its texts must be printable already. It escapes them for XML.
package picture

// MostDots is the most that a picture should have. The layout takes cubic time.
const MostDots = 500

// The colours that are not an attribute's. Blue and orange stay apart for colour-blind readers.
const (
	Ink     = "#1c2433"
	Muted   = "#596579"
	Warning = "#9a5b00"
	Blue    = "#2757c9"
	Orange  = "#e2590b"
	Grey    = "#9aa6b8"
	White   = "#fff"
)

// Picture is a drawing, with a heading above it and a legend below.
type Picture struct {
	Title string
	// Below the title come the Summary, the Caveats and the Details.
	Summary          string
	Caveats, Details []string
	// Dots come in order of importance. The first get the best places.
	Dots  []Dot
	Lines []Line
	// Evenness is from 0, where the distances show the lines, to 1, where the dots fill the picture evenly.
	Evenness float64
	// Weighs says what the weights of the lines are, as "weight" or "edges".
	Weighs string
	// The Legend comes before the keys to the weights, and Colors after them.
	Legend, Colors []Key
	// Foot says how much is drawn.
	Foot string
}

// Dot is a node or a cluster.
type Dot struct {
	// ID is any text. A page makes the dot a link by it.
	ID string
	Look
	// Label holds the lines below the dot, and Remark a plainer one below those.
	Label  []string
	Remark string
	// Inside is a short text within the dot, and Hint what pointing at it shows.
	Inside, Hint string
	// Leads marks the dots that matter most: their labels are bold, and a page opens on them.
	Leads bool
}

// Look is how a dot is drawn.
type Look struct {
	Radius float64
	// Rim, and Ring beyond it, may be empty.
	Fill, Rim, Ring string
	// Share, unless it is 0, is the wedge that has the Fill in full. The rest is paler.
	Share float64
}

// Line joins two positions among the dots.
type Line struct {
	A, B int
	// Weight is NaN if there is none.
	Weight float64
	Stroke Stroke
}

// Stroke is a kind of line. Later kinds lie over earlier ones.
type Stroke int

// The strokes.
const (
	Plain Stroke = iota
	Strong
	Path
	strokes
)

// Key is an entry of the legend. Unless it is a Heading, which starts a row, it shows a
// dot if its Look has a radius, and otherwise a line.
type Key struct {
	Text    string
	Heading bool
	Look
	Stroke Stroke
	width  float64
}
