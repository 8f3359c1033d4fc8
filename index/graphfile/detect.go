package graphfile

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"sync"
)

// lazyPattern compiles a regular expression at its first use, which keeps that
// out of every program's start-up.
func lazyPattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}

// opening is how a kind of text file starts, after its comments.
type opening struct {
	pattern func() *regexp.Regexp
	format  Format
	refusal string // what the file is, if it cannot be read
}

const (
	saveAsGraphML = "; save it as GraphML, GML or an edge list"
	webPage       = "a web page, not a graph; the download may have failed"
)

var openings = [...]opening{
	{pattern: lazyPattern(`(?i)^<(!doctype\s+html|(html|head|body)(\s|>\s*<))`), refusal: webPage},
	{pattern: lazyPattern(`(?i)^<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf)[\s>])`), format: GraphML},
	{pattern: lazyPattern(`(?i)^\*\s*(vertices|network|arcs|edges)(list)?(\s|$)`), format: Pajek},
	{pattern: lazyPattern(`^(c[^\n]*\n\s*)*p[ \t]+[a-zA-Z_]+[ \t]+\d+[ \t]+\d+\s`), format: DIMACS},
	{pattern: lazyPattern(`(?i)^([^\n]*\n\s*){0,4}(\w+\s+("[^"]*"|[\d.]+)\s+)*graph\s*\[`), format: GML},
	{pattern: lazyPattern(`^(\{\s*"[^"\n]*"\s*:|\[\s*[\[{])`), refusal: "JSON, which is not read" + saveAsGraphML},
	{pattern: lazyPattern(`(?is)^(/\*.*?\*/\s*|//[^\n]*\n\s*)*(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{`), refusal: "Graphviz DOT, which is not read" + saveAsGraphML},
	{pattern: lazyPattern(`(?i)^(nodedef>|dl\s+n\s*=|dl\r?\n|\*node data|LEDA\.GRAPH|\(tlp )`), refusal: "GDF, DL, VNA, LEDA or TLP, which are not read" + saveAsGraphML},
	{pattern: lazyPattern(`^version https://git-lfs`), refusal: "a Git LFS pointer, not the graph itself; fetch that with git lfs pull"},
	{pattern: lazyPattern(`^[45]\d\d:? [A-Z][a-z]+( [A-Z][a-z]+)*\s*$`), refusal: "a web server's error message, not a graph; the download may have failed"},
}

// readText reads a file that is text.
func (f *file) readText(raw *buffer) error {
	if err := f.decode(raw); err != nil {
		return err
	}
	format, err := f.openingFormat()
	if err != nil {
		return err
	}
	if f.isNames {
		return f.readNames(format)
	}
	f.source.Format = format
	switch format {
	case Auto, EdgeList, AdjacencyList, AdjacencyMatrix:
		return f.readTable(format)
	case MatrixMarket:
		return f.readMatrixMarket()
	case METIS:
		return f.withSink(readMETIS)
	case DIMACS:
		return f.withSink(readDIMACS)
	case Pajek:
		return f.withSink(readPajek)
	case GML:
		return f.withSink(readGML)
	}
	return f.withSink(readXML)
}

// openingFormat returns the format that the options or the file's first words
// name, or Auto for a table. GraphML stands for any XML.
func (f *file) openingFormat() (Format, error) {
	if f.opts.Format != Auto && !f.isNames {
		return f.opts.Format, nil
	}
	head := bytes.TrimSpace(f.text.peek(sampleSize))
	for len(head) > 0 && (head[0] == '#' || head[0] == '%') {
		var comment []byte
		comment, head, _ = bytes.Cut(head, []byte{'\n'})
		if isBanner(comment) {
			return MatrixMarket, nil
		}
		head = bytes.TrimSpace(head)
	}
	if first, _, _ := bytes.Cut(head, []byte{'\n'}); isBanner(first) {
		return MatrixMarket, nil
	}
	if len(head) > 2*headSize && head[0]-'0' <= 9 {
		return Auto, nil // the usual case, with no pattern compiled
	}
	for _, o := range openings {
		if !o.pattern().Match(head) {
			continue
		}
		if o.refusal != "" {
			return "", errors.New("this is " + o.refusal)
		}
		return o.format, nil
	}
	return Auto, nil
}

// readTable reads the formats that are bare rows of fields.
func (f *file) readTable(format Format) error {
	t, err := f.sampleTable()
	if err != nil {
		return err
	}
	if format == Auto {
		if format, err = f.tableFormat(t); err != nil {
			return err
		}
	}
	if f.source.Format = format; format == METIS {
		return f.withSink(readMETIS)
	}
	f.source.Separator = separatorName(t.sep)
	switch format {
	case AdjacencyList:
		return f.withSink(func(s *sink) error { return readAdjacencyList(s, t) })
	case AdjacencyMatrix:
		return f.withSink(func(s *sink) error { return readMatrix(s, t) })
	}
	return f.readEdgeList(t)
}

var (
	konectBipartite = lazyPattern(`^%\s*bip\s`)
	// declaredEdges matches SNAP's and KONECT's comments of counts.
	declaredEdges = lazyPattern(`^(?:#\s*Nodes:\s*\d+\s+Edges:\s*(\d+)|%\s*(\d+)\s+\d+\s+\d+)$`)
)

// tableFormat tells the formats without a banner apart.
func (f *file) tableFormat(t *table) (Format, error) {
	if len(t.comments) > 0 && konectBipartite().MatchString(t.comments[0]) {
		return "", errors.New("this KONECT graph is bipartite: it has no triangles, and its two sides share their numbers; " +
			"give --format edgelist to take equal numbers for one node")
	}
	ext := extension(f.base)
	isList := ext == ".adjlist" || ext == ".adj"
	switch {
	case len(t.rows) == 0 && isList: // the first list may outgrow the sample
		return AdjacencyList, nil
	case len(t.rows) == 0 || len(f.opts.Columns) > 0:
		return EdgeList, nil
	case ext == ".tgf":
		return "", errors.New("this is the Trivial Graph Format, which is not read" + saveAsGraphML)
	case t.sep == ' ' && f.opts.Header != HeaderNo && t.isMETIS(ext == ".graph" || ext == ".metis"):
		return METIS, nil
	}
	return t.shape(isList)
}

// compareWithComments warns of fewer rows than a comment promises. Collections
// are not exact in those counts, so it is no error.
func (f *file) compareWithComments(t *table, rows int64) {
	for _, comment := range t.comments {
		if m := declaredEdges().FindStringSubmatch(comment); m != nil {
			if declared, _ := parseCount(m[1] + m[2]); rows < declared && 2*rows != declared {
				f.warn("%v", inFile(f.name, fmt.Errorf("a comment declares %d edges and %d were found; the file may be truncated", declared, rows)))
			}
			return
		}
	}
}
