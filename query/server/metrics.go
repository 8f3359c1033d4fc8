package server

import (
	"fmt"
	"maps"
	"net/http"
	"os"
	"runtime"
	runtimemetrics "runtime/metrics"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/store"
)

// The Prometheus text format is written here, and checked in tests with
// Prometheus's own parser. Linking its client library would add its start-up
// work to every run of cks-search, serving or not.

// The statuses that the server sends.
var statuses = [...]int{
	http.StatusOK, http.StatusNotFound, http.StatusBadRequest, http.StatusUnauthorized, http.StatusForbidden,
	http.StatusMethodNotAllowed, http.StatusRequestEntityTooLarge, http.StatusUnprocessableEntity,
	http.StatusTooManyRequests, statusClientGone, http.StatusInternalServerError,
	http.StatusServiceUnavailable, http.StatusGatewayTimeout,
}

// The upper ends of the duration histogram's buckets, in seconds.
var buckets = [...]float64{25e-6, 50e-6, 100e-6, 250e-6, 500e-6, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10}

type routeMetrics struct {
	byStatus    [len(statuses)]atomic.Uint64
	byDuration  [len(buckets) + 1]atomic.Uint64
	nanoseconds atomic.Uint64
}

func (m *routeMetrics) observe(status int, took time.Duration) {
	if i := slices.Index(statuses[:], status); i >= 0 {
		m.byStatus[i].Add(1)
	}
	bucket, _ := slices.BinarySearch(buckets[:], took.Seconds())
	m.byDuration[bucket].Add(1)
	m.nanoseconds.Add(uint64(took))
}

type metrics struct {
	started                                  time.Time
	exact, approximate, noCommunity, unknown atomic.Uint64
	reloads, failedReloads                   atomic.Uint64
	lastFailure                              atomic.Int64 // in Unix seconds
}

func (m *metrics) countResult(r *query.Result) {
	switch {
	case r.Status == query.UnknownNode:
		m.unknown.Add(1)
	case r.Status == query.NoCommunity:
		m.noCommunity.Add(1)
	case r.Exact:
		m.exact.Add(1)
	default:
		m.approximate.Add(1)
	}
}

// firstFailureThisSecond keeps a fault under load from flooding the log.
func (m *metrics) firstFailureThisSecond() bool {
	now := time.Now().Unix()
	return m.lastFailure.Swap(now) != now
}

// exposition is text in the Prometheus format.
type exposition struct {
	text []byte
	name string // of the family being written
}

func (e *exposition) family(name, kind, help string) {
	e.name = name
	e.text = fmt.Appendf(e.text, "# HELP %s %s\n# TYPE %[1]s %[3]s\n", name, help, kind)
}

// sample adds a line to the family. The suffix holds its labels.
func (e *exposition) sample(suffix string, value float64) {
	e.text = fmt.Appendf(e.text, "%s%s %s\n", e.name, suffix, strconv.FormatFloat(value, 'f', -1, 64))
}

func (e *exposition) gauge(name, help string, value float64) {
	e.family(name, "gauge", help)
	e.sample("", value)
}

func (s *Server) writeMetrics(x *exchange) error {
	e := exposition{text: x.body}
	s.exposeRequests(&e)
	s.exposeWork(&e)
	if x.build != nil {
		s.exposeIndex(&e, x.build)
	}
	s.exposeProcess(&e)
	x.body, x.contentType = e.text, []string{"text/plain; version=0.0.4; charset=utf-8"}
	return nil
}

func (s *Server) exposeRequests(e *exposition) {
	paths := slices.Sorted(maps.Keys(s.routes))
	e.family("cks_http_requests_total", "counter", "Requests answered, by route and status.")
	for _, path := range paths {
		// Every series is there from the start: Prometheus sees no rise in one that begins at 1.
		for i, status := range statuses {
			e.sample(fmt.Sprintf(`{route=%q,code="%d"}`, path, status), float64(s.routes[path].metrics.byStatus[i].Load()))
		}
	}
	e.family("cks_http_request_duration_seconds", "histogram", "Time taken to answer, on the routes that read the index.")
	for _, path := range paths {
		route := s.routes[path]
		if route.offline || path == otherRoute {
			continue
		}
		var total uint64
		for i := range route.metrics.byDuration {
			end := "+Inf"
			if i < len(buckets) {
				end = strconv.FormatFloat(buckets[i], 'g', -1, 64)
			}
			total += route.metrics.byDuration[i].Load()
			e.sample(fmt.Sprintf(`_bucket{route=%q,le=%q}`, path, end), float64(total))
		}
		e.sample(fmt.Sprintf(`_sum{route=%q}`, path), float64(route.metrics.nanoseconds.Load())/1e9)
		e.sample(fmt.Sprintf(`_count{route=%q}`, path), float64(total))
	}
}

