package render

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/internal/base/decimal"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/internal/fields"
)

const xmlHeader = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

const graphMLKeys = `  <key id="summary" for="graph" attr.name="summary" attr.type="string"/>
  <key id="truncated" for="graph" attr.name="truncated" attr.type="boolean"/>
  <key id="label" for="node" attr.name="label" attr.type="string"/>
  <key id="role" for="node" attr.name="role" attr.type="string"/>
  <key id="key_member" for="node" attr.name="key_member" attr.type="boolean"/>
  <key id="trussness" for="node" attr.name="trussness" attr.type="int"/>
  <key id="coreness" for="node" attr.name="coreness" attr.type="int"/>
  <key id="rank" for="node" attr.name="rank" attr.type="int"/>
  <key id="score" for="node" attr.name="score" attr.type="double"/>
  <key id="ties" for="node" attr.name="ties" attr.type="int"/>
  <key id="group" for="node" attr.name="group" attr.type="int"/>
  <key id="edge_role" for="edge" attr.name="role" attr.type="string"/>
  <key id="edge_trussness" for="edge" attr.name="trussness" attr.type="int"/>
  <key id="edge_coreness" for="edge" attr.name="coreness" attr.type="int"/>
  <key id="edge_weight" for="edge" attr.name="weight" attr.type="double"/>
  <graph edgedefault="undirected">
`

var graphMLTypes = map[reflect.Kind]string{reflect.String: "string", reflect.Bool: "boolean", reflect.Int: "int", reflect.Float64: "double"}

// appendGraphML appends r's subgraph, which is empty if r has no answer. Each
// field of r that is a single value is data of the graph.
func appendGraphML(b []byte, r *query.Result) []byte {
	b = append(b, xmlHeader+`<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`+"\n"...)
	data := appendData(nil, "summary", xmlText(strings.Join(slices.Concat([]string{headline(r)}, caveats(r), explained(r), inCommon(r), leftOut(r)), "; ")))
	data = appendData(data, "truncated", strconv.FormatBool(r.Subgraph != nil && r.Subgraph.Truncated))
	for _, f := range fields.Table {
		kind := graphMLTypes[f.Type.Kind()]
		if kind == "" {
			continue
		}
		b = fmt.Appendf(b, `  <key id="%s" for="graph" attr.name="%[1]s" attr.type="%s"/>`+"\n", f.Key, kind)
		switch v, ok := f.In(r); {
		case !ok, f.Optional && v.IsZero(), f.Key == "diameter" && r.Explanation.DiameterAtLeast:
		case kind == "string":
			data = appendData(data, f.Key, xmlText(v.String()))
		default:
			data = appendData(data, f.Key, string(appendScalar(nil, v)))
		}
	}
	keys, nodeData := graphMLAttributes(r)
	b = append(append(append(b, keys...), graphMLKeys+"    "...), data...)
	if b = append(b, '\n'); r.Subgraph != nil {
		b = appendGraphMLElements(b, r.Subgraph, addKeyMemberData(nodeData, r))
	}
	return append(b, "  </graph>\n</graphml>\n"...)
}

// leftOut says what a subgraph lacks, if anything.
func leftOut(r *query.Result) []string {
	if r.Subgraph == nil || !r.Subgraph.Truncated {
		return nil
	}
	return []string{extent(r, r.Subgraph)}
}

// addKeyMemberData adds the elements for what a result knows of each key-member.
// A node in several parts gets the first, which is the largest.
func addKeyMemberData(data map[string][]byte, r *query.Result) map[string][]byte {
	for i, score := range r.Scores {
		data[r.KeyMembers[i]] = appendData(appendKnownData(data[r.KeyMembers[i]], "rank", i+1), "score", string(appendFloat(nil, score)))
	}
	if r.Explanation == nil {
		return data
	}
	for i, ties := range r.Explanation.Ties {
		data[r.KeyMembers[i]] = appendData(data[r.KeyMembers[i]], "ties", strconv.Itoa(ties))
	}
	placed := map[string]bool{}
	for i, part := range r.Explanation.Groups {
		for _, id := range part {
			if !placed[id] {
				placed[id], data[id] = true, appendKnownData(data[id], "group", i+1)
			}
		}
	}
	return data
}

func appendGraphMLElements(b []byte, g *query.Subgraph, data map[string][]byte) []byte {
	ids := graphMLIDs(g.Nodes)
	for i, n := range g.Nodes {
		b = fmt.Appendf(b, `    <node id="%s">`, ids[i])
		b = appendData(b, "label", xmlText(displayName(n.Node)))
		b = appendData(b, "role", string(n.Role))
		b = appendData(b, "key_member", strconv.FormatBool(n.KeyMember))
		b = appendKnownData(b, "coreness", n.Coreness)
		b = append(appendKnownData(b, "trussness", n.Trussness), data[n.ID]...)
		b = append(b, "</node>\n"...)
	}
	for _, e := range g.Edges {
		b = fmt.Appendf(b, `    <edge source="%s" target="%s">`, ids[e.Source], ids[e.Target])
		b = appendData(b, "edge_role", string(e.Role))
		if e.Weight != nil {
			b = appendData(b, "edge_weight", decimal.Text(*e.Weight))
		}
		b = appendKnownData(b, "edge_coreness", e.Coreness)
		b = append(appendKnownData(b, "edge_trussness", e.Trussness), "</edge>\n"...)
	}
	return b
}

// graphMLIDs returns each node's id as XML. An id that XML cannot hold is spelt
// with escapes, and lengthened if another node really has that spelling.
func graphMLIDs(nodes []query.SubgraphNode) []string {
	taken := make(map[string]bool, len(nodes))
	for _, n := range nodes {
		taken[n.ID] = true
	}
	ids := make([]string, len(nodes))
	for i, n := range nodes {
		id := xmlLegal(n.ID)
		for id != n.ID && taken[id] {
			id += "~"
		}
		taken[id] = true
		ids[i] = xmlText(id)
	}
	return ids
}

func appendData(b []byte, key, markup string) []byte {
	return fmt.Appendf(b, `<data key="%s">%s</data>`, key, markup)
}

func appendKnownData(b []byte, key string, n int) []byte {
	if n == 0 {
		return b
	}
	return appendData(b, key, strconv.Itoa(n))
}

func displayName(n query.Node) string {
	if n.Name != "" {
		return n.Name
	}
	return n.ID
}

// xmlLegal returns s, or its printable form if it has what XML 1.0 forbids.
func xmlLegal(s string) string {
	for i, r := range s {
		if r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff || isInvalid(s[i:]) {
			return Printable(s)
		}
	}
	return s
}

// xmlText escapes s for an element or an attribute. Characters that would act
// on a terminal become character references.
func xmlText(s string) string {
	var b strings.Builder
	for _, r := range xmlLegal(s) {
		if isHidden(r) || strings.ContainsRune(`<>&"'`, r) {
			fmt.Fprintf(&b, "&#%d;", r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
