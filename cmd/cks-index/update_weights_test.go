package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestWeightedUpdatesEqualFreshBuilds(t *testing.T) {
	type row struct {
		u, v   int
		weight string
	}
	rng, dir := rand.New(rand.NewPCG(1, 1)), t.TempDir()
	file := func(name string, lines []string) string {
		path := filepath.Join(dir, name)
		must(t, os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o600))
		return path
	}
	table := func(name string, rows []row) string {
		lines := []string{"source,target,weight"}
		for _, r := range rows {
			lines = append(lines, fmt.Sprintf("%d,%d,%s", r.u, r.v, r.weight))
		}
		return file(name, lines)
	}
	weightsOf := func(path string) map[string]string {
		weights := map[string]string{}
		for line := range strings.Lines(string(output(t, "export", path, "--what", "edges"))) {
			cells := strings.Split(line, ",")
			weights[cells[0]+","+cells[1]] = cells[4]
		}
		return weights
	}
	for round := range 18 {
		repeats, nodes := []string{"max", "sum", "count"}[round%3], 4+rng.IntN(30)
		draw := func(n int) (rows []row) {
			for range n {
				u := rng.IntN(nodes)
				rows = append(rows, row{u, u + 1 + rng.IntN(5), fmt.Sprintf("%.2f", rng.Float64()*9-1)})
			}
			return rows
		}
		old, next, fresh := filepath.Join(dir, "old.cks"), filepath.Join(dir, "next.cks"), filepath.Join(dir, "fresh.cks")
		rows, added, log := draw(80), draw(30), []string{"op,source,target,weight"}
		output(t, "build", table("first.csv", rows), "--repeats", repeats, "-o", old)
		rows = append(rows, added...)
		for _, r := range draw(40) {
			op := []string{"add", "remove"}[rng.IntN(2)]
			if log, rows = append(log, fmt.Sprintf("%s,%d,%d,%s", op, r.v, r.u, r.weight)), append(rows, r); op == "remove" {
				rows = slices.DeleteFunc(rows, func(other row) bool { return other.u == r.u && other.v == r.v })
			}
		}
		var updated, compared struct {
			Changed int `json:"weights_changed"`
		}
		must(t, json.Unmarshal(output(t, "update", old, "--add", table("added.csv", added), "--changes", file("log.csv", log), "-o", next, "--json"), &updated))
		must(t, json.Unmarshal(output(t, "diff", old, next, "--json"), &compared))
		output(t, "build", table("all.csv", rows), "--repeats", repeats, "-o", fresh)
		if got, want := output(t, "export", next, "--what", "edges"), output(t, "export", fresh, "--what", "edges"); !bytes.Equal(got, want) {
			t.Fatalf("round %d: the update has\n%s\nwant\n%s", round, got, want)
		}
		changed, after := 0, weightsOf(fresh)
		for edge, before := range weightsOf(old) {
			if after[edge] != "" && after[edge] != before {
				changed++
			}
		}
		if updated.Changed != changed || compared.Changed != changed {
			t.Errorf("round %d: update counts %d changed weights and diff %d, want %d", round, updated.Changed, compared.Changed, changed)
		}
	}
}
