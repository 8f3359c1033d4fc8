package paper

import (
	"context"
	"time"

	"github.com/cks-graph/cks/bench/internal/central"
	"github.com/cks-graph/cks/bench/internal/exact"
	"github.com/cks-graph/cks/query"
)

// The names of the methods that are not the engine's.
const (
	bottomUp    = "bottom-up"
	topDown     = "top-down"
	decompose   = "decompose"
	classTree   = "tree"
	influence   = "influence"
	betweenness = "betweenness"
	topTruss    = "top-truss"
)

// method is one way to answer a task.
type method struct {
	name string
	// sizeGiven says that the method is told how many key-members there are.
	sizeGiven bool
	// exact says that any difference from the true answer is an error.
	exact bool
	// fixed says that the answer is cut from a list made once for the graph.
	fixed bool
	// answer also returns the time that the method itself took.
	answer func(context.Context, task) (exact.Answer, time.Duration, error)
}

// search puts a task to the engine.
func (d *dataset) search(ctx context.Context, t task, request query.Request) (exact.Answer, time.Duration, error) {
	request.Nodes, request.Connectivity = d.idsOf(t.nodes), t.connectivity
	start := time.Now()
	r, err := d.engine.Search(ctx, request)
	took := time.Since(start)
	return exact.Answer{K: r.K, KeyK: r.KeyK, CommunitySize: r.CommunitySize, KeyMembers: d.nodesOf(r.KeyMembers)}, took, err
}

// engineMethod asks the engine, which is told nothing of the true answer.
func (d *dataset) engineMethod(name string, m query.Method) method {
	return method{name: name, exact: !m.Walks(), answer: func(ctx context.Context, t task) (exact.Answer, time.Duration, error) {
		return d.search(ctx, t, query.Request{Method: m})
	}}
}

// sizedWalk asks a walk for the given percentage of the true number of
// key-members, rounded up.
func (d *dataset) sizedWalk(request query.Request, percent int) method {
	return method{name: string(request.Method), sizeGiven: true, answer: func(ctx context.Context, t task) (exact.Answer, time.Duration, error) {
		sized := request
		sized.N = (len(t.truth.KeyMembers)*percent + 99) / 100
		return d.search(ctx, t, sized)
	}}
}

func (d *dataset) noIndex(name string, search exact.Search) method {
	return method{name: name, exact: true, answer: func(ctx context.Context, t task) (exact.Answer, time.Duration, error) {
		start := time.Now()
		a, err := search(ctx, d.graph, exact.Query{Nodes: t.nodes, ByTriangles: t.connectivity == query.Triangle})
		return a, time.Since(start), err
	}}
}

// approximateMethods returns the walks, then the baselines that ignore the query.
func (d *dataset) approximateMethods(ctx context.Context) ([]method, error) {
	var methods []method
	for _, m := range []query.Method{query.RWB, query.RWAS, query.RWSkew, query.RWTB, query.RWTBRF} {
		methods = append(methods, d.sizedWalk(query.Request{Method: m}, 100))
	}
	methods = append(methods, d.engineMethod(string(query.RWTBRF), query.RWTBRF), d.engineMethod(string(query.Walk), query.Walk))

	d.log("accuracy: ranking by influence and betweenness")
	start := time.Now()
	seeds, _, err := central.Influence(ctx, d.graph, d.graph.Nodes(), d.InfluenceSamples, d.random(influenceStream))
	if err != nil {
		return nil, err
	}
	methods = append(methods, ranking(influence, seeds, time.Since(start)))
	start = time.Now()
	scores, err := central.Betweenness(ctx, d.graph, d.BetweennessSources, d.random(betweennessStream))
	if err != nil {
		return nil, err
	}
	order := central.Rank(scores)
	return append(methods, ranking(betweenness, order, time.Since(start)), method{
		name: topTruss, fixed: true,
		answer: func(context.Context, task) (exact.Answer, time.Duration, error) {
			return exact.Answer{KeyMembers: d.topTruss}, d.index.Times.Trussness, nil
		},
	}), nil
}

// ranking answers with the first nodes of a list that took some time to make.
func ranking(name string, order []uint32, took time.Duration) method {
	return method{name: name, sizeGiven: true, fixed: true, answer: func(_ context.Context, t task) (exact.Answer, time.Duration, error) {
		return exact.Answer{KeyMembers: order[:len(t.truth.KeyMembers)]}, took, nil
	}}
}
