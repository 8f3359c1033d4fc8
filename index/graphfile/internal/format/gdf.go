package format

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

const maxGDFColumns = 1024

// gdf reads GUESS's format: a table of nodes under "nodedef>" and one of edges
// under "edgedef>".
type gdf struct {
	*sink.Sink
	weightName string
	inEdges    bool
	// columns holds the places of a node's name and label, or of an edge's
	// endpoints and weight. One that the table lacks is -1.
	columns [3]int
	// width is the number of the table's columns, or 0 above the first table.
	width  int
	names  []string
	fields [][]byte
}

func readGDF(_ *source.Stream, out *sink.Sink, opts *Options) error {
	g := gdf{Sink: out, weightName: opts.weightName()}
	return out.EachLine(report.MaxRow, func(line []byte) (err error) {
		const length = len("nodedef>")
		line = bytes.TrimSpace(line)
		switch head := line[:min(len(line), length)]; {
		case len(line) == 0 || g.width == 0 && line[0] == '#':
			return nil
		case bytes.EqualFold(head, []byte("nodedef>")) && g.width > 0:
			return report.At(g.Line, "a second graph starts here; save each in a file of its own")
		case bytes.EqualFold(head, []byte("nodedef>")), bytes.EqualFold(head, []byte("edgedef>")):
			g.inEdges = head[0]|' ' == 'e'
			g.readHeader(string(line[length:]))
			return nil
		case g.width == 0:
			return report.At(g.Line, `%s comes before the line "nodedef>"`, report.Quote(line))
		}
		if g.fields, err = gdfFields(g.fields[:0], line); err != nil {
			return err
		}
		switch {
		case !g.inEdges:
			for c, value := range g.fields[:min(g.width, len(g.fields))] {
				if !slices.Contains(g.columns[:], c) {
					g.Tell(g.field(0), g.names[c], value)
				}
			}
			return g.Node(g.field(0), g.field(1))
		case len(bytes.Join(g.fields[min(g.width, len(g.fields)):], nil)) > 0:
			return fmt.Errorf("%s has more than its table's %d fields; put a value with a comma in quotes", report.Quote(line), g.width)
		}
		return g.Weighted(g.field(0), g.field(1), g.field(2))
	})
}

// gdfExtras matches what may hold a comma within a column's definition.
var gdfExtras = scan.Pattern(`\([^)]*\)|(?i:default)\s+('[^']*'|"[^"]*")`)

func (g *gdf) readHeader(text string) {
	var names []string
	for definition := range strings.SplitSeq(gdfExtras().ReplaceAllString(text, ""), ",") {
		name, _ := scan.NextField([]byte(definition))
		names = append(names, strings.Trim(string(name), `'"`))
		if g.inEdges {
			g.Offer(names[len(names)-1])
		}
	}
	find := func(name string) int {
		return slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(name, other) })
	}
	switch g.width, g.names = len(names), names; {
	case !g.inEdges:
		g.columns = [3]int{0, find("label"), -1}
		if name := find("name"); name > 0 && find("id") == 0 && g.columns[1] < 0 {
			g.columns[1] = name
		} else if name > 0 && find("id") != 0 {
			g.columns[0] = name
		}
	case find("node1") >= 0 && find("node2") >= 0:
		g.columns = [3]int{find("node1"), find("node2"), find(g.weightName)}
	default:
		g.columns = [3]int{0, 1, find(g.weightName)}
	}
}

func (g *gdf) field(role int) []byte {
	if column := g.columns[role]; column >= 0 && column < len(g.fields) {
		return g.fields[column]
	}
	return nil
}

// gdfFields cuts a line at its commas. A field may be in quotes of either kind.
func gdfFields(dst [][]byte, line []byte) ([][]byte, error) {
	for more := true; more; {
		if len(dst) == maxGDFColumns {
			return dst, fmt.Errorf("the row has more fields than the limit of %d", maxGDFColumns)
		}
		line = bytes.TrimSpace(line)
		field, rest, ok := cutQuoted(line)
		switch {
		case ok:
			line, more = bytes.CutPrefix(rest, []byte{','})
		case bytes.HasPrefix(line, []byte{'"'}): // an apostrophe may start a word
			return dst, fmt.Errorf("the quotes of %s are not closed", report.Quote(line))
		default:
			field, line, more = bytes.Cut(line, []byte{','})
		}
		dst = append(dst, bytes.TrimSpace(field))
	}
	return dst, nil
}

// cutQuoted cuts off a field in quotes, within which a quote is doubled or
// follows a backslash.
func cutQuoted(line []byte) (field, rest []byte, ok bool) {
	if len(line) == 0 || line[0] != '"' && line[0] != '\'' {
		return nil, nil, false
	}
	for i, quote := 1, line[0]; i < len(line); i++ {
		switch {
		case (line[i] == quote || line[i] == '\\') && i+2 < len(line) && line[i+1] == quote:
			i++
		case line[i] == quote:
			if rest = bytes.TrimLeft(line[i+1:], " \t"); len(rest) == 0 || rest[0] == ',' {
				return field, rest, true
			}
		}
		field = append(field, line[i])
	}
	return nil, nil, false
}
