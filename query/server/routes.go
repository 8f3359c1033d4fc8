package server

import (
	"embed"
	"net/http"
)

// A handler fills in a response, or returns why it cannot.
type handler func(*exchange) error

type route struct {
	get, post handler
	public    bool // needs no token
	offline   bool // needs no index
	metrics   routeMetrics
}

// otherRoute stands for every unknown path, so that clients cannot add labels to
// the metrics.
const otherRoute = "other"

func (s *Server) newRoutes() map[string]*route {
	return map[string]*route{
		"/v1/key-members": {get: s.keyMembers, post: s.keyMembers},
		"/v1/community":   {get: s.community},
		"/v1/members":     {get: s.members},
		"/v1/map":         {get: s.clusterMap},
		"/v1/attribute":   {get: attribute},
		"/v1/nodes":       {get: nodes},
		"/v1/info":        {get: info},
		"/healthz":        {get: health, public: true},
		"/metrics":        {get: s.writeMetrics, offline: true},
		"/openapi.json":   {get: describe, public: true, offline: true},
		"/":               {get: pageStart, public: true, offline: true},
		"/page.js":        asset("page/page.js", "text/javascript; charset=utf-8"),
		"/page.css":       asset("page/page.css", "text/css; charset=utf-8"),
		"/icon.svg":       asset("page/icon.svg", "image/svg+xml"),
		modulesRoute:      {get: pageModule, public: true, offline: true},
		otherRoute:        {},
	}
}

func (r *route) handlerFor(x *exchange) (handler, error) {
	switch method := x.http.Method; {
	case r.get == nil:
		return nil, refusal(http.StatusNotFound, "no such route: /openapi.json lists them")
	case method == http.MethodGet || method == http.MethodHead:
		return r.get, nil
	case method == http.MethodPost && r.post != nil:
		return r.post, nil
	}
	allowed := "GET, HEAD"
	if r.post != nil {
		allowed += ", POST"
	}
	x.header.Set("Allow", allowed)
	return nil, refusal(http.StatusMethodNotAllowed, "this route takes only %s", allowed)
}

//go:embed openapi.json page
var assets embed.FS

// contentPolicy lets a document load only this server's own files: no inline
// script or style, and no framing.
const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; " +
	"connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

func asset(name, contentType string) *route {
	return &route{public: true, offline: true, get: func(x *exchange) error {
		content, err := assets.ReadFile(name)
		x.body = append(x.body, content...)
		x.setDocumentType(contentType)
		return err
	}}
}

// setDocumentType is for a response that a browser might display.
func (x *exchange) setDocumentType(contentType string) {
	x.contentType = []string{contentType}
	x.header.Set("Content-Security-Policy", contentPolicy)
	x.header.Set("Referrer-Policy", "no-referrer")
}
