package server_test

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	"github.com/cks-graph/cks/query/server"
)

var openAPI = sync.OnceValues(func() (*openapi3.T, error) {
	for _, contentType := range []string{"image/svg+xml", "application/graphml+xml"} {
		openapi3filter.RegisterBodyDecoder(contentType, openapi3filter.PlainBodyDecoder)
	}
	document, err := server.OpenAPI()
	if err != nil {
		return nil, err
	}
	return openapi3.NewLoader().LoadFromData([]byte(document))
})

// checkAgainstOpenAPI fails unless the document describes the reply's status,
// headers and body, and also the request if that succeeded. Every test's
// requests pass through here.
func checkAgainstOpenAPI(t testing.TB, r reply, requestBody string) {
	t.Helper()
	document, err := openAPI()
	must(t, err)
	item := document.Paths.Value(r.request.URL.Path)
	if item == nil || item.GetOperation(r.request.Method) == nil {
		return
	}
	request := r.request.Clone(t.Context())
	request.Body = io.NopCloser(strings.NewReader(requestBody))
	input := &openapi3filter.RequestValidationInput{
		Request: request,
		Route:   &routers.Route{Spec: document, PathItem: item, Operation: item.GetOperation(request.Method)},
		Options: &openapi3filter.Options{
			IncludeResponseStatus: true, SkipSettingDefaults: true, AuthenticationFunc: openapi3filter.NoopAuthenticationFunc,
		},
	}
	if r.status == http.StatusOK {
		if err := openapi3filter.ValidateRequest(t.Context(), input); err != nil {
			t.Errorf("%s was accepted, against the OpenAPI document: %v", request.URL, err)
		}
	}
	err = openapi3filter.ValidateResponse(t.Context(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: input, Options: input.Options,
		Status: r.status, Header: r.header, Body: io.NopCloser(strings.NewReader(r.body)),
	})
	if err != nil {
		t.Errorf("the reply %d to %s departs from the OpenAPI document: %v", r.status, request.URL, err)
	}
}

func TestOpenAPIIsValidAndServed(t *testing.T) {
	document, err := openAPI()
	must(t, err)
	must(t, document.Validate(t.Context()))
	file, err := server.OpenAPI()
	must(t, err)
	s := start(t, town(t), server.Config{})
	s.expect(s.get("/openapi.json"), http.StatusOK, file)
}

func TestOpenAPIListsEveryRouteAndParameter(t *testing.T) {
	document, err := openAPI()
	must(t, err)
	documented := []string{"GET /", "GET /page.js", "GET /modules/", "GET /page.css", "GET /icon.svg"}
	for path, item := range document.Paths.Map() {
		for method, operation := range item.Operations() {
			documented = append(documented, method+" "+path)
			var names []string
			for _, p := range operation.Parameters {
				names = append(names, p.Value.Name)
			}
			checkSameSet(t, names, server.Parameters[operation.OperationID])
		}
	}
	checkSameSet(t, documented, start(t, town(t), server.Config{}).Operations())
}

func checkSameSet(t *testing.T, documented, served []string) {
	t.Helper()
	if a, b := slices.Sorted(slices.Values(documented)), slices.Sorted(slices.Values(served)); !slices.Equal(a, b) {
		t.Errorf("documented %q, but served %q", a, b)
	}
}

func TestOpenAPIStatesTheRealLimits(t *testing.T) {
	document, err := openAPI()
	must(t, err)
	s := start(t, town(t), server.Config{})
	for path, rest := range map[string]string{"/v1/key-members": "node=f&method=rw-tb-rf", "/v1/community": "node=f", "/v1/nodes": "", "/v1/members": "node=f&method=rw-tb-rf", "/v1/map": ""} {
		for _, p := range document.Paths.Value(path).Get.Parameters {
			schema := p.Value.Schema.Value
			if schema.Max == nil {
				continue
			}
			rest := cmp.Or(map[string]string{"top": "rank=true", "k": "node=f&model=core", "max-size": "node=f&scope=circle", "sample": "node=f&output=svg"}[p.Value.Name], rest)
			for value, status := range map[float64]int{*schema.Min - 1: 400, *schema.Min: 200, *schema.Max: 200, *schema.Max + 1: 400} {
				s.expect(s.get(fmt.Sprintf("%s?%s&%s=%v", path, rest, p.Value.Name, value)), status, "")
			}
		}
	}
	group := int(*document.Paths.Value("/v1/key-members").Get.Parameters.GetByInAndName("query", "node").Schema.Value.MaxItems)
	s.expect(s.get("/v1/key-members?"+strings.Repeat("node=a&", group)), http.StatusOK, "")
	s.expect(s.get("/v1/key-members?"+strings.Repeat("node=a&", group+1)), http.StatusBadRequest, "over the limit")
}
