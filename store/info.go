package store

import (
	"encoding/json"
	"fmt"
	"math"
	"runtime/debug"
	"time"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
)

// Info describes an index and its build. As JSON it is what `cks-index info
// --json` prints; the file's manifest uses the same names.
type Info struct {
	Nodes      int   `json:"nodes"`
	Edges      int   `json:"edges"`
	Triangles  int64 `json:"triangles"`
	MaxDegree  int   `json:"max_degree"`
	MaxSupport int   `json:"max_support"`
	// MaxTrussness and EdgesByTrussness are zero at level [index.Bounds].
	MaxTrussness     int       `json:"max_trussness,omitempty"`
	EdgesByTrussness Histogram `json:"edges_by_trussness,omitempty"`
	// MaxCoreness is zero unless the index holds the k-cores.
	MaxCoreness   int         `json:"max_coreness,omitempty"`
	Level         index.Level `json:"level"`
	FormatVersion int         `json:"format_version" msgpack:"-"`

	// BuildID is 16 random hexadecimal digits that tell this build from others.
	BuildID string    `json:"build_id" msgpack:"-"`
	BuiltAt time.Time `json:"built_at"`
	// Version is the [Version] of the program that built the index.
	Version string `json:"built_by_version"`
	// Size is the size of the file in bytes.
	Size int64 `json:"file_bytes" msgpack:"-"`
	// NumericIDs says that every id is an integer, and so in numeric order.
	NumericIDs bool `json:"numeric_ids"`
	// Named says that the index holds display names.
	Named bool `json:"named"`
	// Clusters is nil unless the index holds them. NoClusters says that they were left out by choice.
	Clusters   *ClusterInfo `json:"clusters,omitempty"`
	NoClusters bool         `json:"no_clusters,omitempty"`
	// Weights is nil unless the index holds weights.
	Weights    *WeightInfo     `json:"weights,omitempty"`
	Attributes []AttributeInfo `json:"attributes,omitempty"`

	// Sources are the graph's files, NamesSource the file of names and NodesSource that of attributes, if any.
	Sources     []Source `json:"sources"`
	NamesSource *Source  `json:"names_source,omitempty"`
	NodesSource *Source  `json:"nodes_source,omitempty"`
	// Reading is how the sources were read: see [graphfile.Input]. It is nil in files that do not record it.
	Reading []string `json:"reading,omitempty"`
	// MinWeight and Keep are the threshold and the conditions of the last full build.
	MinWeight *float64 `json:"min_weight,omitempty"`
	Keep      []string `json:"keep,omitempty"`
	// Loops, Repeats and SkippedLines count what the reading dropped. Light counts
	// the edges below a threshold, and LeftOut the rows that failed a condition.
	Loops        int64 `json:"dropped_loops"`
	Repeats      int64 `json:"dropped_repeats"`
	SkippedLines int64 `json:"skipped_lines"`
	Light        int64 `json:"dropped_by_min_weight,omitempty"`
	LeftOut      int64 `json:"dropped_by_keep,omitempty"`

	// ContentDigest is 32 hexadecimal digits that depend on the graph's ids and
	// edges alone. ContentChangedAt is the BuiltAt of the first of the successive
	// builds that had this digest, and the same weights. Both are zero in files that do not record them.
	ContentDigest    string    `json:"content_digest,omitempty"`
	ContentChangedAt time.Time `json:"content_changed_at,omitzero"`

	// The rest is set in an index that is an update of another: see
	// [Writer.SetParent]. Sources are then those of the last full build, and
	// Updates counts the updates since. Loops, Repeats and SkippedLines count
	// within ChangeFiles, which are the last update's.
	ParentBuildID string   `json:"parent_build_id,omitempty"`
	ChangeFiles   []Source `json:"change_files,omitempty"`
	Updates       int      `json:"updates,omitempty"`
}

// Source is a file that an index was built from.
type Source struct {
	// Name is the path as it was given, or "-" for standard input.
	Name string `json:"name"`
	// Size and SHA256 describe the file as stored, before any decompression.
	Size   int64  `json:"bytes"`
	SHA256 string `json:"sha256"`
	// ReadAs says how the file was read: see [graphfile.Source.Guesses].
	ReadAs string `json:"read_as"`
}

// Histogram holds a count for each trussness. As JSON it is an object from
// trussness to count, in rising order and without the zero counts.
type Histogram []int

// MarshalJSON implements [json.Marshaler].
func (h Histogram) MarshalJSON() ([]byte, error) {
	out := []byte{'{'}
	for k, count := range h {
		if count == 0 {
			continue
		}
		if len(out) > 1 {
			out = append(out, ',')
		}
		out = fmt.Appendf(out, `"%d":%d`, k, count)
	}
	return append(out, '}'), nil
}

// UnmarshalJSON implements [json.Unmarshaler].
func (h *Histogram) UnmarshalJSON(data []byte) error {
	var counts map[uint16]int
	if err := json.Unmarshal(data, &counts); err != nil {
		return err
	}
	*h = nil
	for k, count := range counts {
		*h = append(*h, make(Histogram, max(0, int(k)+1-len(*h)))...)
		(*h)[k] = count
	}
	return nil
}

// Version returns the version of this module in the running program: a release
// tag, a pseudo-version that names a commit, or "(devel)".
func Version() string {
	const module = "github.com/cks-graph/cks"
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append([]*debug.Module{&build.Main}, build.Deps...) {
			if m.Path == module && m.Version != "" {
				return m.Version
			}
		}
	}
	return "(devel)"
}

func describe(in *graphfile.Input, idx *index.Index, now time.Time) Info {
	info := Info{
		Nodes:            idx.Stats.Nodes,
		Edges:            idx.Stats.Edges,
		Triangles:        idx.Stats.Triangles,
		MaxDegree:        idx.Stats.MaxDegree,
		MaxSupport:       idx.Stats.MaxSupport,
		MaxTrussness:     idx.Stats.MaxTrussness,
		MaxCoreness:      idx.Stats.MaxCoreness,
		EdgesByTrussness: idx.Stats.EdgesByTrussness,
		Level:            idx.Level,
		BuiltAt:          now.UTC().Truncate(time.Second),
		Version:          Version(),
		NumericIDs:       in.IDs.Numeric(),
		Named:            in.Names != nil,
		Sources:          make([]Source, len(in.Sources)),
		Loops:            in.Loops,
		Repeats:          in.Repeats,
		SkippedLines:     in.SkippedLines,
		Light:            in.Light,
		LeftOut:          in.LeftOut,
		Keep:             in.Keep,
		Reading:          in.Reading,
	}
	if in.MinWeight != nil && !math.IsInf(*in.MinWeight, 0) {
		info.MinWeight = in.MinWeight
	}
	if in.NodesSource != nil {
		info.NodesSource = new(describeSource(*in.NodesSource))
	}
	for i, source := range in.Sources {
		info.Sources[i] = describeSource(source)
	}
	if in.NamesSource != nil {
		info.NamesSource = new(describeSource(*in.NamesSource))
	}
	return info
}

func describeSource(s graphfile.Source) Source {
	return Source{Name: s.Name, Size: s.Size, SHA256: s.SHA256, ReadAs: s.Guesses()}
}

// plausible reports whether a manifest's counts are within the format's limits.
func (info *Info) plausible() bool {
	return info.Nodes >= 0 && info.Nodes <= graph.MaxNodes && info.Edges >= 0 && info.Edges <= graph.MaxEdges &&
		(info.Level == index.Exact || info.Level == index.Bounds)
}
