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

// firm has a 7-clique p1..p7 on floor "top" and a 5-clique q1..q5 on floor "low", with
// heavy edges. Light ones join q1 to p1..p3, and q2 to p4. A path of 130 nodes t001..t130
// hangs from p7, and there are 25 separate triangles.
func firm(t *testing.T) []byte {
	nodes, edges := "id,name,floor\n", "source,target,weight\nq1,p1,1\nq1,p2,1\nq1,p3,1\nq2,p4,1\np7,t001,1\n"
	clique := func(prefix, name, floor string, size int) {
		for u := 1; u <= size; u++ {
			nodes += fmt.Sprintf("%s%d,%s %[2]d,%[4]s\n", prefix, u, name, floor)
			for v := 1; v < u; v++ {
				edges += fmt.Sprintf("%s%d,%[1]s%[3]d,%d\n", prefix, u, v, 5+u)
			}
		}
	}
	clique("p", "Pia Snow", "top", 7)
	clique("q", "Quin Snow", "low", 5)
	for i := range 25 {
		clique(fmt.Sprintf("s%02d-", i), fmt.Sprint("Sam ", i), "", 3)
	}
	for u := 1; u < 130; u++ {
		edges += fmt.Sprintf("t%03d,t%03d,1\n", u, u+1)
	}
	return buildIndex(t, nodes+edges, nil, index.Exact)
}

