// Generate writes what cannot read the tables of options and fields at run time:
// Python's types, and the tables of the manual. A test fails if they are stale.
package main

//go:generate go run .

import (
	"fmt"
	"os"
	"strings"
)

// root is the repository's, from this folder.
const root = "../../../"

// An output is a whole file, or the text between two marks in one.
type output struct {
	path, mark string
	text       func() string
}

var outputs = []output{
	{"query/python/src/cks/_tables.py", "", python},
	{"docs/cks-search.md", "options", optionsTable},
	{"docs/output.md", "fields", fieldsTable},
	{"docs/http.md", "limits", limitsTable},
}

func main() {
	for _, o := range outputs {
		_, content, err := o.render()
		if err == nil {
			err = os.WriteFile(root+o.path, []byte(content), 0o644)
		}
		if err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
	}
}

// render returns what the file holds, and what it should.
func (o output) render() (old, fresh string, err error) {
	content, err := os.ReadFile(root + o.path)
	if old = string(content); err != nil || o.mark == "" {
		return old, o.text(), err
	}
	start, end := "<!-- generated: "+o.mark+" -->\n", "<!-- end -->\n"
	before, rest, _ := strings.Cut(old, start)
	_, after, found := strings.Cut(rest, end)
	if !found {
		return "", "", fmt.Errorf("%s has no place marked for the %s", o.path, o.mark)
	}
	return old, before + start + "\n" + o.text() + "\n" + end + after, nil
}
