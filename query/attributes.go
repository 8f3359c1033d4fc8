package query

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/cks-graph/cks/query/internal/attributes"
	"github.com/cks-graph/cks/query/internal/nodes"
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

// Attribute is one of an index's, with its values: numbers by size, then dates, then other text.
type Attribute struct {
	Name   string  `json:"name"`
	Values []Value `json:"values"`
	// More is set if it has more than these 1,000.
	More bool `json:"more,omitempty"`
}

const mostValues = 1000

// Attribute returns the one of a name, in any letter case.
func (e *Engine) Attribute(name string) (a *Attribute, err error) {
	err = e.view(func(g *nodes.Graph) error {
		a, err = e.attributeIn(g, name)
		return err
	})
	return a, err
}

func (e *Engine) attributeIn(g *nodes.Graph, name string) (*Attribute, error) {
	i, err := attributes.Find(&e.info, name)
	if err != nil {
		return nil, requestError(err.Error())
	}
	stored := &e.info.Attributes[i]
	a := &Attribute{Name: stored.Name, Values: []Value{}, More: stored.Distinct > mostValues}
	for place := range uint32(min(stored.Distinct, mostValues)) {
		a.Values = append(a.Values, Value{g.View.ValueAt(i, place+1), stored.IsNumber()})
	}
	return a, nil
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
				u, _ := s.whole.Find(ids[i])
				r.Attributes[ids[i]] = s.attributesOf(u)
			}
		}
	}
	return ctx.Err()
}

func (s *search) attributesOf(u uint32) map[string]Value {
	values := make(map[string]Value, len(s.info.Attributes))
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
