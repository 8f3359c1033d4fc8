package format

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

const (
	deltaLog = "_delta_log"
	// maxDeltaFile bounds a commit or a checkpoint, which is held in memory.
	maxDeltaFile = 256 << 20
	exportTable  = "; export its current rows to Parquet or CSV"
)

// claimLake knows the tables whose folders keep files of deleted rows. It follows
// Delta Lake's log, and stops at the others.
func claimLake(dir fs.FS, names []string) ([]Part, error) {
	exists := func(name string) bool { _, err := fs.Stat(dir, name); return err == nil }
	folders := map[string]bool{".": true}
	for _, name := range names {
		for folder := path.Dir(name); !folders[folder] && folder != "/"; folder = path.Dir(folder) {
			folders[folder] = true
		}
	}
	for _, folder := range slices.Sorted(maps.Keys(folders)) {
		switch {
		case exists(path.Join(folder, deltaLog)):
			if folder != "." && slices.ContainsFunc(names, func(name string) bool { return !strings.HasPrefix(name, folder+"/") }) {
				return nil, fmt.Errorf("it holds the Delta Lake table %s and more; give each by its own path", report.Quote(folder))
			}
			return deltaParts(dir, folder)
		case exists(path.Join(folder, ".hoodie")):
			return nil, errors.New("this is a Hudi table, whose files may hold deleted rows" + exportTable)
		}
	}
	if slices.ContainsFunc(names, icebergMetadata().MatchString) {
		return nil, errors.New("this is an Iceberg table, whose files may hold deleted rows" + exportTable)
	}
	return nil, nil
}

var (
	icebergMetadata = scan.Pattern(`(^|/)metadata/[^/]*\.metadata\.json(\.gz)?$`)
	deltaEntry      = scan.Pattern(`^(\d{20})\.(json|checkpoint\.parquet)$`)
)

// delta is the state of a Delta Lake table at some version.
type delta struct {
	// files holds those that are part of the table, by their paths in the log.
	files map[string]deltaFile
}

// deltaFile is what the log says of a file.
type deltaFile struct {
	Path string
	// PartitionValues is nil where only the path tells them.
	PartitionValues map[string]string
	DeletionVector  *struct{}
}

// deltaAction is a line of a commit.
type deltaAction struct {
	Add, Remove *deltaFile
	MetaData    *struct{ Configuration map[string]string }
	Protocol    *struct {
		MinReaderVersion int
		ReaderFeatures   []string
	}
}

func deltaParts(dir fs.FS, root string) ([]Part, error) {
	d := delta{files: map[string]deltaFile{}}
	version, err := d.replay(dir, path.Join(root, deltaLog))
	if err != nil {
		return nil, fmt.Errorf("this Delta Lake table cannot be read: %w%s", err, exportTable)
	}
	parts := []Part{}
	for _, key := range slices.Sorted(maps.Keys(d.files)) {
		name, file := table.UnescapePath(key), d.files[key]
		switch {
		case file.DeletionVector != nil:
			return nil, errors.New("this Delta Lake table marks deleted rows in deletion vectors, which are not read" + exportTable)
		case !fs.ValidPath(name) || strings.Contains(name, ":/"):
			return nil, fmt.Errorf("this Delta Lake table has a file outside its folder, %s%s", report.Quote(name), exportTable)
		}
		keys := table.HiveKeys(name)
		if file.PartitionValues != nil {
			keys = nil
			for _, column := range slices.Sorted(maps.Keys(file.PartitionValues)) {
				keys = append(keys, table.NewKey(column, file.PartitionValues[column]))
			}
		}
		parts = append(parts, Part{path.Join(root, name), func(in *source.Stream, out *sink.Sink, opts *Options) error {
			in.Format = "parquet"
			in.Note("Delta Lake version %d", version)
			return readPartition(in, out, opts, keys)
		}})
	}
	return parts, nil
}

