package server

import (
	"context"

	"github.com/cks-graph/cks/internal/base/option"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

var mapParameters = append(named("model", "connectivity", "where", "without", "min-weight"),
	&option.Option{Name: "color", Kind: option.Text, Help: "Colour each cluster by its commonest value of this attribute."},
	&option.Option{Name: "offset", Kind: option.Integer, Help: "Leave out this many of the largest clusters."},
	&option.Option{Name: "limit", Kind: option.Integer, Least: 1, Most: 100, Default: "20", Help: "The most clusters to draw."})

// clusterMap draws the largest clusters and the links between them.
func (s *Server) clusterMap(x *exchange) (err error) {
	if err := x.parse(mapParameters); err != nil {
		return err
	}
	var color *query.Attribute
	if name := x.settings.Get("color"); name != "" {
		if color, err = x.build.engine.Attribute(name); err != nil {
			return err
		}
	}
	r := &x.request
	r.Scope, r.Top, r.Skip = query.Cluster, x.limit(mapParameters), x.number("offset")
	r.N, r.Links, r.Attributes = 3, true, len(x.build.info.Attributes) > 0
	x.setFormat(render.SVG)
	return s.admit(x, func(ctx context.Context) error {
		clusters, err := x.build.engine.Top(ctx, *r, r.Top)
		x.body = render.AppendMap(x.body, clusters, color)
		return err
	})
}
