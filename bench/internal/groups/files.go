package groups

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/query/render"
)

// Read reads a file with the ids of one group on each line.
func Read(path string, g *graph.Graph, ids *graph.IDs) (*Truth, error) {
	t := &Truth{graph: g, ids: ids, keys: map[int]Set{}}
	err := eachLine(path, func(line string) error {
		var members []uint32
		for _, id := range t.split(line) {
			if u, ok := ids.Find(id); ok {
				members = append(members, u)
			} else {
				t.Unknown++
			}
		}
		if group := newSet(members); len(group) > 0 {
			t.groups = append(t.groups, group)
		}
		return nil
	})
	t.of = byNode(t.groups)
	if err == nil && len(t.groups) == 0 {
		err = fmt.Errorf("%s: no group has a node of the graph", render.Printable(path))
	}
	return t, err
}

// ReadQueries reads a file with the ids of one query on each line.
func (t *Truth) ReadQueries(path string) ([]Set, error) { return t.readSets(path, t.query) }

// ReadClusters reads another program's, from a file with the ids of one on each line.
func (t *Truth) ReadClusters(path string) ([]Set, error) { return t.readSets(path, t.find) }

func (t *Truth) readSets(path string, setOf func(ids []string) (Set, error)) (sets []Set, err error) {
	err = eachLine(path, func(line string) error {
		set, err := setOf(t.split(line))
		sets = append(sets, set)
		return err
	})
	return sets, err
}

// query returns the nodes of a query that can be graded.
func (t *Truth) query(ids []string) (Set, error) {
	query, err := t.find(ids)
	switch {
	case err != nil:
		return nil, err
	case len(query) == 0:
		return nil, errors.New("the query is missing or empty")
	case len(t.holding(query)) == 0:
		return nil, fmt.Errorf("no group holds the query %q", ids)
	}
	return query, nil
}

func (t *Truth) find(ids []string) (Set, error) {
	nodes := make([]uint32, len(ids))
	for i, id := range ids {
		var ok bool
		if nodes[i], ok = t.ids.Find(id); !ok {
			return nil, fmt.Errorf("the graph has no node %q", id)
		}
	}
	return newSet(nodes), nil
}

// split cuts a line at tabs or, if it has none and is not itself an id, at
// commas and spaces.
func (t *Truth) split(line string) []string {
	if _, ok := t.ids.Find(line); ok {
		return []string{line}
	}
	separators := ", "
	if strings.Contains(line, "\t") {
		separators = "\t"
	}
	return strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(separators, r) })
}

// eachLine calls use with each line of a file, which may be compressed with
// gzip, but for blank lines and comments that start with "# ". An error names
// the file and the line.
func eachLine(path string, use func(line string) error) error {
	shown := render.Printable(path)
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("%s: %w", shown, errors.Unwrap(err))
	}
	defer file.Close()
	lines := bufio.NewReader(file)
	if magic, _ := lines.Peek(2); string(magic) == "\x1f\x8b" {
		unzipped, err := gzip.NewReader(lines)
		if err != nil {
			return fmt.Errorf("%s: %w", shown, err)
		}
		lines = bufio.NewReader(unzipped)
	}
	used := false
	for number, last := 1, false; !last; number++ {
		line, err := lines.ReadString('\n')
		if last = errors.Is(err, io.EOF); last {
			err = nil
		}
		line = strings.TrimSpace(strings.TrimPrefix(line, "\ufeff"))
		if err == nil && line != "" && !strings.HasPrefix(line, "# ") {
			used, err = true, use(line)
		}
		if err != nil {
			return fmt.Errorf("%s:%d: %w", shown, number, err)
		}
	}
	if !used {
		return fmt.Errorf("%s: the file is empty", shown)
	}
	return nil
}
