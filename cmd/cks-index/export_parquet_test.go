package main

import (
	"bytes"
	"encoding/csv"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

func exportedRecords(t *testing.T, args ...string) [][]string {
	t.Helper()
	records, err := csv.NewReader(bytes.NewReader(output(t, append(args, "--raw-csv")...))).ReadAll()
	must(t, err)
	return records
}

// exportedParquet returns a table as its CSV would be, and its columns' types.
func exportedParquet(t *testing.T, args ...string) (records [][]string, types string) {
	t.Helper()
	content := output(t, append(args, "--output", "parquet")...)
	file, err := parquet.OpenFile(bytes.NewReader(content), int64(len(content)))
	must(t, err)
	var header, kinds []string
	for _, path := range file.Schema().Columns() {
		leaf, _ := file.Schema().Lookup(path...)
		header = append(header, path[0])
		kinds = append(kinds, strings.Repeat("[]", leaf.MaxRepetitionLevel)+leaf.Node.Type().Kind().String())
	}
	records = [][]string{header}
	reader, rows := parquet.NewReader(file), make([]parquet.Row, 1)
	defer reader.Close()
	for range file.NumRows() {
		if n, err := reader.ReadRows(rows); n != 1 {
			t.Fatal(err)
		}
		record := make([]string, len(header))
		for _, value := range rows[0] {
			switch cell := &record[value.Column()]; {
			case value.IsNull():
			case value.Kind() == parquet.Double:
				*cell = strconv.FormatFloat(value.Double(), 'f', -1, 64)
			default:
				*cell += strings.Repeat(";", value.RepetitionLevel()) + value.String()
			}
		}
		records = append(records, record)
	}
	return records, strings.ReplaceAll(strings.Join(kinds, " "), "BYTE_ARRAY", "TEXT")
}

func TestParquetAndMinKHoldTheRowsOfTheCSV(t *testing.T) {
	busy := filepath.Join(t.TempDir(), "busy.cks") // of several batches
	output(t, "build", writeGraph(t, busyGraph(1500)), "-o", busy)
	const frozen = "../../store/testdata/format1/"
	for _, c := range []struct{ table, level, types string }{
		{"edges", "trussness", "TEXT TEXT INT64 INT64"},
		{"nodes", "trussness", "TEXT TEXT INT64 INT64 INT64 DOUBLE DOUBLE INT64 INT64"},
		{"communities", "k", "INT64 INT64 INT64 INT64 INT64 []TEXT TEXT"},
		{"tcp", "weight", "TEXT TEXT TEXT INT64"},
	} {
		for path, connectivity := range map[string]string{busy: "triangle", frozen + "exact.cks": "edge", frozen + "text.cks": "triangle"} {
			args := []string{"export", path, "--what", c.table, "--connectivity", connectivity}
			all := exportedRecords(t, args...)
			if got, types := exportedParquet(t, args...); types != c.types || !slices.EqualFunc(got, all, slices.Equal) {
				t.Errorf("%v: the Parquet differs from the CSV, or its types %q from %q", args, types, c.types)
			}
			level := slices.Index(all[0], c.level)
			for _, k := range []int{4, 9, 70000} {
				want := slices.DeleteFunc(slices.Clone(all), func(record []string) bool {
					n, err := strconv.Atoi(record[level])
					return err == nil && n < k
				})
				got, _ := exportedParquet(t, append(args, "--min-k", strconv.Itoa(k))...)
				if !slices.EqualFunc(got, want, slices.Equal) {
					t.Errorf("%v --min-k %d: got %d rows, want %d", args, k, len(got)-1, len(want)-1)
				}
			}
		}
	}
	args := []string{"export", frozen + "bounds.cks", "--what", "edges"}
	if got, _ := exportedParquet(t, args...); !slices.EqualFunc(got, exportedRecords(t, args...), slices.Equal) {
		t.Errorf("at level bounds: got %v", got)
	}
}
