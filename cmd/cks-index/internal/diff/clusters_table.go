package diff

import (
	"cmp"
	"context"
	"slices"

	"github.com/cks-graph/cks/internal/base/groupkey"
	"github.com/cks-graph/cks/internal/stored/model"
	"github.com/cks-graph/cks/query/render"
)

// solvedCluster is a cluster with its key-members. The zero value is none.
type solvedCluster struct {
	model.Cluster
	keyK       uint16
	keyMembers []uint32
	groupKey   string
}

func (s *side) readCluster(number uint32) (c solvedCluster, err error) {
	if number > 0 {
		c.Cluster, err = model.ReadCluster(context.Background(), s.View, number)
	}
	return c, err
}

func (s *side) solve(c *solvedCluster, m *model.Model) (err error) {
	if c.Members == nil {
		return nil
	}
	var isKey []bool
	c.keyK, isKey, err = m.KeyMembers(context.Background(), c.Cluster)
	for i := range isKey {
		if isKey[i] {
			c.keyMembers = append(c.keyMembers, c.Members[i])
		}
	}
	if c.keyMembers != nil {
		c.groupKey = groupkey.Of(s.IDsAt(c.keyMembers)).String()
	}
	return err
}

func (l *lister) clusters() error {
	l.cell("change,old_cluster,new_cluster," + groupColumns + ",joined,left,key_members_joined,key_members_left")
	l.endRow()
	for _, p := range l.pairClusters() {
		before, oldErr := l.old.readCluster(p.old)
		after, newErr := l.new.readCluster(p.new)
		if err := cmp.Or(oldErr, newErr); err != nil {
			return err
		}
		if p.change == stayed && slices.Equal(l.old.twins(before.Members, l.new), after.Members) &&
			slices.Equal(before.Graph.Offsets, after.Graph.Offsets) && slices.Equal(before.Graph.Targets, after.Graph.Targets) {
			continue
		}
		if err := cmp.Or(l.old.solve(&before, l.Model), l.new.solve(&after, l.Model)); err != nil {
			return err
		}
		if p.change == stayed && before.keyK == after.keyK && before.groupKey == after.groupKey {
			continue
		} else if p.change == stayed {
			p.change = altered
		}
		l.cell(string(p.change))
		l.numbers(p.old, p.new)
		l.numbers(uint32(before.keyK), uint32(after.keyK))
		l.numbers(uint32(len(before.Members)), uint32(len(after.Members)))
		l.cell(before.groupKey + "," + after.groupKey)
		l.notAmong(l.new, after.Members, l.old, before.Members)
		l.notAmong(l.old, before.Members, l.new, after.Members)
		l.notAmong(l.new, after.keyMembers, l.old, before.keyMembers)
		l.notAmong(l.old, before.keyMembers, l.new, after.keyMembers)
		l.endRow()
	}
	return nil
}

// notAmong writes the ids of those of one side's orders that are not among some of the other's, which rise.
func (l *lister) notAmong(own *side, orders []uint32, other *side, others []uint32) {
	var only []uint32
	for i, twin := range own.twins(orders, other) {
		if _, found := slices.BinarySearch(others, twin); !found {
			only = append(only, orders[i])
		}
	}
	l.row = append(render.AppendList(l.row, own.IDsAt(only), l.Raw), ',')
}
