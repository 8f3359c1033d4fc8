package server_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cks-graph/cks/internal/base/need"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/server"
	"github.com/cks-graph/cks/store"
)

// samples returns the value of each series of /metrics.
func (s *site) samples() map[string]string {
	values := map[string]string{}
	for _, m := range regexp.MustCompile(`(?m)^(cks_.*) (\S+)$`).FindAllStringSubmatch(s.get("/metrics").body, -1) {
		values[m[1]] = m[2]
	}
	return values
}

func TestNoSeriesAppearsLate(t *testing.T) {
	skipOnWindows(t)
	s := start(t, town(t), server.Config{Poll: time.Hour})
	before := s.samples()
	s.get("/v1/key-members")
	s.get("/v1/key-members?node=nobody")
	s.get("/elsewhere")
	s.fail()
	for series := range s.samples() {
		if before[series] == "" {
			t.Errorf("%s was not there at the start", series)
		}
	}
}

// fail has one reload refused, and one request answered with 503.
func (s *site) fail() {
	must(s.t, os.Truncate(s.path, 0))
	if s.Reload(s.t.Context()) == nil {
		s.t.Fatal("an empty index was loaded")
	}
	s.expect(s.get(askF), http.StatusServiceUnavailable, "written over in place")
}

func TestContentIsNoOlderThanAFileThatDoesNotSay(t *testing.T) {
	content, err := os.ReadFile("../../store/testdata/format1/exact.cks")
	must(t, err)
	s := start(t, content, server.Config{})
	want := fmt.Sprint(decode[store.Info](t, s.get("/v1/info")).BuiltAt.Unix())
	if got := s.samples()["cks_index_content_changed_timestamp_seconds"]; got != want {
		t.Errorf("got %s, want the time of the build, %s", got, want)
	}
}

func TestRebuildOfTheSameGraphLeavesTheContentOld(t *testing.T) {
	skipOnWindows(t)
	s := start(t, town(t), server.Config{Poll: time.Hour})
	rebuild := func(edges ...[2]string) (built, changed string) {
		_, err := query.WriteIndex(t.Context(), s.path, slices.Values(edges), query.EdgeOptions{})
		must(t, err)
		must(t, s.Reload(t.Context()))
		samples := s.samples()
		return samples["cks_index_built_timestamp_seconds"], samples["cks_index_content_changed_timestamp_seconds"]
	}
	_, first := rebuild([2]string{"a", "b"})
	time.Sleep(time.Until(time.Now().Truncate(time.Second).Add(time.Second))) // the times are in whole seconds
	if built, changed := rebuild([2]string{"b", "a"}); changed != first || built == first {
		t.Errorf("the same graph: built at %s and changed at %s, after a first build at %s", built, changed, first)
	}
	if built, changed := rebuild([2]string{"a", "c"}); changed != built {
		t.Errorf("another graph: built at %s and changed at %s", built, changed)
	}
}

// TestDocumentedAlerts gives promtool the manual's rules and a real server's
// samples: ten minutes of those from before an event, then those from after it.
func TestDocumentedAlerts(t *testing.T) {
	skipOnWindows(t)
	need.Program(t, "promtool")
	manual, err := os.ReadFile("../../docs/operations.md")
	must(t, err)
	rules := regexp.MustCompile("(?s)```yaml\n(groups:.*?)```").FindSubmatch(manual)
	if rules == nil {
		t.Fatal("the manual has no rules")
	}
	s := start(t, town(t), server.Config{Poll: time.Hour})
	now, healthy := time.Now(), s.samples()
	s.fail()
	const built, changed = "cks_index_built_timestamp_seconds", "cks_index_content_changed_timestamp_seconds"
	const day = 24 * time.Hour
	scenarios := []scenario{
		{"a good night", healthy, map[string]time.Duration{built: day, changed: day}, nil},
		{"a missed night", healthy, map[string]time.Duration{built: 2 * day, changed: 2 * day}, []string{"CKSNotRebuilt"}},
		{"a stale export", healthy, map[string]time.Duration{changed: 3 * day}, []string{"CKSContentStale"}},
		{"the first errors", s.samples(), nil, []string{"CKSReloadRefused", "CKSServerErrors"}},
	}
	var tests []ruleTest
	for _, c := range scenarios {
		tests = append(tests, c.ruleTest(t, healthy, now))
	}
	list, err := json.Marshal(tests) // JSON is YAML
	must(t, err)
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "rules.yml"), rules[1], 0o600))
	must(t, os.WriteFile(filepath.Join(dir, "test.yml"), fmt.Appendf(nil, "rule_files: [rules.yml]\ntests: %s\n", list), 0o600))
	if out, err := exec.Command("promtool", "test", "rules", filepath.Join(dir, "test.yml")).CombinedOutput(); err != nil {
		t.Errorf("promtool: %v\n%s", err, out)
	}
}

type scenario struct {
	name   string
	after  map[string]string
	ages   map[string]time.Duration // added to the age of these timestamps
	firing []string
}

// The parts of promtool's test file.
type (
	ruleTest struct {
		Name     string       `json:"name"`
		Interval string       `json:"interval"`
		Series   []ruleSeries `json:"input_series"`
		Checks   []ruleCheck  `json:"promql_expr_test"`
	}
	ruleSeries struct {
		Series string `json:"series"`
		Values string `json:"values"`
	}
	ruleCheck struct {
		Expression string       `json:"expr"`
		At         string       `json:"eval_time"`
		Want       []ruleSample `json:"exp_samples"`
	}
	ruleSample struct {
		Labels string `json:"labels"`
		Value  int    `json:"value"`
	}
)

func (c scenario) ruleTest(t *testing.T, before map[string]string, now time.Time) ruleTest {
	check := ruleCheck{Expression: `group by (alertname) (ALERTS{alertstate="firing"})`, At: "12m"}
	for _, alert := range c.firing {
		check.Want = append(check.Want, ruleSample{fmt.Sprintf("{alertname=%q}", alert), 1})
	}
	test := ruleTest{Name: c.name, Interval: "1m", Checks: []ruleCheck{check}}
	for series, value := range c.after {
		values := "_x10 " + value + "+0x5"
		if strings.HasSuffix(series, "_timestamp_seconds") { // promtool's clock starts at 0
			var seconds int64
			_, err := fmt.Sscan(value, &seconds)
			must(t, err)
			values = fmt.Sprint(seconds-now.Add(c.ages[series]).Unix(), "+0x15")
		} else if before[series] != "" {
			values = before[series] + "+0x9 " + value + "+0x5"
		}
		test.Series = append(test.Series, ruleSeries{series, values})
	}
	return test
}
