// Package sink takes the nodes and edges that a format's reader finds. It checks
// their ids, deals with bad lines, and passes the rest to the collector.
package sink

import (
	"github.com/cks-graph/cks/index/graphfile/internal/attributes"
	"github.com/cks-graph/cks/index/graphfile/internal/audit"
	"github.com/cks-graph/cks/index/graphfile/internal/collect"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// Graph is what the sinks of all files fill.
type Graph struct {
	Edges *collect.Collector
	// SkipBadLines makes [Sink.Reject] count a line and go on.
	SkipBadLines bool
	Weighing
	Keeping
	// Watch, if set, is shown each edge and its weight, which is NaN if none is stored.
	Watch func(u, v []byte, weight float64)
	// Room is the memory that is left for attributes.
	Room attributes.Room

	Labels       []Label
	NodeTables   []NodeTable
	Ledger       audit.Ledger
	SkippedLines int64
}

// Open returns a sink for a stream. What it takes counts after [Sink.Close].
func (g *Graph) Open(in *source.Stream) *Sink {
	return &Sink{graph: g, in: in, batch: g.Edges.Batch()}
}

// Fork returns a sink of the same stream for another thread.
func (s *Sink) Fork() *Sink {
	fork := s.graph.Open(s.in)
	fork.side, fork.Nameless = s.side, s.Nameless
	return fork
}

// Hold keeps a fork's edges from the graph until each call of [Sink.Flush].
func (s *Sink) Hold() { s.batch.Held = true }

// Flush passes on the edges so far.
func (s *Sink) Flush() { s.batch.Flush() }

// Join takes over what a fork has found, once its thread is done.
func (s *Sink) Join(fork *Sink) {
	fork.batch.Flush()
	s.Skipped.Merge(fork.Skipped)
	s.legacy.Merge(fork.legacy)
	s.Commented.Merge(fork.Commented)
	s.Joined.Merge(fork.Joined)
	s.Headers.Merge(fork.Headers)
	s.Weightless.Merge(fork.Weightless)
	s.unusable.Merge(fork.unusable)
	s.marks.merge(fork.marks)
	s.weighted = s.weighted || fork.weighted
	s.kept, s.leftOut = s.kept+fork.kept, s.leftOut+fork.leftOut
	s.labels = append(s.labels, fork.labels...)
	s.edges, s.light, s.heavy = s.edges+fork.edges, s.light+fork.light, s.heavy+fork.heavy
}

// Close flushes the sink and reports its tallies.
func (s *Sink) Close() {
	s.batch.Flush()
	s.EndNodeTable("")
	s.Report()
}

// Audit has the whole graph check a table of edges, once that has been read.
func (s *Sink) Audit(t *audit.Table) { s.graph.Ledger.Enter(t) }

// Rows counts the edges so far, with those that were dropped.
func (s *Sink) Rows() int64 { return s.edges + s.light + s.leftOut }

// Largest returns the largest id that is a small number, of the files read and
// the forks joined so far.
func (s *Sink) Largest() int64 { return int64(s.graph.Edges.Largest()) }

// Numbers returns all those ids, rising. It passes over every edge.
func (s *Sink) Numbers() ([]int64, error) { return s.graph.Edges.Numbers() }

// Report tells of what was odd in the stream. [Sink.Close] calls it.
func (s *Sink) Report() {
	s.in.Edges, s.in.Weighted = s.in.Edges+s.Rows(), s.in.Weighted || s.weighted
	s.reportWeights()
	s.graph.Kept, s.graph.LeftOut = s.graph.Kept+s.kept, s.graph.LeftOut+s.leftOut
	if t := s.Skipped; t.Count > 0 {
		s.graph.SkippedLines += t.Count
		s.in.WarnAt(t.Line, "%s (skipped %s in all)", t.Example, report.Counted(t.Count, "bad line"))
	}
	if t := s.Unnamed; t.Count > 0 {
		s.in.WarnAt(t.Line, "%s (no name was taken from %s)", t.Example, report.Counted(t.Count, "row"))
	}
	if t := s.Undescribed; t.Count > 0 {
		s.in.WarnAt(t.Line, "%s (attributes were left out in %s)", t.Example, report.Counted(t.Count, "such case"))
	}
	if t := s.legacy; t.Count > 0 {
		s.in.Encoding = source.LegacyName
		s.in.WarnAt(t.Line, "text that is not UTF-8 was read as %s, such as %s; if that is wrong, give --encoding", source.LegacyName, t.Example)
	}
	if t, advice := s.Commented, "put its first id in double quotes"; t.Count > 0 {
		if s.in.Format == "sif" { // which has no quotes
			advice = "save the ties as CSV"
		}
		s.in.WarnAt(t.Line, "%s was read as a comment (%s of the kind); if it is an edge, %s", t.Example, report.Counted(t.Count, "line"), advice)
	}
	if t := s.Joined; t.Count > 0 {
		s.in.WarnAt(t.Line, "quotes join several lines into one row, with tabs inside a field (%s of the kind); if those quotes are plain text, edges were lost", report.Counted(t.Count, "row"))
	}
	if t := s.Headers; t.Count > 0 {
		s.in.Note("%s of the header passed over", report.Counted(t.Count, "repeat"))
	}
}
