package query

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/cks-graph/cks/query/internal/attributes"
)

// Value is what a node has of an attribute. As JSON it is a string or a number.
type Value struct {
	// Text is the value as it was read.
	Text string
	// Number is set if all the attribute's values are numbers.
	Number bool
}

// MarshalJSON implements [json.Marshaler].
func (v Value) MarshalJSON() ([]byte, error) {
	if v.Number {
		return []byte(v.Text), nil
	}
	return json.Marshal(v.Text)
}

// UnmarshalJSON implements [json.Unmarshaler].
func (v *Value) UnmarshalJSON(data []byte) error {
	if v.Number = len(data) > 0 && data[0] != '"' && data[0] != 'n'; v.Number {
		return json.Unmarshal(data, (*json.Number)(&v.Text))
	}
	return json.Unmarshal(data, &v.Text)
}

// Common is the commonest value of an attribute in a scope.
type Common struct {
	Value Value `json:"value"`
	// Share is that of the scope's nodes, from 0 to 1, which have it.
	Share float64 `json:"share"`
}

// addAttributes describes every node that the result lists.
func (s *search) addAttributes(ctx context.Context) error {
	r := &s.result
	lists := [][]string{r.Query, r.KeyMembers, r.Community, r.ScopeMembers}
	if r.Explanation != nil {
		lists = slices.Concat(lists, r.Explanation.Paths, r.Explanation.Groups)
	}
	for _, c := range r.Classes {
		lists = append(lists, c.KeyMembers, c.Members)
	}
	for _, c := range r.Clusters {
		lists = append(lists, c.KeyMembers)
	}
	for i := 0; r.Subgraph != nil && i < len(r.Subgraph.Nodes); i++ {
		lists = append(lists, []string{r.Subgraph.Nodes[i].ID})
	}
	r.Attributes = map[string]map[string]Value{}
	for _, ids := range lists {
		for i := 0; i < len(ids) && ctx.Err() == nil; i++ {
			if r.Attributes[ids[i]] == nil {
				r.Attributes[ids[i]] = s.attributesOf(ids[i])
			}
		}
	}
	return ctx.Err()
}

func (s *search) attributesOf(id string) map[string]Value {
	values := make(map[string]Value, len(s.info.Attributes))
	u, _ := s.whole.Find(id)
	for i := range s.info.Attributes {
		if a, place := &s.info.Attributes[i], s.whole.ValuePlace(i, u); place > 0 {
			values[a.Name] = Value{s.whole.View.ValueAt(i, place), a.IsNumber()}
		}
	}
	return values
}

// addInCommon sums up the attributes of the scope.
func (s *search) addInCommon(ctx context.Context) error {
	all := attributes.OfIndex(&s.info)
	if s.subgraph != nil {
		among, err := s.subgraph.inCommon.Get(ctx, func() (*[]attributes.Commonest, error) {
			list := s.whole.NodesOf(s.graph.Subset)
			if s.result.Scope == "" { // the subgraph leaves out those with no edge
				list = s.view.Left()
			}
			return new(attributes.Among(&s.whole, &s.info, list)), nil
		})
		if err != nil {
			return err
		}
		all = *among
	}
	s.result.InCommon = map[string]Common{}
	for i, c := range all {
		if a := &s.info.Attributes[i]; c.Value != "" {
			s.result.InCommon[a.Name] = Common{Value{c.Value, a.IsNumber()}, c.Share}
		}
	}
	return nil
}
