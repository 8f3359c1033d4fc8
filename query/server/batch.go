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

// batch answers the body's queries in order, all from one build.
func (s *Server) batch(x *exchange) error {
	var p parameters
	if err := p.parse(x.request.URL.RawQuery, batchParameters); err != nil {
		return err
	}
	if p.output.Format.Draws() {
		return badRequest("output %s shows one query, so it cannot answer a batch", p.output.Format)
	}
	queries, err := parseBatch(x.input)
	if err != nil {
		return err
	}
	if len(queries) > s.config.MaxBatch {
		return refusal(http.StatusRequestEntityTooLarge, "a batch of %d queries is over the limit of %d", len(queries), s.config.MaxBatch)
	}
	p.output.OneLine = true
	x.setFormat(p.output.Format)
	return s.runCostly(x.request.Context(), func(ctx context.Context) error {
		return s.searchAll(ctx, x, &p, queries)
	})
}

func (s *Server) searchAll(ctx context.Context, x *exchange, p *parameters, queries []group) error {
	isJSON := p.output.Format == render.JSON
	if x.body = p.output.AppendHeader(x.body); isJSON {
		x.body = fmt.Appendf(x.body, `{"build":%q,"results":[`+"\n", x.build.info.BuildID)
	}
	for i, nodes := range queries {
		if err := ctx.Err(); err != nil {
			return err
		}
		p.request.Nodes = nodes
		if err := s.search(ctx, x, p.request, p.output); err != nil {
			return fmt.Errorf("query %d: %w", i+1, err)
		}
		if len(x.body) > maxBatchBytes {
			return refusal(http.StatusRequestEntityTooLarge,
				"the answers pass the limit of %d bytes at query %d: split the batch", maxBatchBytes, i+1)
		}
		if isJSON && i < len(queries)-1 {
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

func parseBatch(body []byte) ([]group, error) {
	const form = `the body must be like {"queries": ["a", ["b", "c"]]}, with ids as strings and settings in the URL`
	var batch struct {
		Queries []group `json:"queries"`
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&batch)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return nil, badRequest("%s: unexpected %s", form, wrong.Value)
	} else if err != nil {
		return nil, badRequest("%s: %v", form, err)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) || batch.Queries == nil {
		return nil, badRequest(form)
	}
	for i, nodes := range batch.Queries {
		if err := checkGroup(nodes); err != nil {
			return nil, fmt.Errorf("query %d: %w", i+1, err)
		}
	}
	return batch.Queries, nil
}
