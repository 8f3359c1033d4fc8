package server_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/query/server"
)

// teams is a 6-clique p1..p6 and a 4-clique q1..q4, joined by the triangle
// q1-p1-p2, and a path of 130 nodes t001..t130 that hangs from p6.
func teams(t *testing.T) []byte {
	edges := "source,target\nq1,p1\nq1,p2\np6,t001\n"
	for team, size := range map[string]int{"p": 6, "q": 4} {
		for u := 1; u <= size; u++ {
			for v := 1; v < u; v++ {
				edges += fmt.Sprintf("%s%d,%[1]s%[3]d\n", team, u, v)
			}
		}
	}
	for u := 1; u < 130; u++ {
		edges += fmt.Sprintf("t%03d,t%03d\n", u, u+1)
	}
	return buildIndex(t, edges, nil, index.Exact)
}

func TestPageExplores(t *testing.T) {
	browser := startBrowser(t)
	site := start(t, teams(t), server.Config{})

	t.Run("from the overview", func(t *testing.T) {
		b := openTab(browser, t, site.url+"/?top=1")
		b.sees("#totals", "Highest level6")
		b.await(`[...document.querySelectorAll("#histogram li")].map(e => e.title.slice(10)).join() ===
			"2: 130 edges,3: 2 edges,4: 6 edges,5: 0 edges,6: 15 edges"`)
		b.sees("#peaks", "Level 6 · 6 nodes")
		b.sees("#peaks", "and 1 more")
		b.click("#more-peaks")
		b.at("?top=4")
		b.sees("#peaks", "Level 4 · 4 nodes")
		b.shoot("overview")
		b.click("#peaks > li:nth-child(2) .peak")
		b.at("?node=q1&scope=graph")
		b.sees("#figures", "Community4")
	})

	t.Run("scopes, levels and pages by keyboard", func(t *testing.T) {
		b := openTab(browser, t, site.url+"/?node=q3")
		b.sees("#scopes [aria-current]", "Circle")
		b.sees("#figures", "in the circle")
		b.tabTo(`[data-scope="graph"]`)
		b.press(kb.Enter)
		b.at("?node=q3&scope=graph")
		b.sees("#members a", "q1")
		b.tabTo("#ladder a")
		b.press(kb.End + kb.Enter)
		b.at("?node=q3&scope=graph&k=2")
		b.focused("#ladder [aria-current]", "140 nodes")
		b.sees("#members li:first-child", "1p111") // rank, id and triangles
		b.sees("#left-out", "of the 140 nodes of the community")
		b.sees("#range", "1 to 60 of 140 nodes")
		b.tabTo("#next")
		b.press(kb.Enter)
		b.at("?node=q3&scope=graph&k=2&after=t050")
		b.press(kb.Enter)
		b.sees("#range", "121 to 140 of 140 nodes")
		b.shoot("levels")
		b.do(chromedp.Reload())
		b.sees("#everyone", "t130")
		b.click("#previous")
		b.sees("#range", "61 to 120")

		b.tabTo("#picture a")
		b.sees("#picked", "q3: query, trussness 4")
		b.press(kb.ArrowRight)
		b.sees("#picked", "q1: path")
		b.press(kb.Enter)
		b.at("?node=q1&scope=graph")
		b.focused("h2", "Answer")
	})

	t.Run("advanced settings", func(t *testing.T) {
		b := openTab(browser, t, site.url+"/?node=p3")
		b.at("?node=p3")
		b.await(`!document.getElementById("method").checkVisibility()`)
		b.click("#advanced summary")
		b.choose("max-size", "3")
		b.sees("#figures", "of the 3 in the circle")
		b.choose("method", "tcp")
		b.sees("#figures", "of the 3 in the circle")
		b.choose("method", "rw-b")
		b.at("?node=p3&scope=graph&method=rw-b")
		b.sees("#caveats", "Approximate.")
		b.shoot("advanced")
		b.click(`[data-scope="circle"]`)
		b.at("?node=p3")
		b.sees("#ladder", "k = 6")
	})

	t.Run("by touch, at phone width", func(t *testing.T) {
		b := openTab(browser, t, site.url)
		b.do(chromedp.EmulateViewport(390, 844))
		b.sees("#peaks", "Level 6")
		b.fits()
		b.do(chromedp.Navigate(site.url + "/?node=q3&scope=graph&k=2"))
		b.sees("#left-out", "Drawn")
		b.fits()
		tap := `{
			const dot = document.querySelector('[data-node="t001"]');
			dot.dispatchEvent(new PointerEvent("pointerdown", {pointerType: "touch", bubbles: true}));
			dot.dispatchEvent(new PointerEvent("click", {pointerType: "touch", bubbles: true, cancelable: true}));
		}`
		b.run(tap)
		b.sees("#picked", "t001: community")
		b.at("?node=q3&scope=graph&k=2")
		b.run(tap)
		b.at("?node=t001&scope=graph")
	})
}

