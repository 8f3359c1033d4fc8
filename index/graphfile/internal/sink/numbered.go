package sink

import (
	"errors"
	"fmt"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
)

// Numbering is the range of a format whose nodes are 1 to its value.
type Numbering int64

// DeclareNodes checks the count of nodes on a line against the limit.
func DeclareNodes(line, nodes int64) (Numbering, error) {
	if nodes > graph.MaxNodes {
		return 0, report.At(line, "%d nodes are declared, and the limit is %d", nodes, graph.MaxNodes)
	}
	return Numbering(nodes), nil
}

// Node parses a node's number.
func (n Numbering) Node(text []byte) (uint32, error) {
	u, ok := scan.Count(text)
	if !ok || u < 1 || u > int64(n) {
		return 0, fmt.Errorf("%s is not a node's number, from 1 to %d", report.Quote(text), n)
	}
	return uint32(u), nil
}

// NumberedEdge adds the edge between the first two fields.
func (s *Sink) NumberedEdge(n Numbering, fields [][]byte) error {
	if len(fields) < 2 {
		return errors.New("an edge needs two endpoints")
	}
	u, err := n.Node(fields[0])
	if err != nil {
		return err
	}
	v, err := n.Node(fields[1])
	if err == nil {
		s.Pair(u, v)
	}
	return err
}

// AddDeclared adds the nodes that a header declares, so that those without
// edges exist. A count is believed only in proportion to the entries that were
// really there.
func (s *Sink) AddDeclared(line int64, n Numbering, entries int64) {
	const free, perEntry = 100_000, 10
	if int64(n) > free+perEntry*entries {
		s.in.WarnAt(line, "%d nodes are declared, far more than the file mentions; only those that it mentions were kept", n)
		return
	}
	for u := range uint32(n) {
		s.batch.NumberNode(u + 1)
	}
}

// CheckCount compares what was found with what was declared.
func (s *Sink) CheckCount(line, declared, found int64, things string) error {
	if found < declared {
		return report.ErrShort(line, declared, found, things)
	}
	if found > declared {
		s.in.WarnAt(line, "%d %s were declared and %d found; all were read", declared, things, found)
	}
	return nil
}
