// Package report writes an experiment's results into a folder: records as CSV,
// plots as SVG, and one Markdown page of tables that shows the plots.
package report

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/cks-graph/cks/query/render"
)

// PageName is the name of the Markdown page in the folder.
const PageName = "report.md"

const plotFolder = "plots"

// Report is a page under way. Its methods keep their errors for [Report.Close].
type Report struct {
	dir  string
	page strings.Builder
	err  error
}

// Create makes the folder if need be, and checks that it can be written to.
func Create(dir, title string) (*Report, error) {
	if err := os.MkdirAll(filepath.Join(dir, plotFolder), 0o777); err != nil {
		return nil, err
	}
	probe, err := os.CreateTemp(dir, PageName)
	if err != nil {
		return nil, err
	}
	r := &Report{dir: dir}
	fmt.Fprintf(&r.page, "# %s\n", title)
	return r, errors.Join(probe.Close(), os.Remove(probe.Name()))
}

// Section starts a section.
func (r *Report) Section(title string) { r.Paragraph("## %s", title) }

// Paragraph adds Markdown, formatted as by fmt.Sprintf. Pass users' text
// through [Escape].
func (r *Report) Paragraph(format string, args ...any) {
	fmt.Fprintf(&r.page, "\n%s\n", fmt.Sprintf(format, args...))
}

// Table adds a table.
func (r *Report) Table(t Table) { r.Paragraph("%s", t.Markdown()) }

// Plot writes plots/NAME.svg and shows it on the page. A figure with nothing to
// draw is left out.
func (r *Report) Plot(name, description string, f Figure) {
	if len(f.panels) == 0 {
		return
	}
	svg, err := f.svg()
	if err != nil {
		r.err = errors.Join(r.err, fmt.Errorf("plot %s: %w", name, err))
		return
	}
	r.write(filepath.Join(plotFolder, name+".svg"), svg)
	r.Paragraph("![%s](%s/%s.svg)", description, plotFolder, name)
}

// Close writes the page and returns it.
func (r *Report) Close() (string, error) {
	r.write(PageName, []byte(r.page.String()))
	return r.page.String(), r.err
}

func (r *Report) write(name string, content []byte) {
	r.err = errors.Join(r.err, os.WriteFile(filepath.Join(r.dir, name), content, 0o666))
}

// Escape returns Markdown that shows s as plain text, on one line.
func Escape(s string) string {
	var b strings.Builder
	for _, c := range render.Printable(s) {
		if strings.ContainsRune("\\`*_[]<|&~$", c) {
			b.WriteByte('\\')
		}
		b.WriteRune(c)
	}
	return strings.ReplaceAll(b.String(), `\< `, "< ") // no tag starts with a space
}
