package fields_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/internal/fields"
)

func TestEveryFieldHasARow(t *testing.T) {
	for prefix, of := range map[string]reflect.Type{"": reflect.TypeFor[query.Result](), "explanation.": reflect.TypeFor[query.Explanation]()} {
		for _, m := range fields.Members(of) {
			if row := fields.Named(prefix + m.Key); row.Help == "" && m.Key != "subgraph" {
				t.Errorf("the table lacks %s%s", prefix, m.Key)
			} else if kind := m.Type.Kind(); row.With == fields.Never && kind != reflect.Slice && kind != reflect.Map && kind != reflect.Pointer {
				t.Errorf("%s is a single value, and has no column", row.Name)
			}
		}
	}
}

// Scripts read the columns of a release by their places.
func TestNewColumnsGoLast(t *testing.T) {
	const released = "query,status,method,exact,connectivity,k,key_k,community_size,key_members,scores,query_names,key_member_names," +
		"fallback_reason,as_of_build,note,community,ties,density,diameter,diameter_at_least,groups,path,group_key,key_member_count," +
		"levels,scope,scope_size,scope_members,"
	header := ""
	for _, f := range fields.Table {
		if f.With != fields.Never {
			header += f.Column + ","
		}
	}
	if !strings.HasPrefix(header, released) {
		t.Errorf("the columns are %s", header)
	}
}
