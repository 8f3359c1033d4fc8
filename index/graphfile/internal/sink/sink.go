package sink

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile/internal/attributes"
	"github.com/cks-graph/cks/index/graphfile/internal/collect"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// ErrEmptyEndpoint is the fault of an edge that lacks an id.
var ErrEmptyEndpoint = errors.New("an endpoint is empty")

// Sink checks the ids that one thread finds in a stream, and passes them on.
type Sink struct {
	// Line is the line being read.
	Line int64
	// Nameless says that nothing vouches for the weights to come, which may be times.
	Nameless bool
	tallies

	graph     *Graph
	in        *source.Stream
	batch     *collect.Batch
	scratch   [2][]byte
	side      Side
	thing     []byte
	labels    []Label
	described *attributes.Table
	tested    bool // by the conditions on rows
}

// tallies counts what is odd in a file, short of an error.
type tallies struct {
	Skipped       report.Tally // bad lines
	legacy        report.Tally // text that is not UTF-8
	Commented     report.Tally // comments that look like edges
	Joined        report.Tally // rows of several lines that may be several rows
	Headers       report.Tally // repeats of the header
	Unnamed       report.Tally // bad rows of a table of nodes
	Weightless    report.Tally // weights of 0 or less
	unusable      report.Tally // weights that cannot be stored
	Undescribed   report.Tally // attributes that cannot be
	marks         marks
	weighted      bool  // some edge
	kept, leftOut int64 // rows, under conditions
	// Under Graph.MinWeight, edges counts those kept, heavy those kept for their
	// weight and light those dropped.
	edges, heavy, light int64
}

// EachLine calls parse on the file's remaining lines. Its errors are bad lines,
// unless they name a line already.
func (s *Sink) EachLine(limit int, parse func(line []byte) error) error {
	return s.in.EachLine(limit, func(line []byte) error {
		s.Line = s.in.Line
		return s.Fault(parse(line))
	})
}

// Fault is [Sink.Reject], except that an error that names a line already is
// never skipped.
func (s *Sink) Fault(err error) error {
	if err == nil || errors.As(err, new(*report.LineError)) {
		return err
	}
	return s.Reject(err)
}

// Reject deals with a bad line: it returns the error, or counts the line and
// returns nil. It passes nil through.
func (s *Sink) Reject(cause error) error {
	switch {
	case cause == nil:
		return nil
	case !s.graph.SkipBadLines:
		return &report.LineError{Line: s.Line, Cause: cause}
	}
	s.Skipped.Add(s.Line, cause.Error)
	return nil
}

// Edge adds an edge. Its error is a bad line, for [Sink.Reject].
func (s *Sink) Edge(u, v []byte) error { return s.edge(u, v, math.NaN()) }

func (s *Sink) edge(u, v []byte, weight float64) (err error) {
	if u, err = s.Clean(u, 0); err != nil {
		return err
	}
	if v, err = s.Clean(v, 1); err != nil {
		return err
	}
	if s.give(weight); s.graph.Watch != nil {
		s.graph.Watch(u, v, weight)
	}
	if s.edges++; s.side != 0 {
		s.sidedEdge(u, v)
	} else {
		s.batch.Edge(u, v)
	}
	return nil
}

// Pair is [Sink.Edge] for two ids that are numbers up to collect.MaxNumber.
func (s *Sink) Pair(u, v uint32) { s.pair(u, v, math.NaN()) }

func (s *Sink) pair(u, v uint32, weight float64) {
	if s.side != 0 || s.graph.Watch != nil {
		s.scratch[0], s.scratch[1] = strconv.AppendUint(s.scratch[0][:0], uint64(u), 10), strconv.AppendUint(s.scratch[1][:0], uint64(v), 10)
		_ = s.edge(s.scratch[0], s.scratch[1], weight) // numbers are valid ids
		return
	}
	s.give(weight)
	s.edges++
	s.batch.Pair(u, v)
}

// CanFill reports whether each edge is collected as it is.
func (s *Sink) CanFill() bool {
	return s.side == 0 && s.graph.Watch == nil && s.graph.MinWeight == nil && len(s.graph.Keep) == 0
}

// Fill lets a parser append such pairs straight to the batch, within its
// capacity, if [Sink.CanFill].
func (s *Sink) Fill(fill func([]graph.Edge) []graph.Edge) { s.batch.Fill(fill) }

// Node declares a node and, unless that is empty, its label.
func (s *Sink) Node(id, name []byte) (err error) {
	if len(id) == 0 {
		return errors.New("a node has no id")
	}
	if id, err = s.Clean(id, 0); err != nil {
		return err
	}
	s.batch.Node(id)
	if name = s.CleanName(name); len(name) > 0 && !bytes.Equal(id, name) {
		s.graph.Labels = append(s.graph.Labels, Label{string(id), string(name)})
	}
	return nil
}

// CleanName is clean for a display name, which is cut or dropped, not refused.
func (s *Sink) CleanName(name []byte) []byte {
	name = bytes.TrimSpace(name)
	if len(name) > report.MaxID {
		name = bytes.ToValidUTF8(name[:report.MaxID], nil)
	}
	name, _ = s.Clean(name, 1)
	return name
}

// Clean returns an id as valid UTF-8. It may use scratch[slot].
func (s *Sink) Clean(id []byte, slot int) ([]byte, error) {
	if len(id) > report.MaxID {
		return nil, report.ErrLongID
	}
	for _, c := range id {
		if c-1 >= utf8.RuneSelf-1 {
			return s.cleanUnusual(id, slot)
		}
	}
	if len(id) == 0 {
		return nil, ErrEmptyEndpoint
	}
	return id, nil
}

func (s *Sink) cleanUnusual(id []byte, slot int) ([]byte, error) {
	switch valid := utf8.Valid(id); {
	case bytes.IndexByte(id, 0) >= 0:
		return nil, fmt.Errorf("the id %s holds a zero byte; the file may be damaged", report.Quote(id))
	case !valid && s.in.KnownEncoding, s.in.Decoded && bytes.ContainsRune(id, utf8.RuneError):
		return nil, fmt.Errorf("the id %s is not valid %s; give the right --encoding", report.Quote(id), s.in.Encoding)
	case !valid:
		text := s.scratch[slot][:0]
		for _, c := range id {
			r := charmap.Windows1252.DecodeByte(c)
			if r == utf8.RuneError {
				r = rune(c) // as Windows does, which keeps different ids apart
			}
			text = utf8.AppendRune(text, r)
		}
		s.scratch[slot], id = text, text
		s.legacy.Add(s.Line, func() string { return report.Quote(text) })
	}
	if id = bytes.TrimFunc(id, isInvisible); len(id) == 0 {
		return nil, ErrEmptyEndpoint
	}
	return id, nil
}

// isInvisible is true of the padding that comes with text pasted from elsewhere.
func isInvisible(r rune) bool { return r == '\u00a0' || r == '\u200b' || r == '\ufeff' }
