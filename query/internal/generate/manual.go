package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/cks-graph/cks/internal/base/option"
	"github.com/cks-graph/cks/query/internal/fields"
)

func optionsTable() string {
	text := "| flag | meaning |\n|---|---|\n"
	for _, o := range option.OfferedIn(option.Flags) {
		text += fmt.Sprintf("| `%s` | %s |\n", o.Flag(), o.Describe())
	}
	return text
}

func fieldsTable() string {
	text := "| field | meaning |\n|---|---|\n"
	for _, f := range fields.Table {
		if f.Name == "" || strings.Contains(f.Name, ".") {
			continue
		}
		for _, inner := range fields.Table { // the field itself, and then its own
			if inner.Name == f.Name || strings.HasPrefix(inner.Name, f.Name+".") {
				text += fmt.Sprintf("| `%s` | %s |\n", inner.Name, inner.Help)
			}
		}
	}
	return text
}

func limitsTable() string {
	names, limits := "| parameter |", "| at most |"
	for _, o := range option.OfferedIn(option.URL) {
		if most := cmp.Or(o.Served, o.Most); most > 0 {
			names, limits = names+" `"+o.Name+"` |", limits+fmt.Sprintf(" %d |", most)
		}
	}
	return names + "\n" + strings.Repeat("|---", strings.Count(names, "|")-1) + "|\n" + limits + "\n"
}
