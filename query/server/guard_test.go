package server_test

import (
	"fmt"
	"net"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/query/server"
)

func TestBarePortIsLoopback(t *testing.T) {
	for _, address := range []string{"0", ":0"} {
		listener, err := server.Listen(address)
		must(t, err)
		if ip := listener.Addr().(*net.TCPAddr).IP; !ip.IsLoopback() {
			t.Errorf("%q binds to %s", address, ip)
		}
		must(t, listener.Close())
	}
	for _, address := range []string{"", "localhost", "70000", "127.0.0.1:", "http://127.0.0.1:80"} {
		if _, err := server.Listen(address); err == nil || !strings.Contains(err.Error(), "give a port") {
			t.Errorf("%q: got %v", address, err)
		}
	}
}

func TestForeignHostIsRefused(t *testing.T) {
	s := start(t, town(t), server.Config{Hosts: []string{"Graph.example:443"}})
	for host, status := range map[string]int{
		"localhost": 200, "LOCALHOST.:80": 200, "cks.localhost:1": 200, "127.0.0.1:9": 200, "[::1]:9": 200, "[::1]": 200,
		"graph.example": 200, "other.example": 403, "localhost.other.example": 403, "127.0.0.1.other.example:80": 403,
	} {
		s.expect(s.get("/v1/info", "Host", host), status, "")
		s.expect(s.get("/", "Host", host), status, "")
	}
}

func TestToken(t *testing.T) {
	s := start(t, town(t), server.Config{Token: "sesame"})
	for _, target := range []string{"/v1/key-members?node=a", "/v1/community?node=a", "/v1/nodes", "/v1/info", "/metrics"} {
		for header, status := range map[string]int{
			"": 401, "sesame": 401, "Basic sesame": 401, "Bearer ": 401, "Bearer sesam": 401, "Bearer sesame2": 401,
			"Bearer sesame": 200, "bearer sesame": 200,
		} {
			r := s.get(target, "Authorization", header, "Host", "graph.example")
			s.expect(r, status, "")
			if (status == http.StatusUnauthorized) != (r.header.Get("WWW-Authenticate") == "Bearer") {
				t.Errorf("%s with %q: headers %v", target, header, r.header)
			}
		}
	}
	s.expect(s.post("/v1/key-members", `{"queries":["a"]}`), http.StatusUnauthorized, "needs a token")
	for _, target := range []string{"/", "/page.js", "/healthz", "/openapi.json"} {
		s.expect(s.get(target), http.StatusOK, "")
	}
	if s.log.has("sesame") {
		t.Error("the token is in the log")
	}
}

func TestCostlyRequestsCannotStarveExactOnes(t *testing.T) {
	s := start(t, town(t), server.Config{MaxCostly: 1, Timeout: time.Minute})
	release, err := s.HoldSlot()
	must(t, err)
	var queued sync.WaitGroup
	for range server.WaitingPerSlot {
		queued.Go(func() {
			if r, err := s.try(http.MethodGet, "/v1/key-members?node=f&explain", ""); err != nil || r.status != http.StatusOK {
				t.Errorf("a queued request got %d, %v", r.status, err)
			}
		})
	}
	eventually(t, "the queue is full", func() bool { return s.Waiting() == server.WaitingPerSlot })

	for _, costly := range []string{"method=walk", "method=rw-b", "method=tcp", "explain", "community", "output=svg", "output=graphml"} {
		s.expect(s.get("/v1/key-members?node=f&"+costly), http.StatusTooManyRequests, "costly")
	}
	s.expect(s.get("/v1/community?node=f"), http.StatusTooManyRequests, "costly")
	s.expect(s.post("/v1/key-members", `{"queries":["f"]}`), http.StatusTooManyRequests, "costly")
	for _, cheap := range []string{"/v1/key-members?node=f", "/v1/key-members?node=f&node=a&method=exact", "/v1/nodes", "/healthz"} {
		s.expect(s.get(cheap), http.StatusOK, "")
	}
	release()
	queued.Wait()
}

func TestFallbackIsCostly(t *testing.T) {
	s := start(t, buildIndex(t, townEdges, nil, index.Bounds), server.Config{MaxCostly: 1, Timeout: time.Millisecond})
	release, err := s.HoldSlot()
	must(t, err)
	defer release()
	r := s.get("/v1/key-members?node=f")
	if s.expect(r, http.StatusTooManyRequests, "costly"); r.header.Get("Retry-After") == "" {
		t.Error("no Retry-After")
	}
}

func TestTimeout(t *testing.T) {
	s := start(t, town(t), server.Config{Timeout: time.Nanosecond})
	s.expect(s.post("/v1/key-members", `{"queries":["f"]}`), http.StatusGatewayTimeout, "limit of 1ns")
	s.expect(s.get("/v1/key-members?node=f"), http.StatusOK, "")
}

func TestStoppingDrains(t *testing.T) {
	s := start(t, town(t), server.Config{MaxCostly: 1, Timeout: time.Minute})
	release, err := s.HoldSlot()
	must(t, err)
	var running sync.WaitGroup
	running.Go(func() {
		if r, err := s.try(http.MethodGet, "/v1/key-members?node=f&explain", ""); err != nil || r.status != http.StatusOK {
			t.Errorf("the request in flight got %d, %v", r.status, err)
		}
	})
	eventually(t, "the request is in flight", func() bool { return s.Waiting() == 1 })
	running.Go(s.stop)
	eventually(t, "the server drains", func() bool { return s.log.has("draining") })
	release()
	running.Wait()
	if !s.log.has("msg=stopped") {
		t.Error("the server did not stop cleanly")
	}
}

func TestLargeAnswersAreCostly(t *testing.T) {
	var path strings.Builder
	for i := range 50_000 {
		fmt.Fprintf(&path, "%d %d\n", i, i+1)
	}
	s := start(t, buildIndex(t, path.String()+"a b\n", nil, index.Exact), server.Config{MaxCostly: 1, Timeout: 200 * time.Millisecond})
	for _, hold := range []func() (func(), error){s.HoldSlot, func() (func(), error) { return s.HoldMemory(1 << 20) }} {
		release, err := hold()
		must(t, err)
		for _, rest := range []string{"", "&n=1", "&rank=true", "&output=csv"} {
			s.expect(s.get("/v1/key-members?node=5"+rest), http.StatusTooManyRequests, "large answers")
			s.expect(s.get("/v1/key-members?node=a"+rest), http.StatusOK, "")
		}
		s.expect(s.get("/healthz"), http.StatusOK, "")
		release()
	}
}

func TestAnswersGiveTheirMemoryBack(t *testing.T) {
	s := start(t, town(t), server.Config{})
	s.expect(s.get("/v1/key-members?node=f&explain=true"), http.StatusOK, "")
	s.expect(s.get("/v1/key-members?top=3"), http.StatusOK, "")
	s.expect(s.get("/v1/community?node=f&after=nobody"), http.StatusBadRequest, "")
	s.expect(s.post("/v1/key-members", `{"queries":["f","a"]}`), http.StatusOK, "")
	eventually(t, "no memory is held", func() bool { return s.Held() == 0 })
}
