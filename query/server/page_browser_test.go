package server_test

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/cks-graph/cks/internal/base/need"
)

var screenshots = flag.String("screenshots", "", "a folder in which the page's tests leave a picture of each view")

// findBrowser returns the path of the first of some programs, or skips the test.
func findBrowser(t testing.TB, variable string, names ...string) string {
	if testing.Short() {
		t.Skip("a browser is too slow for -short")
	}
	return need.Program(t, names[0], append([]string{os.Getenv(variable)}, names...)...)
}

func startBrowser(t testing.TB) context.Context {
	path := findBrowser(t, "CKS_BROWSER", "chromium", "chromium-browser", "google-chrome")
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
	t   testing.TB
	ctx context.Context
}

func openTab(browser context.Context, t testing.TB, address string) *tab {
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
	for deadline := time.Now().Add(30 * time.Second); ; time.Sleep(10 * time.Millisecond) {
		holds, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool]("Boolean("+expression+")")) // which fails while a page loads
		if holds {
			return
		} else if time.Now().After(deadline) {
			b.t.Fatalf("%s: %v; the page is\n%s", expression, err, value[string](b, "location.href + '\\n' + document.body.innerText"))
		}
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

// focused waits until the keyboard is on an element that has some text.
func (b *tab) focused(selector, text string) {
	b.t.Helper()
	b.await(fmt.Sprintf(`document.activeElement.matches(%q) && document.activeElement.textContent.includes(%q)`, selector, text))
}

// tabTo presses Tab until the keyboard is on an element.
func (b *tab) tabTo(selector string) {
	b.t.Helper()
	for range 40 {
		b.press(kb.Tab)
		if value[bool](b, fmt.Sprintf("document.activeElement.matches(%q)", selector)) {
			return
		}
	}
	b.t.Fatalf("Tab does not reach %s", selector)
}

func (b *tab) click(selector string) { b.t.Helper(); b.do(chromedp.Click(chromedp.CSS(selector))) }

func (b *tab) run(script string) { b.t.Helper(); b.do(chromedp.Evaluate[chromedp.Void](script)) }

func (b *tab) choose(id, value string) {
	b.t.Helper()
	b.run(fmt.Sprintf(`Object.assign(document.getElementById(%q), {value: %q}).dispatchEvent(new Event("change"))`, id, value))
}

// value returns that of a script expression.
func value[T any](b *tab, expression string) T {
	b.t.Helper()
	v, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](expression))
	must(b.t, err)
	return v
}

// each returns an expression's value for each element e of a selector.
func (b *tab) each(selector, expression string) []string {
	b.t.Helper()
	return value[[]string](b, fmt.Sprintf(`[...document.querySelectorAll(%q)].map(e => String(%s))`, selector, expression))
}

// middle returns the place of an element in the window.
func (b *tab) middle(selector string) (x, y float64) {
	b.t.Helper()
	at := value[[2]float64](b, fmt.Sprintf(`(r => [r.x + r.width / 2, r.y + r.height / 2])(document.querySelector(%q).getBoundingClientRect())`, selector))
	return at[0], at[1]
}

func (b *tab) same(what string, got, want []string) {
	b.t.Helper()
	if len(want) == 0 || !slices.Equal(got, want) {
		b.t.Errorf("%s: got %q; want %q", what, got, want)
	}
}

// flakyLine is a proxy that can hold requests back, or drop them.
type flakyLine struct {
	url     string
	held    sync.RWMutex
	offline atomic.Bool
}

func lineTo(t *testing.T, s *site) *flakyLine {
	target, err := url.Parse(s.url)
	must(t, err)
	line, proxy := new(flakyLine), httputil.NewSingleHostReverseProxy(target)
	proxy.ErrorLog = log.New(io.Discard, "", 0)
	front := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		line.held.RLock()
		defer line.held.RUnlock()
		if line.offline.Load() {
			panic(http.ErrAbortHandler)
		}
		proxy.ServeHTTP(w, r)
	}))
	t.Cleanup(front.Close)
	line.url = front.URL
	return line
}

// hold keeps requests waiting until release is called, or the test ends.
func (l *flakyLine) hold(t *testing.T) (release func()) {
	l.held.Lock()
	release = sync.OnceFunc(l.held.Unlock)
	t.Cleanup(release)
	return release
}
