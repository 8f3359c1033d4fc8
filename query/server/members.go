package server

import (
	"context"
	"slices"
	"strconv"

	"github.com/cks-graph/cks/internal/base/decimal"
	"github.com/cks-graph/cks/internal/base/option"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

const mostMembers = 10_000 // in JSON, which is held in memory

var membersParameters = append(slices.Concat(option.OfferedIn(option.Pages), named("method", "hops", "iterations", "alpha", "refine", "raw-csv")),
	&option.Option{Name: "matching", Kind: option.Text, Help: "Keep the nodes whose id or name holds each of these words, in any letter case and with or without accents."},
	&option.Option{Name: "offset", Kind: option.Integer, Help: "Leave out this many of the first."},
	&option.Option{Name: "output", Kind: option.Word, Choices: []string{"json", "csv"}, Default: "json", Help: "`json`, or `csv` with a row for each node."},
	&option.Option{Name: "limit", Kind: option.Integer, Least: 1, Help: "The most nodes. JSON has 10,000 at most, and CSV all by default."})

type memberList struct {
	Build    string          `json:"build"`
	Status   query.Status    `json:"status"`
	Unknown  []query.Unknown `json:"unknown,omitempty"`
	Matching int             `json:"matching" help:"How many nodes match, whatever the offset and the limit."`
	Members  []query.Member  `json:"members"`
}

// members lists an answer's nodes: its key-members, the rest of its community and the rest of its scope.
func (s *Server) members(x *exchange) error {
	if err := x.parseQuery(membersParameters); err != nil {
		return err
	}
	rows := query.Rows{Matching: x.settings.Get("matching"), Offset: x.number("offset"), Limit: x.number("limit")}
	priced := x.request
	priced.Explain = true // which reads the whole community too
	plan, err := x.build.engine.Plan(priced)
	if err != nil {
		return err
	} else if x.settings.Get("output") == "csv" {
		return s.streamMembers(x, plan, rows)
	}
	if rows.Limit == 0 || rows.Limit > mostMembers {
		rows.Limit = mostMembers
	}
	return s.queue(x, plan.Bytes, func(ctx context.Context) error {
		list := memberList{Build: x.build.info.BuildID, Members: []query.Member{}}
		result, matching, err := x.build.engine.Roster(ctx, x.request, rows, func(m query.Member) error {
			list.Members = append(list.Members, m)
			return nil
		})
		if err != nil {
			return err
		}
		x.status, list.Status, list.Unknown, list.Matching = statusOf(&result), result.Status, result.Unknown, matching
		return appendJSON(x, list)
	})
}

func (s *Server) streamMembers(x *exchange, plan query.Plan, rows query.Rows) error {
	x.setFormat(render.CSV)
	appendRow := func(cells []string) {
		for _, cell := range cells {
			x.body = append(render.AppendCell(x.body, cell, x.output.RawCSV), ',')
		}
		x.body[len(x.body)-1] = '\n'
	}
	header, attributes := []string{"id", "name", "role", "rank", "score"}, x.build.info.Attributes
	for _, a := range attributes {
		name := a.Name
		for slices.Contains(header, name) {
			name = "attribute_" + name
		}
		header = append(header, name)
	}
	return s.stream(x, plan, func(ctx context.Context, flush func() error) (query.Result, error) {
		appendRow(header)
		result, _, err := x.build.engine.Roster(ctx, x.request, rows, func(m query.Member) error {
			cells := []string{m.ID, m.Name, string(m.Role), "", ""}
			if m.Score != nil {
				cells[3], cells[4] = strconv.Itoa(m.Rank), decimal.Text(*m.Score)
			}
			for _, a := range attributes {
				cells = append(cells, m.Attributes[a.Name].Text)
			}
			appendRow(cells)
			return flush()
		})
		return result, err
	})
}
