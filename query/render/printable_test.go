package render_test

import (
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/cks-graph/cks/query/render"
)

// awkwardText draws text rich in what one output format or another treats specially.
func awkwardText() *rapid.Generator[string] {
	piece := rapid.OneOf(
		rapid.SampledFrom([]string{
			"a", "12", " ", ",", ";", `"`, "'", `\`, "=", "-", "+", "@", "<", ">", "&", "]]>", "--",
			"\n", "\t", "\b", "\f", "\x00", "\x1b[2J", "\x7f", "\xff", "\xe2\x80",
			"\u009b", "\u2028", "\u2029", "\u202e", "\ufffd", "\uffff", "é", "漢", "🙂",
		}),
		rapid.StringN(1, 2, -1).Filter(func(s string) bool { return !strings.Contains(s, "\r") }),
	)
	return rapid.Map(rapid.SliceOfN(piece, 1, 5), func(pieces []string) string { return strings.Join(pieces, "") })
}

func TestPrintable(t *testing.T) {
	for text, want := range map[string]string{
		"Smith, J":        "Smith, J",
		`C:\dir`:          `C:\dir`,
		"Zoë 漢字":          "Zoë 漢字",
		"👩\u200d🔬":        "👩\u200d🔬",
		"a\tb\r\n":        `a\tb\r\n`,
		"\x1b[31mred\x7f": `\x1b[31mred\x7f`,
		"\u009b2J":        `\u009b2J`,
		"a\u202eb\u2066":  `a\u202eb\u2066`,
		"caf\xe9":         `caf\xe9`,
		"\U000e0041":      `\U000e0041`,
	} {
		if got := render.Printable(text); got != want {
			t.Errorf("Printable(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestPrintableLeavesNoControls(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		got := render.Printable(awkwardText().Draw(t, "text"))
		acts := func(r rune) bool { return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) }
		if !utf8.ValidString(got) || strings.ContainsFunc(got, acts) {
			t.Fatalf("got %q", got)
		}
	})
}
