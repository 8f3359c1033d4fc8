package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/audit"
	"github.com/cks-graph/cks/index/graphfile/internal/jsonscan"
	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/internal/base/condition"
)

// jsonEnds holds the keys of a link's endpoints. Empty ones stand for an array's
// first two items.
type jsonEnds [2]string

// usualEnds holds the keys that programs write, the surest first.
var usualEnds = [...]jsonEnds{
	{"source", "target"}, {"src", "dst"}, {"_from", "_to"}, {"_outV", "_inV"}, {"outV", "inV"}, {"startNode", "endNode"},
	{"from", "to"}, {"u", "v"}, {"start", "end"},
}

const jsonNeighbours = " neighbors neighbours adj adjacent adjacency adjacencies friends contacts connections links edges " +
	"targets follows following followers imports children references citations dependencies knows coauthors "

// The keys of a node's id, of its name and of an edge's weight, the surest first.
var (
	jsonIDs     = []string{"id", "key", "_id", "node_id", "nodeId", "node", "uid"}
	jsonNames   = []string{"label", "name", "title", "metadata.label"}
	jsonWeights = []string{"weight", "value", "metadata.weight"}
)

// of returns a record's endpoints, or nil for one that it lacks.
func (e jsonEnds) of(r *jsonscan.Record) (u, v *jsonscan.Field) {
	if r.Kind == jsonscan.Array && len(r.Fields) >= 2 {
		return &r.Fields[0], &r.Fields[1]
	}
	if e[0] == "" {
		return nil, nil
	}
	return r.Find(e[0]), r.Find(e[1])
}

func (e jsonEnds) areIn(r *jsonscan.Record) bool {
	u, v := e.of(r)
	return u != nil && v != nil
}

// linkEnds returns the keys of the endpoints in a list of links.
func (j *jsonGraph) linkEnds(l *jsonList) (jsonEnds, error) {
	if len(l.sample) == 0 || l.sample[0].Kind != jsonscan.Object {
		return jsonEnds{}, nil
	}
	for _, ends := range usualEnds[:len(usualEnds)-1] { // start and end may be times
		if len(j.opts.Columns) == 0 && slices.ContainsFunc(l.sample, ends.areIn) {
			return ends, nil
		}
	}
	rows, _ := l.Sample() // which has been read
	choice, err := layout.Choose(l.names, rows, layout.NoColumn, layout.Options{Columns: j.opts.Columns, Edges: true})
	columns := choice.Ends
	if err != nil {
		return jsonEnds{}, err
	}
	if max(columns[0], columns[1]) >= len(l.names) {
		return jsonEnds{}, fmt.Errorf("an edge needs two endpoints, and the links have only %s", report.QuoteAll(l.names))
	}
	return jsonEnds{l.names[columns[0]], l.names[columns[1]]}, nil
}

// listEnds finds the keys of records that each hold a node and a list of its
// neighbours.
func (j *jsonGraph) listEnds(l *jsonList) (ends jsonEnds, ok bool) {
	isList := func(name string) bool {
		return slices.ContainsFunc(l.sample, func(r *jsonscan.Record) bool { f := r.Find(name); return f != nil && f.IsList })
	}
	if given := j.opts.Columns; len(given) == 2 {
		if isList(given[0]) && !isList(given[1]) {
			return jsonEnds{given[1], given[0]}, true
		}
		return jsonEnds{given[0], given[1]}, isList(given[1])
	}
	for _, ends := range usualEnds {
		if slices.ContainsFunc(l.sample, ends.areIn) {
			return ends, isList(ends[1])
		}
	}
	lists := slices.DeleteFunc(slices.Clone(l.names), func(name string) bool { return !isList(name) })
	plain := slices.DeleteFunc(slices.Clone(l.names), isList)
	if len(lists) > 1 || len(plain) > 1 {
		lists = slices.DeleteFunc(lists, func(name string) bool { return !scan.IsAmong(strings.ToLower(name), jsonNeighbours) })
	}
	if len(lists) == 0 || len(plain) == 0 || layout.IsEdgeHeader(plain) {
		return ends, false
	}
	// The node is the field whose values the lists hold.
	listed := map[string]bool{}
	for _, r := range l.sample {
		if f := r.Find(lists[0]); f != nil {
			for _, item := range f.Items {
				listed[string(item.ID)] = true
			}
		}
	}
	ends, best := jsonEnds{plain[0], lists[0]}, 0
	if id := l.sample[0].Find(jsonIDs...); id != nil {
		ends[0] = string(id.Key)
	}
	for _, name := range append([]string{ends[0]}, plain...) {
		found := map[string]bool{}
		for _, r := range l.sample {
			if id := string(r.Text(name)); listed[id] {
				found[id] = true
			}
		}
		if len(found) > 2*best {
			ends[0], best = name, len(found)
		}
	}
	if len(lists) > 1 {
		j.in.Warn("the lists in %s were read, and not those in %s; to choose, give --columns", report.Quote(lists[0]), report.QuoteAll(lists[1:]))
	}
	return ends, true
}

