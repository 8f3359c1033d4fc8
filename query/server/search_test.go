package server_test

import (
	"encoding/json"
	"net/http"
	"net/url"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/server"
	"github.com/cks-graph/cks/store"
)

func TestAnswersAsTheEngineDoes(t *testing.T) {
	s := start(t, town(t), server.Config{})
	engine, err := query.Open(s.path, query.Options{})
	must(t, err)
	defer engine.Close()
	for parameters, request := range map[string]query.Request{
		"node=f":                               {Nodes: []string{"f"}},
		"node=Ada&node=g":                      {Nodes: []string{"Ada", "g"}},
		"node=a&node=x":                        {Nodes: []string{"a", "x"}},
		"node=" + url.QueryEscape(markupID):    {Nodes: []string{markupID}},
		"node=f&connectivity=triangle":         {Nodes: []string{"f"}, Connectivity: query.Triangle},
		"node=f&method=tcp":                    {Nodes: []string{"f"}, Method: query.TCP},
		"node=g&community=true&explain=1":      {Nodes: []string{"g"}, Community: true, Explain: true},
		"node=f&method=walk&n=3&explain=false": {Nodes: []string{"f"}, Method: query.Walk, N: 3},
		"node=f&method=rw-tb-rf&hops=1&iterations=0&alpha=0&refine=0": {
			Nodes: []string{"f"}, Method: query.RWTBRF, Hops: 1, Iterations: new(0), Alpha: new(0.0), Refine: new(0),
		},
	} {
		result, err := engine.Search(t.Context(), request)
		must(t, err)
		want, err := json.Marshal(result)
		must(t, err)
		r := s.get("/v1/key-members?" + parameters)
		s.expect(r, http.StatusOK, string(want))
		if r.build() != engine.Info().BuildID {
			t.Errorf("%s names the build %q, want %q", parameters, r.build(), engine.Info().BuildID)
		}
	}
}

func TestStatuses(t *testing.T) {
	s := start(t, town(t), server.Config{})
	for _, c := range []struct {
		target string
		status int
		text   string
	}{
		{"/v1/key-members?node=f", 200, `"k":3,"key_k":5,"community_size":6,"key_members":["a","b","c","d","e"]`},
		{"/v1/key-members?node=a&node=x", 200, `"status":"no_community"`},
		{"/v1/key-members?node=a;b", 404, `"query":["a;b"],"status":"unknown_node"`},
		{"/v1/key-members?node=Twin", 404, `"ambiguous":true`},
		{"/v1/key-members?node=f&output=text", 200, "6 nodes, k=3"},
		{"/v1/key-members?node=%3D1&output=csv", 404, "\n'=1,unknown_node"},
		{"/v1/key-members?node=%3D1&output=csv&raw-csv", 404, "\n=1,unknown_node"},
		{"/v1/key-members?node=f&output=graphml", 200, `<node id="e">`},
		{"/v1/key-members?node=f&output=svg", 200, `data-dot="e"`},
		{"/v1/key-members?node=nobody&output=svg", 404, "unknown node"},
		{"/v1/key-members", 400, "no node is given"},
		{"/v1/key-members?node=", 400, "a node is empty"},
		{"/v1/key-members?node=%zz", 400, "percent-encoding"},
		{"/v1/key-members?node=f&added=edges.csv", 400, `unknown parameter \"added\"`},
		{"/v1/key-members?node=f&method=walk&method=tcp", 400, "given twice"},
		{"/v1/key-members?node=f&method=best", 400, "unknown method"},
		{"/v1/key-members?node=f&hops=2", 400, "no effect"},
		{"/v1/key-members?node=f&method=rw-tb&alpha=NaN", 400, "alpha must be a number"},
		{"/v1/key-members?node=f&explain=maybe", 400, "true or false"},
		{"/v1/key-members?node=f&output=xml", 400, "unknown output"},
		{"/v1/community?node=nobody", 404, `"members":[]`},
		{"/v1/community?node=a&node=x", 200, `"members":[]`},
		{"/v1/nodes?prefix=ada", 200, `{"nodes":[{"id":"a","name":"Ada"},{"id":"b","name":"Adam"}]}`},
		{"/v1/nodes?prefix=Ad&limit=1", 200, `{"nodes":[{"id":"a","name":"Ada"}]}`},
		{"/v1/nodes?prefix=zz", 200, `{"nodes":[]}`},
		{"/v1/info", 200, `"nodes":10,"edges":15,"triangles":11`},
		{"/v1/info", 200, `"server_version":"` + store.Version() + `"`},
		{"/healthz", 200, `"status":"ok"`},
		{"/v2/key-members", 404, "no such route"},
	} {
		s.expect(s.get(c.target), c.status, c.text)
	}
	r := s.do(http.MethodDelete, "/v1/key-members", "")
	s.expect(r, http.StatusMethodNotAllowed, r.header.Get("Allow"))
	if head := s.do(http.MethodHead, "/healthz", ""); head.status != http.StatusOK || head.body != "" {
		t.Errorf("HEAD got %d %q", head.status, head.body)
	}
}

