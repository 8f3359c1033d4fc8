package format

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// readDIMACS reads the line "p KIND nodes edges" and then edges as "e u v",
// "a u v weight" or, as the PACE challenges write them, "u v".
func readDIMACS(in *source.Stream, s *sink.Sink, _ *Options) error {
	var (
		fields                       [][]byte
		nodes                        sink.Numbering
		problemLine, declared, found int64
	)
	err := s.EachLine(report.MaxRow, func(line []byte) (err error) {
		if fields = scan.Fields(fields, line); len(fields) == 0 {
			return nil
		}
		switch kind := fields[0]; {
		case kind[0] == 'c' || kind[0] == '%' || kind[0] == '#':
			return nil
		case string(kind) == "p":
			counts := scan.Counts(fields[min(2, len(fields)):min(4, len(fields))])
			if len(counts) < 2 || problemLine != 0 || string(fields[1]) == "cnf" {
				return report.At(s.Line, `a DIMACS graph has one line "p edge NODES EDGES", and %s is not that`, report.Quote(line))
			}
			problemLine, declared = s.Line, counts[1]
			nodes, err = sink.DeclareNodes(s.Line, counts[0])
			return err
		case problemLine == 0:
			return report.At(s.Line, `%s comes before the line "p edge NODES EDGES"`, report.Quote(line))
		case string(kind) == "e" || string(kind) == "a":
			found++
			return dimacsEdge(s, nodes, fields[1:])
		case kind[0]-'0' <= 9:
			found++
			return dimacsEdge(s, nodes, fields)
		case scan.IsAmong(string(kind), " n v d x "): // weights, places and parameters
			return nil
		}
		return fmt.Errorf("%s is no kind of DIMACS line", report.Quote(line))
	})
	switch {
	case err != nil:
		return err
	case problemLine == 0:
		return errors.New(`there are no edges, and no line "p edge NODES EDGES"`)
	case 2*found == declared && in.Line > problemLine+layout.FewRows:
		in.WarnAt(problemLine, "%d edges were declared and %d found; the count was taken for one of both directions", declared, found)
	default:
		if err := s.CheckCount(problemLine, declared, found, "edges"); err != nil {
			return err
		}
	}
	s.AddDeclared(problemLine, nodes, found)
	return nil
}

func dimacsEdge(s *sink.Sink, nodes sink.Numbering, fields [][]byte) error {
	if len(fields) < 3 {
		return s.NumberedEdge(nodes, fields)
	}
	u, errU := nodes.Node(fields[0])
	v, errV := nodes.Node(fields[1])
	if err := cmp.Or(errU, errV); err != nil {
		return err
	}
	return s.WeightedPair(u, v, fields[2])
}
