package format

import (
	"cmp"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

var (
	matrixMarket = &Format{Name: "mtx", Read: readMatrixMarket}
	jsonFormat   = &Format{Name: "json", Read: readJSON, Opens: opensJSON}
	trivial      = &Format{Name: "tgf", Read: readTGF, Opens: opensTGF}
)

// formats holds every format, in the order in which their openings are tried.
var formats = []*Format{
	shaped(layout.EdgeList),
	shaped(layout.AdjacencyList),
	shaped(layout.AdjacencyMatrix),
	shaped(layout.Transposed),
	matrixMarket,
	{Name: "metis", Read: readMETIS},
	{Name: "graphml", Read: readXML, Opens: opensWith(`(?i)^<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf|graph)[\s>])`)},
	{Name: "gexf", Read: readXML},
	{Name: "pajek", Read: readPajek, Opens: opensPajek},
	{Name: "dimacs", Read: readDIMACS, Opens: opensWith(`^(c[^\n]*\n\s*)*p[ \t]+[a-zA-Z_]+[ \t]+\d+[ \t]+\d+\s`)},
	{Name: "dot", Read: readDOT, Opens: opensWith(`(?is)^(/\*.*?\*/\s*|(//|#)[^\n]*\n\s*)*(strict\s+)?(di)?graph(\s*"(\\.|[^"])*"|\s+[^\s{]+)?\s*(//[^\n]*\s*|/\*.*?\*/\s*)*\{`)},
	{Name: "gml", Read: readGML, Opens: opensWith(`(?i)^([^\n]*\n\s*){0,4}(\w+\s+("[^"]*"|[\d.]+)\s+)*graph\s*\[`)},
	{Name: "parquet", Read: readParquet, Kind: source.Parquet, SharedIDs: true},
	{Name: "xlsx", Read: readWorkbook, Kind: source.Workbook, SharedIDs: true},
	jsonFormat,
	{Name: "gdf", Read: readGDF, Opens: opensWith(`(?i)^(node|edge)def>`)},
	{Name: "dl", Read: readDL, Opens: opensWith(`(?i)^dl([ \t,]*\r?\n|[\s,]+((n[rcm]?|format)\s*=|n[rcm]?[ ,]+\d+\s(?s:.*)\bdata\s*:))`)},
	{Name: "tve", Read: readTVE, Opens: opensTVE},
	trivial,
	{Name: "lgl", Read: readLGL, Opens: opensLGL, SharedIDs: true},
	{Name: "sif", Read: readSIF, Opens: opensSIF, SharedIDs: true},
}

// folders holds the folder formats, in the order in which they are tried.
var folders = []Folder{claimLake, claimTUDataset, claimOGB}

// isShape is true of the formats that are bare rows of fields, which a sheet or
// a JSON array may hold too.
func isShape(f *Format) bool {
	return f != nil && scan.IsAmong(f.Name, " edgelist adjlist matrix columns ")
}

func (o *Options) isGiven(shape layout.Shape) bool {
	return o.Format != nil && o.Format.Name == string(shape)
}

// weightName returns the name of the attribute that holds an edge's weight.
func (o *Options) weightName() string { return cmp.Or(o.Weight, "weight") }