// readLinks reads records that are each an edge, or a node and its neighbours.
// nodes is nil where the file lists none.
func (j *jsonGraph) readLinks(l *jsonList, ends jsonEnds, nodes *jsonNodes) (err error) {
	if ends[0] != "" {
		j.in.Columns = ends[:]
	}
	var side sink.Side
	if nodes == nil {
		if side, err = j.projectSide(ends[:]...); err != nil {
			return err
		}
	}
	keeps, err := j.keeper(l)
	if err != nil {
		return err
	}
	j.auditLinks(l, ends)
	return l.each(func(r *jsonscan.Record) error {
		j.out.Line = r.Line
		if ok, err := keeps(r); !ok {
			return j.out.Reject(err)
		}
		u, v := ends.of(r)
		isOwner := nodes == nil && u != nil && !u.IsList
		switch {
		case isOwner && v != nil && v.IsList:
			bad := j.owner(side, u.Text, r.Text(jsonNames...))
			for _, item := range v.Items {
				bad = cmp.Or(bad, j.out.Weighted(u.Text, item.ID, item.Weight))
			}
			return j.out.Reject(bad)
		case isOwner && ends[0] != "" && (v == nil || len(v.Text) == 0): // no list is an empty one
			return j.out.Reject(j.owner(side, u.Text, r.Text(jsonNames...)))
		}
		return j.out.Reject(j.link(r, ends, nodes))
	})
}

// auditLinks accounts for the keys of a list of links, as for the columns of any table.
func (j *jsonGraph) auditLinks(l *jsonList, ends jsonEnds) {
	column := func(keys ...string) int {
		for _, r := range l.sample {
			if f := r.Find(keys...); f != nil && len(f.Key) > 0 {
				return slices.Index(l.names, string(f.Key))
			}
		}
		return layout.NoColumn
	}
	r := layout.Choice{Ends: [2]int{column(ends[0]), column(ends[1])}}
	if min(r.Ends[0], r.Ends[1]) < 0 {
		return
	}
	rows, _ := l.Sample() // which has been read
	roles := cast{}.with(report.Endpoint, r.Ends[:]...)
	if !j.opts.NoWeight {
		roles.with(report.Weight, column(j.weightKeys()...))
	}
	for _, c := range j.opts.Keep {
		roles.with(report.Condition, column(c.Name))
	}
	t := &audit.Table{Choice: r, Options: j.opts.Options, File: j.in.Label, Unit: "row", Names: l.names, Rows: rows}
	t.Unread = j.show(l.names, rows, roles)
	j.out.Audit(t)
}

