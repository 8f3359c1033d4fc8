package diff

import (
	"encoding/csv"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/internal/stored/model"
)

// cliques joins the letters of each word.
func cliques(words string) (pairs [][2]string) {
	for word := range strings.FieldsSeq(words) {
		for i, u := range word {
			for _, v := range word[:i] {
				pairs = append(pairs, [2]string{string(u), string(v)})
			}
		}
	}
	return pairs
}

func clusterRows(t *testing.T, pair Pair) [][]string {
	t.Helper()
	var out strings.Builder
	must(t, pair.Write(&out, Options{Table: OfClusters, Raw: true}))
	rows, err := csv.NewReader(strings.NewReader(out.String())).ReadAll()
	must(t, err)
	return rows[1:]
}

func TestEachChangeOfACluster(t *testing.T) {
	before := indexOf(t, input(cliques("abcdefgh ijkl mnop qrs tuv ABCDE FGHI")))
	after := indexOf(t, input(cliques("abcd efgh ijklmnop qrs xyz ABCD FGH GHI FJ")))
	pair := Pair{before, after, model.Truss}
	var got []string
	for _, row := range clusterRows(t, pair) {
		got = append(got, strings.Join(slices.Concat(row[:1], row[3:5], row[9:]), ","))
	}
	want := []string{
		"merged,4,8,m;n;o;p,,m;n;o;p,", "merged,4,8,i;j;k;l,,i;j;k;l,", "grew,4,3,J,,,", "shrank,5,4,,E,,E",
		"split,8,4,,e;f;g;h,,e;f;g;h", "split,8,4,,a;b;c;d,,a;b;c;d", "appeared,,3,x;y;z,,x;y;z,", "went,3,,,t;u;v,,t;u;v",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
	summary, err := pair.Summarize()
	if must(t, err); *summary.Clusters != (Clusters{1, 1, 1, 1, 2, 1}) {
		t.Errorf("got %+v", *summary.Clusters)
	}
}

// Each cluster of either index has a row, or is counted as unchanged.
func TestClustersAreAccountedFor(t *testing.T) {
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(20, seed))
		pairs := randomPairs(rng, "n%d")
		before, after := indexOf(t, input(pairs)), indexOf(t, input(changed(rng, pairs)))
		if rows := clusterRows(t, Pair{before, before, model.Truss}); len(rows) > 0 {
			t.Fatalf("seed %d: an index differs from itself: %v", seed, rows)
		}
		pair, listed := Pair{before, after, model.Truss}, [2]map[string]bool{{"": true}, {"": true}}
		summary, err := pair.Summarize()
		must(t, err)
		for _, row := range clusterRows(t, pair) {
			if row[9]+row[10] != "" {
				listed[0][row[1]], listed[1][row[2]] = true, true
			}
		}
		for side, count := range []int{before.Info().Clusters.Count, after.Info().Clusters.Count} {
			if unlisted := count + 1 - len(listed[side]); unlisted < 0 || unlisted > summary.ClustersUnchanged {
				t.Fatalf("seed %d: %d of %d clusters have no row, but only %d are unchanged", seed, unlisted, count, summary.ClustersUnchanged)
			}
		}
	}
}
