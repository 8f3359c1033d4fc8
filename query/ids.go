package query

import (
	"maps"
	"slices"
)

// node describes any node, even one that only the added edges have.
func (s *search) node(u uint32) Node {
	if u >= s.nodes {
		return Node{ID: s.added.id(u)}
	}
	return describe(s.v, u)
}

// id returns a node's id, and puts its name into the result.
func (s *search) id(u uint32) string {
	node := s.node(u)
	if node.Name != "" {
		if s.result.Names == nil {
			s.result.Names = map[string]string{}
		}
		s.result.Names[node.ID] = node.Name
	}
	return node.ID
}

// plainIDsAt is idsAt without the names.
func (s *search) plainIDsAt(orders []uint32) []string {
	orders, stored := s.indexOrders(orders)
	if stored {
		return s.v.IDsAt(orders)
	}
	ids := make([]string, len(orders))
	for i, order := range orders {
		ids[i] = s.node(s.whole.NodeAt(order)).ID
	}
	return ids
}

// indexOrders turns orders in the ground into those of the whole graph, and
// reports whether the index has all of those nodes.
func (s *search) indexOrders(orders []uint32) (_ []uint32, stored bool) {
	if s.ground.orders != nil {
		orders = slices.Clone(orders)
		for i, order := range orders {
			orders[i] = s.ground.orders[order]
		}
	}
	return orders, len(s.added.newIDs) == 0 || !slices.ContainsFunc(orders, s.added.isNew)
}

// indexNode returns the whole graph's node for one of the ground.
func (s *search) indexNode(u uint32) uint32 {
	if s.ground.orders == nil {
		return u
	}
	return s.whole.NodeAt(s.ground.orders[s.ground.Order(u)])
}

func (s *search) ids(nodes []uint32) []string {
	ids := make([]string, len(nodes))
	for i, u := range nodes {
		ids[i] = s.id(u)
	}
	return ids
}

// idsAt is ids for nodes that are given by their orders in the ground.
func (s *search) idsAt(orders []uint32) []string {
	orders, stored := s.indexOrders(orders)
	if !stored {
		return s.ids(s.whole.nodesAt(orders))
	}
	ids := s.v.IDsAt(orders)
	if !s.named {
		return ids
	}
	// One string for all the names, and a map that never grows, save a third of the time.
	text, ends := make([]byte, 0, 16*len(orders)), make([]int, len(orders)+1)
	for i, order := range orders {
		text = s.v.AppendNameAt(text, order)
		ends[i+1] = len(text)
	}
	if len(text) == 0 {
		return ids
	}
	all, names := string(text), make(map[string]string, len(s.result.Names)+len(ids))
	maps.Copy(names, s.result.Names)
	for i, id := range ids {
		if name := all[ends[i]:ends[i+1]]; name != "" {
			names[id] = name
		}
	}
	s.result.Names = names
	return ids
}
