package render

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/query"
)

// attributeNames returns, sorted, the attributes that some of the nodes have.
func attributeNames(r *query.Result, ids []string) []string {
	names := map[string]bool{}
	for _, id := range ids {
		for name := range r.Attributes[id] {
			names[name] = true
		}
	}
	return slices.Sorted(maps.Keys(names))
}

// attributeColumns returns a column for each attribute of the nodes, if the request asked for them.
func attributeColumns(r *query.Result, ids []string) (columns []column) {
	for _, name := range attributeNames(r, ids) {
		c := column{heading: Printable(name)}
		for _, id := range ids {
			value := r.Attributes[id][name]
			c.cells, c.right = append(c.cells, cmp.Or(Printable(value.Text), "-")), c.right || value.Number
		}
		columns = append(columns, c)
	}
	return columns
}

// nodeColumns returns a table of nodes, with any attributes.
func nodeColumns(r *query.Result, ids []string) []column {
	columns := append([]column{{cells: labels(r, ids)}}, attributeColumns(r, ids)...)
	if len(columns) > 1 {
		columns[0].heading = "node"
	}
	return columns
}

// described words a node's attributes as " [age 31, role nurse]", or is empty.
func described(r *query.Result, id string) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(r.Attributes[id])) {
		parts = append(parts, Printable(name+" "+r.Attributes[id][name].Text))
	}
	if parts == nil {
		return ""
	}
	return " [" + strings.Join(parts, ", ") + "]"
}

// inCommon words each attribute's commonest value as "class 5B, 92%", by falling share.
func inCommon(r *query.Result) (lines []string) {
	of := " of the scope"
	if r.Scope == "" && r.Filter != "" {
		of = " of the nodes that are left"
	} else if r.Scope == "" {
		of = " of the whole graph"
	}
	for _, name := range byShare(r.InCommon) {
		c := r.InCommon[name]
		lines, of = append(lines, Printable(name+" "+c.Value.Text)+", "+percent(c.Share)+of), ""
	}
	return lines
}

// byShare returns the attributes by the falling share of their commonest values.
func byShare(inCommon map[string]query.Common) []string {
	return slices.SortedFunc(maps.Keys(inCommon), func(a, b string) int {
		return cmp.Or(cmp.Compare(inCommon[b].Share, inCommon[a].Share), cmp.Compare(a, b))
	})
}

// percent rounds a share, but never to none or all of what is neither.
func percent(share float64) string {
	switch {
	case share < 0.005:
		return "under 1%"
	case share >= 0.995 && share < 1:
		return "over 99%"
	}
	return fmt.Sprintf("%.0f%%", math.Round(100*share))
}

// graphMLAttributes returns the keys of the subgraph's attributes, and each node's
// data. An attribute that is named as other data of a node is gains a prefix.
func graphMLAttributes(r *query.Result) (keys []byte, data map[string][]byte) {
	ids, data := slices.Sorted(maps.Keys(r.Attributes)), map[string][]byte{}
	names := attributeNames(r, ids)
	for i, name := range names {
		key, kind, title := "attribute"+strconv.Itoa(i), "long", name
		for _, id := range ids {
			value, ok := r.Attributes[id][name]
			if !ok {
				continue
			}
			data[id] = appendData(data[id], key, xmlText(value.Text))
			if _, err := strconv.ParseInt(value.Text, 10, 64); !value.Number {
				kind = "string"
			} else if err != nil {
				kind = "double"
			}
		}
		for strings.Contains(graphMLKeys, `for="node" attr.name="`+title+`"`) || title != name && slices.Contains(names, title) {
			title = "attribute_" + title
		}
		keys = fmt.Appendf(keys, `  <key id="%s" for="node" attr.name="%s" attr.type="%s"/>`+"\n", key, xmlText(title), kind)
	}
	return keys, data
}
