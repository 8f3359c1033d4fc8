package source

import (
	"bytes"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
)

const fence = "```"

// fencedStart matches the opening of a Markdown code block, below at most a few
// headings and sentences.
var fencedStart = scan.Pattern("^(?:\\s*(?:#[^\n\"]*|[^\n\"]*[:.!])[ \r]*\n){0,3}\\s*```+ ?[\\w+-]*[ \r]*\n")

// takeOffFence leaves only the inside of a code block that was pasted whole.
func (s *Stream) takeOffFence() {
	head := s.Peek(HeadSize)
	if !bytes.Contains(head, []byte(fence)) {
		return
	}
	if start := fencedStart().Find(head); start != nil {
		s.Skip(len(start))
		line := s.Line
		s.Buffer = s.buffer(&fenced{text: s.Buffer})
		s.Line = line
		s.Note("Markdown fence passed over")
	}
}

// fenced reads up to the line that closes a code block.
type fenced struct {
	text   *Buffer
	line   []byte
	unread []byte
}

func (f *fenced) Read(p []byte) (int, error) {
	for closed := false; len(f.unread) == 0; {
		line, ok := f.text.NextLine(report.MaxList)
		isFence := bytes.HasPrefix(bytes.TrimSpace(line), []byte(fence))
		switch {
		case !ok:
			return 0, f.text.Err
		case isFence && closed:
			return 0, report.At(f.text.Line, "a second block of code starts here; save each in a file of its own")
		case isFence:
			closed = true
		case !closed:
			f.line = append(append(f.line[:0], line...), '\n')
			f.unread = f.line
		}
	}
	n := copy(p, f.unread)
	f.unread = f.unread[n:]
	return n, nil
}
