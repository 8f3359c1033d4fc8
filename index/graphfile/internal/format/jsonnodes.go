package format

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/cks-graph/cks/index/graphfile/internal/jsonscan"
	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
)

// jsonReference is a way in which links refer to the nodes that a file lists.
type jsonReference int

// The ways, in the order of preference where the links fit several.
const (
	byID jsonReference = iota
	byPosition
	byName
)

// jsonNodes is a file's list of nodes. It holds only what links may refer to, and the
// list is read again for the rest.
type jsonNodes struct {
	listed     jsonMember
	count      int
	ids, names textList
	by         jsonReference
}

// listOf returns the items of an array, or the values of an object.
func (j *jsonGraph) listOf(m jsonMember) (*jsonList, error) {
	l := itemsOf(j.inside(m.place))
	if m.kind == jsonscan.Object {
		l = valuesOf(j.inside(m.place))
		if o := outlineOf(j.at(m.place)); o.count > 0 && m.inner == jsonscan.Array && isColumns(o) {
			l = j.columnTable(o)
		}
	}
	return l, l.look()
}

// eachNode visits the records of a list of nodes, each with its id and its label.
func (j *jsonGraph) eachNode(m jsonMember, visit func(r *jsonscan.Record, id, label []byte) error) error {
	l, err := j.listOf(m)
	if err != nil {
		return err
	}
	return l.each(func(r *jsonscan.Record) error {
		id, label := jsonID(r.Find(jsonIDs...)), r.Text(jsonNames...)
		switch {
		case r.Kind == jsonscan.Scalar && m.kind == jsonscan.Object:
			label = r.Fields[0].Text
		case r.Kind != jsonscan.Object && m.kind == jsonscan.Array && len(r.Fields) > 0:
			id = jsonID(&r.Fields[0])
		}
		return visit(r, id, label)
	})
}

func (j *jsonGraph) readNodes(m jsonMember) (*jsonNodes, error) {
	n := &jsonNodes{listed: m}
	return n, j.eachNode(m, func(r *jsonscan.Record, id, _ []byte) error {
		n.ids.add(id)
		n.names.add(r.Text("name", "label"))
		n.count++
		return nil
	})
}

// find returns the position of the node that text refers to in a way.
func (n *jsonNodes) find(by jsonReference, text []byte) (int, bool) {
	switch by {
	case byID:
		return n.ids.find(text)
	case byName:
		return n.names.find(text)
	}
	position, ok := scan.Count(text)
	return int(position), ok && position < int64(n.count)
}

// id returns the id of the node that a link refers to.
func (n *jsonNodes) id(text []byte) []byte {
	if n == nil || n.by == byID {
		return text
	}
	if position, ok := n.find(n.by, text); ok && len(text) > 0 && len(n.ids.at(position)) > 0 {
		return n.ids.at(position)
	}
	return text
}

// readNodeLink reads a list of nodes, and the lists of links among them.
func (j *jsonGraph) readNodeLink(listed jsonMember, links []jsonMember) error {
	nodes, err := j.readNodes(listed)
	if err != nil {
		return err
	}
	for i, m := range slices.DeleteFunc(links, func(m jsonMember) bool { return m.items == 0 }) {
		if err := j.readLinksAmong(nodes, m, i == 0); err != nil {
			return err
		}
	}
	return j.addNodes(nodes)
}

// readLinksAmong reads a list of links. The first list settles how they refer to nodes.
func (j *jsonGraph) readLinksAmong(nodes *jsonNodes, m jsonMember, first bool) error {
	if m.kind == jsonscan.Object {
		if o := outlineOf(j.at(m.place)); !j.holdsRecords(o) && (!isColumns(o) || !layout.IsEdgeHeader(o.keys())) {
			return j.readObject(o)
		}
	}
	l, err := j.listOf(m)
	if err != nil {
		return err
	}
	ends, err := j.linkEnds(l)
	if err != nil {
		return err
	}
	if first && nodes.count > 0 {
		if err := j.chooseReference(nodes, l, ends); err != nil {
			return err
		}
		if l, err = j.listOf(m); err != nil {
			return err
		}
	}
	return j.readLinks(l, ends, nodes)
}

