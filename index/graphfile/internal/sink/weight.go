package sink

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/internal/base/decimal"
)

// Weighing is what the user has said of weights, and what the sinks have found.
// The zero value stores those that a file names as weights.
type Weighing struct {
	// Ignored passes over all weights. Unstored uses them only for MinWeight and warnings.
	Ignored, Unstored bool
	// Asked takes weights even from a column that has no name.
	Asked bool
	// Needed makes a weight that cannot be stored a bad line.
	Needed bool
	// MinWeight, if set, is the least weight of a row that is kept.
	MinWeight *float64

	// Weighed counts the weights that were held against MinWeight, and Light those below it.
	Weighed, Light int64
	// Unusable says that some weight could not be stored, so that none should be.
	Unusable bool
	// Column is the first table's column of stored weights, and Passed its column
	// of numbers that had no name to vouch for them.
	Column, Passed string
	// Offered holds the first few names of the edges' attributes.
	Offered []string
}

// Weighted is [Sink.Edge] for an edge with a weight, which is empty where it
// has none. An edge below MinWeight leaves only its nodes.
func (s *Sink) Weighted(u, v, text []byte) error {
	weight, keep, err := s.weigh(text)
	switch {
	case err != nil:
		return err
	case keep:
		return s.edge(u, v, weight)
	case len(u) == 0 || len(v) == 0:
		return ErrEmptyEndpoint
	}
	for end, id := range [...][]byte{u, v} {
		if err == nil && s.keeps(end) {
			err = s.Node(id, nil)
		}
	}
	return err
}

// WeightedPair is [Sink.Weighted] for the ids of [Sink.Pair].
func (s *Sink) WeightedPair(u, v uint32, text []byte) error {
	weight, keep, err := s.weigh(text)
	if keep {
		s.pair(u, v, weight)
		return nil
	}
	for end, id := range [...]uint32{u, v} {
		if err == nil && s.keeps(end) {
			s.batch.NumberNode(id)
		}
	}
	return err
}

// Stores reports whether the stream's weights are stored.
func (s *Sink) Stores() bool {
	return !s.graph.Ignored && !s.graph.Unstored && (s.graph.Asked || !s.Nameless)
}

// WeighAt takes the weight of the edge that a parser within [Sink.Fill] is about to append at a place.
func (s *Sink) WeighAt(place int, weight float64) {
	s.batch.WeighAt(place, weight)
	s.weighted = true
}

// give sets the weight of the next edge, unless that is NaN.
func (s *Sink) give(weight float64) {
	if !math.IsNaN(weight) {
		s.batch.Weigh(weight)
		s.weighted = true
	}
}

// WeightColumn says which column of a table holds the weights, and whether its name says so.
func (s *Sink) WeightColumn(column string, named bool) {
	switch s.Nameless = !named; {
	case s.Stores() && s.graph.Column == "":
		s.graph.Column = column
	case !s.Stores() && !named && s.graph.Passed == "":
		s.graph.Passed = column
	}
}

// Offer notes the name of an edges' attribute, for the error of a --weight that names none.
func (s *Sink) Offer(name string) {
	const most = 20
	if g := s.graph; g.Asked && name != "" && len(g.Offered) < most && !slices.Contains(g.Offered, name) {
		g.Offered = append(g.Offered, name)
	}
}

// weigh returns the weight to store, or NaN, and reports whether the edge is kept.
func (s *Sink) weigh(text []byte) (weight float64, keep bool, err error) {
	none, least := math.NaN(), s.graph.MinWeight
	if len(text) == 0 || s.graph.Ignored || least == nil && !s.Stores() && scan.StartsPositive(text) {
		return none, true, nil
	}
	weight, ok := scan.Weight(text)
	if !ok && s.graph.Asked {
		weight, ok = scan.Truth(text)
	}
	if ok && (least != nil || s.Stores()) {
		s.marks.see(s.Line, bytes.TrimSpace(text))
	}
	switch {
	case !ok && scan.IsNull(string(bytes.TrimSpace(text))):
		return none, true, nil
	case !ok && (least != nil || s.graph.Needed):
		return none, false, fmt.Errorf("the weight %s is not a number", report.Quote(text))
	case !ok:
		weight = none
	case least == nil && weight <= 0:
		s.Weightless.Add(s.Line, func() string { return report.Quote(text) })
	case least != nil && weight < *least:
		s.light++
		return none, false, nil
	case least != nil:
		s.heavy++
	}
	switch {
	case !s.Stores():
	case math.Abs(weight) <= decimal.Largest:
		return weight, true, nil
	case s.graph.Needed:
		return none, false, fmt.Errorf("the weight %s is beyond the limit of %g", report.Quote(text), decimal.Largest)
	default:
		s.unusable.Add(s.Line, func() string { return report.Quote(text) })
	}
	return none, true, nil
}

func (s *Sink) reportWeights() {
	s.reportMarks()
	if t := s.unusable; t.Count > 0 {
		s.graph.Unusable = true
		s.in.WarnAt(t.Line, "the weight %s is not a finite number (%s of the kind), so no weights were stored; correct it, or give --weight none", t.Example, report.Counted(t.Count, "weight"))
	}
	if t := s.Weightless; t.Count > 0 {
		s.in.WarnAt(t.Line, "an edge has the weight %s, and was kept (%s of weight 0 or less); to drop light edges, give --min-weight", t.Example, report.Counted(t.Count, "edge"))
	}
	if s.graph.MinWeight == nil {
		return
	}
	if s.graph.Weighed += s.light + s.heavy; s.light > 0 {
		s.graph.Light += s.light
		s.in.Note("%s below --min-weight dropped", report.Counted(s.light, "edge"))
	}
	if s.edges > s.heavy && s.light+s.heavy == 0 {
		s.in.Warn("it has no weights, so --min-weight kept its %s", report.Counted(s.edges, "edge"))
	} else if s.edges > s.heavy {
		s.in.Warn("--min-weight kept %s with no weight", report.Counted(s.edges-s.heavy, "edge"))
	}
}
