package server_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/server"
)

const idOfLink = `new URLSearchParams(e.getAttribute("href")).get("node")`

func TestPagePicture(t *testing.T) {
	browser, site := startBrowser(t), start(t, firm(t), server.Config{})
	b := openTab(browser, t, site.url+"/?node=q3&scope=graph&k=2")
	b.sees("#picture-legend", "floor:")
	b.shoot("whole-graph")

	// The ends of the orange lines, in the drawing's own coordinates, are the dots of the written path.
	drawn := value[[]string](b, `{
		const lines = [...document.querySelectorAll('#picture [data-lines] [stroke="#e2590b"] path')];
		const ends = lines.flatMap(line => line.getAttribute("d").slice(1).split(/[ML]/).map(end => new DOMPoint(...end.split(" ")).matrixTransform(line.getCTM())));
		[...document.querySelectorAll("#picture [data-dot]")].filter(dot => ends.some(end => Math.hypot(end.x - dot.getCTM().e, end.y - dot.getCTM().f) < 1)).map(dot => dot.dataset.dot)
	}`)
	b.same("the path", drawn, append([]string{"q3"}, b.each("#paths a", idOfLink)...))
	b.await(`[...document.querySelectorAll('#picture [data-leads="true"]')].every(dot => document.elementsFromPoint(dot.getScreenCTM().e, dot.getScreenCTM().f).includes(dot.closest("svg")))`)

	gap := func() float64 {
		return value[float64](b, `((a, b) => Math.hypot(a.e - b.e, a.f - b.f))(...["p1", "q3"].map(id => document.querySelector("#picture [data-dot=" + id + "]").getCTM()))`)
	}
	const dot = `#picture [data-dot="p1"] circle`
	x, y := b.middle(dot)
	held := func(p *input.DispatchMouseEventParams) { p.Button, p.Buttons = input.MouseButtonLeft, 1 }
	b.do(chromedp.MouseEvent(chromedp.MousePressed, x, y, held), chromedp.MouseEvent(chromedp.MouseMoved, x+30, y, held),
		chromedp.MouseEvent(chromedp.MouseReleased, x+30, y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	before := gap()
	if moved, _ := b.middle(dot); moved < x+29 || moved > x+31 {
		t.Errorf("a drag of 30 pixels moved a dot from %g to %g", x, moved)
	}
	if b.click("#picture-in"); gap() < 1.3*before {
		t.Errorf("zooming in took a distance from %g to %g", before, gap())
	}
	b.tabTo("#picture-frame a")
	b.sees("#picture-picked", "Quin Snow 3 (q3): searched for")
	if b.press("-" + kb.ArrowRight); gap() > 1.01*before {
		t.Errorf("zooming in and out took a distance from %g to %g", before, gap())
	}
	b.sees("#picture-picked", "on the path")
	b.choose("picture-color", "-")
	b.choose("picture-sample", "50")
	b.at("?node=q3&scope=graph&color=-&sample=50&k=2")
	b.sees("#picture-foot", "A sample of 50 nodes")
	b.await(`!document.getElementById("picture-legend").textContent.includes("floor")`)
	b.do(chromedp.MouseClickXY(b.middle(dot)))
	b.sees("#picture-picked", "Pia Snow 1")
	b.click("#picture-picked a:last-child")
	b.at("?node=q3&scope=graph&without=p1&color=-&sample=50&k=2")
	b.sees("#applied", "without Pia Snow 1")
}

// save clicks the button of a download, and returns the name and the content of the file.
func (b *tab) save(folder, button string) (name, content string) {
	b.t.Helper()
	b.clickDownload(button)
	b.sees("#downloads .notes", "Saved ")
	name = value[string](b, `document.querySelector("#downloads .notes").textContent.slice(6, -1)`)
	eventually(b.t, name+" is saved", func() bool {
		bytes, _ := os.ReadFile(filepath.Join(folder, name))
		content = string(bytes)
		return content != ""
	})
	return name, content
}

func (b *tab) clickDownload(text string) {
	b.t.Helper()
	i := slices.IndexFunc(b.each("#downloads .actions button", "e.textContent"), func(label string) bool { return strings.HasPrefix(label, text) })
	b.click(fmt.Sprintf("#downloads .actions button:nth-child(%d)", i+1))
}

func column(t *testing.T, table, name string) (cells []string) {
	rows, err := csv.NewReader(strings.NewReader(table)).ReadAll()
	must(t, err)
	for _, row := range rows[1:] {
		cells = append(cells, row[slices.Index(rows[0], name)])
	}
	return cells
}

func matches(pattern, text string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

func TestPageDownloadsEqualTheScreen(t *testing.T) {
	browser, site, folder := startBrowser(t), start(t, firm(t), server.Config{}), t.TempDir()
	line := lineTo(t, site)
	b := openTab(browser, t, line.url)
	_, err := chromedp.CallBrowser(b.ctx, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder})
	must(t, err)

	names := map[string]bool{}
	save := func(button string) string {
		name, content := b.save(folder, button)
		if names[name] {
			t.Errorf("two downloads are named %s", name)
		}
		names[name] = true
		return content
	}
	for _, view := range []struct{ search, members, graph string }{
		{"?node=q2&scope=graph&sample=50&k=2&matching=snow", "12 matching members", "A sample of 50 nodes"},
		{"?node=q1&scope=ego&without=q5", "7 members", "All 7 nodes"},
		{"?peak=1", "7 members", "A sample of"},
	} {
		b.do(chromedp.Navigate(line.url + "/" + view.search))
		b.at(view.search)
		ranked, scores, dots := b.each("#ranks a", idOfLink), b.each("#ranks a > :last-child", "e.textContent"), b.each("#picture [data-dot]", "e.dataset.dot")
		var answer query.Result
		must(t, json.Unmarshal([]byte(save("Answer")), &answer))
		b.same("JSON's key-members", answer.KeyMembers, ranked)
		b.same("JSON's scores", strings.Fields(strings.Trim(fmt.Sprint(answer.Scores), "[]")), scores)
		table := save("Key-members")
		b.same("CSV's key-members", column(t, table, "id"), ranked)
		b.same("CSV's scores", column(t, table, "score"), scores)
		b.same("the members", column(t, save(view.members), "id"), b.each("#members a", idOfLink))
		svg := save("Picture")
		b.same("the SVG's dots", matches(`data-dot="(.*?)"`, svg), dots)
		b.same("the SVG's lines", matches(`<path d="(M[^"]*L[^"]*)"`, svg), b.each("#picture [data-lines] path", `e.getAttribute("d")`))
		graph := save(view.graph)
		b.same("GraphML's nodes", matches(`<node id="(.*?)"`, graph), dots)
		edges := save("The community's edges")
		ends := slices.Compact(slices.Sorted(slices.Values(append(column(t, edges, "source"), column(t, edges, "target")...))))
		if len(ends) != answer.CommunitySize || strings.Contains(graph, "--output") {
			t.Errorf("the edges have %d ends for %d nodes, or GraphML names a flag", len(ends), answer.CommunitySize)
		}
	}

	release := line.hold(t)
	b.clickDownload("7 members")
	b.clickDownload("7 members")
	b.same("a slow download", b.each("#downloads .notes p", "e.textContent"), []string{"Saving Peak-1-members.csv…  Cancel"})
	line.offline.Store(true)
	release()
	b.sees("#downloads .failed", "was not saved. The server cannot be reached.")
	b.sees("#ranks", "Pia Snow 1")

	line.offline.Store(false)
	old := site.get("/v1/info").build()
	site.replace(village(t))
	must(t, site.Reload(t.Context()))
	eventually(t, "the new index is served", func() bool { return site.get("/v1/info").build() != old })
	b.clickDownload("Key-members")
	b.sees("#downloads .failed", "The index has been rebuilt")
	b.click("#downloads .failed button")
	b.sees("#ranking-title", "4 key-members")
}