func (s *Server) exposeWork(e *exposition) {
	m := &s.metrics
	e.family("cks_queries_total", "counter", "Queries searched, alone or in a batch, by outcome.")
	e.sample(`{outcome="exact"}`, float64(m.exact.Load()))
	e.sample(`{outcome="approximate"}`, float64(m.approximate.Load()))
	e.sample(`{outcome="no_community"}`, float64(m.noCommunity.Load()))
	e.sample(`{outcome="unknown_node"}`, float64(m.unknown.Load()))
	running, waiting, bytes := s.costly.load()
	e.gauge("cks_costly_requests_running", "Costly requests that hold a slot.", float64(running))
	e.gauge("cks_costly_requests_waiting", "Costly requests that wait for a slot or for memory.", float64(waiting))
	e.gauge("cks_answers_held_bytes", "Memory set aside for costly or large answers that are not yet sent.", float64(bytes))
}

func (s *Server) exposeIndex(e *exposition, b *build) {
	e.family("cks_index_info", "gauge", "The build in service.")
	e.sample(fmt.Sprintf(`{build=%q,level=%q}`, b.info.BuildID, b.info.Level), 1)
	e.gauge("cks_index_built_timestamp_seconds", "When the index was built.", float64(b.info.BuiltAt.Unix()))
	changedAt := b.info.ContentChangedAt
	if changedAt.IsZero() { // older files do not record it
		changedAt = b.info.BuiltAt
	}
	e.gauge("cks_index_content_changed_timestamp_seconds", "When the graph's ids or edges last changed.", float64(changedAt.Unix()))
	e.gauge("cks_index_loaded_timestamp_seconds", "When the index was loaded.", float64(b.loadedAt.Unix()))
	e.gauge("cks_index_nodes", "Nodes in the index.", float64(b.info.Nodes))
	e.gauge("cks_index_edges", "Edges in the index.", float64(b.info.Edges))
	e.family("cks_reloads_total", "counter", "Attempts to load a new index, by result.")
	e.sample(`{result="ok"}`, float64(s.metrics.reloads.Load()))
	e.sample(`{result="refused"}`, float64(s.metrics.failedReloads.Load()))
	refused := 0.0
	if s.reloader.refused.Load() {
		refused = 1
	}
	e.gauge("cks_reload_refused", "1 if the last attempt to load a new index failed.", refused)
}

func (s *Server) exposeProcess(e *exposition) {
	samples := []runtimemetrics.Sample{{Name: "/sched/goroutines:goroutines"}, {Name: "/gc/heap/live:bytes"}}
	runtimemetrics.Read(samples)
	e.family("cks_server_info", "gauge", "The version of the program that serves.")
	e.sample(fmt.Sprintf(`{version=%q,go_version=%q}`, store.Version(), runtime.Version()), 1)
	e.gauge("go_goroutines", "Goroutines that exist.", float64(samples[0].Value.Uint64()))
	e.gauge("go_gc_heap_live_bytes", "Heap in use after the last collection.", float64(samples[1].Value.Uint64()))
	e.gauge("process_start_time_seconds", "When the server started.", float64(s.metrics.started.Unix()))

	// The rest is known only where there is a /proc.
	if files, err := os.ReadDir("/proc/self/fd"); err == nil {
		e.gauge("process_open_fds", "Open files and connections.", float64(len(files)))
	}
	if statm, err := os.ReadFile("/proc/self/statm"); err == nil {
		var size, resident float64
		if _, err := fmt.Sscan(string(statm), &size, &resident); err == nil {
			e.gauge("process_resident_memory_bytes", "Memory in use, the index's mapped pages included.", resident*float64(os.Getpagesize()))
		}
	}
}
