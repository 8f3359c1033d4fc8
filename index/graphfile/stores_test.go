package graphfile_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	parquetformat "github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
	"github.com/ulikunitz/xz"

	"github.com/cks-graph/cks/index/graphfile"
)

func xzed(text string) string {
	var b bytes.Buffer
	w, _ := xz.WriterConfig{BlockSize: 6, DictCap: 4096}.NewWriter(&b)
	_, _ = io.WriteString(w, text)
	w.Close()
	return b.String()
}

func lz4ed(text string) string {
	var b bytes.Buffer
	w := lz4.NewWriter(&b)
	_ = w.Apply(lz4.BlockSizeOption(lz4.Block64Kb))
	for part := range strings.Lines(text) {
		_, _ = io.WriteString(w, part)
		_ = w.Flush()
	}
	w.Close()
	return b.String()
}

func TestXZAndLZ4(t *testing.T) {
	for name, pack := range map[string]func(string) string{"xz": xzed, "lz4": lz4ed} {
		data := pack(triangle)
		runExamples(t, []example{
			{name: name, text: data, want: numbered, says: name},
			{name: name + " twice", text: data + pack("3 4\n"), want: kite},
			{name: name + " g.sif." + name, text: pack("a pp b\n"), want: "a-b"},
		})
		for length := 6; length < len(data); length++ {
			if _, err := readString(t, data[:length], skipping); err == nil || !strings.Contains(err.Error(), "truncated") {
				t.Errorf("%s cut to %d of %d bytes: got %v", name, length, len(data), err)
			}
		}
	}
	huge := []byte(xzed(triangle))
	huge[16] = 40
	runExamples(t, []example{{name: "huge dictionary", text: string(huge), want: "!limit of 256 MiB"}})
}

func TestSoundFilesAreNotCalledDamaged(t *testing.T) {
	const skippable, zeros = "\x50\x2a\x4d\x18\x03\x00\x00\x00abc", "\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00"
	filtered := []byte(xzed(triangle))
	filtered[13], filtered[14] = 1, 3 // two filters, of which the first is delta
	binary.LittleEndian.PutUint32(filtered[20:], crc32.ChecksumIEEE(filtered[12:20]))
	runExamples(t, []example{
		{name: "padded gzip", text: gzipped(triangle) + zeros, want: numbered},
		{name: "gzip and more", text: gzipped(triangle) + zeros + "x", want: "!its gzip data"},
		{name: "padded bzip2", text: triangleBzip2 + zeros, want: numbered},
		{name: "lz4 after a skippable frame", text: skippable + skippable + lz4ed(triangle), want: numbered, says: "lz4"},
		{name: "zstd after one", text: skippable + zstded(triangle), want: numbered, says: "zstd"},
		{name: "an xz filter", text: string(filtered), want: "!has a filter"},
	})
}

func TestOtherFormatsAreNamed(t *testing.T) {
	runExamples(t, []example{
		{name: "XGMML", text: `<?xml version="1.0"?><graph label="g" xmlns="http://www.cs.rpi.edu/XGMML"><edge source="1" target="2"/></graph>`, want: "!XGMML, which is not read; in Cytoscape"},
		{name: "CX", text: `[{"numberVerification":[{"longNumber":281474976710655}]},{"edges":[{"@id":0,"s":1,"t":2}]}]`, want: "!CX, the format of NDEx"},
		{name: "CX2", text: `[{"CXVersion":"2.0"},{"edges":[{"id":0,"s":1,"t":2}]}]`, want: "!CX, the format of NDEx"},
		{name: "Gephi", text: zipped("Project_xml", "<gephiFile/>", "Workspace_1_xml", ""), want: "!a Gephi project, which is not read; in Gephi"},
		{name: "Cytoscape", text: zipped("CytoscapeSession-2026/3.0.0.version", ""), want: "!a Cytoscape session"},
		{name: "NumPy", text: "\x93NUMPY\x01\x00", want: "!a NumPy array"},
	})
}

