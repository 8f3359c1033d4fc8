package server_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/accessibility"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/cks-graph/cks/query/server"
)

// mainViews holds an address of each view of the firm, and a text that it shows.
var mainViews = []struct{ name, search, text string }{
	{"overview", "", "floor low, 100%"},
	{"peaks", "?list=peaks", "Peak 20"},
	{"cluster", "?cluster=1", "The whole cluster"},
	{"peak", "?peak=1", "The peak's 7 members"},
	{"clusters", "?node=q1", "Open cluster"},
	{"circle", "?node=q1&scope=circle", "The whole circle"},
	{"neighbours", "?node=q1&node=q2&scope=ego&model=core&min-weight=1", "The whole neighbourhood"},
	{"graph", "?node=q3&scope=graph&k=2", "Shortest path"},
	{"unknown", "?node=Snov", "Did you mean"},
}

// phoneFaults is a script that lists what is too wide, too small to read or too small to hit.
// A picture's dots are hit by a tap near them.
const phoneFaults = `[
	...[document.documentElement].filter(e => e.scrollWidth > 390),
	...[...document.querySelectorAll("body *")].filter(e => e.checkVisibility() && e.textContent &&
		parseFloat(getComputedStyle(e).fontSize) * (e.matches("text") ? e.getScreenCTM().a : 1) < 11),
	...[...document.querySelectorAll("a:not(svg a), button, input, select, summary")].filter(e => e.checkVisibility() && Math.min(e.offsetWidth, e.offsetHeight) < 44),
].map(e => e.outerHTML.slice(0, 100))`

func TestPageSuitsPhonesAndScreenReaders(t *testing.T) {
	browser, site := startBrowser(t), start(t, firm(t), server.Config{})
	b := openTab(browser, t, site.url)
	b.do(chromedp.EmulateViewport(390, 844, chromedp.EmulateMobile, chromedp.EmulateTouch))
	for _, view := range mainViews {
		b.do(chromedp.Navigate(site.url + "/" + view.search))
		b.sees("main", view.text)
		b.click(`[aria-controls="filters"]`)
		b.shoot("phone-" + view.name)
		if faults := value[[]string](b, phoneFaults); len(faults) > 0 {
			t.Errorf("%s, on a phone: %q", view.name, faults)
		}
		tree, err := chromedp.Call(b.ctx, accessibility.GetFullAXTree, accessibility.GetFullAXTreeParams{})
		must(t, err)
		var roles []string
		for _, n := range tree.Nodes {
			if n.Ignored || n.Role == nil {
				continue
			}
			role := strings.Trim(string(n.Role.Value), `"`)
			needsName := slices.Contains(strings.Fields("link button combobox textbox searchbox spinbutton navigation region table heading image"), role)
			if roles = append(roles, role); needsName && (n.Name == nil || len(n.Name.Value) <= len(`""`)) {
				t.Errorf("%s: a %s has no name", view.name, role)
			}
		}
		for _, role := range []string{"banner", "search", "main", "heading", "status", "contentinfo"} {
			if !slices.Contains(roles, role) {
				t.Errorf("%s has no %s", view.name, role)
			}
		}
	}
}

func TestPageTabsInReadingOrder(t *testing.T) {
	b := openTab(startBrowser(t), t, start(t, firm(t), server.Config{}).url+"/?node=q1")
	b.at("?node=q1")
	var stops []string
	for stop := ""; stop != "footer" && len(stops) < 50; stops = append(stops, stop) {
		b.press(kb.Tab)
		stop = value[string](b, `(e => e.id || e.localName)(document.activeElement.closest("[id], .toggles, footer"))`)
	}
	b.same("the stops", slices.Compact(stops), strings.Fields(`search add div up scopes to-cluster cards
		picture-color picture-in picture-out picture-all picture-frame ranks matching members downloads links ladder footer`))
}
