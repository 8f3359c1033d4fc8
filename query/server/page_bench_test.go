package server_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"net/url"
	"os"
	"slices"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/css"
	"github.com/chromedp/cdproto/dom"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/server"
)

var pageIndex = flag.String("index", "", "the index on which BenchmarkPage times the views")

// untilDrawn is a script that gives the milliseconds from a start to the second frame after a view has loaded.
const untilDrawn = `(async start => {
	while (document.querySelector("main").ariaBusy !== "false") await new Promise(requestAnimationFrame);
	await new Promise(requestAnimationFrame);
	await new Promise(requestAnimationFrame);
	return performance.now() - start;
})`

// BenchmarkPage opens a different view each time, since the page keeps those that it has shown.
func BenchmarkPage(b *testing.B) {
	if *pageIndex == "" {
		b.Skip("needs -index")
	}
	content, err := os.ReadFile(*pageIndex)
	must(b, err)
	engine, err := query.Open(*pageIndex, query.Options{})
	must(b, err)
	defer engine.Close()
	browser, site, rng := startBrowser(b), start(b, content, server.Config{}), rand.New(rand.NewPCG(1, 1))
	page := openTab(browser, b, site.url+"/?node=%00")
	// The driver's watch on the document is a cost that no user has.
	for _, stop := range []cdp.Command[cdp.Empty, cdp.Empty]{css.Disable, dom.Disable, network.Disable} {
		_, err := chromedp.Call(page.ctx, stop, cdp.Empty{})
		must(b, err)
	}
	measure := func(name string, view func(i int) string) {
		b.Run(name, func(b *testing.B) {
			var times []float64
			for b.Loop() {
				ms, err := chromedp.Run(page.ctx, chromedp.Evaluate[float64](view(len(times)+1), chromedp.EvalAwaitPromise))
				must(b, err)
				times = append(times, ms)
			}
			slices.Sort(times)
			b.ReportMetric(times[len(times)/2], "median-ms")
			b.ReportMetric(times[len(times)-1], "max-ms")
		})
	}
	follow := func(address string) string {
		return fmt.Sprintf(`(start => (Object.assign(document.getElementById("home"), {href: %q}).click(), %s(start)))(performance.now())`, address, untilDrawn)
	}
	for _, name := range []string{"page", "cluster", "peak"} {
		measure(name, func(i int) string { return follow(fmt.Sprintf("?%s=%d", name, i)) })
	}
	for _, scope := range []string{"cluster", "circle", "ego", "graph"} {
		measure("node-"+scope, func(int) string {
			node, err := engine.NodeAt(rng.IntN(engine.Info().Nodes))
			must(b, err)
			return follow("?node=" + url.QueryEscape(node.ID) + "&scope=" + scope)
		})
	}
	measure("first-load", func(int) string {
		page.do(chromedp.Navigate(site.url))
		return untilDrawn + "(0)"
	})
}
