package quality_test

import (
	"strings"
	"testing"

	"github.com/cks-graph/cks/bench/internal/quality"
	"github.com/cks-graph/cks/index/graph"
)

func TestCompare(t *testing.T) {
	for _, c := range []struct {
		answer, truth         string
		precision, recall, f1 float64
	}{
		{"a b", "b a", 1, 1, 1},
		{"a x", "a b c d e f g h", 0.5, 0.125, 0.2},
		{"a a a x", "a b", 0.5, 0.5, 0.5},
		{"x", "a", 0, 0, 0},
		{"", "a", 0, 0, 0},
		{"a", "", 0, 0, 0},
		{"", "", 1, 1, 1},
	} {
		want := quality.Overlap{Precision: c.precision, Recall: c.recall, F1: c.f1}
		if got := quality.Compare(strings.Fields(c.answer), strings.Fields(c.truth)); got != want {
			t.Errorf("%q against %q: got %+v, want %+v", c.answer, c.truth, got, want)
		}
	}
}

func TestShapeOf(t *testing.T) {
	// A ring of 200 nodes, with chords that make 0 to 3 a clique.
	edges := []graph.Edge{{U: 0, V: 2}, {U: 0, V: 3}, {U: 1, V: 3}}
	var ring []uint32
	for u := range uint32(200) {
		edges = append(edges, graph.Edge{U: u, V: (u + 1) % 200})
		ring = append(ring, u)
	}
	g := graph.FromEdges(200, edges)
	for name, c := range map[string]struct {
		nodes []uint32
		want  quality.Shape
	}{
		"nothing":    {nil, quality.Shape{}},
		"one node":   {[]uint32{9}, quality.Shape{Connected: true}},
		"clique":     {[]uint32{3, 1, 0, 2, 2}, quality.Shape{Diameter: 1, Density: 1.5, Connected: true}},
		"long path":  {ring[50:150], quality.Shape{Diameter: 99, Density: 0.99, Connected: true}},
		"whole ring": {ring, quality.Shape{Diameter: 99, Density: 1.015, Connected: true}},
		"two parts":  {[]uint32{10, 11, 12, 20}, quality.Shape{Diameter: 2, Density: 0.5}},
	} {
		if got := quality.ShapeOf(g, c.nodes); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}
