package graphfile

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile/internal/collect"
)

var errEmptyEndpoint = errors.New("an endpoint is empty")

// sink checks the ids that one thread finds in a file, and passes them on.
type sink struct {
	file *file
	*collect.Batch
	// line is the line being read.
	line    int64
	scratch [2][]byte
	tallies
}

// tallies counts what is odd in a file, short of an error.
type tallies struct {
	skipped   tally // bad lines
	legacy    tally // text that is not UTF-8
	commented tally // comments that look like edges
	joined    tally // rows of several lines that may be several rows
	headers   tally // repeats of the header
}

// tally counts events, and keeps the first as an example.
type tally struct {
	count, line int64
	example     string
}

func (t *tally) add(line int64, example func() string) {
	if t.count++; t.count == 1 {
		t.line, t.example = line, example()
	}
}

func (t *tally) merge(other tally) {
	if other.count > 0 && (t.count == 0 || other.line < t.line) {
		t.line, t.example = other.line, other.example
	}
	t.count += other.count
}

func (f *file) newSink() *sink { return &sink{file: f, Batch: f.edges.Batch()} }

// withSink runs a reader that works on one thread.
func (f *file) withSink(read func(*sink) error) error {
	s := f.newSink()
	if err := read(s); err != nil {
		return err
	}
	f.closeSinks(s)
	return nil
}

// eachLine calls parse on the file's remaining lines. Its errors are bad lines,
// unless they name a line already.
func (s *sink) eachLine(limit int, parse func(line []byte) error) error {
	return s.file.text.eachLine(limit, func(line []byte) error {
		s.line = s.file.text.line
		err := parse(line)
		if err == nil || errors.As(err, new(*lineError)) {
			return err
		}
		return s.reject(err)
	})
}

// closeSinks flushes the sinks and reports their tallies.
func (f *file) closeSinks(sinks ...*sink) {
	var all tallies
	for _, s := range sinks {
		if !f.isNames {
			s.Flush()
		}
		all.skipped.merge(s.skipped)
		all.legacy.merge(s.legacy)
		all.commented.merge(s.commented)
		all.joined.merge(s.joined)
		all.headers.merge(s.headers)
	}
	if t := all.skipped; t.count > 0 {
		f.input.SkippedLines += t.count
		f.warnAt(t.line, "%s (skipped %s in all)", t.example, counted(t.count, "bad line"))
	}
	if t := all.legacy; t.count > 0 {
		f.source.Encoding = legacyName
		f.warnAt(t.line, "text that is not UTF-8 was read as %s, such as %s; if that is wrong, give --encoding", legacyName, t.example)
	}
	if t := all.commented; t.count > 0 {
		f.warnAt(t.line, "%s was read as a comment (%s of the kind); if it is an edge, put its first id in double quotes", t.example, counted(t.count, "line"))
	}
	if t := all.joined; t.count > 0 {
		f.warnAt(t.line, "quotes join several lines into one row, with tabs inside a field (%s of the kind); if those quotes are plain text, edges were lost", counted(t.count, "row"))
	}
	if t := all.headers; t.count > 0 {
		f.note("%s of the header passed over", counted(t.count, "repeat"))
	}
}

// reject deals with a bad line: it returns the error, or counts the line and
// returns nil. It passes nil through.
func (s *sink) reject(cause error) error {
	switch {
	case cause == nil:
		return nil
	case !s.file.opts.SkipBadLines:
		return &lineError{s.line, cause}
	}
	s.skipped.add(s.line, cause.Error)
	return nil
}

func (s *sink) edge(u, v []byte) (err error) {
	if u, err = s.clean(u, 0); err != nil {
		return err
	}
	if v, err = s.clean(v, 1); err != nil {
		return err
	}
	s.Edge(u, v)
	return nil
}

// node declares a node and, unless that is empty, its label.
func (s *sink) node(id, name []byte) (err error) {
	if len(id) == 0 {
		return errors.New("a node has no id")
	}
	if id, err = s.clean(id, 0); err != nil {
		return err
	}
	s.Node(id)
	if name = s.cleanName(name); len(name) > 0 && !bytes.Equal(id, name) {
		s.file.labels = append(s.file.labels, label{string(id), string(name)})
	}
	return nil
}

// cleanName is clean for a display name, which is cut or dropped, not refused.
func (s *sink) cleanName(name []byte) []byte {
	name = bytes.TrimSpace(name)
	if len(name) > maxID {
		name = bytes.ToValidUTF8(name[:maxID], nil)
	}
	name, _ = s.clean(name, 1)
	return name
}

