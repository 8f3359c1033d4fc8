package render

import (
	"strconv"

	"github.com/cks-graph/cks/query"
)

func (o Options) appendCSVHeader(b []byte) []byte {
	b = append(b, "query,status,method,exact,connectivity,k,key_k,community_size,key_members,"+
		"scores,query_names,key_member_names,fallback_reason,as_of_build,note"...)
	if o.Community {
		b = append(b, ",community"...)
	}
	if o.Explain {
		b = append(b, ",ties,density,diameter,diameter_at_least,groups,path"...)
	}
	b = append(b, ",group_key"...)
	if o.Count {
		b = append(b, ",key_member_count"...)
	}
	if o.Levels {
		b = append(b, ",levels"...)
	}
	if o.Scope {
		b = append(b, ",scope,scope_size"...)
	}
	if o.Scope && o.Community {
		b = append(b, ",scope_members"...)
	}
	return append(b, '\n')
}

func (o Options) appendCSV(b []byte, r *query.Result) []byte {
	w := record{b, o.RawCSV}
	w.list(r.Query)
	w.text(string(r.Status))
	w.text(string(r.Method))
	w.text(strconv.FormatBool(r.Exact))
	w.text(string(r.Connectivity))
	w.known(r.K)
	w.known(r.KeyK)
	w.known(r.CommunitySize)
	w.list(r.KeyMembers)
	w.list(formatAll(r.Scores, appendFloat))
	w.list(namesOf(r, r.Query))
	w.list(namesOf(r, r.KeyMembers))
	w.text(r.FallbackReason)
	w.text(strconv.FormatBool(r.AsOfBuild))
	w.text(remark(r))
	if o.Community {
		w.list(r.Community)
	}
	if o.Explain {
		w.explanation(r.Explanation)
	}
	w.text(r.GroupKey)
	if o.Count {
		w.known(keyCount(r))
	}
	if o.Levels {
		w.list(formatAll(r.Levels, rung))
	}
	if o.Scope {
		w.text(string(r.Scope))
		w.known(r.ScopeSize)
	}
	if o.Scope && o.Community {
		w.list(r.ScopeMembers)
	}
	w.b[len(w.b)-1] = '\n'
	return w.b
}

// record appends cells, each followed by a comma.
type record struct {
	b   []byte
	raw bool
}

func (w *record) text(s string)       { w.b = append(AppendCell(w.b, s, w.raw), ',') }
func (w *record) list(items []string) { w.b = append(AppendList(w.b, items, w.raw), ',') }

// known leaves the cell empty for 0, which in a result means not known.
func (w *record) known(n int) { w.b = append(optionalInt(w.b, "", n), ',') }

// explanation gives the number of groups, and the first query node's path.
func (w *record) explanation(e *query.Explanation) {
	if e == nil {
		w.b = append(w.b, ",,,,,,"...)
		return
	}
	w.list(formatAll(e.Ties, appendInt))
	w.text(string(appendFloat(nil, e.Density)))
	w.text(strconv.Itoa(e.Diameter))
	w.text(strconv.FormatBool(e.DiameterAtLeast))
	w.known(len(e.Groups))
	var path []string
	if len(e.Paths) > 0 {
		path = e.Paths[0]
	}
	w.list(path)
}

func formatAll[T any](values []T, appendValue func([]byte, T) []byte) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = string(appendValue(nil, v))
	}
	return texts
}

// namesOf returns a name, perhaps empty, for each id, or nil if none has one.
func namesOf(r *query.Result, ids []string) []string {
	if len(r.Names) == 0 {
		return nil
	}
	var names []string
	for i, id := range ids {
		if name := r.Names[id]; name != "" {
			if names == nil {
				names = make([]string, len(ids))
			}
			names[i] = name
		}
	}
	return names
}
