package score

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/cks-graph/cks/query"
)

// answer is one line of input. It is the JSON of cks-search, of which only the
// query and the key-members are needed.
type answer struct {
	Query         ids                `json:"query"`
	KeyMembers    ids                `json:"key_members"`
	Status        query.Status       `json:"status"`
	Method        string             `json:"method"`
	Connectivity  query.Connectivity `json:"connectivity"`
	K             *int               `json:"k"`
	KeyK          *int               `json:"key_k"`
	CommunitySize *int               `json:"community_size"`
}

// ids is a list of ids, or one alone. A number stands for its own digits.
type ids []string

func (list *ids) UnmarshalJSON(data []byte) error {
	items := []json.RawMessage{data}
	if data[0] == '[' || data[0] == 'n' {
		items = nil
		if err := json.Unmarshal(data, &items); err != nil || items == nil {
			return err
		}
	}
	*list = make(ids, len(items))
	for i, item := range items {
		switch first := item[0]; {
		case first == '"':
			if err := json.Unmarshal(item, &(*list)[i]); err != nil {
				return err
			}
		case first == '-' || '0' <= first && first <= '9':
			(*list)[i] = string(item)
		default:
			return fmt.Errorf("an id must be a string or a number, not %.40q", item)
		}
	}
	return nil
}

// parse reads a line that is not empty and has no space around it.
func parse(line []byte) (a answer, err error) {
	if !utf8.Valid(line) {
		return a, errors.New("not UTF-8 text")
	}
	if !bytes.HasPrefix(line, []byte("{")) {
		return a, errors.New(`want one JSON object a line, such as {"query":["a"],"key_members":["b","c"]}`)
	}
	if err := json.Unmarshal(line, &a); err != nil {
		if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return a, fmt.Errorf("%q cannot be a JSON %s", wrong.Field, wrong.Value)
		}
		if _, ok := errors.AsType[*json.SyntaxError](err); ok {
			return a, fmt.Errorf("not valid JSON: %w", err)
		}
		return a, err
	}
	unanswered := a.Status == query.NoCommunity || a.Status == query.UnknownNode
	switch {
	case len(a.Query) == 0:
		return a, errors.New(`"query" is missing or empty`)
	case a.Status != "" && a.Status != query.OK && !unanswered:
		return a, fmt.Errorf("unknown status %q: use ok, no_community or unknown_node", a.Status)
	case a.KeyMembers == nil && !unanswered:
		return a, errors.New(`"key_members" is missing; for no answer give [] or "status":"no_community"`)
	case len(a.KeyMembers) > 0 && unanswered:
		return a, fmt.Errorf("status %s, but there are key-members", a.Status)
	}
	return a, query.Request{Connectivity: a.Connectivity}.Validate()
}

// agrees reports whether each number that the answer states is right.
func (a answer) agrees(truth query.Result) bool {
	right := func(stated *int, want int) bool { return stated == nil || *stated == want }
	return right(a.K, truth.K) && right(a.KeyK, truth.KeyK) && right(a.CommunitySize, truth.CommunitySize)
}
