package paper

import (
	"context"
	"math"

	"github.com/cks-graph/cks/bench/internal/stats"
	"github.com/cks-graph/cks/query"
)

// closeness is the paper's appendix: how the precision of rw-tb, and the
// key-members' weight in two small Markov models, depend on the query's place.
type closeness struct{ queries []placeRecord }

// placeRecord says where a query Q lies from its key-members K, with X the
// other nodes. A trussness is 0 where there is no such edge.
type placeRecord struct {
	Graph     string   `csv:"graph"`
	Set       querySet `csv:"set"`
	Query     string   `csv:"query"`
	KeyK      int      `csv:"key_k"`
	Precision float64  `csv:"precision"`
	// Hops is the length of the shortest path to a key-member.
	Hops  int `csv:"hops"`
	Gamma int `csv:"gamma"` // the largest trussness between Q and K
	Mu    int `csv:"mu"`    // between Q and X
	Beta  int `csv:"beta"`  // between X and K
	// Detour is the length of a shortest path from Q to K through X, or 0 if
	// there is none, and Eta is the largest trussness on it.
	Detour int `csv:"detour_hops"`
	Eta    int `csv:"eta"`
	// The stationary probability of K in each model. A query that is itself a
	// key-member fits neither.
	ThreeState float64 `csv:"three_state_visit"`
	Extended   float64 `csv:"extended_visit"`
	published  *published
}

func (e *closeness) measure(ctx context.Context, d *dataset) error {
	for _, set := range sweptSets {
		tasks, err := d.tasks(ctx, set, d.Queries, query.Edge)
		if err != nil {
			return err
		}
		d.log("closeness: %d %s queries", len(tasks), set)
		outcomes, err := d.run(ctx, d.sizedWalk(query.Request{Method: query.RWTB}, 100), tasks, 0)
		if err != nil {
			return err
		}
		records := make([]placeRecord, len(tasks))
		err = inParallel(ctx, len(tasks), func(_ context.Context, i int) error {
			records[i] = d.locate(tasks[i].nodes[0], tasks[i].truth.KeyMembers)
			records[i].Set, records[i].KeyK, records[i].Precision = set, tasks[i].truth.KeyK, outcomes[i].Precision
			return nil
		})
		if err != nil {
			return err
		}
		e.queries = append(e.queries, records...)
	}
	return nil
}

func (d *dataset) locate(q uint32, keyMembers []uint32) placeRecord {
	p := placeRecord{Graph: d.name, Query: d.ids.At(q), ThreeState: math.NaN(), Extended: math.NaN(), published: d.published}
	isKey := make([]bool, d.graph.Nodes())
	for _, u := range keyMembers {
		isKey[u] = true
	}
	for _, v := range d.graph.Neighbors(q) {
		if isKey[v] {
			p.Gamma = max(p.Gamma, d.trussness(q, v))
		} else {
			p.Mu = max(p.Mu, d.trussness(q, v))
		}
	}
	if isKey[q] {
		return p
	}
	for _, u := range keyMembers {
		for _, v := range d.graph.Neighbors(u) {
			if !isKey[v] && v != q {
				p.Beta = max(p.Beta, d.trussness(u, v))
			}
		}
	}
	p.Detour, p.Eta = d.detour(q, isKey)
	if p.Hops = p.Detour; p.Gamma > 0 {
		p.Hops = 1
	}
	p.ThreeState = stats.ThreeStateVisit(float64(p.Gamma), float64(p.Mu), float64(p.Beta))
	if p.Detour > 0 {
		p.Extended = stats.PathVisit(float64(p.Gamma), float64(p.Eta), p.Detour)
	}
	return p
}

// detour finds a shortest path from q to a key-member that is not a single edge,
// and returns its length and largest trussness.
func (d *dataset) detour(q uint32, isKey []bool) (hops, eta int) {
	parent, seen := make([]uint32, d.graph.Nodes()), make([]bool, d.graph.Nodes())
	seen[q] = true
	for queue := []uint32{q}; len(queue) > 0; queue = queue[1:] {
		u := queue[0]
		for _, v := range d.graph.Neighbors(u) {
			if seen[v] || isKey[v] && u == q {
				continue
			}
			seen[v], parent[v] = true, u
			if isKey[v] {
				for ; v != q; v = parent[v] {
					hops, eta = hops+1, max(eta, d.trussness(v, parent[v]))
				}
				return hops, eta
			}
			queue = append(queue, v)
		}
	}
	return 0, 0
}
