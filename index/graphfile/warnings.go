package graphfile

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/internal/base/twins"
)

// warnOfIDs looks for ids that are probably not what the user means.
func (r *reader) warnOfIDs() {
	if r.input.IDs.Numbers() == nil {
		r.warnOfTwins()
		r.warnOfStrays()
	}
	r.warnOfRounding()
	r.warnOfHiddenNames()
}

func (r *reader) warnOfTwins() {
	ids := r.input.IDs
	finder := twins.Finder{Has: func(id string) bool {
		_, ok := ids.Find(id)
		return ok
	}}
	finder.Scan(ids.Len(), func(i int) string { return ids.At(uint32(i)) })
	if warning := finder.Warning(); warning != "" {
		r.log.Warn("%s", warning)
	}
}

// warnOfRounding looks for integers that have passed through a floating-point type too narrow
// for them. Every id past that type's exact range is then one of the few that it can hold.
func (r *reader) warnOfRounding() {
	ids := r.input.IDs
	has := func(f Format) bool {
		return slices.ContainsFunc(r.input.Sources, func(s Source) bool { return s.Format == f })
	}
	// Few ids may fit by chance, and only Parquet has single precision.
	for _, float := range []struct{ bits, digits, least int }{{64, 53, 3}, {32, 24, 2}} {
		if has(XLSX) || float.bits == 32 && !has(Parquet) { // a workbook has its own warning
			return
		}
		exact, rounded := math.Ldexp(1, float.digits), report.Tally{}
		for node := ids.Len() - 1; node >= 0; node-- {
			id := ids.At(uint32(node))
			if id == "" || id[0]-'0' > 9 {
				continue
			}
			x, err := strconv.ParseFloat(id, float.bits)
			if err != nil || x < exact {
				if ids.Numeric() { // the rest are smaller
					break
				}
				continue
			}
			digits := strings.TrimSuffix(id, ".0")
			if !strings.Contains(id, "+") && digits != strconv.FormatFloat(x, 'f', -1, float.bits) && digits != strconv.FormatFloat(x, 'f', 0, float.bits) {
				rounded.Count = 0
				break
			}
			rounded.Add(0, func() string { return report.Quote(id) })
		}
		if rounded.Count >= int64(float.least) {
			r.log.Warn("the ids seem to have been rounded, as %s is: they are too large for a floating-point number of %d bits, so different nodes may have merged (%s of the kind); save them as text or as integers",
				rounded.Example, float.bits, report.Counted(rounded.Count, "id"))
			return
		}
	}
}

// warnOfStrays looks for what is no id at all: a missing value, a row of totals
// among numbers, or rows that a stray quote has joined.
func (r *reader) warnOfStrays() {
	ids := r.input.IDs
	for _, null := range scan.Nulls {
		if node, ok := ids.Find(null); ok {
			r.log.Warn("%s was read as a node, with %s; if it stands for a missing value, remove its rows", report.Quote(null), report.Counted(int(r.input.Graph.Degree(node)), "edge"))
			return
		}
	}
	var words, broken report.Tally
	for node := range uint32(ids.Len()) {
		id := ids.At(node)
		if !scan.IsNumeric(id) || strings.ContainsFunc(id, func(r rune) bool { return r > '9' && r != 'e' }) {
			words.Add(0, func() string { return report.Quote(id) })
		}
		if strings.IndexByte(id, '\n') >= 0 {
			broken.Add(0, func() string { return report.Quote(id) })
		}
	}
	if words.Count > 0 && words.Count <= 4 && 5*words.Count < int64(ids.Len()) {
		r.log.Warn("all ids are numbers but %d, such as %s; check that no header or row of totals was read as an edge", words.Count, words.Example)
	}
	if broken.Count > 0 {
		r.log.Warn("the id %s holds a line break (%s found); check its quotes", broken.Example, report.Counted(broken.Count, "such id"))
	}
}

// warnOfHiddenNames looks for names that are other nodes' ids, as where
// networkx has saved nodes named by numbers as GML or Pajek.
func (r *reader) warnOfHiddenNames() {
	var hidden report.Tally
	for node, name := range r.input.Names {
		if other, ok := r.input.IDs.Find(name); ok && int(other) != node {
			hidden.Add(0, func() string { return report.Quote(name) + " of node " + report.Quote(r.input.IDs.At(uint32(node))) })
		}
	}
	if hidden.Count > 0 {
		r.log.Warn("the name %s is also another node's id, and a query takes the id (%s found)", hidden.Example, report.Counted(hidden.Count, "such name"))
	}
}
