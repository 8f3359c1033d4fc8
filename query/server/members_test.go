package server_test

import (
	"net/http"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/query/server"
)

func TestMembersMapAndAttribute(t *testing.T) {
	const tables = "id,name,role\na,Ann,nurse\nb,Bé,nurse\nc,=Cy,doctor\nd,Di,\n" +
		"source,target\na,b\na,c\nb,c\nb,d\nc,d\nd,e\n"
	s := start(t, buildIndex(t, tables, nil, index.Exact), server.Config{})
	for target, want := range map[string]string{
		"members?node=a&limit=1":                         `"matching":4,"members":[{"id":"b","name":"Bé","role":"key-member","rank":1,"score":2,"attributes":{"role":"nurse"}}]`,
		"members?node=a&matching=BE":                     `"matching":1,"members":[{"id":"b"`,
		"members?node=e&offset=4":                        `"matching":5,"members":[{"id":"e","role":"community"}]`,
		"members?peak=1&offset=9":                        `"matching":4,"members":[]`,
		"members?peak=2":                                 `"status":"no_community"`,
		"members?node=d&scope=ego&output=csv":            "id,name,role,rank,score,attribute_role\nb,Bé,key-member,1,1,nurse\nc,'=Cy,key-member,2,1,doctor\nd,Di,key-member,3,1,\ne,,other,,,\n",
		"members?node=a&output=csv&raw-csv=true&limit=2": "c,=Cy,key-member,2,2,doctor\n",
		"community?peak=1&limit=1":                       `"members":[{"id":"a","name":"Ann"}]`,
		"key-members?peak=1&output=edges":                "source,target,trussness\na,b,3\n",
		"key-members?node=a&output=svg&color=ROLE":       ">doctor</text>",
		"key-members?node=a&output=graphml&sample=2":     "A sample of 2 nodes",
		"map?color=role":                                 `data-dot="1"`,
		"map?offset=99":                                  "no cluster has a member",
		"attribute?name=role":                            `{"name":"role","values":["doctor","nurse"]}`,
	} {
		s.expect(s.get("/v1/"+target), http.StatusOK, want)
	}
	s.expect(s.get("/v1/members?node=Anne"), http.StatusNotFound, `"candidates":[{"id":"a"`)
	s.expect(s.get("/v1/members?node=Anne&output=csv"), http.StatusNotFound, "id,name")
	for target, want := range map[string]string{
		"members":                       "node",
		"members?node=a&offset=-1":      "offset",
		"members?node=a&peak=1":         "a peak is a community of its own",
		"map?color=age":                 "unknown attribute",
		"attribute":                     "attribute",
		"key-members?node=a&sample=5":   "needs output graphml or svg",
		"key-members?node=a&color=role": "needs output svg",
		"key-members?node=a&links=true": "need scope cluster",
		"key-members?node=a&skip=1":     "needs top",
	} {
		s.expect(s.get("/v1/"+target), http.StatusBadRequest, want)
	}
}
