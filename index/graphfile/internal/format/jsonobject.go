package format

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/jsonscan"
	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// The names that programs give to the parts of a JSON graph.
const (
	jsonEdgeLists = " edges links arcs relationships relations rels connections ties interactions edgelist edge_list "
	jsonNodeLists = " nodes vertices vertexes "
	jsonWrappers  = " graph graphs elements network data result results rows records items adjacency adj neighbors neighbours edge_index "
)

// jsonOutline is an object, without what its members hold.
type jsonOutline struct {
	place jsonscan.Place
	// members holds the first table.MaxNamed of them all.
	members []jsonMember
	count   int64
}

type jsonMember struct {
	key   string
	place jsonscan.Place
	// kind is that of the value, and inner that of its first item or member.
	kind, inner jsonscan.Kind
	innerKey    string
	items       int64
}

func (m jsonMember) isNested() bool { return m.inner == jsonscan.Array || m.inner == jsonscan.Object }

func outlineOf(s *jsonscan.Scanner) jsonOutline {
	o := jsonOutline{place: s.Place()}
	for s.Enter(); s.Next(); o.count++ {
		if o.count >= table.MaxNamed {
			s.Skip()
			continue
		}
		m := jsonMember{key: string(s.Key), place: s.Place(), kind: s.Peek()}
		if m.kind == jsonscan.Scalar {
			s.Skip()
		} else {
			for s.Enter(); s.Next(); m.items++ {
				if m.items == 0 {
					m.inner, m.innerKey = s.Peek(), string(s.Key)
				}
				s.Skip()
			}
		}
		o.members = append(o.members, m)
	}
	return o
}

// having returns the members that pass a test.
func (o jsonOutline) having(test func(jsonMember) bool) []jsonMember {
	return slices.DeleteFunc(slices.Clone(o.members), func(m jsonMember) bool { return !test(m) })
}

// named returns the arrays and objects that have one of these names.
func (o jsonOutline) named(names string) []jsonMember {
	return o.having(func(m jsonMember) bool {
		return m.kind != jsonscan.Scalar && scan.IsAmong(strings.ToLower(m.key), names)
	})
}

func (o jsonOutline) keys() (keys []string) {
	for _, m := range o.members {
		keys = append(keys, m.key)
	}
	return keys
}

// readObject tells from an object's members how it holds a graph, and reads that.
func (j *jsonGraph) readObject(o jsonOutline) error {
	nodes, edges := o.named(jsonNodeLists), o.named(jsonEdgeLists)
	filled := o.having(func(m jsonMember) bool { return m.items > 0 })
	switch {
	case o.count == 0:
		return nil
	case j.opts.IsNode != nil && len(nodes) > 0:
		l, err := j.listOf(nodes[0])
		if err != nil {
			return err
		}
		return j.readGivenNodes(l)
	case j.opts.IsNode != nil && o.members[0].kind == jsonscan.Object && j.opts.IsNode(o.members[0].key):
		return j.readList(valuesOf(j.inside(o.place)))
	case o.count > table.MaxNamed || j.isMap(o):
		return j.readMap(o)
	case len(edges) == 0 && len(nodes) > 0 && len(o.named(" adjacency ")) > 0:
		return j.readAdjacency(nodes[0], o.named(" adjacency ")[0])
	case len(o.named(" columns ")) > 0 && len(o.named(" data ")) > 0:
		return j.readList(j.splitTable(o.named(" columns ")[0], o.named(" data ")[0], o.named(" index ")))
	}
	if len(edges) == 0 {
		edges = o.having(func(m jsonMember) bool { return !slices.Contains(nodes, m) && j.listsEdges(m, len(nodes) > 0) })
	}
	if len(edges) > 1 {
		j.in.Warn("the lists %s were all read as edges", report.QuoteAll(jsonOutline{members: edges}.keys()))
	}
	if len(edges) > 0 && len(nodes) > 0 {
		return j.readNodeLink(nodes[0], edges)
	} else if len(edges) > 0 {
		return j.readMembers(edges)
	}
	wrappers := slices.DeleteFunc(o.named(jsonWrappers), func(m jsonMember) bool { return !m.isNested() && m.kind == jsonscan.Array || m.items == 0 })
	nested := o.having(jsonMember.isNested)
	switch {
	case len(o.named(" elements ")) > 0: // Cytoscape has the graph's attributes in "data"
		return j.readMembers(o.named(" elements "))
	case len(wrappers) == 1:
		return j.readMembers(wrappers)
	case len(nested) == 1 && len(filled) < len(o.members) || len(nested) == 1 && nested[0].inner == jsonscan.Object:
		return j.readMembers(nested)
	case len(filled) == 0 && len(o.members) > 1 && o.members[0].kind == jsonscan.Scalar:
		return j.readList(onlyItem(j.at(o.place)))
	case isColumns(o):
		return j.readList(j.columnTable(o))
	case layout.IsEdgeHeader(o.keys()) && len(filled) > 0:
		return fmt.Errorf("the columns %s have different lengths, or hold more than plain values", report.QuoteAll(o.keys()))
	case len(o.having(func(m jsonMember) bool { return m.kind == o.members[0].kind })) < len(o.members) || len(filled) == 0:
	case len(nested) == 0 || j.opts.Project != "" || j.holdsRecords(o):
		return j.readMap(o)
	}
	return fmt.Errorf(`there are no edges: this JSON has %s, and no "edges" or "links"`, report.QuoteAll(o.keys()))
}

