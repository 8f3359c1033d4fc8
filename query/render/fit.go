package render

import (
	"cmp"
	"errors"

	"github.com/cks-graph/cks/internal/base/option"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/internal/fields"
)

var requestFields = option.FieldsOf[query.Request]()

// Fit makes a request and the options agree: req asks for what the format needs,
// and o gains the CSV columns for what req asks. It returns an error if the
// format has no place for something that req asks.
func (o *Options) Fit(req *query.Request) error {
	if o == nil || req == nil {
		return errors.New("render: Fit needs options and a request")
	}
	if req.Subgraph = o.Format.Draws(); o.Format == SVG {
		req.Sample = cmp.Or(req.Sample, usuallyDrawn)
	} else if !req.Subgraph {
		req.Sample, req.Color = 0, ""
	}
	asked := fields.AskedBy(req)
	take := func(thing fields.Asked) (had bool) {
		had, asked = asked&thing != 0, asked&^thing
		return had
	}
	o.Community, o.Explain, o.Scope, o.Levels, o.Count = take(fields.Community), take(fields.Explain), take(fields.Scope), take(fields.Levels), take(fields.Count)
	if o.unnamed = asked; !o.Format.Single() { // the other formats have a place for everything
		return nil
	}
	settings, err := requestFields.Read(option.Settings{{Option: option.Named("output"), Text: string(o.Format)}}, req)
	if err == nil {
		_, err = settings.Check()
	}
	return err
}
