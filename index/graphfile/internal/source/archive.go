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
		switch {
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
	if parts == nil {
		if names = s.opener.chooseFiles(s.Label, names); !AreParts(names) {
			return ErrSeveralGraphs(names)
		}
		parts = partsOf(names)
	}
	if len(parts) == 0 {
		return errEmptyArchive
	}
	names = nil
	for _, part := range parts {
		if err := s.readZipMember(members[part.Name], part); err != nil {
			return report.InFile(part.Name, err)
		}
		names = append(names, part.Name)
	}
	s.noteMembers(names)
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
	var names []string
	for {
		member, err := archive.Next()
		switch {
		case err == io.EOF && len(names) == 0:
			return errEmptyArchive
		case err == io.EOF:
			s.noteMembers(names)
			return nil
		case err != nil && !errors.Is(err, tar.ErrInsecurePath): // nothing is extracted
			return Damaged("tar", err)
		case member.Typeflag != tar.TypeReg || isAncillary(member.Name):
			continue
		}
		if names = append(names, member.Name); !AreParts([]string{names[0], member.Name}) {
			return ErrSeveralGraphs(names)
		}
		if err := s.member(member.Name).unwrapChecked("tar", archive); err != nil {
			return report.InFile(member.Name, err)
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

func (s Stream) noteMembers(names []string) {
	if len(names) == 1 {
		s.Note("member %s", report.Quote(names[0]))
	} else {
		s.Note("%d members", len(names))
	}
}
