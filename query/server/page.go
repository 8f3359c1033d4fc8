package server

import (
	"io/fs"
	"net/http"
	"strings"
)

// modulesRoute is the one route of all the modules that /page.js imports, so that
// the metrics have one label for them.
const modulesRoute = "/modules/"

// routeName returns the name under which a path's route is listed.
func routeName(path string) string {
	if strings.HasPrefix(path, modulesRoute) {
		return modulesRoute
	}
	return path
}

// pageStart serves the page, and names all its modules, which a browser then fetches
// at once and not one import after another.
func pageStart(x *exchange) error {
	modules, err := fs.ReadDir(assets, "page"+strings.TrimSuffix(modulesRoute, "/"))
	if err != nil {
		return err
	}
	var links []string
	for _, module := range modules {
		links = append(links, "<."+modulesRoute+module.Name()+">; rel=modulepreload")
	}
	x.header.Set("Link", strings.Join(links, ", "))
	return asset("page/index.html", "text/html; charset=utf-8").get(x)
}

// pageModule serves one of the page's modules.
func pageModule(x *exchange) error {
	content, err := fs.ReadFile(assets, "page"+x.http.URL.Path)
	if err != nil {
		return refusal(http.StatusNotFound, "the page has no such file")
	}
	x.body = append(x.body, content...)
	x.setDocumentType("text/javascript; charset=utf-8")
	return nil
}
