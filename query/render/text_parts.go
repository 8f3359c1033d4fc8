package render

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/query"
)

// This file has the sections of a text result that a request may ask for.

// The most parts or classes that text lists, and the most nodes of each.
const mostLists, mostNodes = 8, 5

func appendExplanation(b []byte, r *query.Result) []byte {
	b = appendField(b, "Ties", cohesion(r.Explanation))
	b = appendField(b, "Parts", parts(r)...)
	return appendField(b, "Path", paths(r)...)
}

func cohesion(e *query.Explanation) string {
	diameter := strconv.Itoa(e.Diameter)
	if e.DiameterAtLeast {
		diameter = "at least " + diameter
	}
	return fmt.Sprintf("%s among the key-members, density %.3g, diameter %s", count(e.Edges, "edge"), e.Density, diameter)
}

// parts words the separate parts of the key-members, naming the first few nodes of the first few.
func parts(r *query.Result) []string {
	all := r.Explanation.Groups
	if len(all) <= 1 {
		return []string{"one connected part"}
	}
	return abridge(r, count(len(all), "separate part"), len(all), func(i int) (string, []string) {
		return count(len(all[i]), "node") + ": ", all[i]
	})
}

// classes words the classes of a community that has several.
func classes(r *query.Result) []string {
	if len(r.Classes) <= 1 {
		return nil
	}
	return abridge(r, grouped(len(r.Classes))+" that overlap at the query", len(r.Classes), func(i int) (string, []string) {
		c := r.Classes[i]
		return fmt.Sprintf("%s, key_k=%d, %s: ", count(c.Size, "node"), c.KeyK, count(len(c.KeyMembers), "key-member")), c.KeyMembers
	})
}

// abridge returns a heading and a line for each of the first few of n lists, and
// says how to get what it leaves out.
func abridge(r *query.Result, heading string, n int, list func(i int) (lead string, ids []string)) []string {
	lines, cut := []string{heading}, n > mostLists
	for i := range min(n, mostLists) {
		lead, ids := list(i)
		nodes := labels(r, ids[:min(len(ids), mostNodes)])
		if len(ids) > mostNodes {
			nodes, cut = append(nodes, "..."), true
		}
		lines = append(lines, lead+strings.Join(nodes, ", "))
	}
	if n > mostLists {
		lines = append(lines, "and "+grouped(n-mostLists)+" more")
	}
	if cut {
		lines = append(lines, "(--explain --json lists them in full)")
	}
	return lines
}

func paths(r *query.Result) []string {
	lines := make([]string, len(r.Explanation.Paths))
	for i, path := range r.Explanation.Paths {
		switch len(path) {
		case 0:
			lines[i] = "none found from " + label(r.Query[i], r.Names[r.Query[i]])
		case 1:
			lines[i] = labels(r, path)[0] + " is a key-member"
		default:
			lines[i] = strings.Join(labels(r, path), " -> ")
		}
	}
	return lines
}

// explained words an explanation in a few phrases, or none if there is none.
func explained(r *query.Result) []string {
	if r.Explanation == nil {
		return nil
	}
	if len(r.Query) == 0 {
		return []string{cohesion(r.Explanation), parts(r)[0]}
	}
	return []string{cohesion(r.Explanation), parts(r)[0], "path: " + strings.Join(paths(r), ", ")}
}

// appendLevels appends a line for each level.
func appendLevels(b []byte, levels []query.Level) []byte {
	b = append(b, "\nLevels:\n      k   community   key_k\n"...)
	for _, l := range levels {
		b = fmt.Appendf(b, "%7d%12s%8d\n", l.K, grouped(l.CommunitySize), l.KeyK)
	}
	return b
}

// appendLevel words a level as its k, community size and key_k.
func appendLevel(b []byte, l query.Level) []byte {
	return fmt.Appendf(b, "%d:%d:%d", l.K, l.CommunitySize, l.KeyK)
}