func TestPageViews(t *testing.T) {
	browser, site := startBrowser(t), start(t, firm(t), server.Config{})

	t.Run("from the map to a cluster and a member", func(t *testing.T) {
		b := openTab(browser, t, site.url)
		b.at("")
		b.same("the map", b.each("#map-frame a", `e.getAttribute("href")`), b.each("#groups a", `e.getAttribute("href")`))
		b.sees("#groups a", "Pia Snow 1, Pia Snow 2, Pia Snow 3")
		b.sees("#groups a", "floor low, 100%")
		b.sees("#map-frame text", "low, 100%")
		b.await(`(heights => heights[0] > heights[2] && heights[2] > 0.2 * heights[0])([...document.querySelectorAll("#histogram .bar")].map(e => e.offsetHeight))`)
		b.shoot("overview")
		number := value[string](b, `[...document.querySelectorAll("#groups a")].find(e => e.textContent.includes("floor low")).search.slice(9)`)
		b.do(chromedp.MouseClickXY(b.middle(`#map [data-dot="` + number + `"]`)))
		b.at("?cluster=" + number)
		b.focused("h2", "Cluster "+number)
		b.sees("#links", "linked by 4 edges of weight 4")
		b.sees("#picture-foot", "The whole cluster: 5 nodes")
		b.shoot("cluster")
		b.click("#members a")
		b.at("?node=q1")
		b.sees("#scopes [aria-current]", "Clusters")
		b.sees("#cards [aria-current]", "Quin Snow 1")
		b.sees("#subject", "floor low")
		b.shoot("node")
	})

	t.Run("a peak leaves no scope behind, and Back returns to it", func(t *testing.T) {
		b := openTab(browser, t, site.url+"/?list=peaks&utm_source=mail")
		b.do(chromedp.EmulateViewport(390, 500))
		b.click("#group-pages-next")
		b.at("?list=peaks&page=2")
		b.run(`document.querySelector("#groups li:nth-child(5) a").focus()`)
		place := value[float64](b, "scrollY")
		b.press(kb.Enter)
		b.at("?peak=25")
		b.await("scrollY === 0")
		b.run("history.back()")
		b.focused("#groups a", "Peak 25")
		b.await(fmt.Sprintf("scrollY > 0 && scrollY === %g", place))
		b.run("history.forward()")
		b.at("?peak=25")
		b.click("#node")
		b.press("q3" + kb.Enter)
		b.at("?node=q3")
	})

	t.Run("scopes, levels and members by keyboard", func(t *testing.T) {
		b := openTab(browser, t, site.url+"/?node=q3&utm_source=mail")
		b.at("?node=q3")
		b.tabTo(`[data-scope="graph"]`)
		b.press(kb.Enter)
		b.at("?node=q3&scope=graph")
		b.tabTo("#ladder a")
		b.press(kb.End + kb.Enter)
		b.at("?node=q3&scope=graph&k=2")
		b.focused("#ladder [aria-current]", "142 nodes")
		b.run(`document.getElementById("member-pages-next").scrollIntoView({block: "center"})`)
		x, y := b.middle("#member-pages-next")
		for page := 2; page <= 7; page++ { // the last click is on a link that leads nowhere
			b.do(chromedp.MouseClickXY(x, y))
			b.await(fmt.Sprintf(`location.search.endsWith("&page=%d")`, min(page, 6))) // which has not always loaded
		}
		b.sees("#range", "126 to 142 of 142")
		b.choose("member-pages-page", "3")
		b.sees("#range", "51 to 75")
		b.click("#matching")
		b.press("snow quin")
		b.at("?node=q3&scope=graph&k=2&matching=snow+quin")
		b.same("the matches", b.each("#members small", "e.textContent"), []string{"q1", "q2", "q3", "q4", "q5"})
	})

	t.Run("filters", func(t *testing.T) {
		b := openTab(browser, t, site.url+"/?node=q1&scope=ego")
		b.sees("#members-title", "8 members")
		b.click(`[aria-controls="filters"]`)
		b.click("#without")
		b.press("Quin Snow 5" + kb.Enter)
		b.sees("#members-title", "7 members")
		b.choose("comparison", "!=")
		b.click("#value")
		b.press("top" + kb.Enter)
		b.sees("#members-title", "4 members")
		b.click("#min-weight")
		b.press("8" + kb.Enter)
		const filters = "min-weight=8&where=floor%21%3Dtop&without=Quin+Snow+5"
		b.at("?node=q1&scope=ego&" + filters)
		b.sees("#members-title", "3 members")
		b.shoot("filters")
		b.click("#up")
		b.at("?" + filters)
		b.same("the filters", b.each(".removable bdi", "e.textContent"), []string{"weight is at least 8", "floor is not top", "without Quin Snow 5"})
		b.click("#applied li:last-child a")
		b.at("")
	})

	t.Run("a setting that is passed over leaves no trace", func(t *testing.T) {
		b := openTab(browser, t, site.url+"/?node=p3&scope=circle&max-size=3")
		b.sees("#caveats", "“Most nodes in a circle”, under Advanced, sets it")
		b.run(`document.getElementById("method").focus()`)
		b.press(strings.Repeat(kb.ArrowDown, 8))
		b.at("?node=p3&scope=circle&method=rw-tb-rf&max-size=3")
		b.sees("#caveats", "approximate")
		b.sees("#scopes [aria-current]", "Whole graph")
		b.press(strings.Repeat(kb.ArrowUp, 8))
		b.at("?node=p3&scope=circle&max-size=3")
		b.sees("#members-title", "The circle's 3 members")
		b.choose("model", "core")
		b.sees("#cohesion", "each node has 2 neighbours or more")
	})

	t.Run("no community has a way out", func(t *testing.T) {
		b := openTab(browser, t, site.url+"/?node=t050&scope=graph&connectivity=triangle")
		b.sees("#problem", "in no triangle")
		b.click("#problem a")
		b.at("?node=t050&scope=graph")
		b.sees("#ranking-title", "7 key-members")
		b.do(chromedp.Navigate(site.url + "/?node=t050&node=q3"))
		b.sees("#caveats", "No cluster holds all these nodes, so this is their circle.")
	})
}

