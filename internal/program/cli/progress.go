package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/cks-graph/cks/index"
)

// redrawEvery spaces a bar's redraws.
const redrawEvery = 80 * time.Millisecond

var phaseLabels = map[index.Phase]string{
	index.PhaseSupports:  "counting triangles",
	index.PhaseBounds:    "computing bounds",
	index.PhaseClusters:  "finding clusters",
	index.PhaseTrussness: "peeling trusses",
	index.PhaseForests:   "building forests",
	index.PhaseTrees:     "building class trees",
}

// Progress shows the phases of a long job: as a bar on a terminal, and as one
// plain line a phase elsewhere. A nil *Progress shows nothing. It is safe for
// concurrent use.
type Progress struct {
	mu       sync.Mutex
	out      io.Writer // nil once closed
	terminal bool
	phase    string
	total    int64
	bar      *progressbar.ProgressBar
}

// NewProgress returns a Progress that writes to out, or nil if quiet is set.
func NewProgress(out io.Writer, quiet bool) *Progress {
	if quiet {
		return nil
	}
	return &Progress{out: out, terminal: IsTerminal(out) && os.Getenv("TERM") != "dumb"}
}

// Read is a [github.com/cks-graph/cks/index/graphfile.Options.Progress].
func (p *Progress) Read(done, total int64) { p.Update("reading", done, total) }

// Build is an [index.Options.Progress].
func (p *Progress) Build(phase index.Phase, done, total int64) {
	p.Update(phaseLabels[phase], done, total)
}

// Write is a [github.com/cks-graph/cks/store.Options.Progress].
func (p *Progress) Write(done, total int64) { p.Update("writing", done, total) }

// Update says how much of a phase's work is done. A total of 0 is unknown.
func (p *Progress) Update(phase string, done, total int64) {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	switch {
	case p.out == nil:
	case p.terminal:
		if p.bar == nil || phase != p.phase || total != p.total {
			p.clear()
			p.bar = newBar(p.out, phase, total)
		}
		if total > 0 {
			done = min(done, total)
		}
		_ = p.bar.Set64(done) // progress that cannot be shown is no failure
	case phase != p.phase:
		fmt.Fprintf(p.out, "%s...\n", phase)
	}
	p.phase, p.total = phase, total
}

func newBar(out io.Writer, phase string, total int64) *progressbar.ProgressBar {
	unknown := total <= 0
	if unknown {
		total = -1 // a spinner
	}
	return progressbar.NewOptions64(total,
		progressbar.OptionSetWriter(out),
		progressbar.OptionSetDescription(fmt.Sprintf("%-20s", phase)),
		progressbar.OptionSetWidth(24),
		progressbar.OptionThrottle(redrawEvery),
		progressbar.OptionSetSpinnerChangeInterval(0), // no timer that could outlive the bar
		progressbar.OptionShowBytes(unknown),
		progressbar.OptionSetRenderBlankState(true))
}

func (p *Progress) clear() {
	if p.bar != nil {
		fmt.Fprint(p.out, "\r\x1b[K")
		p.bar = nil
	}
}

// Close erases the bar. Later updates are ignored.
func (p *Progress) Close() {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.clear()
	p.out = nil
}
