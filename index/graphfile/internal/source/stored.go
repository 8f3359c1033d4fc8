package source

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"hash"
	"io"
	"os"

	"github.com/cks-graph/cks/internal/base/await"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
)

// stored reads the bytes of one file as they are on disk or on a pipe, and
// keeps their digest and the progress up to date.
type stored struct {
	*Opener
	r      io.Reader
	closer io.Closer
	// regular is the file, if it can be read at any offset.
	regular *io.SectionReader
	digest  hash.Hash
	size    int64 // bytes in the digest
	// reported is the number of bytes counted as progress.
	reported int64
}

func (o *Opener) open(path string) (*stored, error) {
	s := &stored{Opener: o, digest: sha256.New()}
	if path == "-" {
		s.r = &interruptible{ctx: o.Ctx, r: o.Stdin}
		return s, nil
	}
	// Opening a named pipe waits for its writer.
	f, err := await.Result(o.Ctx, func() (*os.File, error) { return os.Open(path) })
	if err != nil {
		return nil, err
	}
	s.r, s.closer = &interruptible{ctx: o.Ctx, r: f}, f
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
		s.r, s.regular = f, io.NewSectionReader(f, 0, info.Size())
	}
	return s, nil
}

func (s *stored) close() {
	if s.closer != nil {
		s.closer.Close()
	}
}

func (s *stored) Read(p []byte) (int, error) {
	if err := s.Ctx.Err(); err != nil {
		return 0, err
	}
	n, err := s.r.Read(p)
	s.digest.Write(p[:n])
	s.size += int64(n)
	s.advance(s.size)
	return n, err
}

// ReadAt serves the formats that are read from their end. It leaves the digest
// to [stored.finish].
func (s *stored) ReadAt(p []byte, offset int64) (int, error) {
	n, err := s.regular.ReadAt(p, offset)
	s.advance(min(s.reported+int64(n), s.regular.Size()))
	return n, err
}

func (s *stored) advance(bytes int64) {
	if bytes > s.reported && s.Progress != nil {
		s.done += bytes - s.reported
		s.reported = bytes
		if s.Total > 0 {
			s.Total = max(s.Total, s.done) // a file may grow
		}
		s.Progress(s.done, s.Total)
	}
}

// finish reads whatever the format left unread from rest, which leads to s, and
// fills in the size and the digest.
func (s *stored) finish(rest io.Reader, account *report.Account) error {
	_, err := io.Copy(io.Discard, rest)
	account.Size, account.SHA256 = s.size, hex.EncodeToString(s.digest.Sum(nil))
	return err
}

// interruptible gives up on a read that blocks once its context is done. That
// read goes on in the background, into memory of its own.
type interruptible struct {
	ctx     context.Context
	r       io.Reader
	scratch []byte
}

func (r *interruptible) Read(p []byte) (int, error) {
	if r.scratch == nil {
		r.scratch = make([]byte, blockSize)
	}
	scratch := r.scratch[:min(len(p), blockSize)]
	n, err := await.Result(r.ctx, func() (int, error) { return r.r.Read(scratch) })
	return copy(p, scratch[:n]), err
}
