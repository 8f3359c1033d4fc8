package main

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/internal/base/decimal"
	"github.com/cks-graph/cks/query/render"
	"github.com/cks-graph/cks/store"
)

// maxListed is the number of files, read the same way, that a summary names.
const maxListed = 3

func printJSON[T buildReport | updateReport | diffReport | graphfile.Outlook | store.Info](out io.Writer, value T) error {
	return json.NewEncoder(out).Encode(value)
}

// sheet is a title over labelled lines.
type sheet struct{ strings.Builder }

func (s *sheet) title(format string, args ...any) {
	s.WriteString(render.Printable(fmt.Sprintf(format, args...)) + "\n")
}

func (s *sheet) line(label, format string, args ...any) {
	s.title("  %-9s %s", label, fmt.Sprintf(format, args...))
}

func (s *sheet) print(out io.Writer) error {
	_, err := io.WriteString(out, s.String())
	return err
}

func printSummary(out io.Writer, path string, report *buildReport) error {
	var s sheet
	s.title("Built %s in %.2f s (%s)", path, report.Seconds.Total, size(report.Size))
	s.graph(&report.Info)
	s.sources(report.Sources)
	s.unread(report.Unread)
	s.side("names", report.NamesSource)
	s.side("nodes", report.NodesSource)
	s.dropped(&report.Info)
	for _, hint := range report.Hints {
		s.line("hint", "%s", hint)
	}
	return s.print(out)
}

// sources says how files were read. Part files are mostly read alike, and there may be thousands.
func (s *sheet) sources(sources []store.Source) {
	var guesses []string
	files := map[string][]string{}
	for _, source := range sources {
		if files[source.ReadAs] == nil {
			guesses = append(guesses, source.ReadAs)
		}
		files[source.ReadAs] = append(files[source.ReadAs], sourceName(source.Name))
	}
	for _, guess := range guesses {
		s.line("read", "%s: %s", some(files[guess], maxListed, "more file"), guess)
	}
}

// some lists items, or the first few and a count of the rest.
func some(items []string, most int, more string) string {
	if len(items) > most {
		items = append(slices.Clip(items[:most-1]), "and "+count(len(items)-most+1, more))
	}
	return strings.Join(items, ", ")
}

// unread names the columns that the reading has not explained.
func (s *sheet) unread(columns []string) {
	const most = 12
	var names []string
	for _, name := range columns {
		if _, err := strconv.Atoi(name); err != nil {
			name = fmt.Sprintf("%.60q", name)
		}
		names = append(names, "column "+name)
	}
	if names != nil {
		s.line("unread", "%s", some(names, most, "more column"))
	}
}

// side says how a table of names or of nodes was read.
func (s *sheet) side(label string, source *store.Source) {
	if source != nil {
		s.line(label, "%s: %s", sourceName(source.Name), source.ReadAs)
	}
}

func printInfo(out io.Writer, path string, info store.Info) error {
	var s sheet
	s.title("%s: CKS index, format %d, %s", path, info.FormatVersion, size(info.Size))
	s.graph(&info)
	s.line("built", "%s by version %s", info.BuiltAt.Format(time.RFC3339), info.Version)
	s.line("build id", "%s", info.BuildID)
	if info.ContentDigest != "" {
		s.line("content", "%s, last changed %s", info.ContentDigest, info.ContentChangedAt.Format(time.RFC3339))
	}
	source := func(label string, source store.Source) {
		s.line(label, "%s (%s): %s", sourceName(source.Name), size(source.Size), source.ReadAs)
		s.line("", "sha256 %s", source.SHA256)
	}
	for _, graph := range info.Sources {
		source("from", graph)
	}
	if info.NamesSource != nil {
		source("names", *info.NamesSource)
	}
	if info.NodesSource != nil {
		source("nodes", *info.NodesSource)
	}
	for _, reading := range info.Reading {
		s.line("reading", "%s", reading)
	}
	if info.MinWeight != nil {
		s.line("kept", "the edges of weight %s or more", decimal.Text(*info.MinWeight))
	}
	if len(info.Keep) > 0 {
		s.line("kept", "the rows with %s", strings.Join(info.Keep, ", "))
	}
	if info.ParentBuildID != "" {
		s.line("parent", "build %s; this is update %s since the full build", info.ParentBuildID, grouped(info.Updates))
	}
	for _, changes := range info.ChangeFiles {
		source("changes", changes)
	}
	s.dropped(&info)
	return s.print(out)
}

