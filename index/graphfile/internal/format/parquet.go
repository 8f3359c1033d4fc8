package format

import (
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

func readParquet(in *source.Stream, out *sink.Sink, opts *Options) error {
	path := filepath.ToSlash(in.Label)
	if strings.HasSuffix(path, ": "+in.Within) { // a member of an archive
		path = in.Within
	}
	return readPartition(in, out, opts, hiveKeys(path))
}

// readPartition reads a Parquet file whose rows all have the given keys as well.
func readPartition(in *source.Stream, out *sink.Sink, opts *Options, keys []partitionKey) error {
	return table.WithParquet(in, func(p *table.Parquet) error {
		names := p.Columns()
		weight, err := layout.GivenColumn("", opts.Weight, names) // a time that serves as a weight stays a number
		p.SpellTimes(func(column int) bool { return opts.Weight != "" && err == nil && column == weight })
		t := partition{p, slices.DeleteFunc(slices.Clone(keys), func(k partitionKey) bool { return slices.Contains(names, k.name) })}
		indexed := *opts
		indexed.Index = p.Index()
		return readRecords(in, out, &indexed, t)
	})
}

// partitionKey is a column that has one value in a whole file, and is not stored in it.
type partitionKey struct{ name, value string }

// hiveKeys returns the keys in the folders NAME=VALUE right above a file.
func hiveKeys(path string) (keys []partitionKey) {
	folders := strings.Split(path, "/")
	for _, folder := range slices.Backward(folders[:len(folders)-1]) {
		name, value, ok := strings.Cut(folder, "=")
		if !ok || name == "" {
			break
		}
		keys = slices.Insert(keys, 0, newPartitionKey(unescapePath(name), unescapePath(value)))
	}
	return keys
}

// newPartitionKey spells a value as it would be in a column.
func newPartitionKey(name, value string) partitionKey {
	if whole, ok := strings.CutSuffix(value, ".0"); ok && scan.IsInteger(whole) {
		value = whole
	} else if value == "__HIVE_DEFAULT_PARTITION__" {
		value = ""
	}
	return partitionKey{name, value}
}

func unescapePath(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}

// partition is a [table.Reader] that has its keys as its last columns.
type partition struct {
	stored table.Reader
	keys   []partitionKey
}

func (p partition) Columns() []string {
	names := p.stored.Columns()
	for _, key := range p.keys {
		names = append(names, key.name)
	}
	return names
}

func (p partition) Sample() ([]table.Row, error) {
	rows, err := p.stored.Sample()
	width := len(p.stored.Columns())
	for i := range rows {
		for _, key := range p.keys {
			if len(rows[i].Fields) >= width {
				rows[i].Fields = append(rows[i].Fields, key.value)
			}
		}
	}
	return rows, err
}

func (p partition) Each(columns []int, visit func(row int64, cells [][]byte) error) error {
	width := len(p.stored.Columns())
	var stored, places []int
	all := make([][]byte, len(columns))
	for i, c := range columns {
		if c < width {
			stored, places = append(stored, c), append(places, i)
		} else {
			all[i] = []byte(p.keys[c-width].value)
		}
	}
	if len(stored) == len(columns) {
		return p.stored.Each(columns, visit)
	}
	return p.stored.Each(stored, func(row int64, cells [][]byte) error {
		for i, cell := range cells {
			all[places[i]] = cell
		}
		return visit(row, all)
	})
}
