package main

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const checkout = "../.."

func readPage(t *testing.T, path string) string {
	t.Helper()
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

// copyCheckout copies the sources to a temporary folder, where commands may write.
func copyCheckout(t *testing.T) string {
	t.Helper()
	clone := t.TempDir()
	err := fs.WalkDir(os.DirFS(checkout), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || path == ".":
			return err
		case entry.IsDir() && (entry.Name() == "testdata" || strings.HasPrefix(entry.Name(), ".")):
			return fs.SkipDir
		case entry.IsDir():
			return os.Mkdir(filepath.Join(clone, path), 0o755)
		case !slices.Contains([]string{".go", ".s", ".h", ".mod", ".sum", ".csv", ".json", ".html", ".css", ".js", ".svg"}, filepath.Ext(path)):
			return nil
		}
		return os.WriteFile(filepath.Join(clone, path), []byte(readPage(t, filepath.Join(checkout, path))), 0o644)
	})
	if err != nil {
		t.Fatal(err)
	}
	return clone
}

// The README's commands install the programs, which the walkthrough then uses.
func TestReadmeAndWalkthrough(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil || testing.Short() {
		t.Skip("compiles both programs, and runs them with sh")
	}
	clone, bin := copyCheckout(t), t.TempDir()
	shell := func(script string) string {
		var stderr strings.Builder
		cmd := exec.CommandContext(t.Context(), "sh", "-ec", script)
		cmd.Dir, cmd.Stderr = clone, &stderr
		cmd.Env = append(os.Environ(), "GOBIN="+bin, "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
		stdout, err := cmd.Output()
		if err != nil {
			t.Fatalf("%s: %v\n%s", script, err, &stderr)
		}
		return string(stdout)
	}
	for _, page := range []string{"README.md", "docs/walkthrough.md", "docs/weights.md", "docs/input.md"} {
		for _, block := range regexp.MustCompile("```(console|sh)\n([^`]*)```").FindAllStringSubmatch(readPage(t, filepath.Join(checkout, page)), -1) {
			if block[1] == "sh" {
				shell(block[2])
				continue
			}
			for _, step := range strings.Split("\n"+block[2], "\n$ ")[1:] {
				command, want, _ := strings.Cut(step, "\n")
				if got := shell(command); strings.TrimSpace(got) != strings.TrimSpace(want) {
					t.Errorf("%s printed\n%s\nbut %s has\n%s", command, got, page, want)
				}
			}
		}
	}
	const exampleNodes = 34
	if got := strings.Count(readPage(t, filepath.Join(clone, "answers.jsonl")), "\n"); got != exampleNodes {
		t.Errorf("answers.jsonl has %d lines, want %d", got, exampleNodes)
	}
	if picture := readPage(t, filepath.Join(clone, "kim.svg")); !strings.Contains(picture, "Kim Diaz") {
		t.Errorf("the picture lacks the query:\n%s", picture)
	}
}

func TestManualLinksLeadSomewhere(t *testing.T) {
	pages, err := filepath.Glob(filepath.Join(checkout, "docs", "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatalf("no pages: %v", err)
	}
	readme := filepath.Join(checkout, "README.md")
	link := regexp.MustCompile(`\]\(([\w./-]*)(?:#([\w-]+))?\)`)
	for _, page := range append(pages, readme) {
		if page != readme && !strings.Contains(readPage(t, readme), "(docs/"+filepath.Base(page)+")") {
			t.Errorf("the README does not list %s", page)
		}
		for _, match := range link.FindAllStringSubmatch(readPage(t, page), -1) {
			target := page
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if match[2] != "" && !slices.Contains(anchors(readPage(t, target)), match[2]) {
				t.Errorf("%s: %s has no heading for #%s", page, target, match[2])
			}
		}
	}
}

// anchors returns the fragments under which a page's headings are linked.
func anchors(page string) (all []string) {
	punctuation := regexp.MustCompile(`[^\w -]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)$`).FindAllStringSubmatch(page, -1) {
		all = append(all, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}
	return all
}
