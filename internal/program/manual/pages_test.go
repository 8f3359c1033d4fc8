package manual

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const checkout = "../../.."

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	return string(text)
}

// pages returns the README, and then the other pages.
func pages(t *testing.T) (paths []string) {
	for _, pattern := range []string{"README.md", "docs/*.md", "docs/*/*.md"} {
		found, _ := filepath.Glob(filepath.Join(checkout, pattern))
		if paths = append(paths, found...); len(found) == 0 {
			t.Fatalf("there is no %s", pattern)
		}
	}
	return paths
}

var fenced = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")

func TestLinksLeadSomewhereAndToEveryPage(t *testing.T) {
	all := pages(t)
	unlinked := slices.Clone(all[1:])
	for _, page := range all {
		for _, match := range regexp.MustCompile(`\]\(([\w./-]*)(?:#([\w-]+))?\)`).FindAllStringSubmatch(read(t, page), -1) {
			target := page
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if match[2] != "" && !slices.Contains(anchors(read(t, target)), match[2]) {
				t.Errorf("%s: %s has no heading for #%s", page, target, match[2])
			}
			if page == all[0] || filepath.Base(page) == "architecture.md" {
				unlinked = slices.DeleteFunc(unlinked, func(path string) bool { return path == target })
			}
		}
	}
	if len(unlinked) > 0 {
		t.Errorf("neither the README nor architecture.md lists %q", unlinked)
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

func TestNoCommandEscapesTheTests(t *testing.T) {
	tested := []string{"console", "sh", "sh slow", "go", "ini", "text", "python", "yaml"} // the last two by the packages that they are of
	for _, page := range pages(t) {
		text := read(t, page)
		for _, block := range fenced.FindAllStringSubmatch(text, -1) {
			if !slices.Contains(tested, block[1]) {
				t.Errorf("%s has a block of the unknown kind %q", page, block[1])
			}
		}
		if indented := regexp.MustCompile(`\n\n    .*`).FindString(fenced.ReplaceAllString(text, "")); indented != "" {
			t.Errorf("%s has a block without a fence: %s", page, indented)
		}
	}
}
