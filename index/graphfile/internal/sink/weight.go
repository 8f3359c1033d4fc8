package sink

import (
	"bytes"
	"fmt"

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
	for end, id := range [...][]byte{u, v} {
		if err == nil && s.keeps(end) {
			err = s.Node(id, nil)
		}
	}
	return err
}

// WeightedPair is [Sink.Weighted] for the ids of [Sink.Pair].
func (s *Sink) WeightedPair(u, v uint32, weight []byte) error {
	keep, err := s.weigh(weight)
	if keep {
		s.Pair(u, v)
		return nil
	}
	for end, id := range [...]uint32{u, v} {
		if err == nil && s.keeps(end) {
			s.batch.NumberNode(id)
		}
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
		if len(text) > 0 && text[0]-'1' > 8 && !scan.StartsPositive(text) {
			if weight, ok := scan.Weight(text); ok && weight <= 0 {
				s.Weightless.Add(s.Line, func() string { return report.Quote(text) })
			}
		}
		return true, nil
	}
	weight, ok := scan.Weight(text)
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

func (s *Sink) reportWeights() {
	if t := s.Weightless; t.Count > 0 {
		s.in.WarnAt(t.Line, "an edge has the weight %s, and was kept (%s of weight 0 or less); to drop light edges, give --min-weight", t.Example, report.Counted(t.Count, "edge"))
	}
	if !s.Filters() {
		return
	}
	if s.graph.Weights += s.light + s.heavy; s.light > 0 {
		s.graph.Light += s.light
		s.in.Note("%s below --min-weight dropped", report.Counted(s.light, "edge"))
	}
	if s.edges > s.heavy && s.light+s.heavy == 0 {
		s.in.Warn("it has no weights, so --min-weight kept its %s", report.Counted(s.edges, "edge"))
	} else if s.edges > s.heavy {
		s.in.Warn("--min-weight kept %s with no weight", report.Counted(s.edges-s.heavy, "edge"))
	}
}
