package cli

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const hostile = "a\x1b[2J\a,\u202eb\u009b\r\tZoë\xff\n"

func TestATerminalGetsEscapesHoweverTheTextIsCut(t *testing.T) {
	for cut := range len(hostile) {
		var got strings.Builder
		out := &terminal{out: &got}
		for _, piece := range []string{hostile[:cut], hostile[cut:]} {
			if n, err := io.WriteString(out, piece); n != len(piece) || err != nil {
				t.Fatal(n, err)
			}
		}
		if want := `a\x1b[2J\x07,\u202eb\u009b\r` + "\tZoë" + `\xff` + "\n"; got.String() != want || !IsTerminal(out) {
			t.Errorf("cut at %d: got %q, want %q", cut, got.String(), want)
		}
	}
}

func TestAFileGetsTheExactText(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "out.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	_, _ = io.WriteString(Output(file), hostile)
	if got, _ := os.ReadFile(file.Name()); string(got) != hostile {
		t.Errorf("got %q", got)
	}
}
