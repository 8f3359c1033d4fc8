package graphfile_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/cks-graph/cks/index/graphfile"
)

// fuzz checks that any text gives a sound graph or an error, and that all that
// is said about it is one printable line.
func fuzz(f *testing.F, format graphfile.Format, seeds ...[]example) {
	for _, e := range slices.Concat(seeds...) {
		f.Add(e.text, e.opts.SkipBadLines)
	}
	f.Fuzz(func(t *testing.T, text string, skip bool) {
		in, err := readString(t, text, graphfile.Options{Format: format, SkipBadLines: skip, Threads: 1})
		checkOutcome(t, in, err)
	})
}

func checkOutcome(t *testing.T, in *graphfile.Input, err error) {
	if err != nil {
		checkPrintable(t, err.Error())
		return
	}
	checkPrintable(t, strings.Join(in.Warnings, " ")+in.Sources[0].Guesses())
	if in.Graph.Edges() == 0 || in.Graph.Nodes() != in.IDs.Len() || in.Loops < 0 || in.Repeats < 0 {
		t.Fatalf("unsound result: %+v", in)
	}
	for node := range uint32(min(in.IDs.Len(), 100)) {
		id := in.IDs.At(node)
		if found, ok := in.IDs.Find(id); !ok || found != node || id == "" || !utf8.ValidString(id) {
			t.Fatalf("node %d has the id %q", node, id)
		}
		if in.Names != nil && !utf8.ValidString(in.Names[node]) {
			t.Fatalf("node %d has the name %q", node, in.Names[node])
		}
	}
}

func checkPrintable(t *testing.T, message string) {
	if !utf8.ValidString(message) || strings.ContainsFunc(message, func(r rune) bool { return !strconv.IsPrint(r) }) {
		t.Fatalf("the message %q is not printable", message)
	}
}

func FuzzDetection(f *testing.F) {
	fuzz(f, graphfile.Auto, separatorExamples, headerExamples, faultExamples, listExamples, matrixExamples, metisExamples)
}

func FuzzEdgeList(f *testing.F) {
	fuzz(f, graphfile.EdgeList, separatorExamples, headerExamples, faultExamples)
}
func FuzzAdjacencyList(f *testing.F) { fuzz(f, graphfile.AdjacencyList, listExamples) }
func FuzzMatrix(f *testing.F)        { fuzz(f, graphfile.AdjacencyMatrix, matrixExamples) }
func FuzzMatrixMarket(f *testing.F)  { fuzz(f, graphfile.MatrixMarket, mtxExamples) }
func FuzzMETIS(f *testing.F)         { fuzz(f, graphfile.METIS, metisExamples) }
func FuzzDIMACS(f *testing.F)        { fuzz(f, graphfile.DIMACS, dimacsExamples) }
func FuzzPajek(f *testing.F)         { fuzz(f, graphfile.Pajek, pajekExamples) }
func FuzzGML(f *testing.F)           { fuzz(f, graphfile.GML, gmlExamples) }
func FuzzXML(f *testing.F)           { fuzz(f, graphfile.GraphML, xmlExamples) }

func FuzzWrappers(f *testing.F) {
	var seeds []example
	for _, data := range wrappedTriangles() {
		seeds = append(seeds, example{text: data})
	}
	fuzz(f, graphfile.Auto, seeds)
}

func FuzzNames(f *testing.F) {
	for _, seed := range []string{"id,name\n1,Ann\n", "1 Ann A\n2 Bob\n", ",id,label\n0,1,\"A\nB\"\n", "Title here\nAnn;1\n"} {
		f.Add(seed)
	}
	path := writeFile(f, f.TempDir(), "g.txt", triangle)
	f.Fuzz(func(t *testing.T, text string) {
		in, err := graphfile.Read(t.Context(), []string{path}, graphfile.Options{NamesFile: "-", Stdin: strings.NewReader(text)})
		checkOutcome(t, in, err)
	})
}

// The fuzzer seldom gets past the checksums and the footer of these formats.
func TestDamagedWrappersDoNotCrash(t *testing.T) {
	step := 3
	if testing.Short() {
		step = 29
	}
	for _, data := range wrappedTriangles() {
		for at := 0; at < len(data); at += step {
			in, err := readString(t, data[:at]+"\xff\xff\xff\xff\x07"+data[min(at+5, len(data)):], graphfile.Options{Threads: 1})
			checkOutcome(t, in, err)
		}
	}
}

// The guesses compare rows with each other, and the fuzzer is slow to make rows
// that are ragged and yet share their ids.
func TestSmallRaggedTablesDoNotCrash(t *testing.T) {
	tables := 10000
	if testing.Short() {
		tables = 1000
	}
	rng := rand.New(rand.NewPCG(1, 2))
	fields := []string{"", "0", "1", "2", "3", "a", "b", "0.5", "source", "target", `""`, "{}", "1:"}
	formats := []graphfile.Format{graphfile.Auto, graphfile.Auto, graphfile.Auto, graphfile.EdgeList, graphfile.AdjacencyList, graphfile.AdjacencyMatrix}
	for range tables {
		rng.Shuffle(len(fields), func(i, j int) { fields[i], fields[j] = fields[j], fields[i] })
		few, separator := fields[:2+rng.IntN(4)], string(" ,\t"[rng.IntN(3)])
		var text string
		for range 1 + rng.IntN(5) {
			row := make([]string, 1+rng.IntN(4))
			for c := range row {
				row[c] = few[rng.IntN(len(few))]
			}
			text += strings.Join(row, separator) + "\n"
		}
		in, err := readString(t, text, graphfile.Options{Format: formats[rng.IntN(len(formats))], SkipBadLines: rng.IntN(4) == 0, Threads: 1})
		checkOutcome(t, in, err)
	}
}
