package main

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/cks-graph/cks/cmd/cks-index/internal/update"
	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/internal/program/cli"
	"github.com/cks-graph/cks/store"
)

// updateCall is the flags of an update, and then what it has found.
type updateCall struct {
	writing
	index  string
	files  []changeFile
	read   graphfile.Options
	counts update.Counts
}

type changeFile struct {
	path string
	kind graphfile.ChangeKind
}

// changeFlag adds to one list with the others of its type, which keeps their order.
type changeFlag struct {
	files *[]changeFile
	kind  graphfile.ChangeKind
}

func (f changeFlag) Type() string   { return "file" }
func (f changeFlag) String() string { return "" }

func (f changeFlag) Set(path string) error {
	*f.files = append(*f.files, changeFile{path, f.kind})
	return nil
}

// updateReport is what update --json prints.
type updateReport struct {
	*buildReport
	update.Counts
}

func runUpdate(c *call) error {
	u, err := parseUpdate(c)
	if err != nil {
		return err
	}
	u.Parent = new(store.Info)
	report, err := u.write(c, u.load)
	switch {
	case err != nil:
		return err
	case u.json:
		return printJSON(c.stdout, updateReport{report, u.counts})
	}
	return u.print(c.stdout, updateReport{report, u.counts})
}

func parseUpdate(c *call) (u *updateCall, err error) {
	u = &updateCall{}
	u.addFlags(c.flags)
	c.flags.Var(changeFlag{&u.files, graphfile.Additions}, "add", "")
	c.flags.Var(changeFlag{&u.files, graphfile.Removals}, "remove", "")
	c.flags.Var(changeFlag{&u.files, graphfile.ChangeLog}, "changes", "")
	c.flags.Var(cli.Choice(&u.Level, index.Exact, index.Bounds), "level", "")
	inputFlags := cli.InputFlags(c.flags, &u.read)
	if u.index, err = c.parseIndexPath(); err != nil {
		return nil, err
	}
	if !c.flags.Changed("output") {
		u.output = u.index
	}
	var paths []string
	for _, file := range u.files {
		paths = append(paths, file.path)
	}
	if c.flags.Changed("names") {
		paths = append(paths, u.read.NamesFile)
	}
	if u.read.NodesFile != "" {
		paths = append(paths, u.read.NodesFile)
	}
	switch stdin := slices.Index(paths, "-"); {
	case len(paths) == 0 && cli.FirstGiven(inputFlags) != "":
		return nil, c.usage("%s says how to read a file, so it needs --add, --remove, --changes, --nodes or --names", cli.FirstGiven(inputFlags))
	case len(u.files) == 0 && (u.read.Keep != nil || u.read.Repeats != ""):
		return nil, c.usage("--keep and --repeats apply to rows of changes, so they need --add, --remove or --changes")
	case u.read.MinWeight != nil && slices.ContainsFunc(u.files, func(f changeFile) bool { return f.kind != graphfile.Additions }):
		return nil, c.usage("--min-weight goes with --add alone: a removal holds whatever its weight")
	case u.output == "" || slices.Contains(paths, ""):
		return nil, c.usage("a file's name is empty")
	case u.output == "-":
		return nil, c.usage("an index must be a file, not standard output")
	case stdin >= 0 && slices.Contains(paths[stdin+1:], "-"):
		return nil, c.usage("standard input can be read only once")
	}
	return u, (&build{writing: u.writing, graphs: paths}).checkOutputIsNoInput()
}

// load runs under the lock, so no other update can come between its reading of
// the index and the swap.
func (u *updateCall) load(ctx context.Context) (*graphfile.Input, error) {
	old, err := store.Open(u.index)
	if err != nil {
		return nil, err
	}
	defer old.Close()
	if unknown := old.UnknownColumns(); len(unknown) > 0 {
		return nil, fmt.Errorf("%s holds %s that this version does not know, such as %q, and an update would drop them: use version %s, which built it, or a later one",
			u.index, count(len(unknown), "column"), unknown[0], old.Info().Version)
	}
	*u.Parent = old.Info()
	reading, stop := context.WithCancel(ctx)
	defer stop()
	go keepEvicting(reading, old)

	u.progress.Read(0, 0)
	u.read.Threads = u.Threads
	read, least, err := update.Reading(u.read, u.Parent)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", u.index, err)
	}
	in, counts, err := update.Apply(ctx, old, func() ([]*graphfile.Changes, error) { return u.readFiles(ctx, read) }, least, u.Threads)
	if err != nil {
		return nil, err
	}
	// With -o, the file that is replaced may be no measure of the loss.
	before, after := u.Parent.Edges, in.Graph.Edges()
	if lost := 100 * float64(before-after) / float64(before); lost > *u.MaxShrink {
		return nil, fmt.Errorf("%s: %w: from %d edges to %d, a loss of %.4g%% where %g%% is allowed by --max-shrink; the old index stays",
			u.index, store.ErrShrunk, before, after, lost, *u.MaxShrink)
	}
	u.counts = counts
	return in, in.ReadNames(ctx, read)
}

func (u *updateCall) readFiles(ctx context.Context, read graphfile.Options) (batches []*graphfile.Changes, err error) {
	batches = make([]*graphfile.Changes, len(u.files))
	for i, file := range u.files {
		if batches[i], err = graphfile.ReadChanges(ctx, file.path, file.kind, read); err != nil {
			return nil, err
		}
	}
	return batches, nil
}

func (u *updateCall) print(out io.Writer, r updateReport) error {
	var s sheet
	s.title("Updated %s in %.2f s (%s)", u.output, r.Seconds.Total, size(r.Size))
	s.graph(&r.Info)
	s.line("added", "%s, %s", count(r.EdgesAdded, "edge"), count(r.NodesAdded, "node"))
	s.line("removed", "%s, %s", count(r.EdgesRemoved, "edge"), count(r.NodesRemoved, "node"))
	label := "no effect"
	if r.WeightsChanged > 0 {
		s.line("reweighed", "%s", count(r.WeightsChanged, "edge"))
		label = "found"
	}
	s.line(label, "%s already present, %s already absent", count(r.AlreadyPresent, "edge"), grouped(r.AlreadyAbsent))
	s.sources(r.ChangeFiles)
	s.unread(r.Unread)
	if u.read.NamesFile != "" {
		s.side("names", r.NamesSource)
	}
	if u.read.NodesFile != "" {
		s.side("nodes", r.NodesSource)
	}
	s.dropped(&r.Info)
	return s.print(out)
}
