package store

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/cks-graph/cks/store/internal/blockfile"
	"github.com/cks-graph/cks/store/internal/column"
)

// manifest is the one msgpack record of a file.
type manifest struct {
	Info    Info          `msgpack:"info"`
	Columns []columnEntry `msgpack:"columns"`
	// WeightCode is there if Info.Weights is.
	WeightCode weightCode `msgpack:"weight_code,omitempty"`
}

type columnEntry struct {
	Name          string `msgpack:"name"`
	column.Extent `msgpack:",inline"`
}

// find returns the named column, or nil.
func (m *manifest) find(name string) *columnEntry {
	if i := slices.IndexFunc(m.Columns, func(c columnEntry) bool { return c.Name == name }); i >= 0 {
		return &m.Columns[i]
	}
	return nil
}

// parts returns the parts that the file should have.
func (m *manifest) parts() []*part {
	all := slices.DeleteFunc(slices.Clone(parts), func(p *part) bool { return p.in != nil && !p.in(m) })
	for i := range m.Info.Attributes {
		all = append(all, attributePart(i))
	}
	return all
}

// unknown returns the names of the columns that are in none of those parts.
func (m *manifest) unknown() (names []string) {
	for _, c := range m.Columns {
		names = append(names, c.Name)
	}
	for _, p := range m.parts() {
		for _, spec := range p.columns {
			names = slices.DeleteFunc(names, func(name string) bool { return name == spec.name })
		}
	}
	return names
}

// view finds every column of those parts in the file.
func (m *manifest) view(file *blockfile.File) (*View, error) {
	v, nodes := &View{weightCode: m.WeightCode, attributes: new(make([]attribute, len(m.Info.Attributes)))}, uint64(m.Info.Nodes)
	lengths := map[string]uint64{perNode.of: nodes, perEdge.of: uint64(m.Info.Edges), perEntry.of: 2 * uint64(m.Info.Edges), perListed.of: min(nodes, maxListed)}
	for _, p := range m.parts() {
		for _, spec := range p.columns {
			c := m.find(spec.name)
			if c == nil || c.Start > file.Len() || spec.length != anyLength && c.Len != lengths[spec.length.of]+spec.length.plus {
				return nil, fmt.Errorf("%w: column %s is missing or of the wrong length", ErrDamaged, spec.name)
			}
			*spec.slot(v), lengths[spec.name] = column.Ints{File: file, Extent: c.Extent}, c.Len
		}
	}
	return v, nil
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