// listsEdges judges an array that has no usual name by its first item. That must
// have the keys of endpoints, or beside a list of nodes may be an array.
func (j *jsonGraph) listsEdges(m jsonMember, besideNodes bool) bool {
	if m.kind != jsonscan.Array || !m.isNested() {
		return false
	}
	var r jsonscan.Record
	s := j.inside(m.place)
	s.Next()
	r.Read(s)
	var keys []string
	for _, f := range r.Fields {
		keys = append(keys, string(f.Key))
	}
	return layout.IsEdgeHeader(keys) || besideNodes && r.Kind == jsonscan.Array && (len(keys) == 2 || len(keys) == 3)
}

// readMembers reads arrays and objects that each hold a graph's edges.
func (j *jsonGraph) readMembers(members []jsonMember) (err error) {
	for _, m := range members {
		switch {
		case err != nil:
		case m.kind == jsonscan.Object:
			err = j.readObject(outlineOf(j.at(m.place)))
		case m.items == 1 && m.inner == jsonscan.Object && scan.IsAmong(m.key, " graphs results "):
			s := j.inside(m.place)
			s.Next()
			err = j.readObject(outlineOf(s))
		case m.key == "edge_index" && m.items == 2 && j.opts.Format == nil: // PyTorch Geometric's sources and targets
			opts := *j.opts
			opts.Format = shaped(layout.Transposed)
			err = (&jsonGraph{reading{j.in, j.out, &opts}, j.text}).readList(itemsOf(j.inside(m.place)))
		default:
			err = j.readList(itemsOf(j.inside(m.place)))
		}
	}
	return err
}

// isMap reports whether an object's keys are nodes, by finding them among the
// first neighbours that its members list.
func (j *jsonGraph) isMap(o jsonOutline) bool {
	const enough = 100
	if isColumns(o) && (o.members[0].items > o.count || o.members[0].kind == jsonscan.Array && o.members[0].items == o.count) {
		return false // pandas may call its columns 0 and 1
	}
	var r jsonscan.Record
	keys, found, seen := o.keys(), 0, 0
	for _, m := range o.having(func(m jsonMember) bool { return m.items > 0 }) {
		for s, i := j.inside(m.place), 0; i < enough && s.Next(); i++ {
			id := string(s.Key)
			if item := r.ReadItem(s); m.kind == jsonscan.Array {
				id = string(item.ID)
			}
			if seen++; id != m.key && slices.Contains(keys, id) {
				found++
			}
		}
	}
	return found > 0 && 4*found >= seen
}

// isColumns reports whether the members are a table's columns: arrays of one
// length, or objects by the rows' numbers.
func isColumns(o jsonOutline) bool {
	first := o.members[0]
	_, numbered := scan.Count(first.innerKey)
	alike := o.having(func(m jsonMember) bool {
		return m.kind == first.kind && m.items == first.items && m.inner == jsonscan.Scalar && (m.kind == jsonscan.Array || numbered && m.innerKey == first.innerKey)
	})
	return o.count >= 2 && int64(len(alike)) == o.count
}

