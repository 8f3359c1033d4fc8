package sink

import "bytes"

// Label is a display name from the graph's own files.
type Label struct{ ID, Name string }

// NodeTable is what a table of nodes says. It names nodes, and makes none.
type NodeTable struct {
	File string
	// Key is the name of its column of ids, or "".
	Key    string
	Labels []Label
}

// Label gives a node a display name if some edge has that id.
func (s *Sink) Label(id, name []byte) {
	id, err := s.Clean(id, 0)
	if name = s.CleanName(name); err != nil || len(name) == 0 || bytes.Equal(id, name) {
		return // no edge has such an id, or the name says nothing
	}
	s.labels = append(s.labels, Label{string(id), string(name)})
}

// EndNodeTable files the labels so far as those of one table, whose column of ids has the given name.
func (s *Sink) EndNodeTable(key string) {
	if len(s.labels) > 0 {
		s.graph.NodeTables = append(s.graph.NodeTables, NodeTable{s.in.Label, key, s.labels})
	}
	s.labels = nil
}