func TestPageBox(t *testing.T) {
	browser, site := startBrowser(t), start(t, firm(t), server.Config{})

	t.Run("near misses", func(t *testing.T) {
		b := openTab(browser, t, site.url)
		b.click("#search .primary")
		b.sees("#hint", "Type a node's name")
		b.press("quín snov 3" + kb.Enter)
		b.sees("#problem:not(.failed)", "Did you mean:Quin Snow 3")
		b.await(`document.getElementById("node").value === "quín snov 3"`)
		b.click("#problem a")
		b.at("?node=q3")
	})

	t.Run("suggestions", func(t *testing.T) {
		b := openTab(browser, t, site.url)
		b.do(chromedp.EmulateViewport(1280, 400))
		suggest := func(text string) {
			b.await(`document.activeElement.value === ""`)
			b.press(text)
			b.await(fmt.Sprintf(`document.querySelector("#node-suggestions:not([hidden]) li")?.textContent.includes(%q)`, text))
		}
		suggest("Snow")
		b.press(kb.ArrowUp)
		b.await(`document.getElementById("node-suggestions").scrollTop > 0`)
		b.press(kb.Escape)
		b.await(`document.activeElement.value === "Snow" && document.activeElement.ariaExpanded === "false"`)
		b.press(kb.ArrowDown)
		b.sees("#node-suggestions", "Pia Snow 2")
		b.press(kb.ArrowDown + kb.ArrowDown)
		b.click("#search .primary")
		b.at("?node=p2")
		suggest("Snow 4")
		b.press(kb.ArrowDown)
		b.click("#add")
		b.at("?node=p2&node=p4")
		suggest("Snow 6")
		b.click("#node-suggestions .add")
		b.at("?node=p2&node=p4&node=p6")
		b.await(`document.activeElement.value === ""`)
		b.press("Pia Snow 4")
		b.do(chromedp.KeyEvent(kb.Enter, chromedp.KeyModifiers(chromedp.ModifierShift)))
		b.await(`document.activeElement.value === ""`)
		b.at("?node=p2&node=p4&node=p6")
		suggest("Quin")
		b.run("history.back()")
		b.await(`document.getElementById("node-suggestions").hidden`)
	})
}

func TestPageProblems(t *testing.T) {
	browser := startBrowser(t)

	t.Run("a silent server, and then none", func(t *testing.T) {
		line := lineTo(t, start(t, town(t), server.Config{}))
		b := openTab(browser, t, line.url+"/?node=Twin")
		b.sees("#problem", "Several nodes are named “Twin”")
		b.click("#problem a")
		b.at("?node=x")
		release := line.hold(t)
		b.click("#node")
		b.press("a" + kb.Enter)
		b.sees("#problem", "The server is not answering")
		release()
		b.sees("#ranks", "Ada")
		line.offline.Store(true)
		b.click("#up")
		b.sees("#problem", "Cannot reach the server")
		line.offline.Store(false)
		b.click("#retry")
		b.sees("#overview-title", "clusters")
	})

	t.Run("markup stays text", func(t *testing.T) {
		b := openTab(browser, t, start(t, town(t), server.Config{}).url+"/?scope=graph&node="+url.QueryEscape(markupID))
		b.sees("#subject-title", markupID)
		b.sees("#ranks", "<img src=x onerror=alert(1)>")
		b.sees("#picture text", "<script>alert")
		b.click("#up")
		b.sees("#groups", "<img src=x")
		b.await(`!document.querySelector("main script, main img")`)
	})

	t.Run("no clusters or levels, behind a token", func(t *testing.T) {
		locked := start(t, buildIndex(t, townEdges, townNames, index.Bounds), server.Config{Token: "sesame"})
		b := openTab(browser, t, locked.url+"/?node=f&scope=graph")
		b.sees("#login", "needs a token")
		b.press("wrong" + kb.Enter)
		b.sees("#login", "not accepted")
		b.press("sesame" + kb.Enter)
		b.sees("#caveats", "This answer is approximate. The index holds only estimates")
		b.sees("#picture text", "Ada")
		b.click("#up")
		b.sees("#overview-caveats", "cks-index update INDEX --level exact")
		b.click("#examples a")
		b.sees("#scopes [aria-current]", "Circle")
		for _, search := range []string{"", "node=f&scope=graph&method=exact", "node=f&scope=graph&k=3", "node=f&scope=cluster", "node=f&node=a&max-size=1",
			"node=f&max-size=1", "node=f&without=f", "node=f&min-weight=x", "node=g&method=rw-b", "node=f&k=9", "peak=1"} {
			b.do(chromedp.Navigate(locked.url + "/?" + search))
			b.await(`document.querySelector("main").ariaBusy === "false" &&
				!/level bounds|methods? auto|max-size|min-weight|\bscope\b|\bquery\b|trussness|\bk=|\b1 nodes/.test([...document.querySelectorAll(".view")].filter(e => !e.hidden)[0].innerText)`)
		}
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
