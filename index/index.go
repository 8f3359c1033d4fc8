// Package index computes everything that an index file stores about a graph:
// supports, walk features and bounds, trussness, TCP forests, the class trees of
// trusses and of cores, and the clusters.
//
// The result depends on the graph alone, never on the number of threads.
//
// It works on node numbers in id order, and knows no ids. A program that holds
// edges and wants answers should call query.FromEdges or query.WriteIndex.
package index

import (
	"time"

	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/index/tcp"
	"github.com/cks-graph/cks/index/trussness"
)

// Level says how much an index holds.
type Level string

// The levels of an index.
const (
	// Exact holds everything, and answers exactly.
	Exact Level = "exact"
	// Bounds holds supports, features and bounds, and answers by walking.
	Bounds Level = "bounds"
)

// Phase names a step of a build.
type Phase string

// The phases of a build, in order. A [Bounds] build has the first two.
const (
	PhaseSupports  Phase = "supports"
	PhaseBounds    Phase = "bounds"
	PhaseClusters  Phase = "clusters"
	PhaseTrussness Phase = "trussness"
	PhaseForests   Phase = "forests"
	PhaseTrees     Phase = "trees"
)

// Options configures [Build]. The zero value builds an exact index on all cores.
type Options struct {
	Level   Level
	Threads int
	// Consume lets Build give the graph's memory back as soon as it has a copy.
	// The graph must not be used again.
	Consume bool
	// NoClusters leaves the clusters out of an exact index's file.
	NoClusters bool
	// Progress, if set, is told how much of a phase's work is done, first with
	// done == 0. Calls never overlap.
	Progress func(phase Phase, done, total int64)
}

// Index is a built index in memory. Its nodes are numbered by falling degree;
// Graph.Original leads back to the input's numbers, which are in id order.
type Index struct {
	Level    Level
	Stats    Stats
	Times    Times
	Graph    *trussness.Ranked
	Support  []uint32 // of each edge
	Features *trussness.Features

	// The rest is nil at level Bounds.
	Trussness    []uint16 // of each edge
	Forests      *tcp.Forests
	EdgeTree     *hierarchy.Tree
	TriangleTree *hierarchy.Tree
	// CoreTree holds the components of the k-cores. A node's home is at the level of its coreness.
	CoreTree *hierarchy.Tree

	noClusters bool
}

// Stats holds a graph's counts.
type Stats struct {
	Nodes      int
	Edges      int
	Triangles  int64
	MaxDegree  int
	MaxSupport int
	// MaxTrussness and MaxCoreness are 0 at level Bounds.
	MaxTrussness, MaxCoreness int
	// EdgesByTrussness[k] counts the edges of trussness k. It is nil at level Bounds.
	EdgesByTrussness []int
}

// Times holds the wall time of each part of a build.
type Times struct {
	// Trussness is all the work from the adjacency arrays to every edge's
	// trussness, reordering included. At level Bounds it ends with the supports.
	Trussness time.Duration
	Bounds    time.Duration
	Clusters  time.Duration
	Forests   time.Duration
	Trees     time.Duration
	// Write is the time that [Stream] spent in its Sink.
	Write time.Duration
}
