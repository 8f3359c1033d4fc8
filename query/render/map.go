package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/internal/picture"
)

// The radii of the clusters on a map. Between the least and the most, area follows the
// number of members. A cluster of the mean size has meanRadius at most.
const leastRadius, meanRadius, mostRadius = 12, 25, 36

// AppendMap appends an SVG map of some clusters, which are results of [query.Engine.Top].
// It draws their Links, and labels each with its first key-members and what its members
// have in common. The attribute, which may be nil, colours them.
func AppendMap(dst []byte, clusters []query.Result, color *query.Attribute) []byte {
	clusters = slices.DeleteFunc(slices.Clone(clusters), func(r query.Result) bool { return r.ScopeSize == 0 })
	p := picture.Picture{Title: "Map of the clusters", Summary: "no cluster has a member", Weighs: "edges:", Evenness: 0.85}
	if clusters = clusters[:min(len(clusters), picture.MostDots)]; len(clusters) == 0 {
		return p.Append(dst)
	}
	p.Summary = fmt.Sprintf("%s, from number %d to %d%s", count(len(clusters), "cluster"), clusters[0].Cluster, clusters[len(clusters)-1].Cluster, inFilter(&clusters[0]))
	p.Foot = "A larger disc has more members, and a line stands for the edges between two clusters."
	largest, mean, places := 0.0, 0.0, map[int]int{}
	for i, r := range clusters {
		size := float64(r.ScopeSize)
		largest, mean, places[r.Cluster] = max(largest, size), mean+size/float64(len(clusters)), i
	}
	unit := min(mostRadius/math.Sqrt(largest), meanRadius/math.Sqrt(mean))
	for i := range clusters {
		r := &clusters[i]
		p.Dots = append(p.Dots, picture.Dot{
			ID: strconv.Itoa(r.Cluster), Inside: strconv.Itoa(r.Cluster), Label: firstNames(r), Remark: remark(r, color), Leads: true,
			Hint: strings.Join(append([]string{fmt.Sprintf("Cluster %d: %s", r.Cluster, count(r.ScopeSize, "node"))}, labels(r, r.KeyMembers)...), ", "),
			Look: picture.Look{Radius: max(leastRadius, math.Round(unit*math.Sqrt(float64(r.ScopeSize)))), Fill: "#a9bff0"},
		})
	}
	weighted := slices.ContainsFunc(clusters, func(r query.Result) bool { return len(r.Links) > 0 && r.Links[0].Weight > 0 })
	for i, r := range clusters {
		for _, link := range r.Links {
			if j := places[link.Cluster]; j > i {
				line := picture.Line{A: i, B: j, Weight: float64(link.Edges)}
				if weighted {
					line.Weight, p.Weighs = link.Weight, "summed weight"
				}
				p.Lines = append(p.Lines, line)
			}
		}
	}
	if color != nil {
		var values []string
		for i := range clusters {
			c := shared(&clusters[i], color.Name)
			values, p.Dots[i].Share = append(values, c.Value.Text), c.Share
		}
		colors := newPalette(color, values, "none in common")
		for i, value := range values {
			p.Dots[i].Fill = colors.colors[value]
		}
		p.Colors, p.Foot = colors.legend, p.Foot+" The wedge is the share that has its commonest "+Printable(color.Name)+"."
	}
	return p.Append(dst)
}

// shared returns a cluster's commonest value of an attribute, if that is more than a
// stray: two members have it, and a tenth of them.
func shared(r *query.Result, attribute string) query.Common {
	if c := r.InCommon[attribute]; c.Share >= 0.1 && c.Share*float64(r.ScopeSize) > 1.5 {
		return c
	}
	return query.Common{}
}

// firstNames returns two lines at most, of a cluster's first key-members.
func firstNames(r *query.Result) []string {
	var names []string
	for _, id := range r.KeyMembers[:min(len(r.KeyMembers), 3)] {
		names = append(names, Printable(cmp.Or(r.Names[id], id)))
	}
	lines := picture.Pack(names, ", ", labelColumns)
	return lines[:min(len(lines), 2)]
}

// remark words the shared value of an attribute, or with none of the one on which the members agree most.
func remark(r *query.Result, color *query.Attribute) string {
	attribute := append(byShare(r.InCommon), "")[0]
	heading := attribute + " "
	if color != nil {
		attribute, heading = color.Name, ""
	}
	if c := shared(r, attribute); c.Share > 0 {
		return picture.Shorten(Printable(heading+c.Value.Text), labelColumns-4) + ", " + percent(c.Share)
	}
	return ""
}
