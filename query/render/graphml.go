package render

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/query"
)

const xmlHeader = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

const graphMLOpening = xmlHeader + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="summary" for="graph" attr.name="summary" attr.type="string"/>
  <key id="status" for="graph" attr.name="status" attr.type="string"/>
  <key id="exact" for="graph" attr.name="exact" attr.type="boolean"/>
  <key id="k" for="graph" attr.name="k" attr.type="int"/>
  <key id="key_k" for="graph" attr.name="key_k" attr.type="int"/>
  <key id="community_size" for="graph" attr.name="community_size" attr.type="int"/>
  <key id="truncated" for="graph" attr.name="truncated" attr.type="boolean"/>
  <key id="group_key" for="graph" attr.name="group_key" attr.type="string"/>
  <key id="scope" for="graph" attr.name="scope" attr.type="string"/>
  <key id="scope_size" for="graph" attr.name="scope_size" attr.type="int"/>
  <key id="density" for="graph" attr.name="density" attr.type="double"/>
  <key id="diameter" for="graph" attr.name="diameter" attr.type="int"/>
  <key id="label" for="node" attr.name="label" attr.type="string"/>
  <key id="role" for="node" attr.name="role" attr.type="string"/>
  <key id="key_member" for="node" attr.name="key_member" attr.type="boolean"/>
  <key id="trussness" for="node" attr.name="trussness" attr.type="int"/>
  <key id="rank" for="node" attr.name="rank" attr.type="int"/>
  <key id="score" for="node" attr.name="score" attr.type="double"/>
  <key id="ties" for="node" attr.name="ties" attr.type="int"/>
  <key id="group" for="node" attr.name="group" attr.type="int"/>
  <key id="edge_role" for="edge" attr.name="role" attr.type="string"/>
  <key id="edge_trussness" for="edge" attr.name="trussness" attr.type="int"/>
  <graph edgedefault="undirected">
`

// appendGraphML appends r's subgraph, which is empty if r has no answer.
func appendGraphML(b []byte, r *query.Result) []byte {
	b = append(b, graphMLOpening+"    "...)
	b = appendData(b, "summary", xmlText(strings.Join(slices.Concat([]string{headline(r)}, caveats(r), explained(r), leftOut(r)), "; ")))
	b = appendData(b, "status", string(r.Status))
	b = appendData(b, "exact", strconv.FormatBool(r.Exact))
	b = appendData(b, "truncated", strconv.FormatBool(r.Subgraph != nil && r.Subgraph.Truncated))
	b = appendKnownData(b, "k", r.K)
	b = appendKnownData(b, "key_k", r.KeyK)
	b = appendKnownData(b, "community_size", r.CommunitySize)
	if r.GroupKey != "" {
		b = appendData(b, "group_key", xmlText(r.GroupKey))
	}
	if r.Scope != "" {
		b = appendKnownData(appendData(b, "scope", xmlText(string(r.Scope))), "scope_size", r.ScopeSize)
	}
	if x := r.Explanation; x != nil {
		b = appendData(b, "density", string(appendFloat(nil, x.Density)))
		if !x.DiameterAtLeast {
			b = appendData(b, "diameter", strconv.Itoa(x.Diameter))
		}
	}
	if b = append(b, '\n'); r.Subgraph != nil {
		b = appendGraphMLElements(b, r.Subgraph, keyMemberData(r))
	}
	return append(b, "  </graph>\n</graphml>\n"...)
}

// leftOut says what a subgraph lacks, if anything, and how to get it.
func leftOut(r *query.Result) []string {
	switch {
	case r.Subgraph == nil || !r.Subgraph.Truncated:
		return nil
	case r.Method.Walks():
		return []string{"this holds only " + count(len(r.Subgraph.Nodes), "node") + ": --json lists the key-members, and --output edges needs an exact answer"}
	}
	return []string{fmt.Sprintf("this holds %s of the community's %s: --output edges gives all its edges",
		grouped(len(r.Subgraph.Nodes)), count(r.CommunitySize, "node"))}
}

// keyMemberData returns the elements for what a result knows of each key-member.
// A node in several groups gets the first, which is the largest.
func keyMemberData(r *query.Result) map[string][]byte {
	data := map[string][]byte{}
	for i, score := range r.Scores {
		data[r.KeyMembers[i]] = appendData(appendKnownData(nil, "rank", i+1), "score", string(appendFloat(nil, score)))
	}
	if r.Explanation == nil {
		return data
	}
	for i, ties := range r.Explanation.Ties {
		data[r.KeyMembers[i]] = appendData(data[r.KeyMembers[i]], "ties", strconv.Itoa(ties))
	}
	placed := map[string]bool{}
	for i, group := range r.Explanation.Groups {
		for _, id := range group {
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
		b = append(appendKnownData(b, "trussness", n.Trussness), data[n.ID]...)
		b = append(b, "</node>\n"...)
	}
	for _, e := range g.Edges {
		b = fmt.Appendf(b, `    <edge source="%s" target="%s">`, ids[e.Source], ids[e.Target])
		b = appendData(b, "edge_role", string(e.Role))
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
