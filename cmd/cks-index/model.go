package main

import (
	"fmt"

	"github.com/cks-graph/cks/internal/program/cli"
	"github.com/cks-graph/cks/internal/stored/model"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/store"
)

// modelChoice is the flags that choose the classes for export and diff.
type modelChoice struct {
	Connectivity query.Connectivity `json:"connectivity"`
	Model        query.Model        `json:"model,omitempty"` // empty for a truss, once chosen
}

func (m *modelChoice) addFlags(c *call) {
	m.Connectivity = query.Edge
	c.flags.Var(cli.Choice(&m.Connectivity, query.Edge, query.Triangle), "connectivity", "")
	c.flags.Var(cli.Choice(&m.Model, query.Truss, query.Core), "model", "")
}

func (m *modelChoice) choose(c *call) (*model.Model, error) {
	if m.Model == query.Truss {
		m.Model = ""
	}
	if err := (query.Request{Model: m.Model, Connectivity: m.Connectivity}).Validate(); err != nil {
		return nil, c.usage("%v", err)
	}
	return model.Of(string(m.Model), string(m.Connectivity)), nil
}

// needModel returns an error, with the remedy, if an index lacks a model's classes.
func needModel(r *store.Reader, path string, m *model.Model) error {
	return r.View(func(v *store.View) error {
		if what, remedy := m.Lacks(v); what != "" {
			return fmt.Errorf("%s: %s; %s", path, what, remedy)
		}
		return nil
	})
}

// needClusters is needModel for the clusters.
func needClusters(r *store.Reader, path string) error {
	if what, remedy := model.LacksClusters(new(r.Info())); what != "" {
		return fmt.Errorf("%s: %s; %s", path, what, remedy)
	}
	return nil
}
