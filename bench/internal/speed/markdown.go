package speed

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/query/render"
)

// A column gives one cell for each graph, and perhaps one for a last row of means.
type column struct {
	title string
	cell  func(g Graph) string
	mean  string
}

// number makes a column of figures, in units of 1/scale.
func number(title string, scale float64, value func(g Graph) float64) column {
	return column{title: title, cell: func(g Graph) string { return figure(scale * value(g)) }}
}

func count(title string, value func(g Graph) int64) column {
	return column{title: title, cell: func(g Graph) string { return withCommas(value(g)) }}
}

// Markdown returns the report as tables with a row for each graph.
func (r *Report) Markdown() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s. Threads: %d. Runs: %d; figures are medians.\n", r.Machine, r.Threads, r.Runs)
	r.table(&b, "Graphs", "", countColumns())
	r.table(&b, "Build", "Seconds. The whole build is the process's wall time, and its spread is the range of the runs over their median.", r.buildColumns())
	r.table(&b, "Memory and size", "MB of 1,000,000 bytes.", r.sizeColumns())
	r.table(&b, "Peers", "Speed-up is the peer's time over our trussness phase. Build ratio is our whole build over the peer's time.", r.peerColumns())
	r.table(&b, "Other builds", "Seconds.", r.otherBuildColumns())
	r.table(&b, "Queries", "Exact queries for one node, drawn uniformly, with the file in the page cache.", r.queryColumns())
	return b.String()
}

func countColumns() []column {
	return []column{
		count("nodes", func(g Graph) int64 { return g.Nodes }),
		count("edges", func(g Graph) int64 { return g.Edges }),
		count("triangles", func(g Graph) int64 { return g.Triangles }),
		count("max trussness", func(g Graph) int64 { return g.MaxTrussness }),
	}
}

func (r *Report) buildColumns() []column {
	var columns []column
	for _, phase := range []string{"read", "trussness", "bounds", "clusters", "forests", "trees", "write"} {
		if r.Graphs[0].Build.Phases[phase] != nil {
			columns = append(columns, number(phase, 1, func(g Graph) float64 { return g.Build.phase(phase) }))
		}
	}
	return append(columns,
		number("whole build", 1, func(g Graph) float64 { return g.Build.Seconds.Median }),
		column{title: "spread", cell: func(g Graph) string { return fmt.Sprintf("%.0f%%", 100*g.Build.Seconds.spread()) }},
		number("M edges read a second", 1e-6, func(g Graph) float64 { return g.EdgesReadPerSecond }),
	)
}

func (r *Report) sizeColumns() []column {
	columns := []column{
		{title: "peak memory", cell: func(g Graph) string { return againstBudget(g.Build.PeakBytes.Median, g.MemoryBudget) }},
		number("its budget", 1e-6, func(g Graph) float64 { return float64(g.MemoryBudget) }),
		{title: "index", cell: func(g Graph) string { return againstBudget(float64(g.IndexBytes), g.IndexBudget) }},
		number("its budget", 1e-6, func(g Graph) float64 { return float64(g.IndexBudget) }),
	}
	for i, peer := range r.Peers {
		columns = append(columns, number(peer.Name+" peak memory", 1e-6, func(g Graph) float64 { return g.Peers[i].PeakBytes.Median }))
	}
	return columns
}

func againstBudget(bytes float64, budget int64) string {
	if bytes > float64(budget) {
		return figure(bytes/1e6) + " (over)"
	}
	return figure(bytes / 1e6)
}

func (r *Report) peerColumns() []column {
	var columns []column
	compare := func(name string, mean Comparison, of func(g Graph) Comparison) {
		speedup := number("speed-up over "+name, 1, func(g Graph) float64 { return of(g).TrussnessSpeedup })
		build := number("build ratio to "+name, 1, func(g Graph) float64 { return of(g).BuildRatio })
		speedup.mean, build.mean = figure(mean.TrussnessSpeedup), figure(mean.BuildRatio)
		columns = append(columns, speedup, build)
	}
	for i, peer := range r.Peers {
		columns = append(columns, column{title: peer.Name + " s (clock)", cell: func(g Graph) string {
			return fmt.Sprintf("%s (%s)", figure(g.Peers[i].Seconds.Median), g.Peers[i].Clock)
		}})
		compare(peer.Name, peer, func(g Graph) Comparison { return g.Peers[i].Comparison })
	}
	if len(r.Peers) > 1 {
		columns = append(columns, column{title: "best peer", cell: func(g Graph) string { return g.BestPeer.Name }})
		compare("best", *r.BestPeer, func(g Graph) Comparison { return *g.BestPeer })
	}
	return columns
}

