// Package score grades another program's answers against an exact index.
package score

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/cks-graph/cks/bench/internal/quality"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

// mostBadLines is how many bad lines of a file are reported.
const mostBadLines = 20

// Grade is the result of one line.
type Grade struct {
	File         string             `csv:"file"`
	Line         int                `csv:"line"`
	Query        string             `csv:"query"`
	Method       string             `csv:"method"`
	Connectivity query.Connectivity `csv:"connectivity"`
	// Local says that the true key_k is below the graph's largest trussness.
	Local     bool    `csv:"local"`
	Precision float64 `csv:"precision"`
	Recall    float64 `csv:"recall"`
	F1        float64 `csv:"f1"`
	// Right says that the key-members are the true ones, as are k, key_k and
	// the community's size where the line states them.
	Right bool `csv:"right"`
	// Unknown counts the key-members that the index lacks. They count as wrong.
	Unknown int `csv:"unknown_key_members"`
}

// Grader grades files against one index.
type Grader struct {
	Engine *query.Engine
	// Connectivity, if set, overrides that of each line, whose default is edge.
	Connectivity query.Connectivity

	resolved map[string]string // from an id or name to the id, or "" if unknown
}

// badLine is a fault of one line, after which the next can still be checked.
type badLine struct{ error }

// Read grades each line of r, which may be compressed with gzip. If any lines
// are bad there are no grades, and the error names each by file and number.
func (g *Grader) Read(ctx context.Context, file string, r io.Reader) ([]Grade, error) {
	shown := render.Printable(file)
	lines, err := decompress(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", shown, err)
	}
	var grades []Grade
	var bad []error
	for number, last := 1, false; !last && len(bad) < mostBadLines; number++ {
		line, err := lines.ReadBytes('\n')
		if last = errors.Is(err, io.EOF); err != nil && !last {
			return nil, fmt.Errorf("%s:%d: %w", shown, number, err)
		}
		if line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\ufeff"))); len(line) == 0 {
			continue
		}
		grade, err := g.grade(ctx, line)
		if _, ok := errors.AsType[badLine](err); ok {
			bad = append(bad, fmt.Errorf("%s:%d: %w", shown, number, err))
		} else if err != nil {
			return nil, err
		}
		grade.File, grade.Line = file, number
		grades = append(grades, grade)
	}
	switch {
	case len(bad) == mostBadLines:
		return nil, fmt.Errorf("%w\n%s: stopped at %d bad lines", errors.Join(bad...), shown, mostBadLines)
	case len(bad) > 0:
		return nil, errors.Join(bad...)
	case len(grades) == 0:
		return nil, fmt.Errorf("%s: no answers", shown)
	}
	return grades, nil
}

func decompress(r io.Reader) (*bufio.Reader, error) {
	plain := bufio.NewReader(r)
	if magic, _ := plain.Peek(2); string(magic) != "\x1f\x8b" {
		return plain, nil
	}
	unzipped, err := gzip.NewReader(plain)
	if err != nil {
		return nil, err
	}
	return bufio.NewReader(unzipped), nil
}

func (g *Grader) grade(ctx context.Context, line []byte) (Grade, error) {
	a, err := parse(line)
	if err != nil {
		return Grade{}, badLine{err}
	}
	connectivity := cmp.Or(g.Connectivity, a.Connectivity, query.Edge)
	truth, err := g.Engine.Search(ctx, query.Request{Nodes: a.Query, Method: query.Exact, Connectivity: connectivity})
	switch {
	case errors.Is(err, query.ErrBadRequest):
		return Grade{}, badLine{err}
	case err != nil:
		return Grade{}, err
	case truth.Status == query.UnknownNode && a.Status != query.UnknownNode:
		return Grade{}, badLine{fmt.Errorf("query node %q is not one node of the index", truth.Unknown[0].Node)}
	}
	grade := Grade{
		Query:        strings.Join(a.Query, "\t"),
		Method:       a.Method,
		Connectivity: connectivity,
		Local:        truth.Status == query.OK && truth.KeyK < g.Engine.Info().MaxTrussness,
	}
	for i, member := range a.KeyMembers {
		id, err := g.resolve(ctx, member)
		if err != nil {
			return Grade{}, err
		}
		if id == "" {
			grade.Unknown++
		}
		a.KeyMembers[i] = cmp.Or(id, member)
	}
	overlap := quality.Compare(a.KeyMembers, truth.KeyMembers)
	grade.Precision, grade.Recall, grade.F1 = overlap.Precision, overlap.Recall, overlap.F1
	grade.Right = overlap.F1 == 1 && a.agrees(truth)
	return grade, nil
}

// resolve returns the id of the node that has the given id or name, or "".
func (g *Grader) resolve(ctx context.Context, node string) (string, error) {
	if id, ok := g.resolved[node]; ok {
		return id, nil
	}
	result, err := g.Engine.Search(ctx, query.Request{Nodes: []string{node}, Method: query.Exact})
	if err != nil && !errors.Is(err, query.ErrBadRequest) {
		return "", err
	}
	if g.resolved == nil {
		g.resolved = map[string]string{}
	}
	g.resolved[node] = ""
	if err == nil && result.Status != query.UnknownNode {
		g.resolved[node] = result.Query[0]
	}
	return g.resolved[node], nil
}

// Summary holds the means over one method's answers in one file.
type Summary struct {
	File         string             `json:"file"`
	Method       string             `json:"method,omitempty"`
	Connectivity query.Connectivity `json:"connectivity"`
	// Set is "all", or "local" for the local queries alone.
	Set       string  `json:"set"`
	Queries   int     `json:"queries"`
	Right     int     `json:"right"`
	Precision float64 `json:"precision"`
	Recall    float64 `json:"recall"`
	F1        float64 `json:"f1"`
}

// Summarize averages grades, in order of first appearance.
func Summarize(grades []Grade) []Summary {
	var summaries []Summary
	at := map[Summary]int{}
	add := func(g Grade, set string) {
		key := Summary{File: g.File, Method: g.Method, Connectivity: g.Connectivity, Set: set}
		if _, ok := at[key]; !ok {
			at[key] = len(summaries)
			summaries = append(summaries, key)
		}
		s := &summaries[at[key]]
		s.Queries++
		s.Precision, s.Recall, s.F1 = s.Precision+g.Precision, s.Recall+g.Recall, s.F1+g.F1
		if g.Right {
			s.Right++
		}
	}
	for _, g := range grades {
		add(g, "all")
		if g.Local {
			add(g, "local")
		}
	}
	for i := range summaries {
		s, n := &summaries[i], float64(summaries[i].Queries)
		s.Precision, s.Recall, s.F1 = s.Precision/n, s.Recall/n, s.F1/n
	}
	return summaries
}