// columnTable returns the rows of an object whose members are columns.
func (j *jsonGraph) columnTable(o jsonOutline) *jsonList {
	var columns []*jsonscan.Scanner
	for _, m := range o.members {
		columns = append(columns, j.inside(m.place))
	}
	var cell jsonscan.Record
	return &jsonList{read: func(r *jsonscan.Record) (bool, error) {
		r.Reset(columns[0].Place().Line)
		for i, s := range columns {
			if !s.Next() {
				return false, s.Err()
			}
			if o.members[i].kind == jsonscan.Object && string(s.Key) != string(columns[0].Key) {
				return false, report.At(s.Place().Line, "the columns %s do not list the same rows", report.QuoteAll(o.keys()))
			}
			r.Add(o.members[i].key, cell.ReadItem(s).ID)
		}
		return true, nil
	}}
}

// pandasIndex is the name that pandas gives to the labels of a table's rows.
const pandasIndex = "__index_level_0__"

// splitTable returns the rows of a table that has its columns' names apart. A square
// one may be a matrix, and so gets its rows' labels for a last column.
func (j *jsonGraph) splitTable(columns, data jsonMember, index []jsonMember) *jsonList {
	var names, labels, row jsonscan.Record
	if names.Read(j.at(columns.place)); len(index) > 0 && index[0].items == columns.items {
		labels.Read(j.at(index[0].place))
	}
	s := j.inside(data.place)
	return &jsonList{read: func(r *jsonscan.Record) (bool, error) {
		if !s.Next() {
			return false, s.Err()
		}
		row.Read(s)
		if r.Reset(row.Line); len(row.Fields) != len(names.Fields) {
			return false, cmp.Or(s.Err(), report.At(row.Line, "a row has %d values for %d columns", len(row.Fields), len(names.Fields)))
		}
		for i, f := range row.Fields {
			r.Add(string(names.Fields[i].Text), f.Text)
		}
		if len(labels.Fields) > 0 {
			r.Add(pandasIndex, labels.Fields[0].Text)
			labels.Fields = labels.Fields[1:]
		}
		return true, s.Err()
	}}
}

// readMap reads an object that gives each node its neighbours, or that holds
// records under their ids.
func (j *jsonGraph) readMap(o jsonOutline) error {
	if j.holdsRecords(o) {
		return j.readList(valuesOf(j.inside(o.place)))
	}
	// In a matrix, as pandas writes one, 0 is no edge.
	isMatrix := len(o.having(func(m jsonMember) bool { return m.kind == jsonscan.Object && m.items == o.count })) == len(o.members)
	j.in.Note("a map of neighbours")
	side, err := j.projectSide()
	if err != nil {
		return err
	}
	var node, neighbour []byte
	var r jsonscan.Record
	s := j.inside(o.place)
	for s.Next() {
		node, j.out.Line = append(node[:0], s.Key...), s.Place().Line
		kind, bad := s.Peek(), j.owner(side, node, nil)
		if kind == jsonscan.Scalar {
			if text := r.ReadItem(s).ID; len(text) > 0 {
				return report.At(j.out.Line, "%s has the value %s, and no list of neighbours", report.Quote(node), report.Quote(text))
			}
		} else {
			s.Enter()
		}
		for kind != jsonscan.Scalar && s.Next() {
			neighbour = append(neighbour[:0], s.Key...)
			isPlain, item := s.Peek() == jsonscan.Scalar, r.ReadItem(s)
			if kind == jsonscan.Object && isPlain {
				item.Weight = item.ID
			}
			if kind == jsonscan.Object {
				item.ID = neighbour
			}
			if zero, _ := scan.IsZero(item.Weight); !isMatrix || !isPlain || !zero {
				bad = cmp.Or(bad, j.out.Weighted(node, item.ID, item.Weight))
			}
		}
		if err := j.out.Reject(bad); err != nil {
			return err
		}
	}
	return s.Err()
}

// holdsRecords reports whether an object's objects are records. Nearly all of
// those have some key that is a word, and is not one of the nodes.
func (j *jsonGraph) holdsRecords(o jsonOutline) bool {
	if j.isMap(o) {
		return false
	}
	counts := map[string]int{}
	for _, m := range o.having(func(m jsonMember) bool { return m.kind == jsonscan.Object }) {
		for s, i := j.inside(m.place), 0; i < table.MaxNamed && s.Next(); i++ {
			counts[string(s.Key)]++
			s.Skip()
		}
	}
	maps.DeleteFunc(counts, func(key string, n int) bool { return scan.IsNumeric(key) || 5*n < 4*len(o.members) })
	if j.opts.Project != "" && counts[j.opts.Project] == 0 {
		return false
	}
	for s := j.inside(o.place); len(counts) > 0 && s.Next(); s.Skip() {
		delete(counts, string(s.Key))
	}
	return len(counts) > 0
}
