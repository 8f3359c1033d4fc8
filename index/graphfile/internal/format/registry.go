package format

import (
	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

var matrixMarket = &Format{Name: "mtx", Read: readMatrixMarket}

// formats holds every format, in the order in which their openings are tried.
var formats = []*Format{
	shaped(layout.EdgeList),
	shaped(layout.AdjacencyList),
	shaped(layout.AdjacencyMatrix),
	shaped(layout.Transposed),
	matrixMarket,
	{Name: "metis", Read: readMETIS},
	{Name: "graphml", Read: readXML, Opens: opensWith(`(?i)^<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf)[\s>])`)},
	{Name: "gexf", Read: readXML},
	{Name: "pajek", Read: readPajek, Opens: opensWith(`(?i)^\*\s*(vertices|network|arcs|edges)(list)?(\s|$)`)},
	{Name: "dimacs", Read: readDIMACS, Opens: opensWith(`^(c[^\n]*\n\s*)*p[ \t]+[a-zA-Z_]+[ \t]+\d+[ \t]+\d+\s`)},
	{Name: "gml", Read: readGML, Opens: opensWith(`(?i)^([^\n]*\n\s*){0,4}(\w+\s+("[^"]*"|[\d.]+)\s+)*graph\s*\[`)},
	{Name: "parquet", Read: readParquet, Kind: source.Parquet, SharedIDs: true},
}

// folders holds the folder formats, in the order in which they are tried.
var folders []Folder
