package groups

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/cks-graph/cks/query"
)

// Answers holds another program's key-members for some queries.
type Answers struct {
	// Queries holds the query of each line, in order.
	Queries    []Set
	keyMembers map[string]Set // by the text of the query
}

// answer is one line of a file of answers.
type answer struct {
	Query      []id         `json:"query"`
	Status     query.Status `json:"status"`
	KeyMembers []id         `json:"key_members"`
	Members    []id         `json:"members"`
}

// id is a string, or a number that stands for its own digits.
type id string

func (i *id) UnmarshalJSON(data []byte) error {
	switch first := data[0]; {
	case first == '"':
		return json.Unmarshal(data, (*string)(i))
	case first == '-' || '0' <= first && first <= '9':
		*i = id(data)
		return nil
	}
	return fmt.Errorf("an id must be a string or a number, not %.40q", data)
}

func texts(ids []id) []string {
	list := make([]string, len(ids))
	for i, id := range ids {
		list[i] = string(id)
	}
	return list
}

// ReadAnswers reads a file with a JSON object on each line. It has a "query",
// and either "key_members" or the "members" of a found set, whose key-members are taken.
func (t *Truth) ReadAnswers(ctx context.Context, path string) (Answers, error) {
	answers := Answers{keyMembers: map[string]Set{}}
	err := eachLine(path, func(line string) error {
		var a answer
		if err := json.Unmarshal([]byte(line), &a); err != nil {
			return fmt.Errorf(`want a JSON object such as {"query":["a"],"key_members":["b","c"]}: %w`, err)
		}
		nodes, err := t.query(texts(a.Query))
		if err != nil {
			return err
		}
		keyMembers, err := t.keyMembers(ctx, a)
		if err != nil {
			return err
		}
		if before, ok := answers.keyMembers[fmt.Sprint(nodes)]; ok && !slices.Equal(before, keyMembers) {
			return fmt.Errorf("the query %q had another answer on an earlier line", a.Query)
		}
		answers.Queries = append(answers.Queries, nodes)
		answers.keyMembers[fmt.Sprint(nodes)] = keyMembers
		return nil
	})
	return answers, err
}

func (t *Truth) keyMembers(ctx context.Context, a answer) (Set, error) {
	switch {
	case a.KeyMembers != nil:
		return t.find(texts(a.KeyMembers))
	case a.Members != nil:
		members, err := t.find(texts(a.Members))
		if err != nil {
			return nil, err
		}
		return t.topTruss(ctx, members)
	case a.Status == query.NoCommunity:
		return nil, nil
	}
	return nil, errors.New(`want "key_members" or "members"; for no answer give [] or "status":"no_community"`)
}
