package sink

import (
	"bytes"
	"fmt"

	"github.com/cks-graph/cks/index/graphfile/internal/attributes"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
)

// Label is a display name from the graph's own files.
type Label struct{ ID, Name string }

// NodeTable is what a table of nodes says, or a graph's file of its nodes'
// attributes. It describes nodes, and makes none.
type NodeTable struct {
	File string
	// Key is the name of its column of ids, or "".
	Key        string
	Labels     []Label
	Attributes *attributes.Table
}

// Label gives a node a display name if some edge has that id.
func (s *Sink) Label(id, name []byte) {
	id, err := s.Clean(id, 0)
	if name = s.CleanName(name); err != nil || len(name) == 0 || bytes.Equal(id, name) {
		return // no edge has such an id, or the name says nothing
	}
	s.labels = append(s.labels, Label{string(id), string(name)})
}

// Describe sets an attribute of the node with an id, if there is one. Its error is a bad row.
func (s *Sink) Describe(id []byte, name string, value []byte) error {
	id, err := s.Clean(id, 0)
	if err != nil {
		return fmt.Errorf("a row of nodes has no valid id: %w", err)
	}
	if value = bytes.TrimSpace(value); len(value) > 0 {
		if value, err = s.Clean(value, 1); err != nil && err != ErrEmptyEndpoint { //nolint:errorlint // Clean returns it bare
			return fmt.Errorf("the attribute %s of %s is not valid text of up to %d bytes", report.Quote(name), report.Quote(id), report.MaxID)
		}
	}
	if s.described == nil {
		s.described = attributes.NewTable(&s.graph.Room)
	}
	s.described.Set(id, name, value)
	return nil
}

// Tell is [Sink.Describe] for an attribute that nobody has asked for, whose fault is only a warning.
func (s *Sink) Tell(id []byte, name string, value []byte) {
	if len(id) == 0 || len(value) == 0 {
		return
	}
	if err := s.Describe(id, name, value); err != nil {
		s.Undescribed.Add(s.Line, err.Error)
	}
}

// EndNodeTable files the labels and attributes so far as those of one table,
// whose column of ids has the given name.
func (s *Sink) EndNodeTable(key string) {
	if len(s.labels) > 0 || s.described != nil {
		s.graph.NodeTables = append(s.graph.NodeTables, NodeTable{s.in.Label, key, s.labels, s.described})
	}
	s.labels, s.described = nil, nil
}