func (r *Report) otherBuildColumns() []column {
	var columns []column
	if r.Graphs[0].OneThread != nil {
		columns = append(columns,
			number("trussness on 1 thread", 1, func(g Graph) float64 { return g.OneThread.phase("trussness") }),
			number("gain from threads", 1, func(g Graph) float64 { return ratio(g.OneThread.phase("trussness"), g.Build.phase("trussness")) }),
			number("whole build on 1 thread", 1, func(g Graph) float64 { return g.OneThread.Seconds.Median }),
			number("gain from threads", 1, func(g Graph) float64 { return ratio(g.OneThread.Seconds.Median, g.Build.Seconds.Median) }),
		)
	}
	if r.Graphs[0].Bounds != nil {
		columns = append(columns,
			number("whole build at level bounds", 1, func(g Graph) float64 { return g.Bounds.Seconds.Median }),
			number("share of the exact build", 1, func(g Graph) float64 { return ratio(g.Bounds.Seconds.Median, g.Build.Seconds.Median) }),
		)
	}
	return columns
}

func (r *Report) queryColumns() []column {
	var columns []column
	if r.Graphs[0].Queries != nil {
		columns = append(columns,
			number("open µs", 1e6, func(g Graph) float64 { return g.Queries.OpenSeconds.Median }),
			count("edge queries", func(g Graph) int64 { return int64(g.Queries.Edge.Queries) }),
			count("key-members", func(g Graph) int64 { return int64(g.Queries.Edge.KeyMembers) }),
			number("edge p50 µs", 1e6, func(g Graph) float64 { return g.Queries.Edge.P50Seconds }),
			number("edge p99 µs", 1e6, func(g Graph) float64 { return g.Queries.Edge.P99Seconds }),
			number("triangle p50 µs", 1e6, func(g Graph) float64 { return g.Queries.Triangle.P50Seconds }),
			number("triangle p99 µs", 1e6, func(g Graph) float64 { return g.Queries.Triangle.P99Seconds }),
			number("cks-search ms", 1e3, func(g Graph) float64 { return g.Queries.ProcessSeconds.Median }),
		)
	}
	if r.Graphs[0].AllSeconds != nil {
		columns = append(columns, number("--all --json s", 1, func(g Graph) float64 { return g.AllSeconds.Median }))
	}
	return columns
}

// table writes a section, unless it has no columns.
func (r *Report) table(b *strings.Builder, heading, note string, columns []column) {
	if len(columns) == 0 {
		return
	}
	row := func(first string, cell func(column) string) []string {
		cells := []string{first}
		for _, c := range columns {
			cells = append(cells, cell(c))
		}
		return cells
	}
	rows := [][]string{row("graph", func(c column) string { return c.title })}
	for _, g := range r.Graphs {
		rows = append(rows, row(r.label(g), func(c column) string { return c.cell(g) }))
	}
	if slices.ContainsFunc(columns, func(c column) bool { return c.mean != "" }) {
		rows = append(rows, row("geometric mean", func(c column) string { return c.mean }))
	}
	fmt.Fprintf(b, "\n## %s\n\n", heading)
	if note != "" {
		fmt.Fprintf(b, "%s\n\n", note)
	}
	writeAligned(b, rows)
}

// label names a graph by its file, or by its path where two files share a name.
func (r *Report) label(g Graph) string {
	name := filepath.Base(g.Path)
	if slices.ContainsFunc(r.Graphs, func(h Graph) bool { return h.Path != g.Path && filepath.Base(h.Path) == name }) {
		return g.Path
	}
	return name
}

var markdownEscaper = strings.NewReplacer(`\`, `\\`, "|", `\|`, "<", `\<`, "[", `\[`, "*", `\*`, "`", "\\`")

// writeAligned pads the cells, so that the table also reads well on a terminal.
func writeAligned(b *strings.Builder, rows [][]string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i := range row {
			row[i] = markdownEscaper.Replace(render.Printable(row[i]))
			widths[i] = max(widths[i], len([]rune(row[i])))
		}
	}
	rule := "|" + strings.Repeat("-", widths[0]+2) + "|"
	for _, width := range widths[1:] {
		rule += strings.Repeat("-", width+1) + ":|"
	}
	for n, row := range rows {
		fmt.Fprintf(b, "| %-*s |", widths[0], row[0])
		for i, cell := range row[1:] {
			fmt.Fprintf(b, " %*s |", widths[i+1], cell)
		}
		b.WriteByte('\n')
		if n == 0 {
			b.WriteString(rule + "\n")
		}
	}
}

// figure shows at least three significant digits, and 0, the unmeasured, as a dash.
func figure(x float64) string {
	switch {
	case x <= 0:
		return "-"
	case x >= 100:
		return withCommas(int64(math.Round(x)))
	}
	return strconv.FormatFloat(x, 'f', 2-int(math.Floor(math.Log10(x))), 64)
}

func withCommas(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", withCommas(n/1000), n%1000)
}
