package graphfile

import (
	"errors"
	"fmt"
)

// readDIMACS reads the line "p KIND nodes edges" and then edges as "e u v",
// "a u v weight" or, as the PACE challenges write them, "u v".
func readDIMACS(s *sink) error {
	var (
		fields                       [][]byte
		nodes                        numbering
		problemLine, declared, found int64
	)
	err := s.eachLine(maxRow, func(line []byte) (err error) {
		if fields = blankFields(fields, line); len(fields) == 0 {
			return nil
		}
		switch kind := fields[0]; {
		case kind[0] == 'c' || kind[0] == '%' || kind[0] == '#':
			return nil
		case string(kind) == "p":
			counts := parseCounts(fields[min(2, len(fields)):min(4, len(fields))])
			if len(counts) < 2 || problemLine != 0 || string(fields[1]) == "cnf" {
				return errorAt(s.line, `a DIMACS graph has one line "p edge NODES EDGES", and %s is not that`, quote(line))
			}
			problemLine, declared = s.line, counts[1]
			nodes, err = declareNodes(s.line, counts[0])
			return err
		case problemLine == 0:
			return errorAt(s.line, `%s comes before the line "p edge NODES EDGES"`, quote(line))
		case string(kind) == "e" || string(kind) == "a":
			found++
			return s.numberedEdge(nodes, fields[1:])
		case kind[0]-'0' <= 9:
			found++
			return s.numberedEdge(nodes, fields)
		case isAmong(string(kind), " n v d x "): // weights, places and parameters
			return nil
		}
		return fmt.Errorf("%s is no kind of DIMACS line", quote(line))
	})
	switch {
	case err != nil:
		return err
	case problemLine == 0:
		return errors.New(`there are no edges, and no line "p edge NODES EDGES"`)
	case 2*found == declared && s.file.text.line > problemLine+fewRows:
		s.file.warnAt(problemLine, "%d edges were declared and %d found; the count was taken for one of both directions", declared, found)
	default:
		if err := s.file.checkCount(problemLine, declared, found, "edges"); err != nil {
			return err
		}
	}
	s.file.addDeclared(problemLine, nodes, found)
	return nil
}