// workbookOf takes sheets' names and rows in turn. A row is a line, with commas
// between its cells. A cell in apostrophes is text, and one with @ is a date, and one
// with = a formula that has no value. Ranges of merged cells follow the rows, each after an &.
func workbookOf(sheets ...string) string {
	var files, texts []string
	var list, links string
	for i, sheet := range slices.Collect(slices.Chunk(sheets, 2)) {
		var rows, merged string
		parts := strings.Split(sheet[1], "&")
		for _, cells := range parts[1:] {
			merged += `<mergeCell ref="` + cells + `"/>`
		}
		for r, line := range strings.Split(parts[0], "\n") {
			rows += fmt.Sprintf(`<row r="%d">`, r+1)
			for c, cell := range strings.Split(line, ",") {
				rows += fmt.Sprintf(`<c r="%c%d"`, 'A'+c, r+1)
				switch _, err := strconv.ParseFloat(cell, 64); {
				case cell == "":
					rows += ">"
				case cell[0] == '<':
					rows += ` t="inlineStr">` + cell
				case cell[0] == '=':
					rows += "><f>" + cell[1:] + "</f><v/>"
				case cell[0] == '@':
					rows += ` s="1"><v>` + cell[1:] + "</v>"
				case err == nil:
					rows += "><f>A1</f><v>" + cell + "</v>"
				default:
					rows += fmt.Sprintf(` t="s"><v>%d</v>`, len(texts))
					texts = append(texts, "<si><t>"+strings.Trim(cell, "'")+"</t></si>")
				}
				rows += "</c>"
			}
			rows += "</row>"
		}
		name, hidden := strings.CutPrefix(sheet[0], ".")
		list += fmt.Sprintf(`<sheet name="%s" state="%s" r:id="s%d"/>`, name, map[bool]string{true: "hidden", false: "visible"}[hidden], i)
		links += fmt.Sprintf(`<Relationship Id="s%d" Type="x/worksheet" Target="/xl/s%[1]d.xml"/>`, i)
		files = append(files, fmt.Sprintf("xl/s%d.xml", i), "<worksheet><sheetData>"+rows+"</sheetData><mergeCells>"+merged+"</mergeCells></worksheet>")
	}
	return zipped(append(files,
		"[Content_Types].xml", "<Types/>",
		"_rels/.rels", `<Relationships><Relationship Type="x/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/workbook.xml", "<workbook><sheets>"+list+"</sheets></workbook>",
		"xl/_rels/workbook.xml.rels", "<Relationships>"+links+`<Relationship Type="x/sharedStrings" Target="t.xml"/><Relationship Type="x/styles" Target="y.xml"/></Relationships>`,
		"xl/t.xml", "<sst>"+strings.Join(texts, "")+"</sst>",
		"xl/y.xml", `<styleSheet><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
	)...)
}

const (
	edgeSheet = "Source,Target\n1,2\n2,3\n3,1"
	nodeXL    = ",,Visual Properties,,Labels\nVertex 1,Vertex 2,Color,Width,Label"
)