// clean returns an id as valid UTF-8. It may use scratch[slot].
func (s *sink) clean(id []byte, slot int) ([]byte, error) {
	if len(id) > maxID {
		return nil, errLongID
	}
	for _, c := range id {
		if c-1 >= utf8.RuneSelf-1 {
			return s.cleanUnusual(id, slot)
		}
	}
	if len(id) == 0 {
		return nil, errEmptyEndpoint
	}
	return id, nil
}

func (s *sink) cleanUnusual(id []byte, slot int) ([]byte, error) {
	f := s.file
	switch valid := utf8.Valid(id); {
	case bytes.IndexByte(id, 0) >= 0:
		return nil, fmt.Errorf("the id %s holds a zero byte; the file may be damaged", quote(id))
	case !valid && f.knownEncoding, f.decoded && bytes.ContainsRune(id, utf8.RuneError):
		return nil, fmt.Errorf("the id %s is not valid %s; give the right --encoding", quote(id), f.source.Encoding)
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
		s.legacy.add(s.line, func() string { return quote(text) })
	}
	if id = bytes.TrimFunc(id, isInvisible); len(id) == 0 {
		return nil, errEmptyEndpoint
	}
	return id, nil
}

// isInvisible is true of the padding that comes with text pasted from elsewhere.
func isInvisible(r rune) bool { return r == '\u00a0' || r == '\u200b' || r == '\ufeff' }

// parseCount reads a count or a node's number: digits only, leading zeros allowed.
func parseCount[T string | []byte](text T) (n int64, ok bool) {
	const longest = 18
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return 0, false
		}
		n = 10*n + int64(text[i]-'0')
	}
	return n, len(text) > 0 && len(text) <= longest
}

// parseCounts returns nil unless every field is a count.
func parseCounts[T string | []byte](fields []T) (counts []int64) {
	for _, field := range fields {
		n, ok := parseCount(field)
		if !ok {
			return nil
		}
		counts = append(counts, n)
	}
	return counts
}

// numbering is the range of a format whose nodes are 1 to its value.
type numbering int64

func declareNodes(line, nodes int64) (numbering, error) {
	if nodes > graph.MaxNodes {
		return 0, errorAt(line, "%d nodes are declared, and the limit is %d", nodes, graph.MaxNodes)
	}
	return numbering(nodes), nil
}

func (n numbering) node(text []byte) (uint32, error) {
	u, ok := parseCount(text)
	if !ok || u < 1 || u > int64(n) {
		return 0, fmt.Errorf("%s is not a node's number, from 1 to %d", quote(text), n)
	}
	return uint32(u), nil
}

// numberedEdge adds the edge between the first two fields.
func (s *sink) numberedEdge(n numbering, fields [][]byte) error {
	if len(fields) < 2 {
		return errors.New("an edge needs two endpoints")
	}
	u, err := n.node(fields[0])
	if err != nil {
		return err
	}
	v, err := n.node(fields[1])
	if err == nil {
		s.Pair(u, v)
	}
	return err
}

// addDeclared adds the nodes that a header declares, so that those without
// edges exist. A count is believed only in proportion to the entries that were
// really there.
func (f *file) addDeclared(line int64, n numbering, entries int64) {
	const free, perEntry = 100_000, 10
	if int64(n) > free+perEntry*entries {
		f.warnAt(line, "%d nodes are declared, far more than the file mentions; only those that it mentions were kept", n)
		return
	}
	batch := f.edges.Batch()
	for u := range uint32(n) {
		batch.NumberNode(u + 1)
	}
	batch.Flush()
}

// checkCount compares what was found with what was declared.
func (f *file) checkCount(line, declared, found int64, things string) error {
	if found < declared {
		return errShort(line, declared, found, things)
	}
	if found > declared {
		f.warnAt(line, "%d %s were declared and %d found; all were read", declared, things, found)
	}
	return nil
}

// isZero reports whether a cell of a matrix stands for no edge.
func isZero(cell []byte) (zero bool, err error) {
	if len(cell) == 1 && cell[0]-'0' <= 9 {
		return cell[0] == '0', nil
	}
	if isNull(string(cell)) || bytes.EqualFold(cell, []byte("false")) {
		return true, nil
	}
	value, err := strconv.ParseFloat(strings.Replace(string(cell), ",", ".", 1), 64)
	if err != nil && !bytes.EqualFold(cell, []byte("true")) {
		return false, fmt.Errorf("the cell %s is not a number", quote(cell))
	}
	return err == nil && value == 0, nil
}
