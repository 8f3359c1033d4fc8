package render

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/cks-graph/cks/query"
)

// appendJSON appends what encoding/json makes of r, without reflection: a whole
// graph's answers run to hundreds of megabytes. It differs only in also writing
// as \u escapes the characters that would act on a terminal.
func appendJSON(b []byte, r *query.Result) []byte {
	b = jsonStrings(append(b, `{"query":`...), r.Query)
	b = jsonString(append(b, `,"status":`...), string(r.Status))
	b = jsonString(append(b, `,"method":`...), string(r.Method))
	b = strconv.AppendBool(append(b, `,"exact":`...), r.Exact)
	b = jsonString(append(b, `,"connectivity":`...), string(r.Connectivity))
	b = optionalInt(b, `,"k":`, r.K)
	b = optionalInt(b, `,"key_k":`, r.KeyK)
	b = optionalInt(b, `,"community_size":`, r.CommunitySize)
	b = optionalStrings(b, `,"key_members":`, r.KeyMembers)
	b = optionalArray(b, `,"scores":`, r.Scores, appendFloat)
	b = optionalString(b, `,"fallback_reason":`, r.FallbackReason)
	b = optionalTrue(b, `,"as_of_build":`, r.AsOfBuild)
	b = optionalString(b, `,"note":`, r.Note)
	b = optionalArray(b, `,"unknown":`, r.Unknown, jsonUnknown)
	b = optionalStrings(b, `,"community":`, r.Community)
	if len(r.Names) > 0 {
		b = jsonNames(append(b, `,"names":`...), r.Names)
	}
	if r.Explanation != nil {
		b = jsonExplanation(append(b, `,"explanation":`...), r.Explanation)
	}
	if r.Subgraph != nil {
		b = jsonArray(append(b, `,"subgraph":{"nodes":`...), r.Subgraph.Nodes, jsonSubgraphNode)
		b = jsonArray(append(b, `,"edges":`...), r.Subgraph.Edges, jsonSubgraphEdge)
		b = optionalTrue(b, `,"truncated":`, r.Subgraph.Truncated)
		b = append(b, '}')
	}
	return append(b, '}')
}

func jsonUnknown(b []byte, u query.Unknown) []byte {
	b = jsonString(append(b, `{"node":`...), u.Node)
	b = optionalTrue(b, `,"ambiguous":`, u.Ambiguous)
	b = optionalArray(b, `,"candidates":`, u.Candidates, func(b []byte, n query.Node) []byte {
		return append(jsonOpenNode(b, n), '}')
	})
	return append(b, '}')
}

func jsonOpenNode(b []byte, n query.Node) []byte {
	return optionalString(jsonString(append(b, `{"id":`...), n.ID), `,"name":`, n.Name)
}

func jsonNames(b []byte, names map[string]string) []byte {
	ids := slices.AppendSeq(make([]string, 0, len(names)), maps.Keys(names))
	slices.Sort(ids)
	separator := byte('{')
	for _, id := range ids {
		b = jsonString(append(b, separator), id)
		b = jsonString(append(b, ':'), names[id])
		separator = ','
	}
	return append(b, '}')
}

func jsonExplanation(b []byte, e *query.Explanation) []byte {
	b = jsonArray(append(b, `{"ties":`...), e.Ties, appendInt)
	b = appendInt(append(b, `,"edges":`...), e.Edges)
	b = appendFloat(append(b, `,"density":`...), e.Density)
	b = appendInt(append(b, `,"diameter":`...), e.Diameter)
	b = optionalTrue(b, `,"diameter_at_least":`, e.DiameterAtLeast)
	b = jsonArray(append(b, `,"groups":`...), e.Groups, jsonStrings)
	b = jsonArray(append(b, `,"paths":`...), e.Paths, jsonStrings)
	return append(b, '}')
}

