package graphfile

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// Outlook is how files would be read. As JSON it is what `cks-index preview --json` prints.
type Outlook struct {
	Files []FileOutlook `json:"files"`
	// FirstEdges holds the first few, in the files' order. Under Options.Project they are some of the projection's.
	FirstEdges []EdgeOutlook `json:"first_edges"`
	// Complete says that every file was read to its end. If not, the counts and the doubts are of what was read.
	Complete bool `json:"complete"`
	Nodes    int  `json:"nodes"`
	Edges    int  `json:"edges"`
	// Doubts and Hints are as the Warnings and Hints of [Input].
	Doubts []string `json:"doubts"`
	Hints  []string `json:"hints,omitempty"`
	// Refusal is the error that [Read] would return, or "".
	Refusal string `json:"refusal,omitempty"`
	// Flags holds the arguments that pin this reading, and FlagLine has them quoted for a shell.
	Flags    []string `json:"flags"`
	FlagLine string   `json:"flag_line"`
}

// FileOutlook is a file of an [Outlook].
type FileOutlook struct {
	Name string `json:"name"`
	// Role is "edges", "nodes", "names", "passed over", "refused", "no edges", "undecided" or "not opened".
	Role string `json:"role"`
	// ReadAs is as [Source.Guesses].
	ReadAs string `json:"read_as,omitempty"`
	// Columns holds the first 64 of a table.
	Columns []ColumnOutlook `json:"columns,omitempty"`
}

// ColumnOutlook is a column of a table, with the start of its first values.
type ColumnOutlook struct {
	// Name is its number from 1 if it has none.
	Name string `json:"name"`
	// Role is "endpoint", "weight", "condition", "change", "id", "neighbours", "name", "attribute", "unread", or "" if it has none yet.
	Role   string   `json:"role"`
	Values []string `json:"values"`
}

// EdgeOutlook is an edge of an [Outlook].
type EdgeOutlook struct {
	Source string   `json:"source"`
	Target string   `json:"target"`
	Weight *float64 `json:"weight,omitempty"`
}

// What a preview reads at most. Once it has had its edges, a few more from each further file show that file's role.
const (
	previewShown            = 10
	previewEdges, fileEdges = 50_000, 1000
	readingTime, graphTime  = 400 * time.Millisecond, 200 * time.Millisecond
)

// Preview tells how [Read] would read the files, from as much of them as it can read in under
// a second. The time that a pipe stays silent before its first byte does not count. An error is
// one of the options or the paths; a fault in the files is the Outlook's Refusal.
func Preview(ctx context.Context, paths []string, opts Options) (*Outlook, error) {
	opts.Threads = 1
	r, err := newReader(ctx, opts)
	if err != nil {
		return nil, err
	}
	groups, err := r.plan(paths)
	if err != nil {
		return nil, err
	}
	p := &previewer{reader: r, Outlook: Outlook{FirstEdges: []EdgeOutlook{}}, time: readingTime, graphTime: graphTime}
	if total := r.opener.Total; total > 0 && total <= source.SampleSize { // quick, and so the same on a busy machine
		p.time, p.graphTime = time.Minute, time.Minute
	}
	for _, parts := range groups {
		p.files += len(parts)
	}
	r.open, r.found.Watch = p.open, p.watch
	if err = r.readPaths(paths, groups); err == nil {
		err = p.finish(paths)
	}
	if err != nil {
		p.Refusal = err.Error()
	}
	p.Complete, p.Doubts, p.Hints = !r.cut, append([]string{}, r.log.Lines()...), r.input.Hints
	if p.Flags = []string{}; err == nil {
		pinned := r.pinned()
		p.Flags, p.FlagLine = append(p.Flags, pinned.words()...), pinned.String()
	}
	return &p.Outlook, ctx.Err()
}

// previewer is a reader that stops each file short.
type previewer struct {
	*reader
	Outlook
	// time and files are what is left of each, and graphTime is for what follows the reading.
	time, graphTime time.Duration
	files           int
	// stop ends the reading of the file at hand, as is done once the edges reach the limit.
	stop         func()
	edges, limit int
}

