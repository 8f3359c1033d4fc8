package graphfile_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"

	"github.com/cks-graph/cks/index/graphfile"
)

const (
	triangle = "1 2\n2 3\n3 1\n"
	// triangleBzip2 is what bzip2 makes of triangle.
	triangleBzip2 = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x0d\x35\x79\xd2\x00\x00\x03\xd8\x00\x00\x10\x40\x00\x38\x00\x20\x00\x30\xcd\x01\x0f\x29\xea\x3d\x62\xd0\x07\x8b\xb9\x22\x9c\x28\x48\x06\x9a\xbc\xe9\x00"
)

// The writers below write to memory, and a fault in them fails the read.

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, text)
	w.Close()
	return b.String()
}

func zstded(text string) string {
	w, _ := zstd.NewWriter(nil)
	return string(w.EncodeAll([]byte(text), nil))
}

// zipped takes names and contents in turn.
func zipped(files ...string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for file := range slices.Chunk(files, 2) {
		member, _ := w.Create(file[0])
		_, _ = io.WriteString(member, file[1])
	}
	w.Close()
	return b.String()
}

func tarred(files ...string) string {
	var b bytes.Buffer
	w := tar.NewWriter(&b)
	for file := range slices.Chunk(files, 2) {
		_ = w.WriteHeader(&tar.Header{Name: file[0], Size: int64(len(file[1]))})
		_, _ = io.WriteString(w, file[1])
	}
	w.Close()
	return b.String()
}

func parquetOf[Row any](rows ...Row) string {
	var b bytes.Buffer
	_ = parquet.Write(&b, rows, parquet.MaxRowsPerRowGroup(2), parquet.Compression(&parquet.Snappy))
	return b.String()
}

type warehouseRow struct {
	Tags   []string `parquet:"tags,list"`
	When   int64    `parquet:"when"`
	Source int64    `parquet:"src,decimal(0:18)"`
	Target float64  `parquet:"dst"`
}

func wrappedTriangles() map[string]string {
	table := parquetOf(warehouseRow{nil, 7, 1, 2}, warehouseRow{[]string{"x", "y"}, 8, 2, 3}, warehouseRow{nil, 9, 3, 1})
	return map[string]string{
		"gzip":         gzipped(triangle),
		"gzip+gzip":    gzipped(gzipped(triangle)),
		"zstd":         zstded(triangle),
		"bzip2":        triangleBzip2,
		"zip":          zipped("readme.html", "<html>", "__MACOSX/._g.txt", "\x00", "g.txt", triangle),
		"zip+gzip":     zipped("part-0.gz", gzipped("1 2\n2 3\n"), "part-1.gz", gzipped("3 1\n")),
		"gzip+tar":     gzipped(tarred("g/README.g", "words", "g/meta.g", "a: b", "g/out.g", triangle, "g/g_coord.mtx", "%")),
		"parquet":      table,
		"parquet, zip": zipped("g.parquet", table),
	}
}

func TestWrappersAreToldByContent(t *testing.T) {
	for name, data := range wrappedTriangles() {
		t.Run(name, func(t *testing.T) {
			for _, path := range []string{writeFile(t, t.TempDir(), "g.csv", data), "-"} {
				var done, total int64
				in, err := graphfile.Read(t.Context(), []string{path}, graphfile.Options{
					Stdin: strings.NewReader(data), Progress: func(d, t int64) { done, total = d, t },
				})
				if err != nil {
					t.Fatal(err)
				}
				source, size := in.Sources[0], int64(len(data))
				if describe(in) != numbered || !strings.Contains(source.Guesses(), name) {
					t.Errorf("got %q as %s", describe(in), source.Guesses())
				}
				if source.Name != path || source.Size != size || source.SHA256 != fmt.Sprintf("%x", sha256.Sum256([]byte(data))) {
					t.Errorf("the source is %+v", source)
				}
				if done != size || (total == size) != (path != "-") {
					t.Errorf("progress ended at %d of %d, want %d", done, total, size)
				}
			}
		})
	}
}

func TestTruncatedWrappersAreRefused(t *testing.T) {
	for name, data := range wrappedTriangles() {
		for length := 12; length < len(data); length += 1 + len(data)/100 {
			if _, err := readString(t, data[:length], skipping); err == nil || !strings.Contains(err.Error(), "truncated") {
				t.Errorf("%s cut to %d of %d bytes: got %v", name, length, len(data), err)
			}
		}
	}
}

