package export

import (
	"context"

	"github.com/cks-graph/cks/internal/stored/model"
)

var clusterColumns = []column{{"cluster", integer, required}, {"node", text, required}, {"main", truth, required}, {"key_member", truth, required}}

// clusterAt writes a row for each member of the cluster after the given number.
func (e *exporter) clusterAt(before uint32) {
	ctx, number := context.Background(), before+1
	var keyK uint16
	var isKey []bool
	c, err := model.ReadCluster(ctx, e.view, number)
	if err == nil {
		keyK, isKey, err = e.Model.KeyMembers(ctx, c)
	}
	if e.err = err; err != nil || !e.wanted(keyK) {
		return
	}
	for i, order := range c.Members {
		e.out.integer(number)
		e.id(order)
		e.out.truth(e.view.Clusters().Main(e.view.NodeAt(order)) == number)
		e.out.truth(isKey[i])
		e.out.endRow()
	}
}
