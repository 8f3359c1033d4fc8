package format

import (
	"bytes"
	"cmp"
	"errors"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// metis parses the lines of a METIS graph: a header "nodes edges [flags
// [weights]]", and then each node's neighbours on a line of their own.
type metis struct {
	nodes      sink.Numbering
	edges      int64
	headerLine int64
	// A line has skip numbers before its neighbours, and stride for each of those.
	skip, stride int
	lines        int64 // of nodes, so far
	entries      int64
	loops        int64
	// imbalance sums a hash of each edge, with opposite signs from its two
	// ends. It is 0 where every edge is listed from both.
	imbalance uint64
	list      []uint32 // the latest node's neighbours
	weights   [][]byte // of their edges, where the header promises those
}

// parseHeader fails unless line is a header.
func (m *metis) parseHeader(line []byte, number int64) (err error) {
	fields := scan.Fields(nil, line[:min(len(line), source.HeadSize)])
	counts := scan.Counts(fields)
	if len(counts) < 2 || len(counts) > 4 || len(counts) > 2 && (len(fields[2]) > 3 || len(bytes.Trim(fields[2], "01")) > 0) {
		return report.At(number, "%s is no METIS header, which holds the numbers of nodes and edges", report.Quote(line))
	}
	counts = append(counts, 0, 0)
	flags, weights := counts[2], min(max(1, counts[3]), report.MaxList)
	m.edges, m.headerLine = counts[1], number
	m.skip, m.stride = int(flags/100+flags/10%10*weights), int(1+flags%10)
	m.nodes, err = sink.DeclareNodes(number, counts[0])
	return err
}

// parse reads any line. It reports whether that was a node's, whose neighbours
// are then in m.list.
func (m *metis) parse(line []byte, number int64) (isNode bool, err error) {
	first, _ := scan.NextField(line)
	switch {
	case len(first) > 0 && (first[0] == '%' || first[0] == '#'),
		len(first) == 0 && (m.headerLine == 0 || m.lines >= int64(m.nodes)):
		return false, nil
	case m.headerLine == 0:
		return false, m.parseHeader(line, number)
	case m.lines >= int64(m.nodes):
		return false, report.At(number, "%d nodes were declared, and this line would be one more", m.nodes)
	}
	m.lines++
	m.list, m.weights = m.list[:0], m.weights[:0]
	count := 0
	for field, rest := scan.NextField(line); len(field) > 0; field, rest = scan.NextField(rest) {
		if count++; count > m.skip && (count-m.skip-1)%m.stride == 0 {
			v, err := m.nodes.Node(field)
			if err != nil {
				return false, err
			}
			m.list = append(m.list, v)
		} else if count > m.skip {
			m.weights = append(m.weights, field)
		}
	}
	if count > 0 && count != m.skip+m.stride*len(m.list) {
		return false, errors.New("a weight that the header promises is missing")
	}
	m.tally(uint32(m.lines))
	return true, nil
}

func (m *metis) tally(u uint32) {
	m.entries += int64(len(m.list))
	for _, v := range m.list {
		hash := (uint64(min(u, v))<<32 | uint64(max(u, v))) * 0x9e3779b97f4a7c15
		hash = (hash ^ hash>>29) * 0xd6e8feb86659fd93
		switch hash ^= hash >> 32; {
		case u < v:
			m.imbalance += hash
		case u > v:
			m.imbalance -= hash
		default:
			m.loops++
		}
	}
}

// finish checks the whole against the header.
func (m *metis) finish() error {
	found := (m.entries + m.loops) / 2
	switch {
	case m.headerLine == 0:
		return nil
	case m.lines < int64(m.nodes) && (m.imbalance != 0 || found < m.edges): // or else only empty last lines were trimmed
		return report.ErrShort(m.headerLine, int64(m.nodes), m.lines, "lines of nodes")
	case m.imbalance != 0:
		return errors.New("some edge is listed from only one of its ends, which METIS forbids; if each line starts with its node, give --format adjlist")
	case found < m.edges && m.entries != m.edges: // some programs count both directions
		return report.ErrShort(m.headerLine, m.edges, found, "edges")
	}
	return nil
}

func readMETIS(_ *source.Stream, s *sink.Sink, _ *Options) error {
	var m metis
	err := s.EachLine(report.MaxList, func(line []byte) error {
		isNode, err := m.parse(line, s.Line)
		for i, v := range m.list {
			// The other end lists the edge too, unless its line was bad.
			if u := uint32(m.lines); isNode && (u <= v || s.Skipped.Count > 0) {
				var weight []byte
				if m.stride > 1 {
					weight = m.weights[i]
				}
				err = cmp.Or(err, s.WeightedPair(u, v, weight))
			}
		}
		return err
	})
	if err == nil && (s.Skipped.Count == 0 || m.lines < int64(m.nodes)) {
		err = m.finish()
	}
	if err == nil {
		s.AddDeclared(m.headerLine, m.nodes, m.lines)
	}
	return err
}

// isMETIS reports whether the sample parses as METIS, with each edge between the
// nodes seen listed from both ends. named says that the file's name agrees.
func isMETIS(t *layout.Sample, named bool) bool {
	var m metis
	entries := map[[2]uint32]bool{}
	ragged := len(t.Rows) > 1 && !table.Most(100, t.Rows[1:], func(r table.Row) bool { return len(r.Fields) == len(t.Rows[1].Fields) })
	for line := range bytes.Lines(t.Text) {
		isNode, err := m.parse(line, 1)
		if err != nil {
			return named && ragged && m.headerLine != 0 // for its reader to report the fault
		}
		for _, v := range m.list {
			if isNode {
				entries[[2]uint32{uint32(m.lines), v}] = true
			}
		}
	}
	if named && (ragged || len(t.Rows) == 1 && !t.Complete) { // the first list may outgrow the sample
		return true
	}
	mutual := 0
	for e := range entries {
		if int64(e[1]) <= m.lines && e[0] != e[1] {
			if mutual++; !entries[[2]uint32{e[1], e[0]}] {
				return false
			}
		}
	}
	if t.Complete && m.lines == int64(m.nodes) && m.entries+m.loops == 2*m.edges && (m.loops == 0 || ragged) {
		return true
	}
	// The rest of the file is unseen or missing. Its reader refuses it unless it adds up.
	const convincing = 16
	return mutual >= convincing || ragged && (mutual > 0 || !t.Complete && table.Widest(t.Rows) > 4) || named && !t.Complete && table.Widest(t.Rows) > 3
}
