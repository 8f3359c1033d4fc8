// Package diff says what changed between two indexes: nodes, edges, trussness,
// each node's key-members, and peaks.
//
// Nodes are matched by id. Both files are read where they are mapped, so memory
// follows the nodes and the peaks, never the edges. Sets of nodes are compared
// by their size and group key, which are worked out once for a class however
// many nodes have it for their answer.
package diff

import (
	"errors"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/store"
)

// ErrNotExact says that a table needs two indexes of level exact.
var ErrNotExact = errors.New("an index of level bounds has no trussness or key-members to compare; rebuild it with --level exact")

// Pair is two indexes, and the connectivity under which to compare them.
type Pair struct {
	Old, New *store.Reader
	// Triangle takes the classes of triangle connectivity, not of edge connectivity.
	Triangle bool
}

// Summary counts what changed.
type Summary struct {
	NodesAdded   int `json:"nodes_added"`
	NodesRemoved int `json:"nodes_removed"`
	EdgesAdded   int `json:"edges_added"`
	EdgesRemoved int `json:"edges_removed"`
	// Answers is nil unless both indexes are of level exact.
	*Answers
}

// Answers counts the changes that only exact indexes show.
type Answers struct {
	// TrussnessChanged counts edges, and KeyMembersChanged nodes, that are in both.
	TrussnessChanged  int `json:"trussness_changed"`
	KeyMembersChanged int `json:"key_members_changed"`

	PeaksAppeared int `json:"peaks_appeared"`
	PeaksWent     int `json:"peaks_went"`
	PeaksGrew     int `json:"peaks_grew"`
	PeaksShrank   int `json:"peaks_shrank"`
	// PeaksChanged counts those that kept their size, but not their members or level.
	PeaksChanged   int `json:"peaks_changed"`
	PeaksUnchanged int `json:"peaks_unchanged"`
}

// Summarize counts what changed.
func (p Pair) Summarize() (s Summary, err error) {
	err = p.compare(func(c *comparison) error {
		before, after := p.Old.Info(), p.New.Info()
		kept, changed := c.countEdges()
		s = Summary{
			NodesAdded: after.Nodes - c.shared, NodesRemoved: before.Nodes - c.shared,
			EdgesAdded: after.Edges - kept, EdgesRemoved: before.Edges - kept,
		}
		if !c.exact {
			return nil
		}
		peaks, unchanged := c.changedPeaks()
		kinds := map[change]int{}
		for _, pair := range peaks {
			kinds[pair.change()]++
		}
		s.Answers = &Answers{
			TrussnessChanged: changed, KeyMembersChanged: c.countKeyMembers(),
			PeaksAppeared: kinds[appeared], PeaksWent: kinds[went], PeaksGrew: kinds[grew], PeaksShrank: kinds[shrank],
			PeaksChanged: kinds[altered], PeaksUnchanged: unchanged,
		}
		return nil
	})
	return s, err
}

func (p Pair) exact() bool {
	return p.Old.Info().Level == index.Exact && p.New.Info().Level == index.Exact
}

// comparison is two indexes being read, with their nodes matched.
type comparison struct {
	old, new *side
	exact    bool
	shared   int // the number of nodes in both
}

func (p Pair) compare(use func(*comparison) error) error {
	return p.Old.View(func(before *store.View) error {
		return p.New.View(func(after *store.View) error {
			c := &comparison{old: newSide(before, p.Triangle), new: newSide(after, p.Triangle), exact: p.exact()}
			c.matchNodes(p.Old.Info().NumericIDs, p.New.Info().NumericIDs)
			return use(c)
		})
	})
}
