package blockfile

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	bolt "go.etcd.io/bbolt"
)

// These tests hold the page reader to bbolt's own API, so that a bbolt that lays
// its pages out in another way fails here.

// begin reads a file through bbolt until the test ends.
func begin(t *testing.T, path string) *bolt.Tx {
	t.Helper()
	db, err := bolt.Open(path, 0, &bolt.Options{ReadOnly: true, PreLoadFreelist: true})
	must(t, err)
	tx, err := db.Begin(false)
	must(t, err)
	t.Cleanup(func() { must(t, errors.Join(tx.Rollback(), db.Close())) })
	return tx
}

// wantAsBbolt looks up every key of every bucket in both ways, and the absent
// keys on either side of it.
func wantAsBbolt(t *testing.T, f *File) {
	t.Helper()
	tx := begin(t, f.file.Name())
	must(t, <-tx.Check())
	if int64(len(f.pages.data)) != tx.Size() || int(f.pages.size) != tx.DB().Info().PageSize {
		t.Fatalf("got %d bytes in pages of %d, want %d in %d", len(f.pages.data), f.pages.size, tx.Size(), tx.DB().Info().PageSize)
	}
	root := f.pages.page(f.root)
	if f.pages.bucket(root, []byte("absent")) != 0 {
		t.Error("found a bucket that is not there")
	}
	must(t, tx.ForEach(func(name []byte, bucket *bolt.Bucket) error {
		top := f.pages.bucket(root, name)
		return bucket.ForEach(func(key, _ []byte) error {
			for _, key := range [][]byte{key, key[:len(key)-1], append(bytes.Clone(key), 0)} {
				found, want := f.pages.get(top, key), bucket.Get(key)
				if !bytes.Equal(f.pages.bytes(found), want) || (found == span{}) != (want == nil) {
					t.Fatalf("bucket %s: bbolt finds another value for %x", name, key)
				}
			}
			return nil
		})
	}))
}

// The buckets range from inline to four levels deep, with values that overflow
// their pages, and with deletions.
func TestPagesOfAnyShapeReadAsInBbolt(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, pageSize := range []int{1 << 10, 4 << 10, leafSize} {
		path := filepath.Join(t.TempDir(), "any.db")
		db, err := bolt.Open(path, 0o600, &bolt.Options{NoSync: true, PageSize: pageSize})
		must(t, err)
		for name, keys := range map[string]int{"inline": 1, "leaf": 12, "deep": 5000} {
			must(t, db.Update(func(tx *bolt.Tx) error {
				bucket, err := tx.CreateBucket([]byte(name))
				must(t, err)
				for i := range keys {
					key := append(blockKey(uint64(i)), bytes.Repeat([]byte{1}, i%60)...)
					value := bytes.Repeat([]byte{byte(rng.Uint32())}, 1+i%40)
					if i%500 == 499 {
						value = bytes.Repeat(value, pageSize/8)
					}
					must(t, bucket.Put(key, value))
					if i%7 == 6 {
						must(t, bucket.Delete(key))
					}
				}
				return nil
			}))
		}
		must(t, db.Close())
		file, stat, err := openRegular(path)
		must(t, err)
		f := &File{file: file, stat: stat}
		must(t, f.mapPages())
		wantAsBbolt(t, f)
		must(t, f.Close())
	}
}

// compact does what the command bbolt compact does.
func compact(t *testing.T, path string) string {
	t.Helper()
	db, err := bolt.Open(path+".compact", 0o600, &bolt.Options{NoSync: true})
	must(t, err)
	must(t, errors.Join(bolt.Compact(db, begin(t, path).DB(), 64<<10), db.Close()))
	return path + ".compact"
}

func TestCompactedFileIsSoundAndStillGuarded(t *testing.T) {
	path, stream := write(t, ID{1}, 40*Payload)
	path = compact(t, path)
	f, _, err := Open(path)
	must(t, err)
	defer f.Close()
	must(t, f.Guard(func() error { return f.CheckAll(t.Context()) }))
	if !bytes.Equal(f.Append(nil, 0, f.Len()), stream) {
		t.Error("the stream does not read back")
	}

	other, _ := write(t, ID{2}, 40*Payload)
	content, err := os.ReadFile(compact(t, other))
	must(t, err)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Skipf("an open file cannot be written over here: %v", err)
	}
	if err := f.Guard(func() error { return nil }); !errors.Is(err, ErrDamaged) {
		t.Errorf("after another build was copied over it: got %v", err)
	}
	patch(t, path, func(data []byte) { data[bytes.Index(data, stream[3*Payload+100:][:32])] ^= 1 })
	wantFailure(t, path, ErrDamaged, "block 3 fails")
}
