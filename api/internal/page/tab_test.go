package page_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	cdppage "github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"priori/internal/service/longstage"
	"priori/internal/testkit"
	"priori/internal/testkit/servertest"
)

var (
	screenshots = flag.String("screenshots", "", "a folder to save screenshots and printouts in")
	patience    = flag.Duration("patience", time.Minute, "how long to wait for the page to show something")
)

// The screens' widths, and their height, in pixels.
const wide, narrow, high = 1440, 375, 900

func TestMain(m *testing.M) {
	longstage.Main()
	testkit.RunAtOnce(4)
	m.Run()
	quitBrowser()
}

var quitBrowser = func() {}

// unusedFeatures are parts of Chromium that no test sees. The toolbar and the address bar are web pages
// of their own, which take longer to load in each new window than the page under test does.
const unusedFeatures = "Translate,BlinkGenPropertyTrees,SpareRendererForSitePerProcess," +
	"InitialWebUI,PreloadTopChromeWebUI,WebUIReloadButton,WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup"

// browser starts the one Chromium that all the tests share.
var browser = sync.OnceValues(func() (context.Context, error) {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath("chromium"), chromedp.Flag("disable-features", unusedFeatures),
		chromedp.Flag("force-prefers-reduced-motion", true), // A spinner would be drawn for as long as a test waits.
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, quit := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	quitBrowser = func() { closeTab(); quit() }
	return ctx, chromedp.Do(ctx)
})

// tab is a private window of a real Chromium, on a server of its own. Tabs share nothing, so tests run side by side.
type tab struct {
	*testing.T
	ctx    context.Context
	server servertest.Client
	width  int64
}

func open(t *testing.T, width int64, flags ...string) tab {
	t.Helper()
	if _, err := exec.LookPath("chromium"); err != nil {
		testkit.Lacking(t, "chromium")
	}
	server := servertest.Start(t, append([]string{"--threads=1"}, flags...)...)
	ctx, err := browser()
	testkit.Must(t, err)
	ctx, expire := context.WithTimeout(ctx, 5*time.Minute)
	ctx, closeTab := chromedp.NewContext(ctx, chromedp.WithNewBrowserContext())
	t.Cleanup(expire)
	return newTab(tab{t, ctx, server, width}, closeTab)
}

// another opens a second tab of the same window, which shares all that the browser stores but the key.
func (b tab) another() tab {
	b.Helper()
	ctx, closeTab := chromedp.NewContext(b.ctx)
	return newTab(tab{b.T, ctx, b.server, b.width}, closeTab)
}

func newTab(b tab, closeTab func()) tab {
	b.Helper()
	b.resize(b.width)
	// Anything that the policy blocks, and any error that is not caught, shows on the console.
	messages, watched := chromedp.Console(b.ctx), make(chan struct{})
	go func() {
		defer close(watched)
		for message, err := range messages {
			if err == nil && !strings.Contains(message.Text, "Failed to load resource") {
				b.Errorf("on the console: %+v", message)
			}
		}
	}()
	b.Cleanup(func() { closeTab(); <-watched })
	b.do(chromedp.Navigate(b.server.URL))
	return b
}

func (b tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	testkit.Must(b, chromedp.Do(b.ctx, actions...))
}

func (b tab) resize(width int64) {
	b.Helper()
	if width == narrow {
		b.do(chromedp.EmulateViewport(width, high, chromedp.EmulateTouch))
	} else {
		b.do(chromedp.EmulateViewport(width, high))
	}
}

// eval returns a script's value as text. The script may use `await`, and $ and $$ to find elements.
func (b tab) eval(script string) string {
	b.Helper()
	const wrapper = `(async ($ = (s) => document.querySelector(s), $$ = (s) => [...document.querySelectorAll(s)]) => String(%s))()`
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](fmt.Sprintf(wrapper, script), chromedp.EvalAwaitPromise))
	testkit.Must(b, err)
	return value
}

// until waits for a script to give true. The page runs it again after each change
// to the document, and ten times a second for what the document does not show.
func (b tab) until(script string) {
	b.Helper()
	const wait = `await (async () => {
		for (const deadline = Date.now() + %d; Date.now() < deadline; ) {
			if (String(%s) === "true") return true;
			await new Promise((wake) => {
				const done = () => { changes.disconnect(); setTimeout(wake) }, changes = new MutationObserver(done);
				changes.observe(document, {subtree: true, childList: true, attributes: true, characterData: true});
				setTimeout(done, 100);
			});
		}
	})()`
	if b.eval(fmt.Sprintf(wait, patience.Milliseconds(), script)) != "true" {
		b.Fatalf("gave up waiting for %s; the page says:\n%.3000s", script, b.eval(`$$(".alerts, dialog").map(({innerText}) => innerText).join("") + $("main").innerText.replaceAll("\n", " ")`))
	}
}

