package format

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile/internal/audit"
	"github.com/cks-graph/cks/index/graphfile/internal/collect"
	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
	"github.com/cks-graph/cks/internal/base/crew"
)

// plan is where the edges are in a table's rows.
type plan struct {
	table.Dialect
	roles
	// attributes says that a weight is in networkx's dictionary.
	attributes bool
	// header holds the header's fields, if there is one.
	header []string
	// width is the number of fields beyond which a row is suspect of an
	// unquoted separator, or 0 if rows may have any.
	width int
	// ranges holds the range of each endpoint where those must be numbers, or else zeros.
	ranges [2]sink.Numbering
	// guessed says that the user has not given the columns.
	guessed bool
	// complex says that an imaginary part follows the weight.
	complex bool
	// foot holds the last lines, once the rows have been read.
	foot []byte
}

// newPlan returns the plan of rows that start with their endpoints.
func newPlan(d table.Dialect) *plan {
	return &plan{Dialect: d, roles: roles{Choice: layout.Choice{Ends: [2]int{0, 1}, Weight: layout.NoColumn}, op: layout.NoColumn}}
}

// cell returns nil for a column that the row or the table lacks.
func cell(fields [][]byte, column int) []byte {
	if column < 0 || column >= len(fields) {
		return nil
	}
	return fields[column]
}

func (l *plan) splitter() *table.Splitter {
	return &table.Splitter{Dialect: l.Dialect, Needed: max(l.Ends[0], l.Ends[1]) + 1}
}

func (f textTable) readEdgeList(t *layout.Sample) error {
	l, counts, err := f.planEdgeList(t)
	if err != nil {
		return err
	}
	f.in.Skip(t.End)
	l.audited.Complete = t.Complete
	defer f.out.Audit(l.audited)
	rows, err := f.readRows(l)
	if err != nil && len(t.Rows) == 0 && !t.Complete {
		return fmt.Errorf("%w; if it holds all sources and the next all targets, give --format columns", err)
	} else if err != nil {
		return err
	}
	if counts != nil {
		if err := f.settleCounts(l, counts, &rows); err != nil {
			return err
		}
	}
	f.compareWithComments(t, rows)
	if !t.Complete {
		l.audited.Last = layout.NewSample(table.Head{Text: l.foot, Line: f.in.Line + 1 - source.CountLines(l.foot), Complete: true, Dialect: l.Dialect}).Rows
	}
	return nil
}

// lastLines returns the lines at a block's end that the audit has a use for.
func lastLines(block []byte) []byte {
	const blank = 4 // lines that may lie among them
	start := len(block)
	for n := 0; n < audit.FootRows+blank && start > 0; n++ {
		start = bytes.LastIndexByte(block[:start-1], '\n') + 1
	}
	return block[start:]
}

// readRows reads the rest of the file as edges, and returns the number of rows.
//
// Threads take turns at the stream. While one reads, hashes and decompresses
// its next block, the others parse theirs.
func (f textTable) readRows(l *plan) (rows int64, err error) {
	var (
		mu      sync.Mutex // guards the stream and the variables below
		failure *report.LineError
		sinks   []*sink.Sink
		wg      sync.WaitGroup
		work    func()
		flushed = make(chan struct{}) // closed once the latest block's edges are passed on
	)
	close(flushed)
	work = func() {
		p := &rowParser{Sink: f.out.Fork(), plan: l, splitter: l.splitter()}
		if f.opts.InOrder {
			p.Hold()
		}
		var block []byte
		mu.Lock()
		defer mu.Unlock()
		sinks = append(sinks, p.Sink)
		for first := true; failure == nil; first = false {
			line := f.in.Line + 1
			if block = f.in.NextBlock(block, p.splitter.WholeRows); len(block) == 0 {
				break
			}
			l.foot = append(l.foot[:0], lastLines(block)...)
			if first && f.in.Err == nil && len(sinks) < f.opts.Threads && l.ops == nil && !crew.Rehearsing() {
				wg.Go(work)
			}
			turn, done := flushed, make(chan struct{})
			flushed = done
			mu.Unlock()
			var bad *report.LineError
			crew.Shared(func() { bad = p.parseBlock(block, line) })
			if f.opts.InOrder {
				<-turn
				p.Flush()
			}
			close(done)
			mu.Lock()
			if bad != nil && (failure == nil || bad.Line < failure.Line) {
				failure = bad
			}
		}
		rows += p.rows
	}
	work()
	wg.Wait()
	for _, fork := range sinks {
		f.out.Join(fork)
	}
	if failure != nil {
		return 0, failure
	}
	return rows, f.in.Failure()
}

// rowParser turns blocks of rows into edges, on one thread.
type rowParser struct {
	*sink.Sink
	plan     *plan
	splitter *table.Splitter
	rows     int64 // good and bad
	// plainOnly turns the fast path off, for the tests that compare the two.
	plainOnly bool
}

