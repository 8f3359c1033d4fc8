// Package foreign knows the files that are not read, so that each is refused by
// its name and with what to do instead.
package foreign

import (
	"errors"
	"regexp"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/scan"
)

const (
	unpackFirst = "; unpack it first, or use gzip, zstd, xz or zip"
	saveAsCSV   = "; save its edges as CSV"
	convert     = ", which is not read; save it as GraphML, GML or an edge list"
	cytoscape   = ", which is not read; in Cytoscape choose File, Export, Network to File, and GraphML"
	webPage     = "a web page, not a graph; the download may have failed"
)

func refuse(what string) error { return errors.New("this is " + what) }

var binaries = [...]struct {
	offset      int
	magic, what string
}{
	{16, "\xed\xda\x0c\xed", "an index, not a graph; search it with cks-search -i, or export its edges with cks-index export"},
	{0, "\xd0\xcf\x11\xe0", "an .xls workbook, an encrypted one or another office document; save its edges as .xlsx or CSV"},
	{0, "\xff\x06\x00\x00sNaPpY", "compressed with snappy" + unpackFirst},
	{0, "\x1f\x9d", "compressed with compress" + unpackFirst},
	{0, "\x5d\x00\x00\x80\x00", "compressed with lzma" + unpackFirst},
	{0, "7z\xbc\xaf\x27\x1c", "a 7z archive" + unpackFirst},
	{0, "Rar!\x1a\x07", "a RAR archive" + unpackFirst},
	{0, "%PDF-", "a PDF document, not a graph"},
	{0, "\x89PNG", "a picture, not a graph"},
	{0, "\xff\xd8\xff", "a picture, not a graph"},
	{0, "SQLite format 3\x00", "an SQLite database" + saveAsCSV},
	{8, "DUCK\x40\x00", "a DuckDB database" + saveAsCSV},
	{0, "\x93NUMPY", "a NumPy array" + saveAsCSV},
	{0, "\x80\x04\x95", "a Python pickle" + saveAsCSV},
	{0, "\x80\x05\x95", "a Python pickle" + saveAsCSV},
	{0, "X\n\x00\x00\x00", "an R object" + saveAsCSV},
	{5, "X\n\x00\x00\x00", "an R workspace" + saveAsCSV},
	{0, "\xe2\x9b\xbe gt", "a graph-tool file" + convert},
	{0, "MATLAB 5.0 MAT", "a MATLAB file; use its Matrix Market form"},
	{0, "\x89HDF", "an HDF5 file" + saveAsCSV},
	{0, "ARROW1\x00", "an Arrow file; save it as Parquet or CSV"},
	{0, "Obj\x01", "an Avro file; save it as Parquet or CSV"},
}

// ByBytes refuses a binary file by its start.
func ByBytes(head []byte) error {
	for _, b := range binaries {
		if len(head) > b.offset && strings.HasPrefix(string(head[b.offset:]), b.magic) {
			return refuse(b.what)
		}
	}
	return nil
}

type pattern struct {
	expr func() *regexp.Regexp
	what string
}

func byPattern(patterns []pattern, text []byte) error {
	for _, p := range patterns {
		if p.expr().Match(text) {
			return refuse(p.what)
		}
	}
	return nil
}

var texts = []pattern{
	{scan.Pattern(`(?i)^<(!doctype\s+html|(html|head|body)(\s|>\s*<))`), webPage},
	{scan.Pattern(`^\[\s*\{\s*("numberVerification"|"CXVersion"|"metaData"\s*:\s*\[)`), "CX, the format of NDEx" + cytoscape},
	{scan.Pattern(`(?i)^\*node data`), "VNA" + convert},
	{scan.Pattern(`^LEDA\.GRAPH`), "LEDA" + convert},
	{scan.Pattern(`^\(tlp `), "TLP, the format of Tulip" + convert},
	{scan.Pattern(`^>>(di)?(graph|sparse)6<<`), "graph6 or sparse6" + convert},
	{scan.Pattern(`^@prefix\s+\S*:\s*<`), "Turtle" + convert},
	{scan.Pattern(`^version https://git-lfs`), "a Git LFS pointer, not the graph itself; fetch that with git lfs pull"},
	{scan.Pattern(`^[45]\d\d:? [A-Z][a-z]+( [A-Z][a-z]+)*\s*$`), "a web server's error message, not a graph; the download may have failed"},
}

// ByText refuses a text by its start, past any comments.
func ByText(text []byte) error { return byPattern(texts, text) }

var members = []pattern{
	{scan.Pattern(`^Project(_xml)?$`), "a Gephi project, which is not read; in Gephi choose File, Export, Graph file, and GEXF"},
	{scan.Pattern(`^CytoscapeSession[^/]*/`), "a Cytoscape session" + cytoscape},
	{scan.Pattern(`^(indptr|row)\.npy$`), "a sparse matrix of SciPy; save it with scipy.io.mmwrite, or give it to cks.build in Python"},
}

// ByMember refuses a zip archive by the name of a member.
func ByMember(name string) error { return byPattern(members, []byte(name)) }

var roots = map[string]string{
	"html": webPage, "graph": "XGMML" + cytoscape, "pathway": "KGML or GPML" + cytoscape, "sbml": "SBML" + cytoscape,
	"rdf": "RDF, such as BioPAX" + convert, "gxl": "GXL" + convert, "directedgraph": "DGML" + convert,
	"dynamicnetwork": "DyNetML" + convert, "dynamicmetanetwork": "DyNetML" + convert,
}

// ByRoot refuses XML by its root element, in lower case.
func ByRoot(root string) error {
	if what, known := roots[root]; known {
		return refuse(what)
	}
	return nil
}