// keeper returns the test of --keep for a list's records, whose keys are its columns.
func (j *jsonGraph) keeper(l *jsonList) (keeps func(*jsonscan.Record) (bool, error), err error) {
	for _, name := range l.names {
		j.out.Offer(name)
	}
	var tests []condition.Test
	if len(j.opts.Keep) > 0 && len(l.names) > 0 {
		rows, _ := l.Sample() // which has been read
		tests, err = j.bindKeep(l.names, rows)
	}
	return func(r *jsonscan.Record) (bool, error) {
		if tests == nil {
			return true, nil
		}
		return j.out.Keeps(tests, func(i int) []byte { return r.Text(l.names[tests[i].Column]) })
	}, err
}

// owner declares the node whose neighbours are listed, unless a projection keeps only those.
func (j *jsonGraph) owner(side sink.Side, id, name []byte) error {
	if side == sink.Second {
		return nil
	}
	return j.out.Node(id, name)
}

func (j *jsonGraph) weightKeys() []string {
	if j.opts.Weight != "" {
		return []string{j.opts.Weight}
	}
	return jsonWeights
}

func (j *jsonGraph) weight(r *jsonscan.Record) []byte { return r.Text(j.weightKeys()...) }

func (j *jsonGraph) link(r *jsonscan.Record, ends jsonEnds, nodes *jsonNodes) error {
	u, v := ends.of(r)
	switch {
	case (u == nil || v == nil) && ends[0] == "":
		return errors.New("an edge needs two endpoints")
	case u == nil || v == nil:
		return fmt.Errorf("an edge lacks %s or %s; if it has other keys, give --columns", report.Quote(ends[0]), report.Quote(ends[1]))
	}
	weight := j.weight(r)
	if r.Kind == jsonscan.Array && len(r.Fields) == 3 && len(r.Fields[2].Key) == 0 && scan.IsNumeric(string(r.Fields[2].Text)) {
		weight, j.out.Nameless = r.Fields[2].Text, true
	}
	return j.out.Weighted(nodes.id(jsonID(u)), nodes.id(jsonID(v)), weight)
}

// jsonID returns a field's text. It writes an array of plain values as Python
// writes the tuple that it was, and any other array as nothing.
func jsonID(f *jsonscan.Field) []byte {
	if f == nil {
		return nil
	} else if !f.IsList {
		return f.Text
	}
	var parts [][]byte
	for _, item := range f.Items {
		if len(item.ID) == 0 || len(item.Weight) > 0 {
			return nil
		}
		parts = append(parts, item.ID)
	}
	return fmt.Appendf(nil, "(%s)", bytes.Join(parts, []byte(", ")))
}

// elementKind returns "node" or "edge" for a record that says which it is, as
// those of Cytoscape and Neo4j do, and otherwise "".
func elementKind(r *jsonscan.Record) string {
	if f := r.Find("group", "type"); f != nil && f.Depth == 1 {
		switch string(f.Text) {
		case "node", "nodes", "vertex":
			return "node"
		case "edge", "edges", "relationship":
			return "edge"
		}
	}
	return ""
}

// isElement is true of a record in a list that mixes nodes and edges.
func isElement(r *jsonscan.Record) bool {
	id := r.Find("id")
	return elementKind(r) == "node" || id != nil && (id.Depth == 2 || elementKind(r) == "edge")
}

// readElements reads a list of both nodes and edges.
func (j *jsonGraph) readElements(l *jsonList) error {
	candidates := usualEnds[:]
	if given := j.opts.Columns; len(given) == 2 {
		candidates = []jsonEnds{{given[0], given[1]}}
	}
	keeps, err := j.keeper(l)
	if err != nil {
		return err
	}
	return l.each(func(r *jsonscan.Record) error {
		j.out.Line = r.Line
		kind, at := elementKind(r), slices.IndexFunc(candidates, func(ends jsonEnds) bool { return ends.areIn(r) })
		if kind == "node" || kind == "" && at < 0 && r.Find("target") == nil {
			return j.addNode(r, jsonID(r.Find(jsonIDs...)), r.Text(jsonNames...))
		}
		if ok, err := keeps(r); !ok {
			return j.out.Reject(err)
		}
		return j.out.Reject(j.link(r, candidates[max(0, at)], nil))
	})
}
