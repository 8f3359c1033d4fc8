package sink

import (
	"github.com/cks-graph/cks/index/graphfile/internal/project"
)

// Side is the endpoint of a two-mode edge that is a node of the projection. The
// other is a thing that such nodes share.
type Side int

// The sides. The zero Side is that of a graph with one kind of node.
const (
	First Side = 1 + iota
	Second
)

// Project says that the stream's edges have two modes. A reader must call it
// before the first edge where the user has asked for a projection.
func (s *Sink) Project(side Side) { s.side = side }

// Unsided reports whether the sink took edges without having been given a side.
func (s *Sink) Unsided() bool { return s.side == 0 && s.edges > 0 }

// sidedEdge passes on an edge with clean ids, and keeps the two kinds apart.
func (s *Sink) sidedEdge(u, v []byte) {
	if s.side == Second {
		u, v = v, u
	}
	s.thing = append(append(s.thing[:0], project.ThingMark), v...)
	s.batch.Edge(u, s.thing)
}

// keeps reports whether an edge's first (0) or second (1) endpoint is a node.
func (s *Sink) keeps(end int) bool { return s.side == 0 || s.side == Side(end+1) }