func TestPage(t *testing.T) {
	browser := startBrowser(t)
	open := start(t, town(t), server.Config{})

	t.Run("by keyboard", func(t *testing.T) {
		b := openTab(browser, t, open.url)
		b.sees("#peaks", "Ada")
		b.sees("#index", "10 nodes · 15 edges")
		b.press("ad")
		b.sees("#suggestions", "Adam")
		b.press(kb.ArrowDown + kb.ArrowDown)
		b.shoot("suggestions")
		b.press(kb.Enter)
		b.at("?node=b")
		b.sees("#paths", "Adam is a key-member")

		b.press("f")
		b.do(chromedp.KeyEvent(kb.Enter, chromedp.KeyModifiers(chromedp.ModifierShift)))
		b.at("?node=b&node=f")
		b.sees("#figures", "Community6")
		b.sees("#figures", "(key_k)5")
		b.shoot("group")
		b.tabTo("#members a")
		b.press(kb.Enter)
		b.at("?node=a")
	})

	t.Run("by mouse, from a shared link", func(t *testing.T) {
		b := openTab(browser, t, open.url+"/?node=f&connectivity=triangle")
		b.sees("#connectivity", "Shared triangles")
		b.at("?node=f&connectivity=triangle")
		b.do(chromedp.Click(chromedp.CSS(`#picture [data-node="d"] circle`)))
		b.at("?node=d&connectivity=triangle")
		b.do(chromedp.Click(chromedp.CSS("#members a")))
		b.at("?node=a&connectivity=triangle")
		b.do(chromedp.Evaluate[chromedp.Void]("history.back()"))
		b.sees("#paths", "d is a key-member")
	})

	t.Run("the k-core", func(t *testing.T) {
		b := openTab(browser, t, open.url+"/?node=f&connectivity=triangle")
		b.sees("#figures", "triangle")
		b.do(chromedp.Evaluate[chromedp.Void](`document.getElementById("model").value = "core"; document.getElementById("model").onchange()`))
		b.at("?node=f&model=core")
		b.sees("#figures", "each node has 2 neighbours or more")
	})

	t.Run("markup stays text, at phone width", func(t *testing.T) {
		b := openTab(browser, t, open.url+"/?scope=graph&node="+url.QueryEscape(markupID))
		b.do(chromedp.EmulateViewport(360, 740))
		b.sees("#query", markupID)
		b.sees("#members", "<img src=x onerror=alert(1)>")
		b.sees("#picture text", "<script>alert")
		b.sees("#figures", "an edge need be in no triangle")
		b.await(`!document.querySelector("main script, main img") && document.documentElement.scrollWidth <= 360`)
		b.shoot("phone")
	})

	t.Run("problems", func(t *testing.T) {
		stopping := start(t, town(t), server.Config{})
		b := openTab(browser, t, stopping.url+"/?node=Adan")
		b.sees("#problem", "No node has the id or name “Adan”. Did you mean:")
		b.shoot("unknown")
		b.press("Twin" + kb.Enter)
		b.sees("#problem", "Several nodes are named “Twin”")
		b.do(chromedp.Click(chromedp.CSS("#problem a")))
		b.at("?node=x")
		b.do(chromedp.Navigate(stopping.url + "/?node=a&node=x"))
		b.sees("#problem", "No community")
		b.do(chromedp.Navigate(stopping.url + "/?node=a&hops=9"))
		b.sees("#problem", "Hops must be")
		stopping.stop()
		b.press("a" + kb.Enter)
		b.sees("#problem", "Cannot reach the server")
		b.shoot("error")
	})

	t.Run("approximate, behind a token", func(t *testing.T) {
		locked := start(t, buildIndex(t, townEdges, townNames, index.Bounds), server.Config{Token: "sesame"})
		b := openTab(browser, t, locked.url+"/?node=f&scope=graph")
		b.sees("#login", "needs a token")
		b.shoot("token")
		b.press("wrong" + kb.Enter)
		b.sees("#login", "not accepted")
		b.press("sesame" + kb.Enter)
		b.sees("#caveats", "Approximate.")
		b.sees("#picture text", "Ada")
		b.at("?node=f&scope=graph")
		b.shoot("approximate")
		b.click(`[data-scope="circle"]`)
		b.sees("#ladder", "k = 3")
		b.click("#query a")
		b.sees("#no-peaks", "only bounds")
		b.sees("#examples", "Ada")
	})
}

func TestPageHasAStrictPolicy(t *testing.T) {
	s := start(t, town(t), server.Config{})
	for _, target := range []string{"/", "/modules/api.js", "/v1/key-members?node=f&output=svg"} {
		r := s.get(target)
		policy := r.header.Get("Content-Security-Policy")
		if r.status != http.StatusOK || !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
			t.Errorf("%s: got %d under %q", target, r.status, policy)
		}
	}
}

func TestOnlyModulesAreServedAsModules(t *testing.T) {
	s := start(t, town(t), server.Config{})
	for _, target := range []string{"/modules/", "/modules/none.js", "/modules/..%2Findex.html"} {
		s.expect(s.get(target), http.StatusNotFound, "no such file")
	}
}