func (s *sheet) graph(info *store.Info) {
	named := ""
	if info.Named {
		named = " with names"
	}
	s.line("graph", "%s%s, %s, %s", count(info.Nodes, "node"), named, count(info.Edges, "edge"), count(info.Triangles, "triangle"))
	largest := fmt.Sprintf("degree %s, support %s", grouped(info.MaxDegree), grouped(info.MaxSupport))
	if info.Level == index.Exact {
		if largest += ", trussness " + grouped(info.MaxTrussness); info.MaxCoreness > 0 {
			largest += ", coreness " + grouped(info.MaxCoreness)
		}
		s.line("largest", "%s", largest)
		s.line("level", "exact")
	} else {
		s.line("largest", "%s", largest)
		s.line("level", "bounds: queries are answered by walks, approximately")
	}
	if c := info.Clusters; c != nil && c.Count > 0 {
		s.line("clusters", "%s; the largest has %s, and the median %s", grouped(c.Count), count(c.Largest, "node"), grouped(c.Median))
	}
	s.weights(info.Weights)
	for i := range info.Attributes {
		s.attribute(&info.Attributes[i], info.Nodes)
	}
}

func (s *sheet) weights(w *store.WeightInfo) {
	if w == nil {
		return
	}
	line := fmt.Sprintf("%s to %s, median %s", decimal.Text(w.Min), decimal.Text(w.Max), decimal.Text(w.Median))
	line += map[graph.Repeats]string{graph.Sum: ", each the sum of a pair's rows", graph.Count: ", counted"}[w.Repeats]
	if w.Missing > 0 {
		line += "; " + count(w.Missing, "edge") + " with no weight"
	}
	s.line("weights", "%s", line)
}

func (s *sheet) attribute(a *store.AttributeInfo, nodes int) {
	line := fmt.Sprintf("%s: text, %s", a.Name, count(a.Distinct, "value"))
	if a.IsNumber() {
		line = fmt.Sprintf("%s: numbers from %s to %s", a.Name, a.Min, a.Max)
	} else if a.CommonestNodes > 1 {
		line += fmt.Sprintf(", most often %.60q (%s)", a.Commonest, count(a.CommonestNodes, "node"))
	}
	if a.Nodes < nodes {
		line += "; " + count(nodes-a.Nodes, "node") + " with none"
	}
	s.line("attribute", "%s", line)
}

func (s *sheet) dropped(info *store.Info) {
	skipped := ""
	if info.SkippedLines > 0 {
		skipped = ", " + count(info.SkippedLines, "bad line")
	}
	if info.LeftOut > 0 {
		skipped += ", " + count(info.LeftOut, "row") + " by --keep"
	}
	if info.Light > 0 {
		skipped += ", " + count(info.Light, "edge") + " by --min-weight"
	}
	s.line("dropped", "%s, %s%s", count(info.Loops, "self-loop"), count(info.Repeats, "repeated edge"), skipped)
}

func sourceName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// grouped writes a count with thousands separators.
func grouped[T int | int64](n T) string {
	text := fmt.Sprint(n)
	for i := len(text) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

func count[T int | int64](n T, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + " " + noun
}

// size writes a number of bytes in decimal units.
func size(bytes int64) string {
	if bytes < 1000 {
		return count(bytes, "byte")
	}
	value, units := float64(bytes)/1000, "kMGT"
	for value >= 999.95 && len(units) > 1 {
		value, units = value/1000, units[1:]
	}
	return fmt.Sprintf("%.1f %cB", value, units[0])
}
