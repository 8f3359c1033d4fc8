package sink

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
)

// Weighted is [Sink.Edge] for an edge with a weight, which is empty where it
// has none. An edge below Graph.MinWeight leaves only its nodes.
func (s *Sink) Weighted(u, v, weight []byte) error {
	keep, err := s.weigh(weight)
	switch {
	case err != nil:
		return err
	case keep:
		return s.Edge(u, v)
	case len(u) == 0 || len(v) == 0:
		return ErrEmptyEndpoint
	}
	if err := s.Node(u, nil); err != nil {
		return err
	}
	return s.Node(v, nil)
}

// WeightedPair is [Sink.Weighted] for the ids of [Sink.Pair].
func (s *Sink) WeightedPair(u, v uint32, weight []byte) error {
	keep, err := s.weigh(weight)
	if keep {
		s.Pair(u, v)
	} else if err == nil {
		s.batch.NumberNode(u)
		s.batch.NumberNode(v)
	}
	return err
}

// Filters reports whether weights decide which edges are kept. Where they do
// not, a reader may leave out the weights that it knows to be above 0.
func (s *Sink) Filters() bool { return s.graph.MinWeight != nil }

// weigh reports whether an edge of this weight is kept.
func (s *Sink) weigh(text []byte) (keep bool, err error) {
	least := s.graph.MinWeight
	if least == nil {
		if len(text) > 0 && text[0]-'1' > 8 {
			if weight, ok := ParseWeight(text); ok && weight <= 0 {
				s.weightless.Add(s.Line, func() string { return report.Quote(text) })
			}
		}
		return true, nil
	}
	weight, ok := ParseWeight(text)
	switch {
	case !ok && scan.IsNull(string(bytes.TrimSpace(text))):
		return true, nil
	case !ok:
		return false, fmt.Errorf("the weight %s is not a number", report.Quote(text))
	case weight < *least:
		s.light++
		return false, nil
	}
	s.heavy++
	return true, nil
}

// ParseWeight reads a number, which may have a decimal comma, or true or false.
func ParseWeight(text []byte) (weight float64, ok bool) {
	switch text = bytes.TrimSpace(text); {
	case len(text) == 0:
		return 0, false
	case len(text) == 1:
		return float64(text[0] - '0'), text[0]-'0' <= 9
	case bytes.EqualFold(text, []byte("true")):
		return 1, true
	case bytes.EqualFold(text, []byte("false")):
		return 0, true
	case bytes.IndexByte(text, ',') >= 0:
		text = bytes.Replace(text, []byte{','}, []byte{'.'}, 1)
	}
	weight, err := strconv.ParseFloat(string(text), 64)
	return weight, err == nil && !math.IsNaN(weight)
}

func (s *Sink) reportWeights() {
	if t := s.weightless; t.Count > 0 {
		s.in.WarnAt(t.Line, "an edge has the weight %s, and was kept (%s of weight 0 or less); to drop light edges, give --min-weight", t.Example, report.Counted(t.Count, "edge"))
	}
	if !s.Filters() {
		return
	}
	if s.graph.Weights += s.light + s.heavy; s.light > 0 {
		s.graph.Light += s.light
		s.in.Note("%s below --min-weight dropped", report.Counted(s.light, "edge"))
	}
	if s.edges > s.heavy {
		s.in.Warn("--min-weight kept %s with no weight", report.Counted(s.edges-s.heavy, "edge"))
	}
}
