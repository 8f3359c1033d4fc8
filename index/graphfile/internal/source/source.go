// Package source turns paths into named streams. It lists folders, opens
// archives, takes off compression and decodes text, and knows no graph format.
package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
)

// Opener opens the files of one reading.
type Opener struct {
	Ctx context.Context
	Log *report.Log
	// Stdin is read for the path "-".
	Stdin io.Reader
	// Encoding overrides the guess of the text encoding.
	Encoding string
	// Progress, if set, is told how many of the Total bytes have been read.
	Progress func(done, total int64)
	Total    int64
	// Claim, if set, is shown each folder and zip archive, with the names of its
	// files that are not hidden. It returns those to read, or nil to leave the
	// choice to their names.
	Claim func(dir fs.FS, names []string) ([]Part, error)

	done int64
}

// Part is a file to read.
type Part struct {
	// Name is the path to open. Within a folder or an archive, as for
	// Opener.Claim, it is relative and has forward slashes.
	Name string
	// Read, if set, takes the place of the usual visitor.
	Read func(*Stream) error
	Role Role
	// within is the path below the folder that was given, if one was.
	within string
}

// Role is what a stream may be, given the files that it comes with.
type Role int

// The roles.
const (
	// Alone is a graph, or one of its numbered parts.
	Alone Role = iota
	// Beside comes with files of other names, so it may be a table of nodes.
	Beside
	// Spare comes with files that hold the graph. It is read only if it is a table of nodes.
	Spare
)

// ErrPassedOver is what a visitor returns for a [Spare] stream that it has no use for.
var ErrPassedOver = errors.New("it gives no names")

// ErrNoNames is [ErrPassedOver] for a table of nodes that is not worth reading to its end.
var ErrNoNames = fmt.Errorf("it is a table of nodes, and %w", ErrPassedOver)

// The kinds of binary stream. Any other stream has the kind "".
const (
	Parquet = "parquet"
	// Workbook is a zip archive that is an office document.
	Workbook = "workbook"
)

// Stream is one file or archive member, without its compression. It is bytes
// until [Stream.Decode] makes it text.
type Stream struct {
	*Buffer
	// Account is that of the stored file, which an archive's members share.
	*report.Account
	// Label names the stream in messages.
	Label string
	// Base is its file's name, for hints of the format.
	Base string
	// Within is its path inside a folder or an archive, with forward slashes, or "".
	Within string
	Role   Role
	// Kind is what the first bytes say that it is.
	Kind string
	// KnownEncoding says that the encoding is no guess, and Decoded that it is
	// another than UTF-8.
	KnownEncoding, Decoded bool

	opener *Opener
	visit  func(*Stream) error
	// whole is the stream, where that can be read at any offset.
	whole *io.SectionReader
	wraps []string
}

// Read calls visit on each stream of a file: itself, or an archive's members.
// Its errors name the file, and come with the account so far.
func (o *Opener) Read(part Part, visit func(*Stream) error) (*report.Account, error) {
	s := Stream{Account: &report.Account{Name: part.Name}, Label: part.Name, Base: filepath.Base(part.Name), Within: part.within, Role: part.Role, opener: o, visit: visit}
	file, err := o.open(part.Name)
	if err != nil {
		return s.Account, report.InFile(part.Name, err)
	}
	defer file.close()
	if part.Read != nil {
		s.visit = part.Read
	}
	if file.regular != nil {
		s.whole = io.NewSectionReader(file, 0, file.regular.Size())
	}
	raw := s.buffer(file)
	if err = s.unwrap(raw); err == nil {
		err = file.finish(raw, s.Account)
	}
	if err != nil {
		return s.Account, report.InFile(part.Name, err)
	}
	return s.Account, nil
}

func (s *Stream) buffer(from io.Reader) *Buffer { return &Buffer{ctx: s.opener.Ctx, r: from} }

// Context returns the context of the reading.
func (s *Stream) Context() context.Context { return s.opener.Ctx }

// Derive returns a stream with the same name and account whose text is r's,
// which must be UTF-8 with line feeds.
func (s *Stream) Derive(r io.Reader) *Stream {
	derived := *s
	derived.Buffer, derived.Kind, derived.whole = s.buffer(r), "", nil
	return &derived
}

// Warn adds a warning that names the stream.
func (s *Stream) Warn(format string, args ...any) {
	s.opener.Log.Warn("%v", report.InFile(s.Label, fmt.Errorf(format, args...)))
}

// WarnAt adds a warning that names the stream and a line.
func (s *Stream) WarnAt(line int64, format string, args ...any) {
	s.Warn("%v", report.At(line, format, args...))
}