// parseBlock parses whole rows, the first of which is on the given line.
func (p *rowParser) parseBlock(block []byte, line int64) *report.LineError {
	l := p.plan
	scanner := pairScanner{sep: l.Sep, span: collect.MaxNumber, weight: l.Weight}
	if l.attributes && l.ranges[0] == 0 {
		scanner.weight = inAttributes
	}
	if scanner.weight >= 0 && p.Stores() {
		scanner.weights = p.Sink
	}
	if l.ranges[0] > 0 {
		scanner.low, scanner.span = 1, uint32(min(l.ranges[0], l.ranges[1])-1)
	}
	fast := l.Ends == [2]int{0, 1} && l.ops == nil && p.CanFill() && !p.plainOnly && (scanner.weights == nil || !l.complex)
	for p.Line = line; len(block) > 0; {
		if fast && block[0]-'0' <= 9 {
			var found int64
			if p.Weightless.Count > 0 && !l.complex { // the first is the example
				scanner.weightless = &p.Weightless.Count
			}
			p.Fill(func(edges []graph.Edge) []graph.Edge {
				more, length := scanner.scan(block, edges)
				block, found = block[length:], int64(len(more)-len(edges))
				return more
			})
			if p.Line, p.rows = p.Line+found, p.rows+found; found > 0 {
				continue
			}
		}
		length, err := p.splitter.Split(block)
		if length > report.MaxRow {
			return report.ErrLongLine(p.Line, report.MaxRow)
		}
		if err == nil {
			err = p.parseRow(block[:length])
		} else {
			p.rows++
		}
		if err != nil {
			if bad, fatal := errors.AsType[*report.LineError](p.Fault(err)); fatal {
				return bad
			}
		}
		p.Line += p.splitter.Lines
		block = block[length:]
	}
	return nil
}

// parseRow takes the edge of the row that has just been split.
func (p *rowParser) parseRow(text []byte) error {
	l, fields := p.plan, p.splitter.Fields
	if len(fields) == 0 {
		if p.splitter.Comment {
			p.checkComment(text)
		}
		return nil
	}
	p.rows++
	// Many programs write tab-separated text with no regard to quotes.
	if p.splitter.Lines > 1 && l.Sep == '\t' && slices.ContainsFunc(fields, func(field []byte) bool { return bytes.IndexByte(field, '\t') >= 0 }) {
		p.Joined.Add(p.Line, func() string { return "" })
	}
	switch {
	case l.ranges[0] > 0:
		return p.parseEntry(fields)
	case l.labels(p.Sink, fields):
		p.rows--
		return nil
	case len(fields) < p.splitter.Needed:
		return l.errMissing(text, fields)
	}
	if l.repeatsHeader(fields) {
		p.rows--
		p.Headers.Count++
		return nil
	}
	if l.width > 0 && len(fields) > l.width && l.isSuspect(fields, p.splitter.Attributes) {
		return fmt.Errorf("the row %s has %d fields, not %d; quote ids that hold the separator, or give --columns %d,%d to ignore the rest",
			report.Quote(bytes.TrimSpace(text)), len(fields), l.width, l.Ends[0]+1, l.Ends[1]+1)
	}
	if l.guessed && l.header != nil && layout.MayHeadNodes(fields[0]) && layout.IsNodeHeader(string(fields[0]), string(fields[1])) {
		return report.At(p.Line, "%s seems to head a table of nodes; save that in a file of its own, or give --columns %d,%d if this row is an edge",
			report.Quote(bytes.TrimSpace(text)), l.Ends[0]+1, l.Ends[1]+1)
	}
	weight := cell(fields, l.Weight)
	if p.splitter.Attributes && l.attributes {
		weight = attributeWeight(text)
	}
	return l.edge(p.Sink, fields, weight)
}

// attributeWeight returns the weight in a row that ends in networkx's dictionary.
func attributeWeight(text []byte) []byte {
	_, rest, _ := bytes.Cut(text, []byte("'weight': "))
	rest = rest[:max(0, bytes.IndexAny(rest, ",})"))]
	return rest[bytes.IndexByte(rest, '(')+1:] // NumPy prints np.float64(0.5)
}

func (l *plan) errMissing(text []byte, fields [][]byte) error {
	text = bytes.TrimRight(text, "\r\n")
	if len(fields) > 1 || l.Sep != ' ' && bytes.IndexByte(text, l.Sep) >= 0 {
		return fmt.Errorf("%w in %s", sink.ErrEmptyEndpoint, report.Quote(text))
	}
	return errOneField(string(text))
}

func errOneField(text string) error {
	return fmt.Errorf("an edge needs two endpoints, and %s is one field", report.Quote(text))
}

// repeatsHeader is true of the headers inside part files that were joined.
func (l *plan) repeatsHeader(fields [][]byte) bool {
	if len(l.header) == 0 || len(fields) != len(l.header) {
		return false
	}
	for i, name := range l.header {
		if string(fields[i]) != name {
			return false
		}
	}
	return !l.startsWithNumbers(fields) // which the fast path takes for an edge
}

// isSuspect reports whether a row's surplus fields may come from an id that
// holds the separator.
func (l *plan) isSuspect(fields [][]byte, attributes bool) bool {
	if l.startsWithNumbers(fields) {
		return false
	}
	return attributes || l.header != nil || l.Ends != [2]int{0, 1} || !scan.IsNumeric(string(fields[2]))
}

func (l *plan) startsWithNumbers(fields [][]byte) bool {
	_, first := collect.Number(fields[0])
	_, second := collect.Number(fields[1])
	return first && second && l.Ends == [2]int{0, 1}
}

// checkComment counts a comment such as "#go,#rust", which may be an edge.
func (p *rowParser) checkComment(text []byte) {
	text = bytes.TrimSpace(text)
	if len(text) < 2 || scan.IsBlank(text[1]) || text[1] == text[0] || p.plan.ranges[0] > 0 {
		return
	}
	fields := bytes.Count(text, []byte{p.plan.Sep}) + 1
	if p.plan.Sep == ' ' {
		fields = len(bytes.Fields(text))
	}
	if fields == max(p.plan.width, p.splitter.Needed) || p.plan.Sep == '\t' && fields > p.splitter.Needed {
		p.Commented.Add(p.Line, func() string { return report.Quote(text) })
	}
}