// replay applies all commits, or where the first are gone the last checkpoint
// and those after it. It returns the last version.
func (d *delta) replay(dir fs.FS, log string) (version int64, err error) {
	entries, err := fs.ReadDir(dir, log) // in the order of their versions
	if err != nil {
		return 0, report.Foreign(err)
	}
	var commits []string
	checkpoint, version := "", -1
	for _, entry := range entries {
		if m := deltaEntry().FindStringSubmatch(entry.Name()); m != nil && m[2] == "json" {
			commits = append(commits, entry.Name())
		} else if m != nil {
			checkpoint = entry.Name()
		}
	}
	commitOf := func(version int64) string { return fmt.Sprintf("%020d.json", version) }
	if checkpoint != "" && (len(commits) == 0 || commits[len(commits)-1] != commitOf(int64(len(commits)-1))) {
		version, _ = scan.Count(checkpoint[2:20])
		commits = slices.DeleteFunc(commits, func(name string) bool { return name <= commitOf(version) })
		if err := readWhole(dir, path.Join(log, checkpoint), d.applyCheckpoint); err != nil {
			return 0, err
		}
	}
	for _, name := range commits {
		if version++; name != commitOf(version) {
			return 0, fmt.Errorf("its log lacks version %d", version)
		}
		if err := readWhole(dir, path.Join(log, name), d.applyCommit); err != nil {
			return 0, err
		}
	}
	if version < 0 {
		return 0, errors.New("its log is empty")
	}
	return version, nil
}

func readWhole(dir fs.FS, name string, use func([]byte) error) error {
	f, err := dir.Open(name)
	if err != nil {
		return report.InFile(name, err)
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, maxDeltaFile+1))
	if len(data) > maxDeltaFile {
		err = fmt.Errorf("it is larger than the limit of %d MiB", maxDeltaFile>>20)
	}
	if err == nil {
		err = use(data)
	}
	if err != nil {
		return report.InFile(name, err)
	}
	return nil
}

// applyCommit adds after it removes, since one commit may do both to a file.
func (d *delta) applyCommit(text []byte) error {
	const (
		newestReader = 3
		harmless     = " columnMapping deletionVectors timestampNtz typeWidening v2Checkpoint vacuumProtocolCheck variantType "
	)
	var added []deltaFile
	for decoder := json.NewDecoder(bytes.NewReader(text)); decoder.More(); {
		var a deltaAction
		switch err := decoder.Decode(&a); {
		case err != nil:
			return report.Foreign(err)
		case a.Add != nil:
			added = append(added, *a.Add)
		case a.Remove != nil:
			delete(d.files, a.Remove.Path)
		case a.MetaData != nil && scan.IsAmong(a.MetaData.Configuration["delta.columnMapping.mode"], " name id "):
			return errors.New("its columns are mapped to other names")
		case a.Protocol != nil && (a.Protocol.MinReaderVersion > newestReader ||
			slices.ContainsFunc(a.Protocol.ReaderFeatures, func(f string) bool { return !scan.IsAmong(f, harmless) })):
			return fmt.Errorf("it needs a reader of version %d, with %s", a.Protocol.MinReaderVersion, report.QuoteAll(a.Protocol.ReaderFeatures))
		}
	}
	for _, file := range added {
		d.files[file.Path] = file
	}
	return nil
}

// applyCheckpoint reads one of a table that uses no later features.
func (d *delta) applyCheckpoint(data []byte) error {
	t, err := table.OpenParquet(context.Background(), bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return err
	}
	columns := []int{slices.Index(t.Columns(), "add.path"), slices.Index(t.Columns(), "protocol.minReaderVersion")}
	if slices.Contains(columns, -1) {
		return errors.New("it is no checkpoint")
	}
	return t.Each(columns, func(_ int64, cells [][]byte) error {
		if name := string(cells[0]); name != "" {
			d.files[name] = deltaFile{Path: name}
		}
		if len(cells[1]) > 0 && string(cells[1]) != "1" {
			return fmt.Errorf("it needs a reader of version %s", report.Quote(cells[1]))
		}
		return nil
	})
}
