package speed

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"time"

	"github.com/cks-graph/cks/query"
)

const (
	// repeats is how often to time what takes milliseconds: opening, and a process.
	repeats = 21
	// patience cuts a series short on a graph whose answers list millions of nodes.
	patience = 2 * time.Second
)

// measureIndex sizes the index at path, and times queries on it.
func (r *rig) measureIndex(ctx context.Context, g *Graph, path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	engine, err := query.Open(path, query.Options{})
	if err != nil {
		return err
	}
	defer engine.Close()
	text, err := idBytes(engine)
	if err != nil {
		return err
	}
	g.IndexBytes, g.IndexBudget = info.Size(), 16*g.Edges+64*g.Nodes+text

	if r.Queries > 0 {
		fmt.Fprintf(r.Progress, "%s: queries\n", g.Path)
		if g.Queries, err = r.measureQueries(ctx, engine, path); err != nil {
			return err
		}
	}
	if r.All {
		fmt.Fprintf(r.Progress, "%s: cks-search --all --json\n", g.Path)
		g.AllSeconds = new(Sample)
		for range r.Runs {
			if err := r.runSearch(ctx, g.AllSeconds, "-i", path, "--all", "--json"); err != nil {
				return err
			}
		}
	}
	return nil
}

func idBytes(engine *query.Engine) (total int64, err error) {
	for order := range engine.Info().Nodes {
		node, err := engine.NodeAt(order)
		if err != nil {
			return 0, err
		}
		total += int64(len(node.ID))
	}
	return total, nil
}

func (r *rig) measureQueries(ctx context.Context, engine *query.Engine, path string) (*Queries, error) {
	random := rand.New(rand.NewPCG(r.Seed, 0))
	ids := make([]string, r.Queries)
	for i := range ids {
		node, err := engine.NodeAt(random.IntN(engine.Info().Nodes))
		if err != nil {
			return nil, err
		}
		ids[i] = node.ID
	}
	var q Queries
	var err error
	if q.Edge, err = warmLatency(ctx, engine, ids, query.Edge); err != nil {
		return nil, err
	}
	if q.Triangle, err = warmLatency(ctx, engine, ids, query.Triangle); err != nil {
		return nil, err
	}
	for range repeats {
		start := time.Now()
		again, err := query.Open(path, query.Options{})
		if err != nil {
			return nil, err
		}
		q.OpenSeconds.add(time.Since(start).Seconds())
		again.Close()
	}
	for i, start := 0, time.Now(); i < repeats && time.Since(start) < patience; i++ {
		if err := r.runSearch(ctx, &q.ProcessSeconds, "-i", path, "--", ids[i%len(ids)]); err != nil {
			return nil, err
		}
	}
	return &q, nil
}

// warmLatency asks about each of ids twice over, and times the second pass.
func warmLatency(ctx context.Context, engine *query.Engine, ids []string, connectivity query.Connectivity) (Latency, error) {
	seconds, sizes := make([]float64, len(ids)), make([]float64, len(ids))
	for pass := range 2 {
		began := time.Now()
		for i := range ids {
			start := time.Now()
			result, err := engine.Search(ctx, query.Request{Nodes: ids[i : i+1], Connectivity: connectivity})
			seconds[i], sizes[i] = time.Since(start).Seconds(), float64(len(result.KeyMembers))
			if err != nil {
				return Latency{}, err
			}
			if pass == 0 && time.Since(began) > patience {
				ids, seconds, sizes = ids[:i+1], seconds[:i+1], sizes[:i+1]
				break
			}
		}
	}
	return Latency{
		Queries:    len(ids),
		P50Seconds: median(seconds),
		P99Seconds: percentile(seconds, 99),
		KeyMembers: median(sizes),
	}, nil
}

func (r *rig) runSearch(ctx context.Context, seconds *Sample, args ...string) error {
	args = append([]string{r.program("cks-search")}, args...)
	used, err := r.execute(ctx, process{args: args, threads: r.Threads, search: true})
	if err != nil {
		return fmt.Errorf("cks-search: %w", err)
	}
	seconds.add(used.seconds)
	return nil
}