func TestArchivesAndParquet(t *testing.T) {
	type named struct {
		Key int32   `parquet:"id"`
		Foo string  `parquet:"foo"`
		Bar *string `parquet:"bar,optional"`
	}
	a, b, c := "a", "b", "c"
	holed := parquetOf(named{1, a, &b}, named{2, b, &c}, named{3, c, nil}, named{4, c, &a})
	type unsigned struct{ U, V uint64 }
	runExamples(t, []example{
		{name: "joined gzip streams", text: gzipped("1 2\n2") + gzipped(" 3\n3 1\n"), want: numbered},
		{name: "wrapped without end", text: gzipped(gzipped(gzipped(gzipped(gzipped(triangle))))), want: "!more than 4 times"},
		{name: "a description beside GML", text: zipped("g.gml", "graph [ edge [ source 1 target 2 ] ]", "g.txt", "About it"), want: "1-2", says: `passed over "g.txt"`},
		{name: "two graphs", text: zipped("a.txt", triangle, "b.txt", triangle), want: `!not parts of one graph ("a.txt", "b.txt")`},
		{name: "two graphs in a tar", text: tarred("a.txt", triangle, "b.txt", triangle), want: "!not parts of one graph"},
		{name: "no graph", text: zipped("README", "hello"), want: "!holds no graph"},
		{name: "a bad member", text: zipped("g.txt", "1 2\n3\n"), want: "!graph.txt: g.txt: line 2"},
		{name: "Excel g.xlsx", text: zipped("[Content_Types].xml", "<x/>", "xl/workbook.xml", "<x/>"), want: "!save its edges as .xlsx or CSV"},
		{name: "a null", text: holed, opts: columns("foo", "bar"), want: "!row 3: an endpoint is empty"},
		{name: "a null skipped", text: holed, opts: skipping, want: abc, says: `columns "foo" and "bar"`},
		{name: "unsigned", text: parquetOf(unsigned{1, 1<<64 - 1}), want: "1-18446744073709551615"},
		{name: "no Parquet", text: triangle, opts: format(graphfile.Parquet), want: "!Parquet"},
	})
}

func TestFolders(t *testing.T) {
	for _, c := range []struct {
		example
		files []string
	}{
		{example{name: "Spark", want: abc}, []string{
			"_SUCCESS", "", ".part-0.csv.crc", "\x00\x01", "_temporary/0/part-9.csv", "x,y\n", "part-0.csv", "src,dst\na,b\n",
			"part-1.csv", "", "part-2.csv", "src,dst\n", "day=2/part-0.csv.gz", gzipped("dst,w,src\nb,1,c\nc,1,a\n"),
		}},
		{example{name: "KONECT", want: numbered}, []string{"README.g", "About it", "meta.g", "name: g", "ent.g.name", "Ann", "out.g", "% sym\n" + triangle}},
		{example{name: "a header in the first part", want: abc}, []string{"xaa", "id,from,to\n1,a,b\n", "xab", "2,b,c\n3,c,a\n"}},
		{example{name: "a header in a file of its own", want: abc}, []string{"header.csv", ":TYPE,:START_ID,:END_ID\n", "part1.csv", "K,a,b\nK,b,c\nK,c,a\n"}},
		{example{name: "Gephi", want: numbered + " 1=A", says: "a table of nodes"}, []string{"edges.csv", triangle, "nodes.csv", "Id,Label\n1,A\n"}},
		{example{name: "an index beside the parts", want: numbered}, []string{"a.txt", triangle, "g.cks", "\x00"}},
		{example{name: "separate graphs", want: "!not parts of one graph"}, []string{"a.mtx", banner + "2 2 1\n1 2\n", "b.mtx", banner + "2 2 1\n1 2\n"}},
		{example{name: "a bad part", want: "!b.txt: line 2"}, []string{"a.txt", triangle, "b.txt", "1 2\n3\n"}},
		{example{name: "nothing", want: "!there are no edges"}, []string{"_SUCCESS", ""}},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := t.TempDir()
			for file := range slices.Chunk(c.files, 2) {
				writeFile(t, dir, file[0], file[1])
			}
			c.check(t, dir)
		})
	}
}

func TestSeveralFilesAreOneGraph(t *testing.T) {
	dir := t.TempDir()
	first, second := writeFile(t, dir, "a", "1 2\n2 1\n2 2\n"), writeFile(t, dir, "b", "from,to\n2,3\n1,2\nx\n3,1\n")
	in, err := graphfile.Read(t.Context(), []string{first, second}, skipping)
	if err != nil {
		t.Fatal(err)
	}
	if describe(in) != numbered || in.Loops != 1 || in.Repeats != 2 || in.SkippedLines != 1 || len(in.Sources) != 2 {
		t.Errorf("got %q, %+v", describe(in), in)
	}
	example{want: "!absent"}.check(t, first, dir+"/absent")
	example{want: "!only once"}.check(t, "-", "-")
}

func TestCancellationEndsABlockedRead(t *testing.T) {
	for _, sent := range []int{1, 1 << 18} { // while sampling, and while threads parse
		ctx, cancel := context.WithCancel(t.Context())
		stdin, feed := io.Pipe()
		go func() {
			_, _ = io.WriteString(feed, strings.Repeat("1 2\n", sent))
			cancel()
		}()
		if _, err := graphfile.Read(ctx, []string{"-"}, graphfile.Options{Stdin: stdin}); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, want cancellation", err)
		}
		feed.Close()
	}
}
