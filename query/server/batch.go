package server

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"net/http"
	"strconv"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

// maxBatchBytes bounds a batch's response, which is held in memory.
const maxBatchBytes = 64 << 20

// batch answers the body's queries in order, all from one build.
func (s *Server) batch(x *exchange, queries []group) error {
	switch {
	case len(x.request.Nodes) > 0 || x.request.Top > 0 || x.request.Peak > 0:
		return badRequest("the body has queries, so the URL cannot have node, top or peak")
	case x.output.Format.Single():
		return badRequest("output %s shows one query, so it cannot answer a batch", x.output.Format)
	case len(queries) > s.config.MaxBatch:
		return refusal(http.StatusRequestEntityTooLarge, "a batch of %d queries is over the limit of %d", len(queries), s.config.MaxBatch)
	}
	dearest, one := 0, x.request
	for _, one.Nodes = range queries {
		plan, _ := x.build.engine.Plan(one) // the query will fail in its turn
		dearest = max(dearest, plan.Bytes)
	}
	x.output.OneLine = true
	return s.queue(x, dearest, func(ctx context.Context) error {
		return s.appendResults(ctx, x, func(yield func(query.Query, error) bool) {
			for i := 0; i < len(queries) && yield(query.Query{Nodes: queries[i], Origin: "query " + strconv.Itoa(i+1)}, nil); {
				i++
			}
		})
	})
}

// appendResults makes the body a list of the queries' results, or with none of the peaks.
func (s *Server) appendResults(ctx context.Context, x *exchange, queries iter.Seq2[query.Query, error]) error {
	isJSON := x.output.Format == render.JSON
	if x.body = x.output.AppendHeader(x.body); isJSON {
		x.body = fmt.Appendf(x.body, `{"build":%q,"results":[`+"\n", x.build.info.BuildID)
	}
	b := query.Batch{Queries: queries, Threads: 1, Append: func(dst []byte, r *query.Result) []byte {
		if queries != nil {
			s.metrics.countResult(r)
		}
		if dst = x.output.Append(dst, r); isJSON {
			dst = append(dst[:len(dst)-1], ",\n"...)
		}
		return dst
	}}
	for piece, err := range x.build.engine.Stream(ctx, x.request, b) {
		if err != nil {
			return err
		} else if len(x.body)+len(piece) > maxBatchBytes {
			return refusal(http.StatusRequestEntityTooLarge, "the answers pass the limit of %d bytes: split the batch, or set n", maxBatchBytes)
		}
		x.body = append(x.body, piece...)
		if err := s.costly.hold(&x.ticket, x.ticket.price+cap(x.body)); err != nil {
			return err
		}
	}
	if isJSON && bytes.HasSuffix(x.body, []byte(",\n")) {
		x.body = append(x.body[:len(x.body)-2], "\n]}\n"...)
	} else if isJSON {
		x.body = append(x.body, "]}\n"...)
	}
	return nil
}

// group is one query: a list of nodes, or in JSON also a single node.
type group []string

func (g *group) UnmarshalJSON(text []byte) error {
	if text[0] == '"' {
		*g = make(group, 1)
		return json.Unmarshal(text, &(*g)[0])
	}
	return json.Unmarshal(text, (*[]string)(g))
}

// postBody is the body of a POST. A list that is absent is nil.
type postBody struct {
	Queries []group  `json:"queries"`
	Within  []string `json:"within"`
}

func parseBody(text []byte) (body postBody, err error) {
	const form = `the body must be like {"queries": ["a", ["b", "c"]]}, with ids as strings, listed nodes in "within" and settings in the URL`
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&body)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return body, badRequest("%s: unexpected %s", form, wrong.Value)
	} else if err != nil {
		return body, badRequest("%s: %v", form, err)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) || body.Queries == nil && body.Within == nil {
		return body, badRequest(form)
	}
	for i, nodes := range body.Queries {
		if err := checkGroup(nodes); err != nil {
			return body, fmt.Errorf("query %d: %w", i+1, err)
		}
	}
	return body, nil
}
