package query_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/cks-graph/cks/query"
)

func TestValidateAccepts(t *testing.T) {
	for _, req := range []query.Request{
		{},
		{Model: query.Core, K: 1},
		{Model: query.Truss, Method: query.Walk},
		{Method: query.TCP, Connectivity: query.Triangle, Community: true, Explain: true},
		{Method: query.Walk, Connectivity: query.Edge, N: 5, Explain: true},
		{Method: query.RWTBRF, N: 1, Hops: 3, Iterations: new(0), Alpha: new(0.0), Refine: new(0)},
	} {
		if err := req.Validate(); err != nil {
			t.Errorf("%+v: %v", req, err)
		}
	}
}

func TestValidateRefuses(t *testing.T) {
	for want, req := range map[string]query.Request{
		`unknown method "rw"`:                             {Method: "rw"},
		`unknown connectivity "Edge"`:                     {Connectivity: "Edge"},
		"cannot use connectivity edge":                    {Method: query.TCP, Connectivity: query.Edge},
		"cannot use connectivity triangle":                {Method: query.RWB, Connectivity: query.Triangle},
		"cannot list the community":                       {Method: query.Walk, Community: true},
		"n must be a whole number of at least 1":          {Method: query.Walk, N: -1},
		"hops must be a whole number of at least 1":       {Method: query.RWB, Hops: -1},
		"iterations must be a whole number of at least 0": {Method: query.RWB, Iterations: new(-1)},
		`alpha must be a number from 0 to 2, not "2.5"`:   {Method: query.RWTB, Alpha: new(2.5)},
		`alpha must be a number from 0 to 2, not "NaN"`:   {Method: query.RWTB, Alpha: new(math.NaN())},
		"refine must be a whole number of at least 0":     {Method: query.RWTBRF, Refine: new(-1)},
		`unknown scope "within"`:                          {Scope: query.Listed},
		"it needs scope circle":                           {Scope: query.Ego, MaxSize: 5},
		"cannot take a scope":                             {Scope: query.Circle, Method: query.Walk},
		"k must be at least 2 under model truss":          {K: 1},
		"has edge connectivity only":                      {Model: query.Core, Connectivity: query.Triangle},
		"cannot use model core":                           {Model: query.Core, Method: query.TCP},
		"method walk cannot give model core":              {Model: query.Core, Method: query.Walk},
		"k must be at least 3":                            {K: 2, Method: query.TCP},
		"method rw-b cannot give levels":                  {Levels: true, Method: query.RWB},
		"hops has no effect on method auto":               {Hops: 2},
		"alpha has no effect on method rw-as":             {Method: query.RWAS, Alpha: new(1.0)},
		"on method rw-tb: it is for rw-tb-rf":             {Method: query.RWTB, Refine: new(2)},
	} {
		if err := req.Validate(); !errors.Is(err, query.ErrBadRequest) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a bad request that says %q", err, want)
		}
	}
}
