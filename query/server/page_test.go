package server_test

import (
	"context"
	"flag"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/query/server"
)

var screenshots = flag.String("screenshots", "", "a folder in which TestPage leaves a picture of each view")

func startBrowser(t *testing.T) context.Context {
	if testing.Short() {
		t.Skip("a browser is too slow for -short")
	}
	var path string
	for _, name := range []string{os.Getenv("CKS_BROWSER"), "chromium", "chromium-browser", "google-chrome"} {
		if path, _ = exec.LookPath(name); path != "" {
			break
		}
	}
	if path == "" {
		t.Skip("no browser: put chromium on PATH, or name one in CKS_BROWSER")
	}
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WSURLReadTimeout(2*time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		// The browser reaches nothing but the test's own servers.
		chromedp.Flag("no-proxy-server", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		// Chromium will not start as root with its sandbox on.
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
	)
	ctx, cancel := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	must(t, chromedp.Do(ctx))
	return ctx
}

// tab is a browser tab. Its test fails if a script throws or breaks the content policy.
type tab struct {
	t   *testing.T
	ctx context.Context
}

func openTab(browser context.Context, t *testing.T, address string) *tab {
	ctx, cancel := chromedp.NewContext(browser)
	messages, done := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(done)
		for m, err := range messages {
			if err == nil && (m.Type == chromedp.ConsoleException || m.Source == "security") {
				t.Errorf("the console says: %s", m.Text)
			}
		}
	}()
	t.Cleanup(func() { cancel(); <-done })
	b := &tab{t, ctx}
	b.do(chromedp.EmulateViewport(1280, 800), chromedp.Navigate(address))
	return b
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, 2*time.Minute)
	defer cancel()
	must(b.t, chromedp.Do(ctx, steps...))
}

// await waits until a script expression is true.
func (b *tab) await(expression string) {
	b.t.Helper()
	poll := chromedp.Poll[chromedp.Void](expression, chromedp.WithPollingInterval(20*time.Millisecond), chromedp.WithPollingTimeout(20*time.Second))
	if _, err := chromedp.Run(b.ctx, poll); err != nil {
		text, _ := chromedp.Run(b.ctx, chromedp.Evaluate[string]("location.href + '\\n' + document.body.innerText"))
		b.t.Fatalf("%s: %v; the page is\n%s", expression, err, text)
	}
}

// sees waits until a visible element has some text.
func (b *tab) sees(selector, text string) {
	b.t.Helper()
	b.await(fmt.Sprintf(`[...document.querySelectorAll(%q)].some(e => e.checkVisibility() && e.textContent.includes(%q))`, selector, text))
}

func (b *tab) at(search string) {
	b.t.Helper()
	b.await(fmt.Sprintf(`location.search === %q && document.querySelector("main").ariaBusy === "false"`, search))
}

func (b *tab) press(keys string) { b.t.Helper(); b.do(chromedp.KeyEvent(keys)) }

func (b *tab) shoot(name string) {
	if *screenshots != "" {
		picture, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
		must(b.t, err)
		must(b.t, os.WriteFile(filepath.Join(*screenshots, name+".png"), picture, 0o644))
	}
}

func TestPage(t *testing.T) {
	browser := startBrowser(t)
	open := start(t, town(t), server.Config{})

	t.Run("by keyboard", func(t *testing.T) {
		b := openTab(browser, t, open.url)
		b.sees("#examples", "Ada")
		b.sees("#index", "10 nodes · 15 edges")
		b.shoot("empty")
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
		b.sees("#figures", "key_k5")
		b.shoot("group")
		b.press(strings.Repeat(kb.Tab, 7)) // past the controls and the two query nodes, to the first key-member
		b.press(kb.Enter)
		b.at("?node=a")
	})

	t.Run("by mouse, from a shared link", func(t *testing.T) {
		b := openTab(browser, t, open.url+"/?node=f&connectivity=triangle")
		b.sees("#figures", "triangle connectivity")
		b.do(chromedp.Click(chromedp.CSS(`#picture [data-node="d"] circle`)))
		b.at("?node=d&connectivity=triangle")
		b.do(chromedp.Click(chromedp.CSS("#members a")))
		b.at("?node=a&connectivity=triangle")
		b.do(chromedp.Evaluate[chromedp.Void]("history.back()"))
		b.sees("#paths", "d is a key-member")
	})

	t.Run("markup stays text, at phone width", func(t *testing.T) {
		b := openTab(browser, t, open.url+"/?node="+url.QueryEscape(markupID))
		b.do(chromedp.EmulateViewport(360, 740))
		b.sees("#query", markupID)
		b.sees("#members", "<img src=x onerror=alert(1)>")
		b.sees("#picture text", "<script>alert")
		b.sees("#figures", "the node is in no triangle")
		b.await(`!document.querySelector("main script, main img") && document.documentElement.scrollWidth <= 360`)
		b.shoot("phone")
	})

	t.Run("problems", func(t *testing.T) {
		doomed := start(t, town(t), server.Config{})
		b := openTab(browser, t, doomed.url+"/?node=Adan")
		b.sees("#problem", "No node has the id or name “Adan”. Did you mean:")
		b.shoot("unknown")
		b.press("Twin" + kb.Enter)
		b.sees("#problem", "Several nodes are named “Twin”")
		b.do(chromedp.Click(chromedp.CSS("#problem a")))
		b.at("?node=x")
		b.do(chromedp.Navigate(doomed.url + "/?node=a&node=x"))
		b.sees("#problem", "No community")
		b.do(chromedp.Navigate(doomed.url + "/?node=a&hops=9"))
		b.sees("#problem", "Hops must be")
		doomed.stop()
		b.press("a" + kb.Enter)
		b.sees("#problem", "Cannot reach the server")
		b.shoot("error")
	})

	t.Run("approximate, behind a token", func(t *testing.T) {
		locked := start(t, buildIndex(t, townEdges, townNames, index.Bounds), server.Config{Token: "sesame"})
		b := openTab(browser, t, locked.url+"/?node=f")
		b.sees("#login", "needs a token")
		b.shoot("token")
		b.press("wrong" + kb.Enter)
		b.sees("#login", "not accepted")
		b.press("sesame" + kb.Enter)
		b.sees("#caveats", "Approximate.")
		b.sees("#picture text", "Ada")
		b.at("?node=f")
		b.shoot("approximate")
	})
}

func TestPageHasAStrictPolicy(t *testing.T) {
	s := start(t, town(t), server.Config{})
	for _, target := range []string{"/", "/v1/key-members?node=f&output=svg"} {
		r := s.get(target)
		policy := r.header.Get("Content-Security-Policy")
		if r.status != http.StatusOK || !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
			t.Errorf("%s: got %d under %q", target, r.status, policy)
		}
	}
}
