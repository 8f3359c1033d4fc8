package server

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/store"
)

// served is the build in service.
type served struct {
	store.Info
	LoadedAt time.Time `json:"loaded_at"`
	// ServerVersion is this program's, where Info has that of the one that built the index.
	ServerVersion string `json:"server_version"`
}

func info(x *exchange) error {
	return appendJSON(x, served{x.build.info, x.build.loadedAt.UTC().Truncate(time.Second), store.Version()})
}

// health runs a real query, for the first node. It takes no costly slot, so that
// a busy server is not taken for a dead one.
func health(x *exchange) error {
	node, err := x.build.engine.NodeAt(0)
	if err != nil {
		return err
	}
	request := query.Request{Nodes: []string{node.ID}}
	plan, err := x.build.engine.Plan(request)
	if err != nil {
		return err
	} else if plan.Costly {
		request.Method, request.Hops, request.Iterations, request.N = query.RWB, 1, new(0), 1 // the cheapest walk
	}
	result, err := x.build.engine.Search(context.Background(), request)
	if err != nil {
		return err
	}
	if result.Status == query.UnknownNode {
		return refusal(http.StatusInternalServerError, "the index does not find its own first node")
	}
	x.body = fmt.Appendf(x.body, `{"status":"ok","build":%q}`+"\n", x.build.info.BuildID)
	return nil
}
