// Package python_test runs the Python package's own checks, so that go test ./...
// is the one test command. It uses $CKS_PYTHON, or else python3.
package python_test

import (
	"cmp"
	"debug/elf"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/internal/base/need"
)

var python = cmp.Or(os.Getenv("CKS_PYTHON"), "python3")

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// needModules ends the test where Python lacks one.
func needModules(t *testing.T, modules string) {
	t.Helper()
	if testing.Short() {
		t.Skip("runs Python")
	}
	const probe = "import sys, importlib.util as u; sys.exit(sys.version_info < (3, 11) or not all(map(u.find_spec, sys.argv[1].split())))"
	if err := exec.Command(python, "-c", probe, modules).Run(); err != nil {
		need.Missing(t, "python", "set CKS_PYTHON to Python 3.11 or later with "+modules)
	}
	// go test keeps a result until a file that this process has looked at changes.
	must(t, filepath.WalkDir("../..", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.Name() == ".git" && entry.IsDir():
			return filepath.SkipDir
		case !entry.IsDir():
			_, err = os.Lstat(path)
		}
		return err
	}))
}

// run runs a command in a folder, with the packages installed in site, if any.
func run(t *testing.T, folder, site string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), args[0], args[1:]...)
	command.Dir = folder
	command.Env = append(command.Environ(), "PYTHONPATH="+site, "PYTHONDONTWRITEBYTECODE=1")
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", strings.Join(args, " "), err, out)
	}
	return string(out)
}

// install returns a new folder that holds the package.
func install(t *testing.T, source string) string {
	site := t.TempDir()
	run(t, site, "", python, "-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-cache-dir", "--target", site, source)
	return site
}

// The wheel is built from the source distribution, in a folder outside the checkout.
func TestDistributions(t *testing.T) {
	needModules(t, "build hatchling pip pytest networkx igraph pandas pyarrow scipy polars duckdb")
	dist := t.TempDir()
	run(t, ".", "", python, "-m", "build", "--no-isolation", "--outdir", dist)
	wheels, _ := filepath.Glob(filepath.Join(dist, "cks-*-py3-none-*.whl"))
	sources, _ := filepath.Glob(filepath.Join(dist, "cks-*.tar.gz"))
	if len(wheels) != 1 || len(sources) != 1 || strings.HasSuffix(wheels[0], "-any.whl") {
		t.Fatalf("built %q and %q, want a source distribution and one wheel for this platform", sources, wheels)
	}
	site := install(t, wheels[0])
	if runtime.GOOS == "linux" {
		checkStatic(t, wheels[0], site)
	}
	tests, err := filepath.Abs("tests")
	must(t, err)
	t.Log(run(t, dist, site, python, "-m", "pytest", "-q", "--tb=short", "-p", "no:cacheprovider", tests))
}

// checkStatic holds a wheel's tags to its programs: they name every C library, so those may need none.
func checkStatic(t *testing.T, wheel, site string) {
	oldest := map[string]string{"amd64": "manylinux1_x86_64.musllinux_1_1_x86_64.whl", "arm64": "manylinux2014_aarch64.musllinux_1_1_aarch64.whl"}
	if !strings.HasSuffix(wheel, oldest[runtime.GOARCH]) {
		t.Errorf("built %s, want the tags %s", wheel, oldest[runtime.GOARCH])
	}
	for _, name := range []string{"cks-index", "cks-search"} {
		program, err := elf.Open(filepath.Join(site, "cks", "bin", name))
		must(t, err)
		defer program.Close()
		if slices.ContainsFunc(program.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP || p.Type == elf.PT_DYNAMIC }) {
			t.Errorf("%s is linked dynamically", name)
		}
	}
}

// This installs the last commit, and not the working tree.
func TestInstallFromGit(t *testing.T) {
	needModules(t, "hatchling pip")
	root, err := filepath.Abs("../..")
	must(t, err)
	if exec.Command("git", "-C", root, "cat-file", "-e", "HEAD:query/python/pyproject.toml").Run() != nil {
		t.Skip("needs a git checkout")
	}
	site := install(t, "git+file:///"+strings.TrimPrefix(filepath.ToSlash(root), "/")+"#subdirectory=query/python")
	const program = "import cks; print(cks.build([(1, 2), (2, 3), (1, 3)]).search(1).key_members)"
	if got := run(t, t.TempDir(), site, python, "-c", program); strings.TrimSpace(got) != "[1, 2, 3]" {
		t.Errorf("got %s", got)
	}
}

func TestRuff(t *testing.T) {
	needModules(t, "ruff")
	run(t, "../..", "", python, "-m", "ruff", "check", "--no-cache")
	run(t, ".", "", python, "-m", "ruff", "format", "--no-cache", "--diff")
}

func TestMypy(t *testing.T) {
	needModules(t, "mypy pandas-stubs hatchling pytest polars duckdb")
	run(t, ".", "", python, "-m", "mypy", "--cache-dir", t.TempDir())
}
