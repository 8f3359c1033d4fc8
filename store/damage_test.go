package store_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"maps"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/store"
)

const pageSize = 4096 // of a small index

// harm returns a damaged file. It may change data.
type harm func(rng *rand.Rand, data []byte) []byte

func somePage(rng *rand.Rand, data []byte) []byte {
	return data[rng.IntN(len(data)/pageSize)*pageSize:][:pageSize]
}

// someStructure returns the start of one of bbolt's own pages, where its header,
// child pointers and lengths are. Random damage seldom lands there.
func someStructure(rng *rand.Rand, data []byte) []byte {
	wantBranch := rng.IntN(2) == 0
	for {
		id := rng.IntN(len(data) / pageSize)
		page := data[id*pageSize:]
		flags, count := binary.NativeEndian.Uint16(page[8:]), int(binary.NativeEndian.Uint16(page[10:]))
		if binary.NativeEndian.Uint64(page) == uint64(id) && (flags == 1 || !wantBranch) {
			return page[:min(16+20*count+128, pageSize)]
		}
	}
}

func flip(rng *rand.Rand, data []byte) { data[rng.IntN(len(data))] ^= 1 << rng.IntN(8) }

func inPlace(change func(rng *rand.Rand, data []byte)) harm {
	return func(rng *rand.Rand, data []byte) []byte {
		change(rng, data)
		return data
	}
}

func harms(otherBuild []byte) map[string]harm {
	return map[string]harm{
		"cut":                          func(rng *rand.Rand, data []byte) []byte { return data[:rng.IntN(1+rng.IntN(len(data)))] },
		"cut at a page":                func(rng *rand.Rand, data []byte) []byte { return data[:rng.IntN(len(data)/pageSize)*pageSize] },
		"flipped bit":                  inPlace(flip),
		"flipped bit in a page header": inPlace(func(rng *rand.Rand, data []byte) { flip(rng, someStructure(rng, data)) }),
		"flipped bit in a meta page":   inPlace(func(rng *rand.Rand, data []byte) { flip(rng, data[rng.IntN(2)*pageSize:][:144]) }),
		"small number in a page header": inPlace(func(rng *rand.Rand, data []byte) {
			page := someStructure(rng, data)
			page[rng.IntN(len(page)/4)*4] = byte(rng.IntN(len(data) / pageSize))
		}),
		"zeroed page": inPlace(func(rng *rand.Rand, data []byte) { clear(somePage(rng, data)) }),
		"zeroed tail": inPlace(func(rng *rand.Rand, data []byte) { clear(data[rng.IntN(len(data)):]) }),
		"noise": inPlace(func(rng *rand.Rand, data []byte) {
			page := somePage(rng, data)
			for i := range rng.IntN(pageSize) {
				page[i] = byte(rng.Uint32())
			}
		}),
		"misplaced page": inPlace(func(rng *rand.Rand, data []byte) { copy(somePage(rng, data), somePage(rng, data)) }),
		"half another build": inPlace(func(rng *rand.Rand, data []byte) {
			copy(data, otherBuild[:rng.IntN(len(otherBuild)/pageSize)*pageSize])
		}),
	}
}

var probes = []query.Request{
	{Nodes: []string{"7"}},
	{Nodes: []string{"900"}, Community: true, Explain: true},
	{Nodes: []string{"3", "250"}, Connectivity: query.Triangle, Community: true},
	{Nodes: []string{"640"}, Method: query.TCP},
	{Nodes: []string{"800"}, Method: query.Walk},
	{Nodes: []string{"810"}, Method: query.RWTBRF, Hops: 1, Iterations: new(0)},
	{Nodes: []string{"aB"}},
}

// TestDamagedCopies holds every query on a damaged file to the right answer or
// a one-line error, and Verify to finding all damage.
func TestDamagedCopies(t *testing.T) {
	copies := 110 // of each kind, which makes 1,210
	if testing.Short() {
		copies = 10
	}
	path := store.WriteSample(t, 1000, index.Exact)
	sound, otherBuild := readFile(t, path), readFile(t, store.WriteSample(t, 1000, index.Exact))
	engine := openEngine(t, path)
	var want []query.Result
	for _, probe := range probes {
		result, err := engine.Search(t.Context(), probe)
		if err != nil {
			t.Fatal(err)
		}
		want = append(want, result)
	}
	engine.Close()

	rng, all := rand.New(rand.NewPCG(6, 6)), harms(otherBuild)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		t.Run(name, func(t *testing.T) {
			var right, refused int
			for range copies {
				data := sound
				for bytes.Equal(data, sound) || bytes.Equal(data, otherBuild) {
					data = all[name](rng, bytes.Clone(sound))
				}
				if err := errors.Join(os.Remove(path), os.WriteFile(path, data, 0o600)); err != nil {
					t.Fatal(err)
				}
				n := rightAnswers(t, path, want)
				right, refused = right+n, refused+len(probes)-n
			}
			t.Logf("%d right answers, %d refusals", right, refused)
			if refused == 0 {
				t.Error("the damage never showed")
			}
		})
	}
}

func rightAnswers(t *testing.T, path string, want []query.Result) (right int) {
	checkRefusal := func(err error) {
		known := errors.Is(err, store.ErrDamaged) || errors.Is(err, store.ErrNotIndex)
		if !known || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), "\n") {
			t.Fatalf("got %q, want one line that names the file and its damage", err)
		}
	}
	engine, err := query.Open(path, query.Options{})
	if err != nil {
		checkRefusal(err)
		return 0
	}
	defer engine.Close()
	for i, probe := range probes {
		switch got, err := engine.Search(t.Context(), probe); {
		case err != nil:
			checkRefusal(err)
		case !reflect.DeepEqual(got, want[i]):
			t.Fatalf("wrong answer to %+v:\n got %+v\nwant %+v", probe, got, want[i])
		default:
			right++
		}
	}
	checkRefusal(engine.Verify(t.Context()))
	return right
}

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func openEngine(t *testing.T, path string) *query.Engine {
	t.Helper()
	engine, err := query.Open(path, query.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { engine.Close() })
	return engine
}
