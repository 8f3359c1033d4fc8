package query

import (
	"maps"
	"slices"

	"github.com/cks-graph/cks/internal/base/groupkey"
)

// topList is a set of key-members at the graph's highest level, spelt out. Most
// queries of a real graph get the same such set, so an engine keeps the last one:
// copying it costs far less than decoding and digesting its ids.
type topList struct {
	orders []uint32
	ids    []string
	names  map[string]string
	key    string
}

// listTop puts such a set into the result.
func (s *search) listTop(orders []uint32) {
	list := s.lastTop.Load()
	if list == nil || !slices.Equal(list.orders, orders) {
		fresh := search{Engine: s.Engine, v: s.v, whole: s.whole}
		list = &topList{orders: slices.Clone(orders), ids: fresh.idsAt(orders)}
		list.names, list.key = fresh.result.Names, groupkey.Of(list.ids).String()
		s.lastTop.Store(list)
	}
	s.result.KeyMembers, s.result.GroupKey = slices.Clone(list.ids), list.key
	if list.names != nil {
		names := maps.Clone(list.names)
		maps.Copy(names, s.result.Names)
		s.result.Names = names
	}
}
