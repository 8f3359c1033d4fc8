package server_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/query/server"
)

// kite is a 4-clique abcd, a triangle def and a tail fg.
func kite(t *testing.T, level index.Level) *site {
	t.Helper()
	return start(t, buildIndex(t, "source,target\na,b\na,c\na,d\nb,c\nb,d\nc,d\nd,e\nd,f\ne,f\nf,g\n", nil, level), server.Config{})
}

func TestScopesLevelsAndPeaks(t *testing.T) {
	s := kite(t, index.Exact)
	for target, want := range map[string]string{
		"key-members?node=e&scope=ego":              `"scope":"ego","scope_size":3,"k":3,"key_k":3,"community_size":3,"key_members":["d","e","f"]`,
		"key-members?node=e&scope=circle":           `"exact":false,"connectivity":"edge","scope":"circle"`,
		"key-members?node=a&clusters=true":          `"clusters":[{"cluster":1,"size":4,"key_k":4,"key_members":["a","b","c","d"]`,
		"key-members?node=e&scope=cluster":          `"cluster":2,"k":3,"key_k":3,"community_size":3,"key_members":["d","e","f"]`,
		"key-members?cluster=1":                     `"cluster":1,"k":4,"key_k":4,"community_size":4,"key_members":["a","b","c","d"]`,
		"key-members?top=5&scope=cluster":           `"cluster":2,"k":3,"key_k":3`,
		"community?cluster=1&after=c":               `"members":[{"id":"d"}]`,
		"key-members?node=a&k=2":                    `"k":2,"highest_k":4,"key_k":4,"community_size":7`,
		"key-members?node=a&k=5":                    `"status":"no_community"`,
		"key-members?node=e&levels=true":            `"levels":[{"k":3,"community_size":6,"key_k":4},{"k":2,"community_size":7,"key_k":4}]`,
		"key-members?node=a&n=2":                    `"key_members":["d","a"],"scores":[4,3],"key_member_count":4`,
		"key-members?top=5&connectivity=triangle":   `"key_k":3,"community_size":3,"key_members":["d","e","f"]`,
		"key-members?node=e&scope=ego&output=edges": "source,target,trussness\nd,e,3\nd,f,3\ne,f,3\n",
		"key-members?node=d&k=3&method=tcp&explain=true": `"classes":[{"size":4,"key_k":4,"key_members":["a","b","c","d"]},` +
			`{"size":3,"key_k":3,"key_members":["d","e","f"]}]`,
		"community?node=e&scope=ego&after=d&limit=1": `"scope":"ego","scope_size":3,"k":3,"key_k":3,"community_size":3,"group_key":"e000f3e1f198cc91","members":[{"id":"e"}],"next":"e"`,
		"community?node=a&k=2&after=f":               `"members":[{"id":"g"}]`,
	} {
		s.expect(s.get("/v1/"+target), http.StatusOK, want)
	}
	for target, want := range map[string]string{
		"node=a&top=1":                    "cannot go with a node",
		"top=1&output=edges":              "cannot go with top",
		"node=a&max-size=5":               "needs scope circle",
		"node=a&levels&output=graphml":    "no place for levels",
		"node=a&output=edges&method=walk": "key-members only",
	} {
		s.expect(s.get("/v1/key-members?"+target), http.StatusBadRequest, want)
	}
	s.expect(s.get("/v1/key-members?node=nobody&output=edges"), http.StatusNotFound, "source,target")

	bounds := kite(t, index.Bounds)
	bounds.expect(bounds.get("/v1/key-members?node=e&scope=ego&k=3"), http.StatusOK, `"key_members":["d","e","f"]`)
	for _, target := range []string{"top=1", "node=a&k=3", "node=a&output=edges"} {
		bounds.expect(bounds.get("/v1/key-members?"+target), http.StatusUnprocessableEntity, "level bounds")
	}
}

func TestListedNodesComeInTheBody(t *testing.T) {
	s := kite(t, index.Exact)
	const within = `"within": ["b", "c", "nobody"]`
	const want = `"scope":"within","scope_size":3,"within_size":2,"within_unknown":1,"k":3,"key_k":3,"community_size":3,"key_members":["a","b","c"]`
	s.expect(s.post("/v1/key-members", `{"queries": ["a"], `+within+`}`), http.StatusOK, want)
	s.expect(s.post("/v1/key-members?node=a", `{`+within+`}`), http.StatusOK, want)
	s.expect(s.post("/v1/key-members?node=a&output=edges", `{`+within+`}`), http.StatusOK, "a,b,3\na,c,3\nb,c,3\n")
	s.expect(s.post("/v1/key-members?top=3", `{`+within+`}`), http.StatusOK, `"key_members":["b","c"]`)
	s.expect(s.post("/v1/key-members?node=a", `{"within": []}`), http.StatusOK, "has no edges in the scope")
	s.expect(s.post("/v1/key-members?node=a&method=walk", `{`+within+`}`), http.StatusBadRequest, "cannot take a scope")
}

// longPath returns a server whose one community has edges of some 100 bytes each.
func longPath(t *testing.T, edges int) *site {
	t.Helper()
	var list strings.Builder
	list.WriteString("source,target\n0,n0\n")
	for i := range edges - 1 {
		fmt.Fprintf(&list, "n%d,n%d\n", i, i+1)
	}
	return start(t, buildIndex(t, strings.ReplaceAll(list.String(), "n", strings.Repeat("n", 45)), nil, index.Exact), server.Config{})
}

func TestEdgesAreStreamed(t *testing.T) {
	const edges = 3000
	s := longPath(t, edges)
	r := s.get("/v1/key-members?node=0&output=edges")
	if lines := strings.Count(r.body, "\n"); lines != edges+1 || r.header.Get("Content-Length") != "" || r.build() == "" {
		t.Errorf("%d lines, with the header %v", lines, r.header)
	}
}

func TestAStreamThatFailsDoesNotLookWhole(t *testing.T) {
	s := longPath(t, 200_000) // more than the sockets buffer
	response, err := s.client.Get(s.url + "/v1/key-members?node=0&output=edges")
	must(t, err)
	defer response.Body.Close()
	file, err := os.OpenFile(s.path, os.O_WRONLY|os.O_APPEND, 0)
	must(t, err)
	_, err = file.WriteString("written over")
	must(t, err)
	must(t, file.Close())
	if n, err := io.Copy(io.Discard, response.Body); err == nil {
		t.Errorf("the stream ended well, after %d bytes", n)
	}
}

func TestHalfClosedClientGetsItsAnswer(t *testing.T) {
	s := longPath(t, 3000)
	for _, target := range []string{"/healthz", "/v1/key-members?node=0", "/v1/key-members?node=0&explain", "/v1/key-members?node=0&output=edges", "/v1/community?node=0"} {
		for range 5 {
			conn, err := net.Dial("tcp", strings.TrimPrefix(s.url, "http://"))
			must(t, err)
			_, err = fmt.Fprintf(conn, "GET %s HTTP/1.1\r\nHost: localhost\r\n\r\n", target)
			must(t, err)
			must(t, conn.(*net.TCPConn).CloseWrite())
			response, err := http.ReadResponse(bufio.NewReader(conn), nil)
			must(t, err)
			_, err = io.Copy(io.Discard, response.Body)
			if response.Body.Close(); err != nil || response.StatusCode != http.StatusOK {
				t.Errorf("%s: status %d, %v", target, response.StatusCode, err)
			}
			must(t, conn.Close())
		}
	}
}
