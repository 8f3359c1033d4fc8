package server_test

import (
	"net/http"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/query/server"
)

func TestFiltersAndAttributes(t *testing.T) {
	const tables = "id,role,age\na,nurse,30\nb,nurse,41\nc,doctor,52\nd,<b>,\n" +
		"source,target,weight\na,b,3\na,c,3\nb,c,2.5\na,d,1\nb,d,1\nc,d,\n"
	s := start(t, buildIndex(t, tables, nil, index.Exact), server.Config{})
	for target, want := range map[string]string{
		"key-members?node=a&min-weight=2":                                  `"filter":"weight 2 or more","k":3,"key_k":3,"community_size":3`,
		"key-members?node=a&min-weight=-1":                                 `"k":4`,
		"key-members?node=a&where=role%3Dnurse&where=role=doctor":          `"key_members":["a","b","c"]`,
		"key-members?node=a&where=age>=41&without=c&model=core":            `"key_members":["a","b"]`,
		"key-members?top=1&without=a&without=b":                            `"key_members":["c","d"]`,
		"key-members?node=d&scope=ego&attributes=true":                     `"d":{"role":"\u003cb\u003e"}},"in_common":{"age":{"value":30,"share":0.25},"role":{"value":"nurse","share":0.5}}`,
		"key-members?node=d&without=a&output=edges":                        "source,target,trussness,weight\nb,c,3,2.5\nb,d,3,1\nc,d,3,\n",
		"key-members?node=d&output=graphml":                                `<data key="attribute1">&#60;b&#62;</data>`,
		"community?node=a&min-weight=3&where=age<99&without=d&after=a&k=2": `"members":[{"id":"b"},{"id":"c"}]`,
		"info": `"weights":{"min":1,"median":2.5,"max":3,"missing":1,"repeats":"max"`,
	} {
		s.expect(s.get("/v1/"+target), http.StatusOK, want)
	}
	s.expect(s.post("/v1/key-members?min-weight=3", `{"queries":["a","b"]}`), http.StatusOK, `"query":["b"],"status":"ok"`)
	for target, want := range map[string]string{
		"node=a&where=ward=1":          "the index has the attributes",
		"node=a&where=":                "a condition is empty",
		"node=a&without=a":             "a node of the query",
		"node=a&min-weight=x":          "must be a number",
		"node=a&attributes&output=svg": "no place for attributes",
	} {
		s.expect(s.get("/v1/key-members?"+target), http.StatusBadRequest, want)
	}
	s.expect(s.post("/v1/key-members?where=ward=1", `{"queries":["a"]}`), http.StatusBadRequest, "unknown attribute")
}
