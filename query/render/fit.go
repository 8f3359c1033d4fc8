package render

import (
	"errors"
	"fmt"

	"github.com/cks-graph/cks/query"
)

// Fit makes a request and the options agree: req asks for what the format needs,
// and o gains the CSV columns for what req asks. It returns an error if the
// format has no place for something that req asks.
func (o *Options) Fit(req *query.Request) error {
	if o == nil || req == nil {
		return errors.New("render: Fit needs options and a request")
	}
	req.Subgraph = o.Format.Draws()
	o.Community, o.Explain, o.Levels, o.Count = req.Community, req.Explain, req.Levels, req.N > 0
	o.Scope = req.Scope != "" && req.Scope != query.WholeGraph || req.Within != nil
	for _, setting := range []struct {
		name   string
		unseen bool
	}{
		{"levels", req.Levels && o.Format.Single()},
		{"community", req.Community && o.Format == Edges},
		{"explain", req.Explain && o.Format == Edges},
		{"rank", req.Rank && (o.Format == Edges || o.Format == SVG)},
		{"n", req.N > 0 && (o.Format == Edges || o.Format == SVG && !req.Method.Walks())},
	} {
		if setting.unseen {
			return fmt.Errorf("output %s has no place for %s: use text, json or csv", o.Format, setting.name)
		}
	}
	if o.Format == Edges && req.Method.Walks() {
		return fmt.Errorf("method %s finds key-members only, so it cannot list the community's edges", req.Method)
	}
	return nil
}
