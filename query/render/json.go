package render

import (
	"maps"
	"slices"
	"strconv"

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
	b = optionalString(b, `,"scope":`, string(r.Scope))
	b = optionalInt(b, `,"scope_size":`, r.ScopeSize)
	b = optionalInt(b, `,"within_size":`, r.WithinSize)
	b = optionalInt(b, `,"within_unknown":`, r.WithinUnknown)
	b = optionalInt(b, `,"k":`, r.K)
	b = optionalInt(b, `,"highest_k":`, r.HighestK)
	b = optionalInt(b, `,"key_k":`, r.KeyK)
	b = optionalInt(b, `,"community_size":`, r.CommunitySize)
	b = optionalStrings(b, `,"key_members":`, r.KeyMembers)
	b = optionalArray(b, `,"scores":`, r.Scores, appendFloat)
	b = optionalInt(b, `,"key_member_count":`, r.KeyMemberCount)
	b = optionalString(b, `,"group_key":`, r.GroupKey)
	b = optionalArray(b, `,"levels":`, r.Levels, jsonLevel)
	b = optionalArray(b, `,"classes":`, r.Classes, jsonClass)
	b = optionalString(b, `,"fallback_reason":`, r.FallbackReason)
	b = optionalTrue(b, `,"as_of_build":`, r.AsOfBuild)
	b = optionalString(b, `,"note":`, r.Note)
	b = optionalArray(b, `,"unknown":`, r.Unknown, jsonUnknown)
	b = optionalStrings(b, `,"community":`, r.Community)
	b = optionalStrings(b, `,"scope_members":`, r.ScopeMembers)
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

func jsonLevel(b []byte, l query.Level) []byte {
	b = appendInt(append(b, `{"k":`...), l.K)
	b = appendInt(append(b, `,"community_size":`...), l.CommunitySize)
	return append(appendInt(append(b, `,"key_k":`...), l.KeyK), '}')
}

func jsonClass(b []byte, c query.Class) []byte {
	b = appendInt(append(b, `{"size":`...), c.Size)
	b = appendInt(append(b, `,"key_k":`...), c.KeyK)
	b = jsonStrings(append(b, `,"key_members":`...), c.KeyMembers)
	return append(optionalStrings(b, `,"members":`, c.Members), '}')
}

func jsonUnknown(b []byte, u query.Unknown) []byte {
	b = jsonString(append(b, `{"node":`...), u.Node)
	b = optionalTrue(b, `,"ambiguous":`, u.Ambiguous)
	b = optionalTrue(b, `,"more":`, u.More)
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
