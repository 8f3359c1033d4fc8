package source

import (
	"archive/tar"
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"

	"github.com/klauspost/compress/flate"

	"github.com/cks-graph/cks/index/graphfile/internal/foreign"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
)

func (s Stream) readZip(r io.ReaderAt, size int64) error {
	archive, err := zip.NewReader(r, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is extracted
		return Damaged("zip", err)
	}
	archive.RegisterDecompressor(zip.Deflate, flate.NewReader)
	members := map[string]*zip.File{}
	var names []string
	for _, member := range archive.File {
		switch err := foreign.ByMember(member.Name); {
		case err != nil:
			return err
		case member.Name == "[Content_Types].xml" || member.Name == "mimetype":
			s.Kind, s.whole = Workbook, io.NewSectionReader(r, 0, size)
			s.Buffer, s.Compression = s.buffer(s.whole), strings.Join(s.wraps[:len(s.wraps)-1], "+")
			return s.visit(&s)
		case members[member.Name] != nil:
			return fmt.Errorf("the archive holds %s twice", report.Quote(member.Name))
		case member.Mode().IsRegular():
			members[member.Name], names = member, append(names, member.Name)
		}
	}
	parts, err := s.opener.claim(archive, names)
	if err != nil {
		return err
	}
	m := archiveReading{Stream: s, claimed: parts != nil}
	if parts == nil {
		parts = chooseFiles(names)
	}
	for _, part := range parts {
		if err := m.read(part, func(s Stream) error { return s.readZipMember(members[part.Name], part) }); err != nil {
			return err
		}
	}
	return m.finish()
}

// archiveReading holds an archive to one graph, in numbered parts, and tables of its nodes.
type archiveReading struct {
	Stream
	// claimed says that a folder format has chosen the members.
	claimed bool
	// graph, nodes and passed hold the members that gave edges, names and nothing.
	graph, nodes, passed []string
}

func (m *archiveReading) read(part Part, visit func(Stream) error) error {
	s := m.Stream
	rival := !m.claimed && part.Role != Spare && len(m.graph) > 0 && !AreParts([]string{m.graph[0], part.Name})
	if s.Role = max(s.Role, part.Role); rival {
		s.Role = Spare
	}
	before := *s.Account
	err := visit(s)
	switch {
	case err == nil && s.NodeTables > before.NodeTables && !m.claimed:
		m.nodes = append(m.nodes, part.Name)
		before.Notes = s.Notes
		*s.Account = before
	case err == nil:
		m.graph = append(m.graph, part.Name)
	case rival && !errors.As(err, new(damage)) && !errors.Is(err, ErrNoNames):
		return ErrSeveralGraphs(append(m.graph, part.Name))
	case part.Role == Spare && s.Context().Err() == nil, rival && errors.Is(err, ErrNoNames):
		m.passed = append(m.passed, part.Name)
		*s.Account = before
	default:
		return report.InFile(part.Name, err)
	}
	return nil
}

func (m *archiveReading) finish() error {
	switch {
	case len(m.graph)+len(m.nodes) == 0:
		return errEmptyArchive
	case len(m.graph) == 0:
		m.NodeTables++
	case len(m.graph) == 1:
		m.Note("member %s", report.Quote(m.graph[0]))
	default:
		m.Note("%d members", len(m.graph))
	}
	m.opener.WarnOfSpares(m.Label, m.graph, m.passed)
	return nil
}

func (s Stream) readZipMember(member *zip.File, part Part) error {
	const encrypted = 1
	if member == nil {
		return fs.ErrNotExist
	}
	if part.Read != nil {
		s.visit = part.Read
	}
	if member.Flags&encrypted != 0 {
		return errors.New("it is encrypted; unpack it first")
	}
	r, err := member.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return errors.New("it is compressed by an unusual method; unpack it first")
	} else if err != nil {
		return Damaged("zip", err)
	}
	defer r.Close()
	return s.member(member.Name).unwrapChecked("zip", r)
}

// readTar cannot look ahead, so it judges each member by its own name.
func (s Stream) readTar(raw *Buffer) error {
	archive := tar.NewReader(raw)
	m := archiveReading{Stream: s}
	for {
		member, err := archive.Next()
		switch {
		case err == io.EOF:
			return m.finish()
		case err != nil && !errors.Is(err, tar.ErrInsecurePath): // nothing is extracted
			return Damaged("tar", err)
		case lakeLog().MatchString(member.Name):
			return errPackedLake
		case member.Typeflag != tar.TypeReg || isAncillary(member.Name):
			continue
		}
		part := Part{Name: member.Name, Role: Beside}
		if len(m.graph) > 0 && RoleAmong([]string{m.graph[0], member.Name}) == Alone {
			part.Role = Alone
		}
		if err := m.read(part, func(s Stream) error { return s.member(member.Name).unwrapChecked("tar", archive) }); err != nil {
			return err
		}
	}
}

var errEmptyArchive = errors.New("the archive holds no graph")

// ErrSeveralGraphs refuses a folder or an archive of separate graphs.
func ErrSeveralGraphs(names []string) error {
	return fmt.Errorf("it holds several files that are not parts of one graph (%s); give the one to read by its own path", report.QuoteAll(names))
}

func (s Stream) member(name string) Stream {
	s.Label, s.Base, s.Within = s.Label+": "+name, path.Base(name), name
	return s
}