var workbookExamples = []example{
	{name: "numbers and text", text: workbookOf("S", "Who knows whom\n\nSource,Target\n1,'2'\n2.0,3E0\n'3',1"), want: numbered, says: `xlsx, header, columns "Source" and "Target", sheet "S"`},
	{name: "rich text", text: workbookOf("S", "from,to\n<is><r><t>a</t></r><r><t>_x0041_</t></r><rPh><t>x</t></rPh></is>,b"), want: "aA-b"},
	{name: "merged cells", text: workbookOf("S", "Title\nfrom,to\na,b\n,c\nb,c&A1:B1&A3:A4"), want: abc},
	{name: "merged last cells", text: workbookOf("S", "from,to\na,c\nb\nd\na,b&B2:B4"), want: "a-b a-c b-c c-d"},
	{name: "an empty cell below merged ones", text: workbookOf("S", "from,to\na,b\n,c\n,d&A2:A3"), want: "!row 4: an endpoint is empty"},
	{name: "a row of formulas", text: workbookOf("S", "from,to\na,b\n=B2,=A2\nb,c"), want: "!the cell A3 has a formula that no program has computed"},
	{name: "one formula", text: workbookOf("S", "from,to\na,b\nc,=A2"), want: "!the cell B3 has a formula"},
	{name: "formulas of weights", text: workbookOf("S", "from,to,weight\na,b,1\nb,c,=C2"), want: "!the cell C3 has a formula"},
	{name: "formulas that are not read", text: workbookOf("S", "from,to,note\na,b,=A2"), want: "a-b", says: "the cell C2 has a formula"},
	{name: "a hashtag", text: workbookOf("S", "from,to\n#a,b\n%c,b\n# a remark"), want: "#a-b %c-b"},
	{name: "an empty template", text: workbookOf("Edges", nodeXL, "Vertices", ",Visual Properties\nVertex,Color", "Metrics", "Graph Metric,Value"), want: `!sheet "Edges": there are no edges`},
	{name: "a filled template", text: workbookOf("Edges", nodeXL+"\na,b\nb,c\nc,a", "Vertices", ",Visual Properties\nVertex,Color"), want: abc},
	{name: "a margin", text: workbookOf("S", "\n,a,b\n,b,c\n,c,a"), want: abc},
	{name: "dates", text: workbookOf("S", "from,to\n@45000,@45001.5"), want: "2023-03-15-2023-03-16 12:00:00"},
	{name: "a matrix", text: workbookOf("S", ",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1"), want: abc, says: "read as matrix"},
	{name: "nodes and edges", text: workbookOf("People", "Id,Label\n1,Ann\n2,Bob\n3,Cy", "Empty", "", "Ties", edgeSheet, ".Old", edgeSheet), want: numbered + " 1=Ann 2=Bob 3=Cy"},
	{name: "notes and edges", text: workbookOf("Notes", "About this", "Ties", edgeSheet), want: numbered, says: `passed over 1 sheet, "Notes"`},
	{name: "two sheets of edges", text: workbookOf("A", edgeSheet, "B", edgeSheet), want: `!--sheet "A"`},
	{name: "a bad row", text: workbookOf("S", edgeSheet+"\n\n4"), want: `!sheet "S": row 6: `},
	{name: "rounded ids", text: workbookOf("S", "from,to\n1.2345678901234501E+17,1"), want: "1-123456789012345010", says: "Excel keeps 15 digits"},
	{name: "no cells", text: workbookOf("S", ""), want: "!no edges"},
	{name: "OpenDocument", text: zipped("mimetype", "x"), want: "!save its edges as .xlsx or CSV"},
}

func TestWorkbooks(t *testing.T) { runExamples(t, workbookExamples) }

// The fuzzer works on the cells, since it seldom gets past a zip's checksums.
func FuzzSheet(f *testing.F) {
	f.Add("Source,Target\n1,'2'\n@45000,<is><t>_x0041_</t></is>\n1e3,x")
	f.Add(`<v/></c></row><row r="9"><c r="ZZ9" t="s"><v>0</v>`)
	f.Fuzz(func(t *testing.T, cells string) {
		in, err := readString(t, workbookOf("S", cells), graphfile.Options{Threads: 1})
		checkOutcome(t, in, err)
	})
}

// olderLZ4 writes pages under the codec's older name, in one of its framings.
type olderLZ4 struct {
	compress.Codec
	frame func(src []byte) []byte
}

func (olderLZ4) CompressionCodec() parquetformat.CompressionCodec { return parquetformat.Lz4 }

func (c olderLZ4) Encode(dst, src []byte) ([]byte, error) {
	return append(dst[:0], c.frame(src)...), nil
}

func lz4Block(src []byte) []byte {
	block, _ := parquet.Lz4Raw.Encode(nil, src)
	return block
}

func hadoopFrames(src []byte) (dst []byte) {
	for part := range slices.Chunk(src, 10) {
		dst = binary.BigEndian.AppendUint32(dst, uint32(len(part)))
		dst = append(binary.BigEndian.AppendUint32(dst, uint32(len(lz4Block(part)))), lz4Block(part)...)
	}
	return dst
}

func parquetWith[Row any](rows []Row, options ...parquet.WriterOption) string {
	var b bytes.Buffer
	_ = parquet.Write(&b, rows, options...)
	return b.String()
}

type link struct {
	Source string `parquet:"source,dict"`
	Target string `parquet:"target,optional"`
}

var abcRows = []link{{"a", "b"}, {"b", "c"}, {"c", "a"}}