// chooseReference finds the first way in which every link refers to listed
// nodes. It reads only as many links as that takes.
func (j *jsonGraph) chooseReference(n *jsonNodes, l *jsonList, ends jsonEnds) error {
	ways, unlisted := []jsonReference{byID, byPosition, byName}, ""
	if n.areNumbered() {
		ways = []jsonReference{byID, byName}
	}
	for len(ways) > 1 || len(ways) == 1 && ways[0] != byID {
		r, err := l.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		u, v := ends.of(r)
		for _, text := range [...][]byte{jsonID(u), jsonID(v)} {
			ways = slices.DeleteFunc(ways, func(by jsonReference) bool {
				_, ok := n.find(by, text)
				if !ok && len(text) > 0 {
					unlisted, j.out.Line = string(text), r.Line
				}
				return !ok && len(text) > 0
			})
		}
	}
	switch hasIDs := len(n.ids.at(0)) > 0; {
	case len(ways) == 0 && hasIDs:
		j.in.WarnAt(j.out.Line, "links have nodes that are not in the list of nodes, such as %s", report.Quote(unlisted))
	case len(ways) == 0:
		j.in.WarnAt(j.out.Line, "the list of nodes was passed over: they have no ids, and %s is not the position or the name of one", report.Quote(unlisted))
		n.count = 0
	case ways[0] == byPosition && hasIDs:
		j.in.Warn("links were taken to give their nodes' positions from 0, since some do not give ids")
		n.by = byPosition
	case ways[0] == byPosition:
		j.in.Note("links by position")
		n.by = byPosition
	default:
		n.by = ways[0]
	}
	return nil
}

// areNumbered reports whether each node's id is its position.
func (n *jsonNodes) areNumbered() bool {
	for i := range n.count {
		if string(n.ids.at(i)) != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

func (j *jsonGraph) addNodes(n *jsonNodes) error {
	if n.ids, n.names = (textList{}), (textList{}); n.count == 0 {
		return nil
	}
	position := int64(-1)
	return j.eachNode(n.listed, func(r *jsonscan.Record, id, label []byte) error {
		if position++; len(id) == 0 && n.by == byName {
			id = r.Text("name", "label")
		}
		if j.out.Line = r.Line; len(id) == 0 {
			id = strconv.AppendInt(nil, position, 10)
		}
		return j.addNode(r, id, label)
	})
}

// addNode takes as attributes a record's plain fields other than its id and its name, and what says that it is a node.
func (j *jsonGraph) addNode(r *jsonscan.Record, id, label []byte) error {
	taken := []*jsonscan.Field{r.Find(jsonIDs...), r.Find("label", "name", "metadata.label"), nil}
	if elementKind(r) != "" {
		taken[2] = r.Find("group", "type")
	}
	for i := range r.Fields {
		if f := &r.Fields[i]; len(f.Key) > 0 && !slices.Contains(taken, f) && string(f.Key) != "id" {
			j.out.Tell(id, string(f.Key), f.Text)
		}
	}
	return j.out.Reject(j.out.Node(id, label))
}

// readGivenNodes reads records that are known to be of nodes. A key need not be in the first ones.
func (j *jsonGraph) readGivenNodes(l *jsonList) error {
	rows, _ := l.Sample() // which has been read
	if len(l.names) == 0 {
		return nil
	}
	d := j.newDescriber(l.names, rows, layout.GivenNodeTable(l.names, rows, j.opts.IsNode))
	defer d.end(l.names)
	return l.each(func(r *jsonscan.Record) (err error) {
		id := r.Text(l.names[d.ID])
		if j.out.Line = r.Line; j.opts.OnlyIDs {
			return j.out.Reject(j.out.Node(id, nil))
		} else if d.Name != layout.NoColumn {
			j.out.Label(id, r.Text(l.names[d.Name]))
		}
		for _, f := range r.Fields {
			if c := slices.Index(l.names, string(f.Key)); f.IsList {
				j.out.Undescribed.Add(r.Line, func() string { return report.Quote(f.Key) + " is a list" })
			} else if c < 0 && len(f.Key) > 0 || slices.Contains(d.columns, c) {
				err = cmp.Or(err, j.out.Describe(id, string(f.Key), f.Text))
			}
		}
		return j.out.Reject(err)
	})
}

// readAdjacency reads networkx's list of nodes and, in the same order, of their neighbours.
func (j *jsonGraph) readAdjacency(listed, lists jsonMember) error {
	nodes, err := j.readNodes(listed)
	switch {
	case err != nil:
		return err
	case lists.kind == jsonscan.Object:
		return cmp.Or(j.readMembers([]jsonMember{lists}), j.addNodes(nodes))
	case lists.items != int64(nodes.count):
		return report.At(lists.place.Line, "there are %d lists of neighbours for %d nodes", lists.items, nodes.count)
	}
	var r jsonscan.Record
	s := j.inside(lists.place)
	for i := 0; s.Next(); i++ {
		u := []byte(cmp.Or(string(nodes.ids.at(i)), strconv.Itoa(i)))
		for s.Enter(); s.Next(); {
			r.Read(s)
			v := r.Find(jsonIDs...)
			if j.out.Line = r.Line; r.Kind != jsonscan.Object && len(r.Fields) > 0 {
				v = &r.Fields[0]
			}
			if err := j.out.Reject(j.out.Weighted(u, jsonID(v), j.weight(&r))); err != nil {
				return err
			}
		}
	}
	return cmp.Or(s.Err(), j.addNodes(nodes))
}
