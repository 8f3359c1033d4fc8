package load

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"
)

// server is a cks-search process that serves a copy of an index.
type server struct {
	command      *exec.Cmd
	log          *bufio.Scanner
	source, live string
	url          string
}

func startServer(ctx context.Context, config Config, live string) (*server, error) {
	s := &server{source: config.Index, live: live}
	if err := s.replaceIndex(); err != nil {
		return nil, err
	}
	program, err := filepath.Abs(filepath.Join(config.Bin, "cks-search"))
	if err != nil {
		return nil, err
	}
	s.command = exec.CommandContext(ctx, program, "-i", live, "--serve", "127.0.0.1:0", "--poll", "100ms", "--log-json")
	s.command.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "CKS_TOKEN=") })
	stderr, err := s.command.StderrPipe()
	if err != nil {
		return nil, err
	}
	if err := s.command.Start(); err != nil {
		return nil, err
	}
	s.log = bufio.NewScanner(stderr)
	if s.url, err = s.awaitLog("listening"); err != nil {
		return nil, errors.Join(err, s.stop())
	}
	return s, nil
}

// awaitLog reads the log up to a message, and returns that entry's URL, if any.
func (s *server) awaitLog(message string) (url string, err error) {
	for s.log.Scan() {
		var entry struct{ Level, Msg, URL string }
		if json.Unmarshal(s.log.Bytes(), &entry) != nil || entry.Level == "ERROR" {
			return "", fmt.Errorf("the server says: %s", s.log.Bytes())
		}
		if entry.Msg == message {
			return entry.URL, nil
		}
	}
	return "", errors.New("the server has ended")
}

// replaceIndex renames a fresh copy over the live file, as a build would.
func (s *server) replaceIndex() error {
	source, err := os.Open(s.source)
	if err != nil {
		return err
	}
	defer source.Close()
	next, err := os.Create(s.live + ".next")
	if err != nil {
		return err
	}
	_, err = io.Copy(next, source)
	if err = errors.Join(err, next.Close()); err != nil {
		return err
	}
	return os.Rename(next.Name(), s.live)
}

// swap replaces the index, and waits for the server to notice and load it.
func (s *server) swap() error {
	if err := s.replaceIndex(); err != nil {
		return err
	}
	_, err := s.awaitLog("index loaded")
	return err
}

func (s *server) stop() error {
	_ = s.command.Process.Signal(syscall.SIGTERM) // if it has died, Wait says so
	return s.command.Wait()
}

// Usage is what a process holds.
type Usage struct {
	OwnKiB, FileKiB         int // resident
	Mappings, IndexMappings int
	OpenFiles               int
}

func (u *Usage) row(name string) string {
	return fmt.Sprintf("| %s | %.1f MiB | %.1f MiB | %d | %d | %d |\n", name,
		float64(u.OwnKiB)/1024, float64(u.FileKiB)/1024, u.Mappings, u.IndexMappings, u.OpenFiles)
}

// usage returns nil where there is no /proc to read.
func (s *server) usage() *Usage {
	time.Sleep(200 * time.Millisecond) // for wrk's connections to close
	dir := fmt.Sprintf("/proc/%d/", s.command.Process.Pid)
	status, statusErr := os.ReadFile(dir + "status")
	maps, mapsErr := os.ReadFile(dir + "maps")
	files, filesErr := os.ReadDir(dir + "fd")
	if errors.Join(statusErr, mapsErr, filesErr) != nil {
		return nil
	}
	u := &Usage{
		Mappings:      strings.Count(string(maps), "\n"),
		IndexMappings: strings.Count(string(maps), filepath.Base(s.live)),
		OpenFiles:     len(files),
	}
	_, resident, _ := strings.Cut(string(status), "RssAnon:")
	if _, err := fmt.Sscanf(resident, "%d kB\nRssFile: %d kB", &u.OwnKiB, &u.FileKiB); err != nil {
		return nil
	}
	return u
}