func (p *previewer) watch(u, v []byte, weight float64) {
	if len(p.FirstEdges) < previewShown && p.opts.Project == "" {
		p.show(string(u), string(v), weight)
	}
	if p.edges++; p.edges == p.limit {
		p.stop()
	}
}

func (p *previewer) show(u, v string, weight float64) {
	e := EdgeOutlook{Source: u, Target: v}
	if !math.IsNaN(weight) {
		e.Weight = &weight
	}
	p.FirstEdges = append(p.FirstEdges, e)
}

// open reads a file for a third of the time that is left, or for all of it if no file follows.
func (p *previewer) open(part source.Part, visit func(*source.Stream) error) (*report.Account, error) {
	share := p.time
	if p.files--; p.files > 0 {
		share /= 3
	}
	if share < time.Millisecond {
		p.cut, p.Files = true, append(p.Files, FileOutlook{Name: part.Name, Role: "not opened"})
		return &report.Account{Name: part.Name}, nil
	}
	parent := p.opener.Ctx
	ctx, stop := context.WithCancel(parent)
	defer stop()
	start, timer := time.Now(), (*time.Timer)(nil)
	p.opener.Progress = func(int64, int64) {
		if timer == nil {
			start, timer = time.Now(), time.AfterFunc(share, stop)
		}
	}
	p.opener.Ctx, p.stop, p.limit = ctx, stop, max(previewEdges, p.edges+fileEdges)
	account, err := p.opener.Read(part, visit)
	if p.opener.Ctx, p.time = parent, p.time-time.Since(start); timer != nil {
		timer.Stop()
	}
	cut := err != nil && ctx.Err() != nil
	if cut {
		p.cut, err = true, nil
	}
	file := FileOutlook{Name: part.Name, Role: p.roleOf(part, account, cut, err), ReadAs: sourceOf(account).Guesses()}
	for _, c := range account.Table {
		file.Columns = append(file.Columns, ColumnOutlook{c.Name, string(c.Role), append([]string{}, c.Values...)})
	}
	p.Files = append(p.Files, file)
	return account, err
}

func (p *previewer) roleOf(part source.Part, a *report.Account, cut bool, err error) string {
	switch {
	case err != nil && part.Role == source.Spare:
		return "passed over"
	case err != nil:
		return "refused"
	case part.Name == p.opts.NamesFile:
		return "names"
	case a.Edges > 0:
		return "edges"
	case a.NodeTables > 0:
		return "nodes"
	case cut:
		return "undecided"
	}
	return "no edges"
}

// finish judges the graph of what was read. A part of a graph can raise a doubt, but no refusal.
func (p *previewer) finish(paths []string) error {
	if p.cut && p.edges == 0 && len(p.accounts) == 0 {
		p.log.Warn("no edge was reached in the time that a preview takes; the file may list many nodes first")
		return nil
	}
	ctx, stop := context.WithTimeout(p.opener.Ctx, p.graphTime)
	defer stop()
	p.opener.Ctx, p.time = ctx, p.graphTime/2
	if p.opts.NamesFile != "" && p.opts.NodesFile != "" {
		p.files = 2
	}
	err := p.reader.finish(paths)
	if in := p.input; in.Graph != nil {
		p.Nodes, p.Edges = in.Graph.Nodes(), in.Graph.Edges()
		for i := 0; in.Weights == nil && i < len(p.FirstEdges); i++ {
			p.FirstEdges[i].Weight = nil
		}
		p.showProjected()
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		p.cut = true
		p.log.Warn("the graph could not be checked in the time that a preview takes")
	case err != nil && p.cut:
		p.log.Warn("in the part that was read: %v", err)
	default:
		return err
	}
	return nil
}

func (p *previewer) showProjected() {
	in := p.input
	for u := uint32(0); p.opts.Project != "" && int(u) < in.Graph.Nodes(); u++ {
		for _, v := range in.Graph.Neighbors(u) {
			switch {
			case len(p.FirstEdges) == previewShown:
				return
			case u < v && in.Weights != nil:
				p.show(in.IDs.At(u), in.IDs.At(v), in.Weights.Of(u, v))
			case u < v:
				p.show(in.IDs.At(u), in.IDs.At(v), math.NaN())
			}
		}
	}
}
