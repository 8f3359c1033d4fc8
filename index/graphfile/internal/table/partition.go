package table

import (
	"net/url"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/scan"
)

// Key is a column that has one value in a whole file, and is not stored in it.
type Key struct{ Name, Value string }

// HiveKeys returns the keys in the folders NAME=VALUE right above a file.
func HiveKeys(path string) (keys []Key) {
	folders := strings.Split(path, "/")
	for _, folder := range slices.Backward(folders[:len(folders)-1]) {
		name, value, ok := strings.Cut(folder, "=")
		if !ok || name == "" {
			break
		}
		keys = slices.Insert(keys, 0, NewKey(UnescapePath(name), UnescapePath(value)))
	}
	return keys
}

// NewKey spells a value as it would be in a column.
func NewKey(name, value string) Key {
	if whole, ok := strings.CutSuffix(value, ".0"); ok && scan.IsInteger(whole) {
		value = whole
	} else if value == "__HIVE_DEFAULT_PARTITION__" {
		value = ""
	}
	return Key{name, value}
}

// UnescapePath undoes the percent signs in a name, if they are a URL's.
func UnescapePath(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}

// AddKeys gives the table columns that have one value each, unless it has them already.
func (p *Parquet) AddKeys(keys []Key) {
	for _, key := range keys {
		if !slices.Contains(p.Columns(), key.Name) {
			p.columns = slices.Insert(p.columns, len(p.columns)-p.Lists(), parquetColumn{name: key.Name, constant: []byte(key.Value)})
		}
	}
}
