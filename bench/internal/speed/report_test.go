package speed

import (
	"math"
	"strings"
	"testing"
)

func sampleOf(values ...float64) *Sample {
	s := new(Sample)
	for _, value := range values {
		s.add(value)
	}
	return s
}

// twoGraphs returns a report in which each peer is the better on one graph.
func twoGraphs() *Report {
	graph := func(path string, trussness, whole, a, b float64) Graph {
		return Graph{
			Path:  path,
			Build: &Build{Seconds: *sampleOf(whole), Phases: map[string]*Sample{"trussness": sampleOf(99, trussness, 0)}},
			Peers: []PeerResult{
				{Comparison: Comparison{Name: "a"}, Clock: OwnClock, Seconds: *sampleOf(a)},
				{Comparison: Comparison{Name: "b"}, Clock: WallClock, Seconds: *sampleOf(b)},
			},
			IndexBytes: int64(whole * 1e6), IndexBudget: 10e6,
		}
	}
	r := &Report{Graphs: []Graph{graph("data/x|\x1b.txt", 1, 2, 2, 8), graph("data/y.txt", 2, 64, 64, 16)}}
	r.compare()
	return r
}

func TestBestPeerIsChosenGraphByGraph(t *testing.T) {
	r := twoGraphs()
	for _, c := range [][2]Comparison{
		{*r.Graphs[0].BestPeer, {"a", 2, 1}},
		{*r.Graphs[1].BestPeer, {"b", 8, 4}},
		{r.Peers[0], {"a", 8, 1}},
		{r.Peers[1], {"b", 8, 1}},
		{*r.BestPeer, {"", 4, 2}},
	} {
		got, want := c[0], c[1]
		if got.Name != want.Name || math.Abs(got.TrussnessSpeedup-want.TrussnessSpeedup)+math.Abs(got.BuildRatio-want.BuildRatio) > 1e-9 {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestMarkdown(t *testing.T) {
	text := twoGraphs().Markdown()
	unpadded := strings.Join(strings.Fields(text), " ")
	for _, want := range []string{
		"| y.txt | 64.0 (own) | 32.0 | 1.00 | 16.0 (wall) | 8.00 | 4.00 | b | 8.00 | 4.00 |",
		"| geometric mean | | 8.00 | 1.00 | | 8.00 | 1.00 | | 4.00 | 2.00 |",
		"| 2.00 | 10.0 |",
		"| 64.0 (over) | 10.0 |",
		`| x\|`,
	} {
		if !strings.Contains(unpadded, want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
	if strings.Contains(text, "\x1b") || strings.Contains(text, "## Queries") {
		t.Errorf("an escape code or an empty table in:\n%s", text)
	}
}

func TestMedianAndPercentile(t *testing.T) {
	var falling []float64
	for i := range 200 {
		falling = append(falling, float64(200-i))
	}
	got := [...]float64{median(falling), median(falling[1:]), percentile(falling, 99), percentile(falling[:1], 99)}
	if want := [...]float64{100.5, 100, 198, 200}; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFigure(t *testing.T) {
	for x, want := range map[float64]string{0: "-", 0.012345: "0.0123", 1.5: "1.50", 12.34: "12.3", 1002003.4: "1,002,003"} {
		if got := figure(x); got != want {
			t.Errorf("figure(%v) = %s, want %s", x, got, want)
		}
	}
}
