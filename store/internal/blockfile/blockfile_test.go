package blockfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	bolt "go.etcd.io/bbolt"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// write stores a random stream, in pieces of random sizes.
func write(t *testing.T, id ID, length int) (path string, stream []byte) {
	t.Helper()
	stream = make([]byte, length)
	_, _ = rand.NewChaCha8([32]byte{}).Read(stream)
	file, err := os.Create(filepath.Join(t.TempDir(), "blocks"))
	must(t, err)
	defer file.Close()
	w, err := NewWriter(file, id, length)
	must(t, err)
	rng := rand.New(rand.NewPCG(uint64(length), 0))
	for rest := stream; len(rest) > 0; {
		n := min(len(rest), rng.IntN(3*Payload))
		must(t, w.Append(rest[:n]))
		rest = rest[n:]
	}
	must(t, w.Finish(t.Context(), []byte("manifest")))
	return file.Name(), stream
}

func update(t *testing.T, path string, change func(*bolt.Tx) error) {
	t.Helper()
	db, err := bolt.Open(path, 0, &bolt.Options{NoSync: true})
	must(t, err)
	must(t, errors.Join(db.Update(change), db.Close()))
}

func patch(t *testing.T, path string, change func(data []byte)) {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	change(data)
	must(t, os.WriteFile(path, data, 0o600))
}

// wantFailure opens and checks the whole file.
func wantFailure(t *testing.T, path string, kind error, text string) {
	t.Helper()
	f, _, err := Open(path)
	if err == nil {
		defer f.Close()
		err = f.Guard(func() error { return f.CheckAll(t.Context()) })
	}
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want %v: %s", err, kind, text)
	}
}

func TestStreamReadsBackAndBboltAgrees(t *testing.T) {
	batch := batchBlocks * Payload
	for _, length := range []int{0, 1, Payload - 1, Payload, Payload + 1, Payload + Overlap, batch - 1, batch, batch + Overlap, 3 * batch, 16 << 20} {
		path, stream := write(t, ID{7}, length)
		f, manifest, err := Open(path)
		must(t, err)
		if got := f.Append(nil, 0, f.Len()); !bytes.Equal(got, stream) || string(manifest) != "manifest" || f.ID() != (ID{7}) {
			t.Errorf("a stream of %d bytes does not read back", length)
		}
		if limit := int64(length)*101/100 + 200<<10; f.Stat().Size() > limit {
			t.Errorf("a stream of %d bytes takes %d, want at most %d", length, f.Stat().Size(), limit)
		}
		wantAsBbolt(t, f)
		must(t, f.Close())
	}
}

func TestCycleOfPages(t *testing.T) {
	path, _ := write(t, ID{}, 20*Payload)
	f, _, err := Open(path)
	must(t, err)
	root, id := f.blockRoot, f.blockRoot/f.pages.size
	must(t, f.Close())
	patch(t, path, func(data []byte) { binary.NativeEndian.PutUint64(data[root+pageHeaderSize+8:], id) })
	wantFailure(t, path, ErrDamaged, "cycle")
}

func TestLastTransactionRolledBack(t *testing.T) {
	path, _ := write(t, ID{}, 2*batchBlocks*Payload)
	f, _, err := Open(path)
	must(t, err)
	newest := uint64(begin(t, path).ID()%2) * f.pages.size
	must(t, f.Close())
	patch(t, path, func(data []byte) { data[newest+40] ^= 1 })
	wantFailure(t, path, ErrDamaged, "records are missing")
}

func TestSoundBlockInTheWrongPlace(t *testing.T) {
	path, _ := write(t, ID{}, 3*Payload)
	update(t, path, func(tx *bolt.Tx) error {
		return tx.Bucket(blockBucket).Put(blockKey(1), bytes.Clone(tx.Bucket(blockBucket).Get(blockKey(2))))
	})
	wantFailure(t, path, ErrDamaged, "block 1 fails")
}

func TestSoundBlockOfAnotherBuild(t *testing.T) {
	path, _ := write(t, ID{1}, 3*Payload)
	otherPath, _ := write(t, ID{2}, 3*Payload)
	other := begin(t, otherPath)
	update(t, path, func(tx *bolt.Tx) error {
		return tx.Bucket(blockBucket).Put(blockKey(1), other.Bucket(blockBucket).Get(blockKey(1)))
	})
	wantFailure(t, path, ErrDamaged, "block 1 fails")
}

func TestChangedRecords(t *testing.T) {
	for _, c := range []struct {
		key, value []byte
		kind       error
		text       string
	}{
		{formatKey, formatRecord(2), ErrVersion, "has version 2 and this program reads version 1"},
		{formatKey, append([]byte{3}, formatRecord(1)[1:]...), ErrDamaged, "version is unreadable"},
		{completeKey, nil, ErrDamaged, "no completion marker"},
		{manifestKey, []byte("\xdd\xff\xff\xff\xff"), ErrDamaged, "manifest fails its checksum"},
	} {
		path, _ := write(t, ID{}, 10)
		update(t, path, func(tx *bolt.Tx) error { return tx.Bucket(headBucket).Put(c.key, c.value) })
		wantFailure(t, path, c.kind, c.text)
	}
}

func TestEveryByteIsUnderAChecksum(t *testing.T) {
	path, _ := write(t, ID{}, 10)
	sound, err := os.ReadFile(path)
	must(t, err)
	for at := 0; at < len(sound); at += 1 + at/40 {
		patch(t, path, func(data []byte) { copy(data, sound); data[at] ^= 16 })
		wantFailure(t, path, ErrDamaged, "")
	}
	must(t, os.WriteFile(path, append(sound, 0), 0o600))
	wantFailure(t, path, ErrDamaged, "as a whole")
}

func TestOtherDatabase(t *testing.T) {
	path := filepath.Join(t.TempDir(), "other.db")
	must(t, os.WriteFile(path, nil, 0o600))
	update(t, path, func(tx *bolt.Tx) error { _, err := tx.CreateBucket([]byte("users")); return err })
	wantFailure(t, path, ErrNotIndex, "other bbolt database")
}
