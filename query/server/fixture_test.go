package server_test

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"log/slog"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/server"
	"github.com/cks-graph/cks/store"
)

// The town is a 5-clique a..e, with f in a triangle on it, g on a bridge from f,
// a separate edge x-y, and a node on a bridge whose id is markup.
const (
	townEdges = "source,target\na,b\na,c\na,d\na,e\nb,c\nb,d\nb,e\nc,d\nc,e\nd,e\nf,a\nf,b\ng,f\nx,y\n" + markupID + ",g\n"
	markupID  = "<script>alert(1)</script>"

	// In the village, f's key-members are another four.
	villageEdges = "source,target\nf,p\nf,q\nf,r\np,q\np,r\nq,r\n"
)

var townNames = map[string]string{"a": "Ada", "b": "Adam", "c": "<img src=x onerror=alert(1)>", "x": "Twin", "y": "Twin"}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// buildIndex returns the bytes of an index file.
func buildIndex(t testing.TB, edges string, names map[string]string, level index.Level) []byte {
	t.Helper()
	dir := t.TempDir()
	graph, path := filepath.Join(dir, "graph.csv"), filepath.Join(dir, "graph.cks")
	must(t, os.WriteFile(graph, []byte(edges), 0o600))
	input, err := graphfile.Read(t.Context(), []string{graph}, graphfile.Options{})
	must(t, err)
	if names != nil {
		for node := range uint32(input.IDs.Len()) {
			input.Names = append(input.Names, names[input.IDs.At(node)])
		}
	}
	built, err := index.Build(t.Context(), input.Graph, index.Options{Level: level})
	must(t, err)
	writer, err := store.Create(path, store.Options{})
	must(t, err)
	_, err = writer.Commit(t.Context(), input, built)
	must(t, err)
	content, err := os.ReadFile(path)
	must(t, err)
	return content
}

func town(t testing.TB) []byte    { return buildIndex(t, townEdges, townNames, index.Exact) }
func village(t testing.TB) []byte { return buildIndex(t, villageEdges, nil, index.Exact) }

// site is a server on loopback, with its own index file and log.
type site struct {
	*server.Server
	t      testing.TB
	path   string
	url    string
	client *http.Client
	log    lockedBuffer
	// stop drains the server and waits for it.
	stop func()
}

func start(t testing.TB, content []byte, config server.Config) *site {
	t.Helper()
	s := &site{t: t, path: filepath.Join(t.TempDir(), "live.cks")}
	s.replace(content)
	config.Open = func(context.Context) (*query.Engine, error) { return query.Open(s.path, query.Options{}) }
	config.Watch = s.path
	if config.Logger == nil {
		config.Logger = slog.New(slog.NewTextHandler(&s.log, &slog.HandlerOptions{Level: slog.LevelDebug}))
	}
	var err error
	s.Server, err = server.New(t.Context(), config)
	must(t, err)
	listener, err := server.Listen("0")
	must(t, err)
	s.url = "http://" + listener.Addr().String()
	s.client = &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 16}}

	ctx, cancel := context.WithCancel(context.Background())
	served := make(chan error)
	go func() { served <- s.Serve(ctx, listener) }()
	s.stop = sync.OnceFunc(func() {
		s.client.CloseIdleConnections()
		cancel()
		if err := <-served; err != nil {
			t.Error(err)
		}
		s.Close()
	})
	t.Cleanup(s.stop)
	return s
}

// replace renames a new file over the index, as a build does.
func (s *site) replace(content []byte) {
	s.t.Helper()
	must(s.t, os.WriteFile(s.path+".new", content, 0o600))
	must(s.t, os.Rename(s.path+".new", s.path))
}

type reply struct {
	request *http.Request
	status  int
	header  http.Header
	body    string
}

func (r reply) build() string { return r.header.Get("CKS-Build") }

// try sends a request. The headers are pairs of name and value.
func (s *site) try(method, target, body string, headers ...string) (reply, error) {
	request, err := http.NewRequest(method, s.url+target, strings.NewReader(body))
	if err != nil {
		return reply{}, err
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := s.client.Do(request)
	if err != nil {
		return reply{}, err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	return reply{request, response.StatusCode, response.Header, string(text)}, err
}

// do sends a request, and holds the reply to the OpenAPI document.
func (s *site) do(method, target, body string, headers ...string) reply {
	s.t.Helper()
	r, err := s.try(method, target, body, headers...)
	must(s.t, err)
	checkAgainstOpenAPI(s.t, r, body)
	return r
}

func (s *site) get(target string, headers ...string) reply {
	s.t.Helper()
	return s.do(http.MethodGet, target, "", headers...)
}

func (s *site) post(target, body string) reply {
	s.t.Helper()
	return s.do(http.MethodPost, target, body, "Content-Type", "application/json")
}

// expect checks a reply's status, and that its body holds some text.
func (s *site) expect(r reply, status int, text string) {
	s.t.Helper()
	if r.status != status || !strings.Contains(r.body, text) {
		s.t.Errorf("%s %.200s: got %d %.500s\nwant %d with %s", r.request.Method, r.request.URL.RequestURI(), r.status, r.body, status, text)
	}
}

func decode[T any](t testing.TB, r reply) (v T) {
	t.Helper()
	must(t, json.Unmarshal([]byte(r.body), &v))
	return v
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

type lockedBuffer struct {
	mutex  sync.Mutex
	buffer bytes.Buffer
}

func (b *lockedBuffer) Write(p []byte) (int, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.buffer.Write(p)
}

func (b *lockedBuffer) has(text string) bool {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return bytes.Contains(b.buffer.Bytes(), []byte(text))
}
