// Package audit checks each guess against what it has left unexplained: columns
// that were not read, rows unlike the rest, and the other tables of the reading.
//
// A reader enters every table of edges in a [Ledger], which keeps only its doubts.
// Once all files are read, the whole graph clears each doubt, or makes it a warning
// or a refusal. To add a check, write a function and list it in [Ledger.Enter].
package audit

import (
	"cmp"
	"errors"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// Table is a table of edges of any format, and how it was read.
type Table struct {
	layout.Choice
	// Options are the user's word on it.
	Options layout.Options
	File    string
	// Unit is what the numbers of its rows count: "line" or "row".
	Unit string
	// Names is nil if the columns have none.
	Names []string
	// Rows holds the first rows, and Last the last few unless Complete says that Rows has all.
	Rows, Last []table.Row
	Complete   bool
	// Unread holds the columns that have no role.
	Unread []int
	// Keys holds what the names of its folders say of all its rows, beyond the columns.
	Keys []table.Key
	// Beside says that it came with files of other names, and MayBeHeader that
	// nothing shows its first row to be an edge.
	Beside, MayBeHeader bool
}

func (t *Table) isGuessed() bool { return len(t.Options.Columns) == 0 }

func (t *Table) ids(r table.Row) [2]string { return [2]string{r.Field(t.Ends[0]), r.Field(t.Ends[1])} }

// verdict is what becomes of a doubt.
type verdict int

const (
	cleared verdict = iota
	warning
	refusal
)

// doubt is a sign of another graph than the one that was read.
type doubt struct {
	// text names the sign, and the flag that settles it.
	file, text string
	judge      func(*Whole) verdict
}

// Ledger holds the doubts of one reading.
type Ledger struct {
	doubts []doubt
	// tables counts those entered, and twoKinds those whose endpoints seem to be two kinds of thing.
	tables, twoKinds int
	pools            []*pool
}

// Enter checks a table.
func (l *Ledger) Enter(t *Table) {
	if l.tables++; t.TwoKinds != nil {
		l.twoKinds++
	}
	if len(t.Rows) == 0 {
		return
	}
	l.pool(t)
	for _, check := range []func(*Table) []doubt{firstRow, totals, absentTies, l.ofNodes, l.ofTwoKinds} {
		for _, d := range check(t) {
			// Parts are alike, and there may be thousands.
			if d.file = t.File; !slices.ContainsFunc(l.doubts, func(other doubt) bool { return other.text == d.text }) {
				l.doubts = append(l.doubts, d)
			}
		}
	}
}

// Settle logs the doubts that call for a warning, and returns the first that refuses the graph.
func (l *Ledger) Settle(w *Whole, log *report.Log) (err error) {
	for _, p := range l.pools {
		err = cmp.Or(err, p.check())
	}
	for _, d := range l.doubts {
		switch cause := report.InFile(d.file, errors.New(d.text)); d.judge(w) {
		case refusal:
			err = cmp.Or(err, cause)
		case warning:
			log.Warn("%v", cause)
		case cleared:
		}
	}
	return err
}
