package server

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"

	"github.com/cks-graph/cks/query/render"
)

// maxBatchBytes bounds a batch's response, which is held in memory.
const maxBatchBytes = 64 << 20

// post answers the body's queries in order, all from one build. A body that only
// lists nodes confines what the URL asks.
func (s *Server) post(x *exchange) error {
	body, err := parseBody(x.input)
	if err != nil {
		return err
	}
	p := parameters{within: body.Within}
	if err := p.parse(x.request.URL.RawQuery, searchParameters); err != nil {
		return err
	}
	switch {
	case body.Queries == nil:
		return s.answer(x, &p)
	case len(p.request.Nodes) > 0 || p.top > 0:
		return badRequest("the body has queries, so the URL cannot have node or top")
	case p.output.Format.Single():
		return badRequest("output %s shows one query, so it cannot answer a batch", p.output.Format)
	case len(body.Queries) > s.config.MaxBatch:
		return refusal(http.StatusRequestEntityTooLarge, "a batch of %d queries is over the limit of %d", len(body.Queries), s.config.MaxBatch)
	}
	p.output.OneLine = true
	x.setFormat(p.output.Format)
	return s.runCostly(func(ctx context.Context) error {
		if err := p.findWithin(ctx, x); err != nil {
			return err
		}
		return x.appendResults(p.output, len(body.Queries), func(i int) error {
			p.request.Nodes = body.Queries[i]
			if err := s.search(ctx, x, p.request, p.output); err != nil {
				return fmt.Errorf("query %d: %w", i+1, err)
			}
			return nil
		})
	})
}

// peaks answers with the graph's densest peaks, in the form of a batch.
func (s *Server) peaks(x *exchange, p *parameters) error {
	if p.output.Format.Single() {
		return badRequest("output %s shows one query, so it cannot go with top", p.output.Format)
	}
	return s.runCostly(func(ctx context.Context) error {
		if err := p.findWithin(ctx, x); err != nil {
			return err
		}
		peaks, err := x.build.engine.Top(ctx, p.request, p.top)
		if err != nil {
			return err
		}
		return x.appendResults(p.output, len(peaks), func(i int) error {
			x.body = p.output.Append(x.body, &peaks[i])
			return nil
		})
	})
}

// appendResults makes the body a list of n results, each of which add appends.
func (x *exchange) appendResults(output render.Options, n int, add func(i int) error) error {
	isJSON := output.Format == render.JSON
	if x.body = output.AppendHeader(x.body); isJSON {
		x.body = fmt.Appendf(x.body, `{"build":%q,"results":[`+"\n", x.build.info.BuildID)
	}
	for i := range n {
		if err := add(i); err != nil {
			return err
		}
		if len(x.body) > maxBatchBytes {
			return refusal(http.StatusRequestEntityTooLarge,
				"the answers pass the limit of %d bytes at query %d: split the batch, or set n", maxBatchBytes, i+1)
		}
		if isJSON && i < n-1 {
			x.body = append(x.body[:len(x.body)-1], ",\n"...)
		}
	}
	if isJSON {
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