func TestBoundsIndexFallsBack(t *testing.T) {
	s := start(t, buildIndex(t, townEdges, nil, index.Bounds), server.Config{})
	s.expect(s.get("/v1/key-members?node=f"), http.StatusOK, `"fallback_reason"`)
	s.expect(s.get("/v1/key-members?node=f&method=exact"), http.StatusUnprocessableEntity, "bounds")
	s.expect(s.get("/v1/community?node=f"), http.StatusUnprocessableEntity, "bounds")
	s.expect(s.post("/v1/key-members?method=exact", `{"queries":["f"]}`), http.StatusUnprocessableEntity, "query 1: ")
	s.expect(s.get("/healthz"), http.StatusOK, "ok")
}

func TestBatch(t *testing.T) {
	s := start(t, town(t), server.Config{MaxBatch: 3})
	r := s.post("/v1/key-members?connectivity=triangle", `{"queries": ["f", ["a", "x"], "nobody"]}`)
	batch := decode[struct {
		Build   string
		Results []json.RawMessage
	}](t, r)
	if batch.Build != r.build() || len(batch.Results) != 3 {
		t.Fatalf("got %s", r.body)
	}
	for i, nodes := range []string{"node=f", "node=a&node=x", "node=nobody"} {
		if alone := s.get("/v1/key-members?connectivity=triangle&" + nodes); alone.body != string(batch.Results[i])+"\n" {
			t.Errorf("result %d is %s, but alone %s", i, batch.Results[i], alone.body)
		}
	}
	for _, c := range []struct {
		parameters, body string
		status           int
		text             string
	}{
		{"", `{"queries": []}`, 200, "[\n]}"},
		{"output=csv", `{"queries": ["x", "g"]}`, 200, "\ng,ok,exact"},
		{"output=text", `{"queries": ["x", "g"]}`, 200, "\ng: k=2"},
		{"output=svg", `{"queries": ["x"]}`, 400, "cannot answer a batch"},
		{"node=a", `{"queries": ["x"]}`, 400, "cannot have node"},
		{"", ``, 400, "the body must be like"},
		{"", `{}`, 400, "the body must be like"},
		{"", `{"queries": [12]}`, 400, "unexpected number"},
		{"", `{"queries": ["a"], "method": "walk"}`, 400, "settings in the URL"},
		{"", `{"queries": ["a"]} {"queries": ["b"]}`, 400, "the body must be like"},
		{"", `{"queries": ["a", null]}`, 400, "query 2: no node"},
		{"", `{"queries": ["a", "b", "c", "d"]}`, 413, "limit of 3"},
		{"", `{"queries": ["` + strings.Repeat("a", 1<<20) + `"]}`, 413, "body is over the limit"},
	} {
		s.expect(s.post("/v1/key-members?"+c.parameters, c.body), c.status, c.text)
	}
}

func TestPagesAddUpToTheCommunity(t *testing.T) {
	s := start(t, town(t), server.Config{})
	want := decode[query.Result](t, s.get("/v1/key-members?node=g&community=true")).Community
	for _, limit := range []string{"1", "3", "4", "8", "9"} {
		var got []string
		for after := ""; ; {
			page := decode[struct {
				Members []query.Node
				Next    string
			}](t, s.get("/v1/community?node=g&limit="+limit+"&after="+url.QueryEscape(after)))
			for _, member := range page.Members {
				got = append(got, member.ID)
			}
			if after = page.Next; after == "" {
				break
			}
		}
		if len(want) != 8 || !slices.Equal(got, want) {
			t.Errorf("pages of %s give %q, want %q", limit, got, want)
		}
	}
}

func TestMetricsAndLog(t *testing.T) {
	s := start(t, town(t), server.Config{})
	for _, target := range []string{"node=a", "node=b", "node=nobody", "node=f&method=walk"} {
		s.get("/v1/key-members?" + target)
	}
	s.get("/elsewhere")
	r := s.get("/metrics")
	for _, line := range []string{
		`cks_http_requests_total{route="/v1/key-members",code="200"} 3`,
		`cks_http_requests_total{route="/v1/key-members",code="404"} 1`,
		`cks_http_requests_total{route="other",code="404"} 1`,
		`cks_http_request_duration_seconds_bucket{route="/v1/key-members",le="+Inf"} 4`,
		`cks_queries_total{outcome="exact"} 2`,
		`cks_queries_total{outcome="approximate"} 1`,
		`cks_server_info{version="` + store.Version() + `",go_version="` + runtime.Version() + `"} 1`,
		`cks_index_info{build="` + r.build() + `",level="exact"} 1`,
		`cks_index_edges 15`,
	} {
		s.expect(r, http.StatusOK, line+"\n")
	}
	parser := expfmt.NewTextParser(model.LegacyValidation)
	families, err := parser.TextToMetricFamilies(strings.NewReader(r.body))
	must(t, err)
	if len(families) != strings.Count(r.body, "# TYPE") || families["cks_http_request_duration_seconds"].GetMetric()[0].Histogram == nil {
		t.Errorf("Prometheus reads %v", families)
	}
	if !s.log.has(`url="/v1/key-members?node=nobody" status=404`) {
		t.Error("the request is not logged")
	}
}