func TestParquetCodecs(t *testing.T) {
	for name, codec := range map[string]compress.Codec{
		"gzip": &parquet.Gzip, "Brotli": &parquet.Brotli, "zstd": &parquet.Zstd, "raw LZ4": &parquet.Lz4Raw,
		"LZ4 blocks": olderLZ4{&parquet.Lz4Raw, lz4Block},
		"Hadoop LZ4": olderLZ4{&parquet.Lz4Raw, hadoopFrames},
		"LZ4 frames": olderLZ4{&parquet.Lz4Raw, func(src []byte) []byte { return []byte(lz4ed(string(src))) }},
	} {
		for version := 1; version <= 2; version++ {
			data := parquetWith(abcRows, parquet.Compression(codec), parquet.DataPageVersion(version), parquet.MaxRowsPerRowGroup(2))
			runExamples(t, []example{{name: fmt.Sprint(name, version), text: data, want: abc}})
			for at := 0; strings.Contains(name, "LZ4") && at < len(data); at += 17 {
				in, err := readString(t, data[:at]+"\xf7"+data[at+1:], graphfile.Options{Threads: 1})
				checkOutcome(t, in, err)
			}
		}
	}
}

func TestPandasIndex(t *testing.T) {
	type row struct{ A, B, C, D int }
	type unnamed struct {
		W int `parquet:"w"`
		U int `parquet:"__index_level_0__"`
		V int `parquet:"__index_level_1__"`
	}
	index := func(levels string) parquet.WriterOption {
		return parquet.KeyValueMetadata("pandas", quoted("{'index_columns':["+levels+"]}"))
	}
	grouped := []row{{7, 70, 1, 2}, {8, 80, 2, 3}, {7, 90, 3, 1}, {9, 70, 3, 4}}
	runExamples(t, []example{
		{name: "groupby", text: parquetWith(grouped, index("'C','D'")), want: kite},
		{name: "stack", text: parquetWith([]unnamed{{7, 1, 2}, {7, 2, 3}, {7, 3, 1}}, index("'__index_level_0__','__index_level_1__'")), want: numbered},
		{name: "set_index", text: parquetWith([]row{{2, 70, 90, 1}, {3, 71, 90, 1}, {3, 72, 90, 2}}, index("'D'")), want: numbered},
		{name: "row labels first", text: parquetWith([]row{{3, 1, 2, 70}, {1, 2, 3, 70}, {2, 3, 1, 70}}, index("'A'")), want: numbered},
		{name: "two levels that are no ends", text: parquetWith([]row{{1, 2, 70, 80}, {2, 3, 70, 81}, {3, 1, 71, 80}}, index("'C','D'")), want: numbered},
		{name: "numbers count the stored columns", text: parquetWith(grouped, index("'C','D'")), opts: columns("3", "4"), want: kite},
	})
}

// checkFolder reads names and contents in turn, as a folder and as a zip archive.
func (e example) checkFolder(t *testing.T, name string, files ...string) {
	t.Run(name, func(t *testing.T) {
		dir := t.TempDir()
		for file := range slices.Chunk(files, 2) {
			writeFile(t, dir, file[0], file[1])
		}
		e.check(t, dir)
		e.check(t, writeFile(t, t.TempDir(), "g.zip", zipped(files...)))
	})
}

func TestHivePartitions(t *testing.T) {
	type target struct {
		Target string `parquet:"target"`
	}
	type friend struct {
		Friend string  `parquet:"friend"`
		Weight float64 `parquet:"weight"`
	}
	example{want: "a-b a-c/d b-c/d"}.checkFolder(t, "an endpoint",
		"year=1/source=a/p.parquet", parquetOf(target{"b"}, target{"c/d"}), "year=2/source=c%2Fd/p.parquet", parquetOf(target{"b"}))
	example{want: abc}.checkFolder(t, "other names",
		"user=a/p.parquet", parquetOf(friend{"b", 1}, friend{"c", 2}), "user=b/p.parquet", parquetOf(friend{"c", 1}))
	example{want: abc}.checkFolder(t, "no endpoint", "day=1/p.parquet", parquetOf(abcRows[:2]...), "day=2/p.parquet", parquetOf(abcRows[2]))
	example{want: "!an endpoint is empty"}.checkFolder(t, "a null", "source=__HIVE_DEFAULT_PARTITION__/p.parquet", parquetOf(target{"b"}))
}

