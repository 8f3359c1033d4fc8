// Package diff says what changed between two indexes: nodes, edges, trussness,
// each node's key-members, and peaks.
//
// Nodes are matched by id. Both files are read where they are mapped, so memory
// follows the nodes and the classes, not the edges. Sets of nodes are compared
// by their size and group key, which are worked out once for a class however
// many nodes have it for their answer.
package diff

import (
	"cmp"
	"sync"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/internal/stored/model"
	"github.com/cks-graph/cks/store"
)

// Pair is two indexes, and the model under which to compare them. Unless one is
// of level bounds, both must hold it.
type Pair struct {
	Old, New *store.Reader
	Model    *model.Model
}

// Summary counts what changed.
type Summary struct {
	NodesAdded   int `json:"nodes_added"`
	NodesRemoved int `json:"nodes_removed"`
	EdgesAdded   int `json:"edges_added"`
	EdgesRemoved int `json:"edges_removed"`
	// WeightsChanged counts edges that are in both. It is nil unless both indexes have weights.
	WeightsChanged *int `json:"weights_changed,omitempty"`
	// Answers is nil unless both indexes are of level exact.
	*Answers
	// Clusters is nil unless both hold them.
	*Clusters
}

// Answers counts the changes that only exact indexes show.
type Answers struct {
	// TrussnessChanged counts edges, and KeyMembersChanged nodes, that are in both.
	TrussnessChanged  int `json:"trussness_changed"`
	KeyMembersChanged int `json:"key_members_changed"`
	// CorenessChanged counts nodes that are in both. It is nil but under the core model.
	CorenessChanged *int `json:"coreness_changed,omitempty"`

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
	err = p.compare(p.exact(), func(c *comparison) error {
		before, after := p.Old.Info(), p.New.Info()
		edges, err := c.countEdges()
		s = Summary{
			NodesAdded: after.Nodes - c.shared, NodesRemoved: before.Nodes - c.shared,
			EdgesAdded: after.Edges - edges.kept, EdgesRemoved: before.Edges - edges.kept,
		}
		if before.Weights != nil && after.Weights != nil {
			s.WeightsChanged = new(c.countWeights())
		}
		if before.Clusters != nil && after.Clusters != nil {
			s.Clusters = c.countClusters()
		}
		if err != nil || !p.exact() {
			return err
		}
		peaks, unchanged := c.changedPeaks()
		kinds := map[change]int{}
		for _, pair := range peaks {
			kinds[pair.change()]++
		}
		s.Answers = &Answers{
			TrussnessChanged: edges.changed, KeyMembersChanged: c.countKeyMembers(),
			PeaksAppeared: kinds[appeared], PeaksWent: kinds[went], PeaksGrew: kinds[grew], PeaksShrank: kinds[shrank],
			PeaksChanged: kinds[altered], PeaksUnchanged: unchanged,
		}
		if p.Model == model.Core {
			s.CorenessChanged = new(c.countLevels())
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
	Pair
	old, new *side
	shared   int // the number of nodes in both
}

// compare calls use once the nodes are matched and, if asked, both sides are digested.
func (p Pair) compare(digest bool, use func(*comparison) error) error {
	return p.view(func(before, after *store.View) error {
		c := &comparison{Pair: p, old: &side{View: before}, new: &side{View: after}}
		tasks := []func(){c.matchNodes}
		if digest {
			tasks = append(tasks, func() { c.old.digest(p.Model) }, func() { c.new.digest(p.Model) })
		}
		if err := p.together(tasks...); err != nil {
			return err
		}
		return use(c)
	})
}

func (p Pair) view(read func(before, after *store.View) error) error {
	return p.Old.View(func(before *store.View) error {
		return p.New.View(func(after *store.View) error { return read(before, after) })
	})
}

// together runs tasks side by side. A Reader hands out the same View at every
// call, so each task may use the sides' while its own call guards it.
func (p Pair) together(tasks ...func()) error {
	errs := make([]error, len(tasks))
	var wg sync.WaitGroup
	for i, task := range tasks {
		wg.Go(func() { errs[i] = p.view(func(_, _ *store.View) error { task(); return nil }) })
	}
	wg.Wait()
	return cmp.Or(errs...)
}
