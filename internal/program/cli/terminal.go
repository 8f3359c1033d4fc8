package cli

import (
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/cks-graph/cks/query/render"
)

// Output returns the writer of a program's results. A file or a pipe gets them exactly. A terminal
// gets escapes for the characters that it would act on, but for line feeds and tabs.
func Output(file *os.File) io.Writer {
	if IsTerminal(file) {
		return &terminal{out: file}
	}
	return file
}

// IsTerminal reports whether a person is watching what is written to out.
func IsTerminal(out io.Writer) bool {
	file, isFile := out.(*os.File)
	_, escapes := out.(*terminal)
	return escapes || isFile && term.IsTerminal(int(file.Fd()))
}

type terminal struct {
	out io.Writer
	// held is the start of a character that the next write will end.
	held string
}

func (t *terminal) Write(p []byte) (int, error) {
	text := t.held + string(p)
	whole := len(text)
	for i := max(0, whole-utf8.UTFMax); i < len(text) && whole == len(text); i++ {
		if !utf8.FullRuneInString(text[i:]) {
			whole = i
		}
	}
	var safe strings.Builder
	for text, t.held = text[:whole], text[whole:]; text != ""; {
		end := strings.IndexAny(text, "\n\t")
		if end < 0 {
			safe.WriteString(render.Printable(text))
			break
		}
		safe.WriteString(render.Printable(text[:end]) + text[end:end+1])
		text = text[end+1:]
	}
	if _, err := io.WriteString(t.out, safe.String()); err != nil {
		return 0, err
	}
	return len(p), nil
}
