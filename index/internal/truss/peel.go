package truss

import (
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/base/kernel"
)

// PeelOptions trades memory for time. With the graph, [Peel] takes under 30
// bytes an edge by default, under 26 with Consume, and under 19 with both.
type PeelOptions struct {
	// Consume lets Peel overwrite and free the supports.
	Consume bool
	// Lean makes it read the graph's own lists until about half of the edges are left.
	Lean bool
}

// Peel returns the trussness of each edge of r, given its support.
func Peel(pool parallel.Pool, r *Graph, support []uint32, opts PeelOptions) ([]uint16, error) {
	pool.Threads = min(pool.Threads, 1+r.Edges()/edgesPerThread)
	return tuned.peel(pool, r, support, opts)
}

// peeler removes edges in order of rising support, a level at a time.
//
// An edge falls when its support is at most the level. The edges that have fallen make a
// round, in which they take turns by falling number. Removing one finds the triangles whose
// other two edges do not have an earlier turn, and lowers their supports. Every triangle is
// thus found once, by the first of its edges, and the turns of a round can be taken all at
// once, in any order. The edges that they bring down make the next round.
//
// This file has the levels, round.go the rounds, and remover.go the turns.
type peeler struct {
	tuning
	*exchange
	pool     parallel.Pool
	live     *liveGraph
	queues   []queue   // of each slot
	removers []remover // of each slot

	level uint32 // the support being peeled: trussness less 2
	// firstTurn numbers the round's turns: those of queue i start at firstTurn[i].
	firstTurn []int
	// denseWork is that of the rounds with many triangles to an edge, since the standing edges were noted.
	denseWork int
	// report, if set, is told how many of the graph's triangles are broken.
	report    func(done, total int64)
	triangles int
}

func (t tuning) peel(pool parallel.Pool, r *Graph, support []uint32, opts PeelOptions) ([]uint16, error) {
	triangles := 1
	if pool.Progress != nil {
		triangles = max(1, sum(support)/3)
	}
	if !opts.Consume || cap(support) < len(support)+kernel.Block {
		support = append(padded(len(support))[:0], support...)
	}
	lowerEdges, err := r.takeLowerEdges(pool.Quiet())
	if err != nil {
		return nil, err
	}
	p := t.newPeeler(pool.Quiet(), newLiveGraph(r, lowerEdges, support, opts.Lean, t))
	defer p.live.release()
	p.report, p.triangles = pool.Progress, triangles
	err = p.peelLevels()
	if p.team.Close(); err != nil {
		return nil, err
	}
	pool.Report(triangles, triangles)
	return p.live.finish(p.pool)
}

func (t tuning) newPeeler(pool parallel.Pool, live *liveGraph) *peeler {
	p := &peeler{tuning: t, pool: pool, live: live}
	p.mostFallen = max(t.mostFallen, live.Edges()/64/pool.Threads)
	p.exchange = newExchange(pool.Threads, t.batch, p.lower)
	p.queues, p.removers, p.firstTurn = make([]queue, len(p.slots)), make([]remover, len(p.slots)), make([]int, len(p.slots)+1)
	return p
}

func sum(values []uint32) (total int) {
	for _, v := range values {
		total += int(v)
	}
	return total
}

func (p *peeler) peelLevels() error {
	for {
		before := p.left()
		if err := p.peelLevel(); err != nil {
			return err
		}
		if p.live.isLast(p.level) {
			return p.live.fellAll(p.pool, p.level)
		}
		if p.level++; p.left() == before { // levels with no edge come in runs
			p.level = p.live.leastSupport()
		}
		if !p.live.isLast(p.level) && p.worthSqueezing() {
			if err := p.squeeze(); err != nil {
				return err
			}
		}
	}
}

// peelLevel removes the edges that fall at the level. It stops as soon as all
// that are left will fall, since those need no turn.
func (p *peeler) peelLevel() error {
	for i := range p.queues {
		p.queues[i].unscanned = p.live.Edges()
	}
	for more := true; more && !p.live.isLast(p.level); more = p.mustScan() {
		p.scan()
		for !p.live.isLast(p.level) && p.startRound() {
			if err := p.round(); err != nil {
				return err
			}
		}
	}
	return p.pool.Ctx.Err()
}

// left returns the number of live edges that have not fallen.
func (p *peeler) left() int {
	left := p.live.Edges()
	for i := range p.queues {
		left -= p.queues[i].fell
	}
	return left
}

// worthSqueezing reports whether the reading wasted on fallen edges has come to
// what a squeeze costs. Before anything is read, it expects a list for each edge.
func (p *peeler) worthSqueezing() bool {
	const expectedReads, setUp = 64, 2048 // the latter in entries copied
	l, left, read := p.live, p.left(), 0
	for i := range p.removers {
		read += p.removers[i].read
	}
	if !l.indexed() {
		read = expectedReads * left
	}
	gone := 1 - float64(left)/float64(l.Edges())
	return l.maySqueeze(left) && gone*float64(read) >= float64(p.squeezeCost*(len(l.Targets)+2*l.Nodes()+setUp))
}

func (p *peeler) squeeze() error {
	for i := range p.queues {
		p.queues[i].fell, p.removers[i].read = 0, 0
	}
	return p.live.squeeze(p.pool.Ctx, p.team)
}
