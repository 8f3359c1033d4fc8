package store

import (
	"bytes"
	"fmt"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/cks-graph/cks/store/internal/column"
)

// manifest is the one msgpack record of a file.
type manifest struct {
	Info    Info          `msgpack:"info"`
	Columns []columnEntry `msgpack:"columns"`
}

type columnEntry struct {
	Name          string `msgpack:"name"`
	column.Extent `msgpack:",inline"`
}

func (m *manifest) encode() ([]byte, error) {
	var out bytes.Buffer
	encoder := msgpack.NewEncoder(&out)
	encoder.SetCustomStructTag("json")
	encoder.UseCompactInts(true)
	err := encoder.Encode(m)
	return out.Bytes(), err
}

// decodeManifest must be given only bytes that have passed their checksum:
// msgpack allocates whatever length they claim.
func decodeManifest(data []byte) (*manifest, error) {
	var m manifest
	in := bytes.NewReader(data)
	decoder := msgpack.NewDecoder(in)
	decoder.SetCustomStructTag("json")
	if err := decoder.Decode(&m); err != nil || in.Len() > 0 || !m.Info.plausible() {
		return nil, fmt.Errorf("%w: the manifest is malformed", ErrDamaged)
	}
	m.Info.BuiltAt, m.Info.ContentChangedAt = m.Info.BuiltAt.UTC(), m.Info.ContentChangedAt.UTC()
	return &m, nil
}
