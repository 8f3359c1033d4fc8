package format

import (
	"bytes"
	"errors"
	"regexp"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

const (
	saveAsGraphML = "; save it as GraphML, GML or an edge list"
	webPage       = "a web page, not a graph; the download may have failed"
)

// refusals holds the openings of text that is not read, with what it is.
var refusals = [...]struct {
	pattern func() *regexp.Regexp
	what    string
}{
	{scan.Pattern(`(?i)^<(!doctype\s+html|(html|head|body)(\s|>\s*<))`), webPage},
	{scan.Pattern(`^(\{\s*"[^"\n]*"\s*:|\[\s*[\[{])`), "JSON, which is not read" + saveAsGraphML},
	{scan.Pattern(`(?is)^(/\*.*?\*/\s*|//[^\n]*\n\s*)*(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{`), "Graphviz DOT, which is not read" + saveAsGraphML},
	{scan.Pattern(`(?i)^(nodedef>|dl\s+n\s*=|dl\r?\n|\*node data|LEDA\.GRAPH|\(tlp )`), "GDF, DL, VNA, LEDA or TLP, which are not read" + saveAsGraphML},
	{scan.Pattern(`^version https://git-lfs`), "a Git LFS pointer, not the graph itself; fetch that with git lfs pull"},
	{scan.Pattern(`^[45]\d\d:? [A-Z][a-z]+( [A-Z][a-z]+)*\s*$`), "a web server's error message, not a graph; the download may have failed"},
}

// Detect returns the format of a stream, which it decodes if that is text. It
// returns [Table] for rows that nothing but their shape tells apart. A format
// that is given holds unless the stream is of a binary kind.
func Detect(in *source.Stream, given *Format) (*Format, error) {
	if in.Kind != "" {
		if i := slices.IndexFunc(formats, func(f *Format) bool { return f.Kind == in.Kind }); i >= 0 {
			return formats[i], nil
		}
		return nil, errors.New("this is a spreadsheet or another office document; save its edges as CSV")
	}
	if given != nil && given.Kind != "" {
		return given, nil
	}
	if err := in.Decode(); err != nil || given != nil {
		return given, err
	}
	o := opening(in)
	if slices.ContainsFunc(o.Comments, isBanner) || isBanner(o.firstLine()) {
		return matrixMarket, nil
	}
	if len(o.Text) > 2*source.HeadSize && o.Text[0]-'0' <= 9 {
		return Table, nil // the usual case, with no pattern compiled
	}
	if refusals[0].pattern().Match(o.Text) { // HTML starts as XML does
		return nil, errors.New("this is " + refusals[0].what)
	}
	for _, f := range formats {
		if f.Opens != nil && f.Opens(o) {
			return f, nil
		}
	}
	for _, r := range refusals[1:] {
		if r.pattern().Match(o.Text) {
			return nil, errors.New("this is " + r.what)
		}
	}
	return Table, nil
}

// Opening is the start of a text stream.
type Opening struct {
	// Comments holds the leading lines that start with # or %, and Text what
	// follows them, without blanks around it.
	Comments [][]byte
	Text     []byte
	// Extension is that of the file's name, such as ".gml".
	Extension string
}

func opening(in *source.Stream) Opening {
	o := Opening{Text: bytes.TrimSpace(in.Peek(source.SampleSize)), Extension: source.Extension(in.Base)}
	for len(o.Text) > 0 && (o.Text[0] == '#' || o.Text[0] == '%') {
		comment, rest, _ := bytes.Cut(o.Text, []byte{'\n'})
		o.Comments, o.Text = append(o.Comments, comment), bytes.TrimSpace(rest)
	}
	return o
}

func (o Opening) firstLine() []byte {
	line, _, _ := bytes.Cut(o.Text, []byte{'\n'})
	return line
}

// opensWith returns a test of the text after the comments.
func opensWith(expr string) func(Opening) bool {
	pattern := scan.Pattern(expr)
	return func(o Opening) bool { return pattern().Match(o.Text) }
}
