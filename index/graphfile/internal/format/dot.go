package format

import (
	"cmp"
	"html"
	"maps"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// maxDOTJoin is the most edges that one statement may make, as "{a b} -- {c d}"
// makes four.
const maxDOTJoin = 10_000_000

// dot reads Graphviz's language as a stream. Gonum's parser holds a tree of the
// whole file, and refuses Latin-1, lists of nodes and joined strings.
type dot struct {
	dotLexer
	out        *sink.Sink
	depth      int
	weightName string
}

// dotScope is a graph or a subgraph.
type dotScope struct {
	// nodes is nil for the whole graph, which cannot be an endpoint.
	nodes map[string]bool
	// weight, unless it is nil, is that of an edge that gives none. Otherwise the outer scope's holds.
	weight *string
	outer  *dotScope
	// named holds the subgraphs that have a name, which means nothing in another scope.
	named map[string]*dotScope
}

// dotAttributes are those that matter here.
type dotAttributes struct {
	label, name string
	weight      *string
}

func readDOT(in *source.Stream, out *sink.Sink, opts *Options) error {
	d := dot{dotLexer: dotLexer{in: in.Buffer, passed: in.Line}, out: out, weightName: opts.weightName()}
	if d.next(); d.is("strict") {
		d.next()
	}
	if !d.is("graph", "digraph") {
		d.expected(`"graph" or "digraph"`)
	}
	if d.next(); d.isID() {
		d.next()
	}
	d.block(&dotScope{})
	if d.accept(';'); d.is("strict", "graph", "digraph") {
		d.fail("a second graph starts here; save each in a file of its own")
	} else if d.token != dotEnd {
		d.expected("the end of the file")
	}
	return d.err
}

// block reads statements in braces.
func (d *dot) block(scope *dotScope) {
	if d.depth++; d.depth > report.MaxNesting {
		d.fail("subgraphs are nested deeper than the limit of %d", report.MaxNesting)
	}
	if !d.accept('{') {
		d.expected("{")
	}
	for d.err == nil && !d.accept('}') {
		switch {
		case d.token == dotEnd:
			d.expected("}")
		case d.accept(';'):
		case d.is("graph", "node", "edge"):
			ofEdges := d.is("edge")
			if d.next(); d.token != '[' {
				d.fail("graph, node and edge are keywords; put such an id in double quotes")
			}
			if a := d.attributes(); ofEdges {
				scope.weight = cmp.Or(a.weight, scope.weight)
			}
		default:
			d.statement(scope)
		}
	}
	d.depth--
}

// statement reads nodes, edges, a subgraph or an attribute of the graph.
func (d *dot) statement(scope *dotScope) {
	line, isSubgraph := d.line, d.token == '{' || d.is("subgraph")
	ends := [][]string{d.end(scope)}
	if !isSubgraph && d.accept('=') {
		d.id()
		return
	}
	for edges := 0; d.accept(dotEdge); {
		ends = append(ends, d.end(scope))
		if edges += max(1, len(ends[len(ends)-2])*len(ends[len(ends)-1])); edges > maxDOTJoin {
			d.fail("one statement makes more edges than the limit of %d", maxDOTJoin)
		}
	}
	a := d.attributes()
	if d.out.Line = line; len(ends) == 1 && !isSubgraph {
		for _, id := range ends[0] {
			d.check(d.out.Node([]byte(id), []byte(cmp.Or(strings.ReplaceAll(a.label, `\N`, id), a.name))))
		}
	}
	for s := scope; s != nil; s = s.outer {
		a.weight = cmp.Or(a.weight, s.weight)
	}
	weight := []byte(*cmp.Or(a.weight, new(string)))
	for i, end := range ends {
		for _, v := range end {
			if scope.nodes != nil {
				scope.nodes[v] = true
			}
			if len(ends) > 1 && (i == 0 && len(ends[1]) == 0 || i > 0 && len(ends[i-1]) == 0) {
				d.check(d.out.Node([]byte(v), nil))
			}
			for j := 0; i > 0 && j < len(ends[i-1]) && d.err == nil; j++ {
				d.check(d.out.Weighted([]byte(ends[i-1][j]), []byte(v), weight))
			}
		}
	}
}

// check deals with the sink's verdict on a statement.
func (d *dot) check(bad error) {
	if bad != nil && d.err == nil {
		if d.err = d.out.Reject(bad); d.err != nil {
			d.token = dotEnd
		}
	}
}

// end reads one end of an edge, which is a subgraph or a list of nodes.
func (d *dot) end(outer *dotScope) (nodes []string) {
	if d.token == '{' || d.is("subgraph") {
		return d.subgraph(outer)
	}
	for more := true; more; more = d.accept(',') {
		nodes = append(nodes, d.id())
		for d.accept(':') { // a port
			d.id()
		}
	}
	return nodes
}

func (d *dot) subgraph(outer *dotScope) []string {
	scope := &dotScope{nodes: map[string]bool{}, outer: outer}
	if d.accept(dotWord) && d.isID() {
		if outer.named == nil {
			outer.named = map[string]*dotScope{}
		}
		name := d.id()
		scope = cmp.Or(outer.named[name], scope)
		outer.named[name] = scope
	}
	d.block(scope)
	return slices.Sorted(maps.Keys(scope.nodes))
}

var htmlTag = scan.Pattern(`<[^>]*>`)

// attributes reads any lists in square brackets.
func (d *dot) attributes() (a dotAttributes) {
	for d.accept('[') {
		for d.err == nil && !d.accept(']') {
			if key := d.id(); d.accept('=') {
				isHTML := d.token == dotHTML
				value := d.id()
				if key == d.weightName {
					a.weight = &value
				}
				switch {
				case key == "label" && isHTML:
					a.label = plainDOTLabel(html.UnescapeString(htmlTag().ReplaceAllString(value, " ")))
				case key == "label":
					a.label = plainDOTLabel(value)
				case key == "name":
					a.name = value
				}
			}
			_ = d.accept(',') || d.accept(';')
		}
	}
	return a
}

var dotBreak = scan.Pattern(`\\[nlr\\]`)

// plainDOTLabel puts a label on one line. Graphviz's own default stands for no label.
func plainDOTLabel(label string) string {
	if label == `\N` {
		return ""
	}
	if strings.Contains(label, `\`) {
		label = dotBreak().ReplaceAllStringFunc(label, func(escape string) string {
			if escape == `\\` {
				return `\`
			}
			return " "
		})
	}
	return strings.Join(strings.Fields(label), " ")
}
