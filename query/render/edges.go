package render

import (
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/internal/fields"
)

func (o Options) edgesHeader() string {
	if o.unnamed&fields.Cores != 0 {
		return "source,target,coreness\n"
	}
	return "source,target,trussness\n"
}

// AppendEdge appends one record of the format [Edges].
func (o Options) AppendEdge(dst []byte, e query.CommunityEdge) []byte {
	dst = append(AppendCell(dst, e.Source, o.RawCSV), ',')
	dst = append(AppendCell(dst, e.Target, o.RawCSV), ',')
	return append(appendInt(dst, max(e.Trussness, e.Coreness)), '\n')
}
