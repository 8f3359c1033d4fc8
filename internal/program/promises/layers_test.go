package promises

import (
	"slices"
	"strings"
	"testing"
)

// layers lists the top folders from the ground floor up.
var layers = []string{"internal/base", "index", "store", "internal/stored", "query", "internal/program", "cmd", "bench"}

func TestImportsRunOneWay(t *testing.T) {
	layerOf := func(path string) int {
		return slices.IndexFunc(layers, func(layer string) bool { return strings.HasPrefix(path+"/", module+"/"+layer+"/") })
	}
	list, err := goTool("list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")
	must(t, err)
	for line := range strings.Lines(list) {
		paths := strings.Fields(line)
		if layerOf(paths[0]) < 0 {
			t.Errorf("%s is in no layer", paths[0])
		}
		for _, imported := range paths[1:] {
			if layerOf(imported) > layerOf(paths[0]) {
				t.Errorf("%s imports %s, which is above it", paths[0], imported)
			}
		}
	}
}
