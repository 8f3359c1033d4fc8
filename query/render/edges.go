package render

import (
	"github.com/cks-graph/cks/internal/base/decimal"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/internal/fields"
)

func (o Options) edgesHeader() string {
	header := "source,target,trussness"
	if o.unnamed&fields.Cores != 0 {
		header = "source,target,coreness"
	}
	if o.Weights {
		header += ",weight"
	}
	return header + "\n"
}

// AppendEdge appends one record of the format [Edges].
func (o Options) AppendEdge(dst []byte, e query.CommunityEdge) []byte {
	dst = append(AppendCell(dst, e.Source, o.RawCSV), ',')
	dst = append(AppendCell(dst, e.Target, o.RawCSV), ',')
	if dst = appendInt(dst, max(e.Trussness, e.Coreness)); o.Weights {
		if dst = append(dst, ','); e.HasWeight {
			dst = decimal.Append(dst, e.Weight)
		}
	}
	return append(dst, '\n')
}
