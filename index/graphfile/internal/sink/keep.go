package sink

import (
	"bytes"
	"fmt"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/internal/base/condition"
)

// Keeping is the conditions on rows, and what came of them.
type Keeping struct {
	Keep []condition.Condition
	// Kept and LeftOut count rows.
	Kept, LeftOut int64
	// Seen tells some values of the columns that are tested, in the first table.
	Seen []string
}

// KeepBy says that the stream's rows are tested, and what its sample shows of their columns.
func (s *Sink) KeepBy(seen []string) {
	if s.tested = true; len(s.graph.Seen) == 0 {
		s.graph.Seen = seen
	}
}

// Untested reports whether the sink took edges that no condition was applied to.
func (s *Sink) Untested() bool { return len(s.graph.Keep) > 0 && !s.tested && s.edges+s.light > 0 }

// Keeps reports whether a row passes the tests, given the cell of each one's column.
// Its error is a bad line: one that passes all the tests that can be made of it.
func (s *Sink) Keeps(tests []condition.Test, cell func(i int) []byte) (keeps bool, err error) {
	for i := range tests {
		v := condition.Read(string(bytes.TrimSpace(s.cleanText(cell(i)))))
		if tests[i].Accepts(v) {
			continue
		}
		c := tests[i].Misfit(v)
		if c == nil || scan.IsNull(v.Text) {
			s.leftOut++
			return false, nil
		}
		err = fmt.Errorf("--keep %s needs a %s, and the row has %s", report.Quote(c.String()), c.Value.Kind, report.Quote(v.Text))
	}
	if err == nil {
		s.kept++
	}
	return err == nil, err
}

// cleanText decodes a cell as an id would be, and leaves alone one that could be no id.
func (s *Sink) cleanText(text []byte) []byte {
	if clean, err := s.Clean(text, 1); err == nil {
		return clean
	}
	return text
}
