package graphfile

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// label is a display name from the graph's own file.
type label struct{ id, name string }

func (r *reader) applyLabels() {
	for _, l := range r.labels {
		if node, ok := r.input.IDs.Find(l.id); ok {
			r.setName(node, l.name)
		}
	}
	r.labels = nil
}

func (r *reader) setName(node uint32, name string) {
	if r.input.Names == nil {
		r.input.Names = make([]string, r.input.IDs.Len())
	}
	r.input.Names[node] = name
}

func errNamesFormat(format Format) error {
	return fmt.Errorf("--names takes a text table of ids and names, such as CSV, not %s", format)
}

// nameColumns lists the usual names of a column of display names, best first.
var nameColumns = [...]string{"label", "name", "displayname", "title", "screenname", "username", "login", "fullname", "symbol"}

// namesTable reads Options.NamesFile, once the graph's ids are known.
type namesTable struct {
	*sink
	splitter
	id, name int // columns
	// rest says that the name is all from its column on, with its spaces.
	rest             bool
	named            []bool // by node
	found            int64
	unknown, renamed tally
}

func (f *file) readNames(format Format) error {
	if format != Auto {
		return errNamesFormat(format)
	}
	t, err := f.sampleTable()
	if err != nil {
		return err
	}
	n := &namesTable{sink: f.newSink(), splitter: splitter{dialect: t.dialect}, named: make([]bool, f.input.IDs.Len())}
	n.chooseColumns(t)
	f.text.skip(t.end)
	if err := n.readRows(); err != nil {
		return err
	}
	f.closeSinks(n.sink)
	switch {
	case n.found == 0 && n.unknown.count > 0:
		return errorAt(n.unknown.line, "no id in the file is a node of the graph; the first is %s", n.unknown.example)
	case n.found == 0:
		return errors.New("there are no names: a row needs an id and a name")
	case n.unknown.count > 0:
		f.warnAt(n.unknown.line, "%s is no node of the graph (%s of the kind)", n.unknown.example, counted(n.unknown.count, "row"))
	}
	if n.renamed.count > 0 {
		f.warnAt(n.renamed.line, "%s has another name above, which was kept (%s of the kind)", n.renamed.example, counted(n.renamed.count, "row"))
	}
	return nil
}

// chooseColumns takes the column with the most ids of nodes for the ids, and
// the header's word or the first other column of text for the names.
func (n *namesTable) chooseColumns(t *table) {
	isNode := func(id string) bool {
		_, ok := n.file.input.IDs.Find(id)
		return ok
	}
	var header []string
	for len(t.rows) > 1 && t.startsWithTitle() {
		t.take()
	}
	if len(t.rows) > 0 && isNamesHeader(t.rows[0], isNode) {
		header = t.take().fields
		header = t.alignHeader(header)
	}
	key := func(c int) string { return strings.Join(words(row{fields: header}.field(c)), "") }
	width, best := min(widest(t.rows), maxNamed), -1
	for c := range width {
		score := 0
		if isAmong(key(c), " id nodeid node ") {
			score++
		}
		for value := range values(t.rows, c) {
			if isNode(value) {
				score += 2
			}
		}
		if score > best && (header == nil || key(c) != "" || width == 2) {
			n.id, best = c, score
		}
	}
	n.name, best = n.id+1, -1
	for c := range width {
		score := 0
		if i := slices.Index(nameColumns[:], key(c)); i >= 0 {
			score = 3 + len(nameColumns) - i
		} else if strings.HasSuffix(key(c), "name") {
			score = 2
		} else if most(50, t.rows, func(r row) bool { return r.field(c) != "" && !isNumeric(r.field(c)) }) {
			score = 1
		}
		if c != n.id && score > best && len(values(t.rows, c)) > 0 {
			n.name, best = c, score
		}
	}
	n.rest = t.sep == ' ' && n.name > n.id && (header == nil || n.name == len(header)-1)
	source := n.file.source
	source.Separator, source.Header, source.Columns = separatorName(t.sep), HeaderNo, columnNames([2]int{n.id, n.name}, header)
	if header != nil {
		source.Header = HeaderYes
	}
}

func isNamesHeader(first row, isNode func(string) bool) bool {
	usual := func(field string) bool {
		key := strings.Join(words(field), "")
		return key == "id" || slices.Contains(nameColumns[:], key)
	}
	return len(first.fields) > 1 && (usual(first.fields[0]) && usual(first.fields[1]) ||
		!slices.ContainsFunc(first.fields, isNode) && !slices.ContainsFunc(first.fields, isNumeric))
}

func (n *namesTable) readRows() error {
	text := n.file.text
	var block []byte
	for {
		n.line = text.line + 1
		if block = text.nextBlock(block, &n.splitter); len(block) == 0 {
			return text.failure()
		}
		for rest := block; len(rest) > 0; n.line += n.lines {
			length, err := n.split(rest)
			if err == nil && len(n.fields) > max(n.id, n.name) {
				err = n.addName()
			}
			if err := n.reject(err); err != nil {
				return err
			}
			rest = rest[length:]
		}
	}
}

func (n *namesTable) addName() error {
	if len(n.fields[n.id]) == 0 {
		return errors.New("a name has no id")
	}
	id, err := n.clean(n.fields[n.id], 0)
	if err != nil {
		return err
	}
	name := n.fields[n.name]
	if n.rest {
		name = bytes.Join(n.fields[n.name:], []byte{' '})
	}
	name = n.cleanName(name)
	in := n.file.input
	switch node, ok := in.IDs.Find(string(id)); {
	case len(name) == 0:
	case !ok:
		n.unknown.add(n.line, func() string { return quote(id) })
	case !n.named[node]:
		n.named[node] = true
		n.found++
		n.file.setName(node, string(name))
	case in.Names[node] != string(name):
		n.renamed.add(n.line, func() string { return quote(id) })
	}
	return nil
}
