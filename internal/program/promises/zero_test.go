package promises

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Reflection cannot list a package, so this test lists the exported names from
// the source, and builds testdata/zero/main.go with them.
func TestNothingExportedPanicsOnZeroValues(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a program")
	}
	packages, err := goTool("list", "-f", `{{if and (ne .Name "main") .GoFiles}}{{.ImportPath}}|{{.Dir}}|{{join .GoFiles "|"}}{{end}}`, "./...")
	must(t, err)
	var imports, entries strings.Builder
	for i, line := range strings.Split(strings.TrimSpace(packages), "\n") {
		fields := strings.Split(line, "|")
		if path := fields[0]; !strings.Contains(path, "/internal/") {
			alias, before := fmt.Sprint("p", i), entries.Len()
			for _, file := range fields[2:] {
				for name, expression := range exported(t, filepath.Join(fields[1], file), alias) {
					fmt.Fprintf(&entries, "%q: %s,\n", strings.TrimPrefix(path, module+"/")+"."+name, expression)
				}
			}
			if entries.Len() > before {
				fmt.Fprintf(&imports, "import %s %q\n", alias, path)
			}
		}
	}
	work := t.TempDir()
	must(t, os.CopyFS(work, os.DirFS("testdata/zero")))
	list := fmt.Sprintf("package main\n%sfunc init() { exported = map[string]any{\n%s} }\n", &imports, &entries)
	must(t, os.WriteFile(filepath.Join(work, "list.go"), []byte(list), 0o600))
	program := filepath.Join(work, "zero.exe")
	_, err = goTool("build", "-o", program, filepath.Join(work, "main.go"), filepath.Join(work, "list.go"))
	must(t, err)

	command := exec.CommandContext(t.Context(), program)
	command.Dir = work
	out, err := command.CombinedOutput()
	var calls int
	if _, _ = fmt.Sscanf(string(out), "%d calls", &calls); err != nil || calls < 100 {
		t.Errorf("%v\n%s", err, out)
	}
}

// exported returns an expression for each of a file's exported functions, and
// for a pointer to each of its exported types. Those with type parameters are
// left to their packages' tests.
func exported(t *testing.T, path, alias string) map[string]string {
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
	must(t, err)
	expressions := map[string]string{}
	ast.Inspect(file, func(node ast.Node) bool {
		switch d := node.(type) {
		case *ast.FuncDecl:
			if d.Recv == nil && d.Name.IsExported() && d.Type.TypeParams == nil {
				expressions[d.Name.Name] = alias + "." + d.Name.Name
			}
			return false
		case *ast.TypeSpec:
			if _, abstract := d.Type.(*ast.InterfaceType); d.Name.IsExported() && d.TypeParams == nil && !abstract {
				expressions[d.Name.Name] = "new(" + alias + "." + d.Name.Name + ")"
			}
		}
		return true
	})
	return expressions
}