func jsonSubgraphNode(b []byte, n query.SubgraphNode) []byte {
	b = jsonOpenNode(b, n.Node)
	b = jsonString(append(b, `,"role":`...), string(n.Role))
	b = optionalTrue(b, `,"key_member":`, n.KeyMember)
	return append(optionalInt(b, `,"trussness":`, n.Trussness), '}')
}

func jsonSubgraphEdge(b []byte, e query.SubgraphEdge) []byte {
	b = appendInt(append(b, `{"source":`...), e.Source)
	b = appendInt(append(b, `,"target":`...), e.Target)
	b = jsonString(append(b, `,"role":`...), string(e.Role))
	return append(optionalInt(b, `,"trussness":`, e.Trussness), '}')
}

func optionalInt(b []byte, key string, n int) []byte {
	if n == 0 {
		return b
	}
	return appendInt(append(b, key...), n)
}

func optionalTrue(b []byte, key string, set bool) []byte {
	if !set {
		return b
	}
	return append(append(b, key...), "true"...)
}

func optionalString(b []byte, key, s string) []byte {
	if s == "" {
		return b
	}
	return jsonString(append(b, key...), s)
}

func optionalStrings(b []byte, key string, items []string) []byte {
	return optionalArray(b, key, items, jsonString)
}

func optionalArray[T any](b []byte, key string, items []T, appendItem func([]byte, T) []byte) []byte {
	if len(items) == 0 {
		return b
	}
	return jsonArray(append(b, key...), items, appendItem)
}

func jsonStrings(b []byte, items []string) []byte { return jsonArray(b, items, jsonString) }

func jsonArray[T any](b []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	if items == nil {
		return append(b, "null"...)
	}
	b = append(b, '[')
	for i, item := range items {
		if i > 0 {
			b = append(b, ',')
		}
		b = appendItem(b, item)
	}
	return append(b, ']')
}

func appendInt(b []byte, n int) []byte { return strconv.AppendInt(b, int64(n), 10) }

// appendFloat writes f as JavaScript does. JSON has no NaN or infinity: they become null.
func appendFloat(b []byte, f float64) []byte {
	size := math.Abs(f)
	switch {
	case math.IsNaN(f) || math.IsInf(f, 0):
		return append(b, "null"...)
	case size == 0 || 1e-6 <= size && size < 1e21:
		return strconv.AppendFloat(b, f, 'f', -1, 64)
	}
	b = strconv.AppendFloat(b, f, 'e', -1, 64)
	if n := len(b); string(b[n-4:n-1]) == "e-0" {
		return append(b[:n-2], b[n-1])
	}
	return b
}

// plainInJSON marks the bytes that stand for themselves in a JSON string.
var plainInJSON = func() (plain [256]bool) {
	for c := ' '; c <= '~'; c++ {
		plain[c] = c != '"' && c != '\\' && c != '<' && c != '>' && c != '&'
	}
	return plain
}()

func jsonString(b []byte, s string) []byte {
	b = append(b, '"')
	for i := range len(s) {
		if !plainInJSON[s[i]] {
			return append(jsonEscaped(b, s[i:]), '"')
		}
		b = append(b, s[i])
	}
	return append(b, '"')
}

func jsonEscaped(b []byte, s string) []byte {
	for i, r := range s {
		switch {
		case plainInJSON[s[i]]:
			b = append(b, s[i])
		case r == '"' || r == '\\':
			b = append(b, '\\', s[i])
		case '\b' <= r && r <= '\r' && r != '\v':
			b = append(b, '\\', "btnvfr"[r-'\b'])
		case r < utf8.RuneSelf || isHidden(r) || isInvalid(s[i:]):
			for _, unit := range utf16.AppendRune(nil, r) {
				b = fmt.Appendf(b, `\u%04x`, unit)
			}
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return b
}

// isInvalid reports whether s starts with a byte that is not UTF-8.
func isInvalid(s string) bool {
	r, size := utf8.DecodeRuneInString(s)
	return r == utf8.RuneError && size == 1
}
