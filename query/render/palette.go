package render

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/internal/picture"
)

// hues tell values apart, and shades show numbers from small to large.
var (
	hues   = []string{"#3b78d8", "#e8a317", "#1f9e72", "#d6455d", "#8a5fc9", "#56c1e0", "#8c5a33", "#ee8fc4", "#a5c234", "#17606b", "#f28b5f", "#6b1f5c"}
	shades = []string{"#f3d44e", "#7cc665", "#25a08b", "#35688e", "#481d6b"}
)

const (
	otherValue = "#6b7586"
	noValue    = "#bcc5d3"
)

// palette colours the values of an attribute that a picture shows. The empty value is none.
type palette struct {
	colors map[string]string
	legend []picture.Key
}

func newPalette(a *query.Attribute, shown []string, forNone string) (p palette) {
	counts := map[string]int{}
	for _, value := range shown {
		counts[value]++
	}
	lacking := counts[""] > 0
	delete(counts, "")
	p.colors, p.legend = map[string]string{}, []picture.Key{{Text: picture.Shorten(Printable(a.Name), 60) + ":", Heading: true}}
	switch {
	case len(a.Values) <= len(hues): // each then has the same colour in every picture
		for i, v := range a.Values {
			if counts[v.Text] > 0 {
				p.add(hues[i], v.Text, v.Text)
			}
		}
	case a.Values[0].Number:
		p.shade(slices.Collect(maps.Keys(counts)))
	default:
		commonest := slices.SortedFunc(maps.Keys(counts), func(u, v string) int {
			return cmp.Or(counts[v]-counts[u], slices.Index(shown, u)-slices.Index(shown, v))
		})
		for i, value := range commonest[:min(len(commonest), len(hues))] {
			p.add(hues[i], value, value)
		}
		if len(commonest) > len(hues) {
			p.add(otherValue, "other", commonest[len(hues):]...)
		}
	}
	if lacking {
		p.add(noValue, forNone, "")
	}
	return p
}

// shade gives each shade a run of about as many of the distinct numbers.
func (p *palette) shade(numbers []string) {
	size := func(text string) float64 { x, _ := strconv.ParseFloat(text, 64); return x }
	slices.SortFunc(numbers, func(a, b string) int { return cmp.Or(cmp.Compare(size(a), size(b)), cmp.Compare(a, b)) })
	for i, shade := range shades {
		switch run := numbers[i*len(numbers)/len(shades) : (i+1)*len(numbers)/len(shades)]; {
		case len(run) == 1:
			p.add(shade, run[0], run...)
		case len(run) > 1:
			p.add(shade, run[0]+" to "+run[len(run)-1], run...)
		}
	}
}

func (p *palette) add(color, text string, values ...string) {
	for _, value := range values {
		p.colors[value] = color
	}
	p.legend = append(p.legend, picture.Key{Text: picture.Shorten(Printable(text), 60), Look: picture.Look{Radius: 6, Fill: color}})
}
