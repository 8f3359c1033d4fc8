package store

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"

	"github.com/cks-graph/cks/index/graph"
)

// recordLineage completes the description of an index that is to replace the
// file at target, and that is an update of parent unless that is nil.
func (info *Info) recordLineage(target string, parent *Info, digest string) {
	info.ContentDigest, info.ContentChangedAt = digest, info.BuiltAt
	if old, err := Open(target); err == nil {
		info.inheritAge(&old.info)
		old.Close()
	}
	if parent == nil {
		return
	}
	info.inheritAge(parent)
	info.ParentBuildID, info.Updates = parent.BuildID, parent.Updates+1
	info.ChangeFiles, info.Sources, info.Reading = info.Sources, parent.Sources, parent.Reading
	info.MinWeight, info.Keep, info.NodesSource = parent.MinWeight, parent.Keep, cmp.Or(info.NodesSource, parent.NodesSource)
	if info.NamesSource == nil && info.Named {
		info.NamesSource = parent.NamesSource
	}
}

func (info *Info) inheritAge(old *Info) {
	// An index of the same rows from a release that kept no weights has the same content.
	sameWeights := old.Weights == nil || info.Weights == nil || old.Weights.Digest == info.Weights.Digest
	if old.ContentDigest == info.ContentDigest && sameWeights && old.ContentChangedAt.Before(info.ContentChangedAt) {
		info.ContentChangedAt = old.ContentChangedAt
	}
}

// contentDigest returns [Info.ContentDigest] for a graph numbered as in an
// index, where node u has the id of order original[u]. That numbering follows
// from the ids and edges, so the arrays can be hashed in the order they lie in.
// Changing what is hashed makes every index seem changed at its next build.
func contentDigest(ids *graph.IDs, original, offsets, targets []uint32) string {
	const flushAt = 32 << 10
	hash, buffer, le := sha256.New(), make([]byte, 0, 2*flushAt), binary.LittleEndian
	flush := func(least int) {
		if len(buffer) >= least {
			hash.Write(buffer)
			buffer = buffer[:0]
		}
	}
	buffer = le.AppendUint32(buffer, uint32(ids.Len()))
	if numbers := ids.Numbers(); numbers != nil {
		buffer = append(buffer, 'n')
		for _, n := range numbers {
			buffer = le.AppendUint64(buffer, uint64(n))
			flush(flushAt)
		}
	} else {
		buffer = append(buffer, 't')
		for order := range uint32(ids.Len()) {
			id := ids.At(order)
			buffer = append(le.AppendUint32(buffer, uint32(len(id))), id...)
			flush(flushAt)
		}
	}
	// Each edge is hashed once, at its higher node, whose own number ends the list.
	for u, order := range original {
		buffer = le.AppendUint32(buffer, order)
		for _, v := range targets[offsets[u]:offsets[u+1]] {
			if v > uint32(u) {
				break
			}
			buffer = le.AppendUint32(buffer, v)
			flush(flushAt)
		}
		buffer = le.AppendUint32(buffer, uint32(u))
		flush(flushAt)
	}
	flush(0)
	return hex.EncodeToString(hash.Sum(nil)[:16])
}