func (b tab) has(selector string) {
	b.Helper()
	b.until(fmt.Sprintf("!!$(%q)", selector))
}

func (b tab) shows(selector string, texts ...string) {
	b.Helper()
	for _, text := range texts {
		b.until(fmt.Sprintf(`$(%q)?.textContent.replaceAll("\u00a0", " ").includes(%q)`, selector, text))
	}
}

// press works a control by keyboard, as soon as it can take the focus.
func (b tab) press(selector, keys string) {
	b.Helper()
	b.until(fmt.Sprintf("($(%q)?.focus(), document.activeElement === $(%[1]q))", selector))
	b.do(chromedp.KeyEvent(keys))
}

func (b tab) enter(selector string) {
	b.Helper()
	b.press(selector, kb.Enter)
}

// click presses the button that has a text, within an element.
func (b tab) click(within, text string) {
	b.Helper()
	b.until(fmt.Sprintf(`((button) => (button?.click(), !!button))($$(%q).find(({textContent}) => textContent.startsWith(%q)))`, within+" button", text))
}

// holds waits for a field to have a value.
func (b tab) holds(selector, value string) {
	b.Helper()
	b.until(fmt.Sprintf("$(%q)?.value === %q", selector, value))
}

func (b tab) lacks(selector string) {
	b.Helper()
	b.until(fmt.Sprintf("!$(%q)", selector))
}

func (b tab) reload() {
	b.Helper()
	b.do(chromedp.Reload())
}

// signIn gives a key, once the page has loaded again and asks for one.
func (b tab) signIn(key string) {
	b.Helper()
	b.do(chromedp.WaitVisible(chromedp.CSS("#key")))
	b.press("#key", key+kb.Enter)
}

// step goes to a step by its link, and waits until it is on show.
func (b tab) step(name string) {
	b.Helper()
	b.enter("#step-" + name)
	b.has("#step-" + name + "[aria-current]")
}

// back goes back, and waits for the step of that heading.
func (b tab) back(heading string) {
	b.Helper()
	b.eval("history.back()")
	b.shows("#heading", heading)
}

// loseReplies lets the requests that match a pattern, such as "PUT /v1/plans", reach the server, and then fails them as a broken connection would.
// The page's pauses between its tries are cut short. It lasts until `losing` is set to false, or a reload.
func (b tab) loseReplies(pattern string) {
	b.Helper()
	b.eval(fmt.Sprintf(`((send, wait) => {
		window.losing = true;
		window.setTimeout = (then, pause) => wait(then, [1000, 3000].includes(pause) ? 1 : pause);
		window.fetch = async (url, init) => {
			const reply = await send(url, init);
			if (window.losing && new RegExp(%q).test((init?.method ?? "GET") + " " + url)) throw new TypeError("Failed to fetch");
			return reply;
		};
	})(window.fetch, window.setTimeout)`, pattern))
}

// setClock makes it a local time, such as "2026-07-02T23:59", and has the page look at the clock.
func (b tab) setClock(local string) {
	b.Helper()
	b.eval(fmt.Sprintf(`(Date.now = ((shift) => () => shift + performance.now())(new Date(%q) - performance.now()), dispatchEvent(new Event("focus")))`, local))
}

// choose picks from a list. Headless Chromium cannot open one.
func (b tab) choose(selector, value string) {
	b.Helper()
	b.has(fmt.Sprintf("%s option[value=%q]", selector, value))
	b.eval(fmt.Sprintf(`($(%q).value = %q, $(%[1]q).dispatchEvent(new Event("change")))`, selector, value))
}

// visit goes to a fragment of the page's address.
func (b tab) visit(fragment string) {
	b.Helper()
	b.eval(fmt.Sprintf("location.hash = %q", fragment))
}

