package render

import "github.com/cks-graph/cks/query"

const edgesHeader = "source,target,trussness\n"

// AppendEdge appends one record of the format [Edges].
func (o Options) AppendEdge(dst []byte, e query.CommunityEdge) []byte {
	dst = append(AppendCell(dst, e.Source, o.RawCSV), ',')
	dst = append(AppendCell(dst, e.Target, o.RawCSV), ',')
	return append(appendInt(dst, e.Trussness), '\n')
}
