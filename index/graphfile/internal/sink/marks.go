package sink

import (
	"bytes"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
)

// marks is what a file's weights show of its decimal mark. A comma and a point are
// both read as one, which is wrong where either separates thousands.
type marks struct {
	// comma and point tally weights such as 1,200 and 1.200, and decimalComma those such as 1,5.
	comma, point, decimalComma report.Tally
}

func (m *marks) see(line int64, weight []byte) {
	example := func() string { return report.Quote(weight) }
	switch mark := scan.ThousandsMark(weight); {
	case mark == '.':
		m.point.Add(line, example)
	case mark == ',':
		m.comma.Add(line, example)
	case bytes.IndexByte(weight, ',') >= 0:
		m.decimalComma.Add(line, example)
	}
}

func (m *marks) merge(other marks) {
	m.comma.Merge(other.comma)
	m.point.Merge(other.point)
	m.decimalComma.Merge(other.decimalComma)
}

// SawPoint reports whether the sink has had a weight such as 1.200, so that a quick
// parser need show it no other.
func (s *Sink) SawPoint() bool { return s.marks.point.Count > 0 }

func (s *Sink) reportMarks() {
	doubtful := s.marks.comma
	if s.marks.decimalComma.Count > 0 {
		doubtful = s.marks.point
	}
	if doubtful.Count > 0 {
		s.in.WarnAt(doubtful.Line, "the weight %s was read with three decimals; if the mark separates thousands, save the weights without it", doubtful.Example)
	}
}
