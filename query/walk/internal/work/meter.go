// Package work holds what every walk works with: a meter that bounds its work,
// and sets that are reused from one query to the next.
package work

import "context"

// Meter counts a query's work, in units of roughly a nanosecond, and watches
// its context. Work is counted and never timed, so that an answer does not
// depend on the machine or its load.
type Meter struct {
	Spent, Limit int64
	Err          error // of the context, at the last look

	ctx       context.Context
	nextCheck int64
}

// NewMeter returns the meter of a query that may do the given work.
func NewMeter(ctx context.Context, limit int64) Meter { return Meter{ctx: ctx, Limit: limit} }

// The work of the steps that dominate a query.
const (
	PerList   = 200     // opening a node's list
	PerEntry  = 4       // reading one neighbour, or visiting one edge
	checkWork = 1 << 16 // between two looks at the context
)

// Spend counts work, and reports whether the query may go on.
func (m *Meter) Spend(work int) bool {
	m.Spent += int64(work)
	if m.Spent >= m.nextCheck {
		m.nextCheck = m.Spent + checkWork
		m.Err = m.ctx.Err()
	}
	return m.Err == nil && m.Spent <= m.Limit
}
