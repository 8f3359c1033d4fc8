package speed

// Report holds all the measurements. Sizes are in bytes, and times in seconds.
type Report struct {
	Machine string  `json:"machine"`
	Threads int     `json:"threads"`
	Runs    int     `json:"runs"`
	Graphs  []Graph `json:"graphs"`
	// Peers and BestPeer hold geometric means over the graphs.
	Peers    []Comparison `json:"peers,omitempty"`
	BestPeer *Comparison  `json:"best_peer,omitempty"`
}

// Graph holds the measurements on one graph.
type Graph struct {
	Path string `json:"path"`
	Counts

	Build     *Build `json:"build"`
	OneThread *Build `json:"one_thread,omitempty"`
	Bounds    *Build `json:"bounds,omitempty"`
	// EdgesReadPerSecond counts distinct edges, however often the file repeats them.
	EdgesReadPerSecond float64 `json:"edges_read_per_second"`

	MemoryBudget int64 `json:"memory_budget_bytes"`
	IndexBytes   int64 `json:"index_bytes"`
	IndexBudget  int64 `json:"index_budget_bytes"`

	Peers []PeerResult `json:"peers,omitempty"`
	// BestPeer compares with the peer that was fastest on this graph.
	BestPeer *Comparison `json:"best_peer,omitempty"`

	Queries    *Queries `json:"queries,omitempty"`
	AllSeconds *Sample  `json:"all_seconds,omitempty"`
}

// Counts is what every build of one graph must agree on.
type Counts struct {
	Nodes        int64 `json:"nodes"`
	Edges        int64 `json:"edges"`
	Triangles    int64 `json:"triangles"`
	MaxTrussness int64 `json:"max_trussness"`
}

// Build holds the runs of cks-index build with one set of flags.
type Build struct {
	// Seconds is the whole process's wall time, start and exit included.
	Seconds   Sample `json:"seconds"`
	PeakBytes Sample `json:"peak_bytes"`
	// Phases holds the times that cks-index itself reports.
	Phases map[string]*Sample `json:"phase_seconds"`
}

// phase returns a phase's median time, or 0 if the build has no such phase.
func (b *Build) phase(name string) float64 {
	if sample := b.Phases[name]; sample != nil {
		return sample.Median
	}
	return 0
}

// Clock says where a peer's time comes from.
type Clock string

// The clocks.
const (
	// OwnClock is the time that the peer printed.
	OwnClock Clock = "own"
	// WallClock is the whole process's time, reading the graph included.
	WallClock Clock = "wall"
)

// PeerResult holds the runs of one peer on one graph.
type PeerResult struct {
	Comparison
	Clock     Clock  `json:"clock"`
	Seconds   Sample `json:"seconds"`
	PeakBytes Sample `json:"peak_bytes"`
}

// Comparison sets cks-index's median times against a peer's.
type Comparison struct {
	Name string `json:"name,omitempty"`
	// TrussnessSpeedup is the peer's time over our trussness phase: more is better.
	TrussnessSpeedup float64 `json:"trussness_speedup"`
	// BuildRatio is our whole build over the peer's time: less is better.
	BuildRatio float64 `json:"build_ratio"`
}

// Queries holds the cost of exact queries for one node, drawn uniformly.
type Queries struct {
	OpenSeconds Sample  `json:"open_seconds"`
	Edge        Latency `json:"edge"`
	Triangle    Latency `json:"triangle"`
	// ProcessSeconds is the wall time of a cks-search that answers one query.
	ProcessSeconds Sample `json:"process_seconds"`
}

// Latency describes warm queries in process, under one connectivity.
type Latency struct {
	Queries    int     `json:"queries"`
	P50Seconds float64 `json:"p50_seconds"`
	P99Seconds float64 `json:"p99_seconds"`
	// KeyMembers is the median size of an answer, on which the latency depends.
	KeyMembers float64 `json:"median_key_members"`
}

// compare fills in every Comparison from the measured times.
func (r *Report) compare() {
	peers := r.Graphs[0].Peers
	if len(peers) == 0 {
		return
	}
	for i := range r.Graphs {
		g := &r.Graphs[i]
		best := &g.Peers[0]
		for j := range g.Peers {
			peer := &g.Peers[j]
			peer.TrussnessSpeedup = ratio(peer.Seconds.Median, g.Build.phase("trussness"))
			peer.BuildRatio = ratio(g.Build.Seconds.Median, peer.Seconds.Median)
			if peer.Seconds.Median < best.Seconds.Median {
				best = peer
			}
		}
		g.BestPeer = &best.Comparison
	}
	for j, peer := range peers {
		r.Peers = append(r.Peers, r.mean(peer.Name, func(g Graph) Comparison { return g.Peers[j].Comparison }))
	}
	r.BestPeer = new(r.mean("", func(g Graph) Comparison { return *g.BestPeer }))
}

func (r *Report) mean(name string, of func(Graph) Comparison) Comparison {
	var speedups, ratios []float64
	for _, g := range r.Graphs {
		speedups = append(speedups, of(g).TrussnessSpeedup)
		ratios = append(ratios, of(g).BuildRatio)
	}
	return Comparison{name, geometricMean(speedups), geometricMean(ratios)}
}