func TestLakes(t *testing.T) {
	commit := func(version int) string { return fmt.Sprintf("t/_delta_log/%020d.json", version) }
	table := func(more ...string) []string {
		return append([]string{"t/old.parquet", parquetOf(link{"x", "y"}), "t/a b.parquet", parquetOf(abcRows...), "t/stray.parquet", "junk"}, more...)
	}
	first, second := quoted("{'protocol':{'minReaderVersion':1}}\n{'add':{'path':'old.parquet'}}\n"), quoted("{'add':{'path':'a%20b.parquet'}}\n{'remove':{'path':'old.parquet'}}")
	type action struct {
		Add *struct {
			Path string `parquet:"path"`
		} `parquet:"add,optional"`
		Protocol struct {
			Version int `parquet:"minReaderVersion"`
		} `parquet:"protocol"`
	}
	var state action
	state.Protocol.Version, state.Add = 1, &struct {
		Path string `parquet:"path"`
	}{"old.parquet"}
	example{want: abc, says: "Delta Lake version 1"}.checkFolder(t, "commits", table(commit(0), first, commit(1), second)...)
	example{want: abc + " x-y"}.checkFolder(t, "a checkpoint",
		table("t/_delta_log/00000000000000000004.checkpoint.parquet", parquetOf(state), commit(5), quoted("{'add':{'path':'a%20b.parquet'}}"))...)
	example{want: "!lacks version 1"}.checkFolder(t, "a gap", table(commit(0), first, commit(2), second)...)
	example{want: "!deletion vectors"}.checkFolder(t, "vectors", table(commit(0), quoted("{'add':{'path':'old.parquet','deletionVector':{'cardinality':1}}}"))...)
	example{want: "!mapped to other names"}.checkFolder(t, "mapping", table(commit(0), quoted("{'metaData':{'configuration':{'delta.columnMapping.mode':'name'}}}"))...)
	example{want: "!outside its folder"}.checkFolder(t, "a clone", table(commit(0), quoted("{'add':{'path':'../x.parquet'}}"))...)
	example{want: "!cannot be read"}.checkFolder(t, "a cut commit", table(commit(0), first[:len(first)-5])...)
	example{want: "!Iceberg"}.checkFolder(t, "Iceberg", "data/p.parquet", parquetOf(abcRows...), "metadata/v1.metadata.json", "{}")
	example{want: "!Hudi"}.checkFolder(t, "Hudi", "p.parquet", parquetOf(abcRows...), ".hoodie/hoodie.properties", "")
	for _, marker := range []string{commit(0), "t/.hoodie/x", "t/metadata/v1.metadata.json"} {
		runExamples(t, []example{{name: "tar", text: tarred("t/p.parquet", parquetOf(abcRows...), marker, first), want: "!unpack it first"}})
	}
}

func TestDatasets(t *testing.T) {
	example{want: numbered + " 4-5 6", says: "2 graphs"}.checkFolder(t, "TUDataset",
		"D/D_A.txt", "1, 2\n2, 1\n2, 3\n3, 1\n4, 5\n", "D/D_graph_indicator.txt", "1\n1\n1\n2\n2\n2\n", "D/D_edge_labels.txt", "0\n0\n", "D/README.txt", "words")
	example{want: "!line 1: "}.checkFolder(t, "a node too many", "D_A.txt", "1, 3\n", "D_graph_indicator.txt", "1\n1\n")
	ogb := func(edges string) []string {
		return []string{"raw/edge.csv.gz", gzipped(edges), "raw/num-node-list.csv.gz", gzipped("2\n1\n3\n"), "raw/num-edge-list.csv.gz", gzipped("1\n0\n2\n"),
			"raw/edge-feat.csv.gz", gzipped("7,8\n"), "split/train.csv.gz", gzipped("0\n")}
	}
	example{want: "0-1 2 3-4 4-5", says: "3 graphs"}.checkFolder(t, "OGB", ogb("0,1\n0,1\n1,2\n")...)
	example{want: "!3 edges were declared and 2 found"}.checkFolder(t, "short OGB", ogb("0,1\n0,1\n")...)
	example{want: "!several kinds of node"}.checkFolder(t, "mixed OGB", "raw/triplet-type-list.csv.gz", gzipped("a,b,c\n"), "raw/relations/a___b___c/edge.csv.gz", gzipped("0,1\n"))
}
