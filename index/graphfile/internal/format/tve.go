package format

import (
	"fmt"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// readTVE reads the lines "t ...", "v id label" and "e id id label" of subgraph
// matching and mining. Their labels are classes, not names or weights.
func readTVE(_ *source.Stream, out *sink.Sink, _ *Options) error {
	var (
		fields                 [][]byte
		declared               []int64
		headLine, nodes, edges int64
	)
	err := out.EachLine(report.MaxRow, func(line []byte) error {
		if fields = scan.Fields(fields, line); len(fields) == 0 || fields[0][0] == '#' || fields[0][0] == '%' {
			return nil
		}
		switch kind := string(fields[0]); {
		case kind == "t" && string(fields[len(fields)-1]) == "-1": // gSpan's last line
			return nil
		case kind == "t" && headLine+nodes+edges > 0:
			return report.At(out.Line, "a second graph starts here; save each in a file of its own")
		case kind == "t":
			headLine, declared = out.Line, scan.Counts(fields[1:])
			return nil
		case kind == "v" && len(fields) >= 2:
			nodes++
			return out.Node(fields[1], nil)
		case kind == "e" || kind == "u" || kind == "d": // SUBDUE says which edges are directed
			if edges++; len(fields) >= 3 {
				return out.Edge(fields[1], fields[2])
			}
		}
		return fmt.Errorf(`%s is not "v NODE" or "e NODE NODE"`, report.Quote(line))
	})
	// The head is "t NODES EDGES", or in some sets "t NUMBER NODES".
	if err != nil || len(declared) != 2 || declared[0] != nodes && nodes > 0 || declared[0] < 2 {
		return err
	}
	return out.CheckCount(headLine, declared[1], edges, "edges")
}

// opensTVE wants only lines of these three kinds, with numbers for nodes.
func opensTVE(o Opening) bool {
	var fields [][]byte
	var heads, nodes, edges int
	for line := range o.lines() {
		fields = scan.Fields(fields, line)
		switch kind := string(fields[0]); {
		case kind[0] == '#' || kind[0] == '%':
		case kind == "t" && len(fields) >= 2:
			heads++
		case kind == "v" && len(fields) >= 2 && scan.Counts(fields[1:2]) != nil:
			nodes++
		case scan.IsAmong(kind, " e u d ") && len(fields) >= 3 && scan.Counts(fields[1:3]) != nil:
			edges++
		default:
			const convincing = 5 // and then the reader names the bad line
			return heads > 0 && nodes >= convincing
		}
	}
	return heads+nodes > 0 && edges > 0 || nodes > 1 && (heads > 0 || !o.Complete)
}
