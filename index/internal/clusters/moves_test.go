package clusters

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index/internal/parallel"
)

func finestMover(t *testing.T, in Input) *mover[uint16] {
	t.Helper()
	f := newFinder(parallel.Pool{Ctx: t.Context(), Threads: 3}, in)
	t.Cleanup(f.team.Close)
	l, err := f.finestLevel()
	must(t, err)
	return newMover(f, l, fullNodeSet(f.linked))
}

// recount returns the modules of some labels, and the sum of their cuts.
func recount(l *level[uint16], label []uint32) (modules []module, cut int64) {
	modules = make([]module, len(label))
	for u, own := range label {
		for i := l.start[u]; i < l.end[u]; i++ {
			if modules[own].volume += int64(l.weight[i]); label[l.to[i]] != own {
				modules[own].cut += int64(l.weight[i])
				cut += int64(l.weight[i])
			}
		}
	}
	return modules, cut
}

func plainH(n int64) float64 { return float64(n) * math.Log2(float64(max(n, 1))) }

func plainLength(l *level[uint16], label []uint32) float64 {
	modules, cut := recount(l, label)
	length := plainH(cut)
	for _, m := range modules {
		length += plainH(m.cut+m.volume) - 2*plainH(m.cut)
	}
	return length
}

func TestMovesKeepTheModulesExact(t *testing.T) {
	for seed := range 60 {
		m := finestMover(t, randomInput(t, seed))
		for pass := range 3 {
			m.settle(1)
			if modules, cut := recount(m.level, m.label); cut != m.cut.Load() || !slices.Equal(modules, m.modules) {
				t.Fatalf("seed %d, pass %d: the modules are not those of the labels", seed, pass)
			}
		}
	}
}

func TestANodeChoosesTheShortestCode(t *testing.T) {
	for seed := 1; seed < 60; seed += 2 {
		m := finestMover(t, randomInput(t, seed))
		m.settle(seed % 3)
		for u := range uint32(len(m.label)) {
			lengthIn := func(module uint32) float64 {
				label := slices.Clone(m.label)
				label[u] = module
				return plainLength(m.level, label)
			}
			ties, heaviest, volume := map[uint32]int64{}, int64(0), 0.0
			for i := m.start[u]; i < m.end[u]; i++ {
				ties[m.label[m.to[i]]] += int64(m.weight[i])
				heaviest, volume = max(heaviest, ties[m.label[m.to[i]]]), volume+float64(m.weight[i])
			}
			least := lengthIn(m.label[u])
			for module, weight := range ties {
				if weight*faint >= heaviest {
					least = min(least, lengthIn(module))
				}
			}
			if got := lengthIn(m.choose(&m.sums[0], u)); got > least+1+volume/100 {
				t.Fatalf("seed %d, node %d: its choice gives a length of %.0f, and the best %.0f", seed, u, got, least)
			}
		}
	}
}

func TestTheTableOfLogsIsClose(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for range 10_000 {
		if n := rng.Int64N(1 << (1 + rng.IntN(50))); math.Abs(logTable().h(n)-plainH(n)) > float64(n)*1e-6 {
			t.Fatalf("h(%d) is %g; want %g", n, logTable().h(n), plainH(n))
		}
	}
}

func TestSumsEqualAMap(t *testing.T) {
	rng, s := rand.New(rand.NewPCG(4, 0)), new(sums)
	for range 200 {
		label, want := make([]uint32, 1+rng.IntN(1<<rng.IntN(13))), map[uint32]int64{}
		nodes, weights := make([]uint32, len(label)), make([]uint16, len(label))
		for u := range label {
			label[u] = uint32(rng.IntN(len(label))) << rng.IntN(12)
			nodes[u], weights[u] = uint32(u), uint16(rng.Uint32())
			want[label[u]] += int64(weights[u]) + 7
		}
		s.reset(rng.IntN(len(label)))
		all := addAll(s, nodes, weights, label, 7)
		for key, total := range want {
			if all -= total; s.of(key) != total {
				t.Fatalf("key %d: got %d; want %d", key, s.of(key), total)
			}
		}
		if all != 0 || len(s.list) != len(want) || s.of(math.MaxUint32) != 0 {
			t.Fatalf("the total is off by %d, with %d keys for %d", all, len(s.list), len(want))
		}
	}
}