// write makes a file to upload, and returns its path.
func (b tab) write(name, text string) string {
	b.Helper()
	path := filepath.Join(b.TempDir(), name)
	testkit.Must(b, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func (b tab) upload(selector string, paths ...string) {
	b.Helper()
	b.has(selector)
	b.do(chromedp.SetUploadFiles(chromedp.CSS(selector), paths))
}

// drop lets go of files over the page. Each is a name and a text.
func (b tab) drop(namesAndTexts ...string) {
	b.Helper()
	b.has(".drop")
	var adds strings.Builder
	for file := range slices.Chunk(namesAndTexts, 2) {
		fmt.Fprintf(&adds, "dataTransfer.items.add(new File([%q], %q));", file[1], file[0])
	}
	b.eval(`((dataTransfer) => {` + adds.String() + `document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true})) })(new DataTransfer())`)
}

type point struct{ x, y float64 }

// spot returns where a customer, or a location with no stop, is on the screen, with the map scrolled into view.
func (b tab) spot(name string) (at point) {
	b.Helper()
	place := b.eval(fmt.Sprintf(`((box) => [box.x, box.y].join(" "))(($("#map").scrollIntoView({block: "nearest"}),
		$$("#map :is(.stop, .unvisited)").find((dot) => dot.textContent.split("\n")[0] === %q).getBoundingClientRect()))`, name))
	_, err := fmt.Sscan(place, &at.x, &at.y)
	testkit.Must(b, err)
	return at
}

func (b tab) drag(from, to point) {
	b.Helper()
	b.do(
		chromedp.MouseEvent(input.DispatchMouseEventTypeMousePressed, from.x, from.y, chromedp.ButtonLeft, chromedp.ClickCount(1)),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, (from.x+to.x)/2, (from.y+to.y)/2, chromedp.ButtonLeft),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, to.x, to.y, chromedp.ButtonLeft),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseReleased, to.x, to.y, chromedp.ButtonLeft, chromedp.ClickCount(1)),
	)
}

// swipe drags with a finger.
func (b tab) swipe(from, to point) {
	b.Helper()
	touch := func(kind input.DispatchTouchEventType, at ...*input.TouchPoint) chromedp.Action[chromedp.Void] {
		return chromedp.Func(func(ctx context.Context, t *chromedp.Target) error {
			_, err := cdp.Call(ctx, t, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: append([]*input.TouchPoint{}, at...)})
			return err
		})
	}
	b.do(
		touch(input.DispatchTouchEventTypeTouchStart, &input.TouchPoint{X: from.x, Y: from.y}),
		touch(input.DispatchTouchEventTypeTouchMove, &input.TouchPoint{X: to.x, Y: to.y}),
		touch(input.DispatchTouchEventTypeTouchEnd),
	)
}

// look checks that the page fits both screens, and saves a picture of each if asked to.
func (b tab) look(name string) {
	b.Helper()
	for _, width := range []int64{wide + narrow - b.width, b.width} {
		b.resize(width)
		b.until(fmt.Sprintf("await new Promise(requestAnimationFrame) && document.documentElement.scrollWidth <= %d", width))
		if *screenshots != "" {
			b.eval("scrollTo(0, 0)")
			b.keep(fmt.Sprintf("%s-%d.png", name, width), chromedp.FullScreenshot(100))
		}
	}
}

// print returns the text that the page has when it is printed, and saves the printout if asked to.
func (b tab) print(name string) string {
	b.Helper()
	b.eval(`addEventListener("beforeprint", () => { window.printed = $("main").textContent }, {once: true})`)
	b.keep(name+".pdf", func(ctx context.Context, t *chromedp.Target) ([]byte, error) {
		pdf, err := cdp.Call(ctx, t, cdppage.PrintToPDF, cdppage.PrintToPDFParams{})
		return pdf.Data, err
	})
	return b.eval("window.printed")
}

func (b tab) keep(name string, capture chromedp.Action[[]byte]) {
	b.Helper()
	data, err := chromedp.Run(b.ctx, capture)
	testkit.Must(b, err)
	if *screenshots != "" {
		testkit.Must(b, os.WriteFile(filepath.Join(*screenshots, name), data, 0o600))
	}
}

// asksOnlyOf fails if the page has fetched anything from elsewhere.
func (b tab) asksOnlyOf(origin string) {
	b.Helper()
	if others := b.eval(fmt.Sprintf(`performance.getEntriesByType("resource").map(({name}) => name).filter((url) => !url.startsWith(%q))`, origin)); others != "" {
		b.Errorf("the page asks for %s", others)
	}
}
