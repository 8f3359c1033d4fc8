package graphfile

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/internal/base/decimal"
)

// flags holds the values of reading flags, by name. A switch has the value "".
type flags map[string][]string

// flagOrder is the order in which they are written.
var flagOrder = strings.Fields("format encoding separator header sheet columns weight project max-shared repeats min-weight keep nodes names skip-bad-lines")

func (f flags) set(name, value string) {
	if value != "" && value != "auto" {
		f[name] = append(f[name], value)
	}
}

// words returns the flags as the arguments of a command.
func (f flags) words() (words []string) {
	for _, name := range flagOrder {
		for _, value := range f[name] {
			if words = append(words, "--"+name); value != "" {
				words = append(words, value)
			}
		}
	}
	return words
}

// String returns the flags as a shell takes them.
func (f flags) String() string {
	words := f.words()
	for i, word := range words {
		words[i] = report.Word(word)
	}
	return strings.Join(words, " ")
}

func (f flags) setColumns(columns []string) {
	columns = slices.Clone(columns)
	for i, name := range columns {
		if strings.ContainsAny(name, ",\"\n") {
			columns[i] = `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		}
	}
	f.set("columns", strings.Join(columns, ","))
}

// flags returns the options that are set.
func (o *Options) flags() flags {
	f := flags{}
	for name, value := range map[string]string{
		"format": string(o.Format), "encoding": o.Encoding, "separator": o.Separator, "header": string(o.Header), "sheet": o.Sheet,
		"weight": o.Weight, "project": o.Project, "repeats": string(o.Repeats), "nodes": o.NodesFile, "names": o.NamesFile,
	} {
		f.set(name, value)
	}
	if f.setColumns(o.Columns); o.MaxShared > 0 {
		f.set("max-shared", strconv.Itoa(o.MaxShared))
	}
	if f["keep"] = o.Keep; o.MinWeight != nil {
		f.set("min-weight", decimal.Text(*o.MinWeight))
	}
	if o.SkipBadLines {
		f["skip-bad-lines"] = []string{""}
	}
	return f
}

// flagsOf returns the flags that say how a file of edges was read.
func (r *reader) flagsOf(a *report.Account) flags {
	f := flags{}
	f.set("format", cmp.Or(a.Shape, a.Format))
	f.set("encoding", strings.ToLower(a.Encoding))
	f.set("separator", a.Separator)
	f.set("header", a.Header)
	f.set("sheet", a.Sheet)
	f.set("project", r.opts.Project)
	f.setColumns(a.Columns)
	if f.set("weight", a.Weight); a.Weight == "" && slices.ContainsFunc(a.Table, func(c report.Column) bool { return c.Role == report.Endpoint }) && !a.Weighted {
		f.set("weight", NoWeight)
	}
	return f
}

// readings returns [Input.Reading].
func (r *reader) readings() []string {
	all := map[string]bool{}
	for _, a := range r.accounts {
		if a.Edges > 0 {
			all[r.flagsOf(a).String()] = true
		} else {
			all["a table of nodes"] = true
		}
	}
	return slices.Sorted(maps.Keys(all))
}

// unread returns [Input.Unread].
func (r *reader) unread() (names []string) {
	for _, a := range r.accounts {
		for _, c := range a.Table {
			if c.Role == report.Unread && a.Edges > 0 && !slices.Contains(names, c.Name) {
				names = append(names, c.Name)
			}
		}
	}
	return names
}

// pinned returns the user's flags, and those of the guesses that hold for every file. A flag
// is left out where to give it would change the reading.
func (r *reader) pinned() flags {
	var agreed flags
	var unsafe []string
	for _, a := range r.accounts {
		own := r.flagsOf(a)
		if agreed == nil && a.Edges > 0 {
			agreed = own
		} else if a.Edges > 0 {
			maps.DeleteFunc(agreed, func(name string, value []string) bool { return !slices.Equal(value, own[name]) })
		}
		if a.NodeTables > 0 || a.Titled && a.Header == string(HeaderNo) {
			unsafe = append(unsafe, "header")
		}
		if a.NodeTables > 0 { // whose separator and encoding may be others
			unsafe = append(unsafe, "format", "separator", "encoding")
		}
		if a.Encoding == source.LegacyName || r.opts.NamesFile+r.opts.NodesFile != "" {
			unsafe = append(unsafe, "encoding")
		}
	}
	if r.opts.Project != "" || r.found.Unusable || r.opts.ignoresWeights() {
		unsafe = append(unsafe, "weight")
	}
	all := r.opts.flags()
	for name, value := range agreed {
		if all[name] == nil && !slices.Contains(unsafe, name) {
			all[name] = value
		}
	}
	return all
}
