package page_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"priori/internal/service/longstage"
	"priori/internal/testkit"
	"priori/internal/testkit/servertest"
)

var screenshots = flag.String("screenshots", "", "a folder to save screenshots in")

func TestMain(m *testing.M) {
	longstage.Main()
	m.Run()
}

// tab is a real Chromium, on a server of its own.
type tab struct {
	*testing.T
	ctx context.Context
}

func open(t *testing.T, width int64, flags ...string) tab {
	t.Helper()
	browser, err := exec.LookPath("chromium")
	if err != nil {
		testkit.Lacking(t, "chromium")
	}
	server := servertest.Start(t, flags...)
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browser),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, expire := context.WithTimeout(context.Background(), 2*time.Minute)
	ctx, quit := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	b := tab{t, ctx}
	b.do(chromedp.EmulateViewport(width, 860))
	// Anything that the policy blocks, and any error that is not caught, shows on the console.
	messages, watched := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(watched)
		for message, err := range messages {
			if err == nil && !strings.Contains(message.Text, "Failed to load resource") {
				t.Errorf("on the console: %+v", message)
			}
		}
	}()
	t.Cleanup(func() { closeTab(); quit(); expire(); <-watched })
	b.do(chromedp.Navigate(server.URL))
	return b
}

func (b tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	testkit.Must(b, chromedp.Do(b.ctx, actions...))
}

func (b tab) eval(script string) string {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+script+")"))
	testkit.Must(b, err)
	return value
}

func (b tab) until(script string) {
	b.Helper()
	testkit.Eventually(b, script, func() bool { return b.eval(script) == "true" })
}

func (b tab) shows(selector, text string) {
	b.Helper()
	b.until(fmt.Sprintf("document.querySelector(%q)?.textContent.includes(%q)", selector, text))
}

// press works a control by keyboard, as every test here does.
func (b tab) press(selector, keys string) {
	b.Helper()
	b.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

func (b tab) upload(selector, text string) {
	b.Helper()
	path := filepath.Join(b.TempDir(), "current.csv")
	testkit.Must(b, os.WriteFile(path, []byte(text), 0o600))
	b.do(chromedp.SetUploadFiles(chromedp.CSS(selector), []string{path}))
}

func (b tab) screenshot(name string) {
	b.Helper()
	if *screenshots != "" {
		image, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
		testkit.Must(b, err)
		testkit.Must(b, os.WriteFile(filepath.Join(*screenshots, name+".png"), image, 0o600))
	}
}

func TestWorkflow(t *testing.T) {
	b := open(t, 1440)
	b.shows("#jobs-note", "None yet")
	b.press(`[data-example="shops"]`, kb.Enter)
	b.shows("#job-status", "optimal")
	b.shows("#figures", "17.35 km")

	b.press(`[data-example="town"]`, kb.Enter)
	b.shows("#job-status", "proving")
	b.until(`document.querySelectorAll("#map .stop").length === 40 && !!document.querySelector("#map .unchosen") && !!document.querySelector("#chart .bound")`)
	if *screenshots != "" {
		b.shows("#job-status", "within")
	} else {
		b.press("#cancel", kb.Enter)
		b.shows("#jobs", "cancelled")
	}
	current, err := os.ReadFile("../../../examples/current-routes.csv")
	testkit.Must(t, err)
	b.upload("#current", string(current))
	b.shows("#saving", "less")
	b.screenshot("page")

	const view = `document.querySelector("#map").getAttribute("viewBox") + document.querySelector("#scale-text").textContent`
	whole := b.eval(view)
	b.press("#map", "++"+kb.ArrowLeft)
	if zoomed := b.eval(view); zoomed == whole {
		t.Errorf("the view stayed at %s", whole)
	}
	b.press("#map", "0")
	b.until(fmt.Sprintf("%s === %q", view, whole))

	b.press("#sample", kb.Enter)
	b.shows("#day-note", "of 40 present")
	b.until(`!!document.querySelector("#map .absent")`)
	b.press("#routes summary", kb.Enter)
	b.screenshot("day")

	// The download is caught where the page hands it to the browser.
	b.eval(`URL.createObjectURL = (blob) => { blob.text().then((text) => { window.saved = text }); return location.href }, HTMLAnchorElement.prototype.click = () => {}`)
	b.press(`[data-format="csv"]`, kb.Enter)
	b.until(`window.saved?.includes("route,stop,customer")`)
	b.until(`performance.getEntriesByType("resource").every((entry) => entry.name.startsWith(location.origin))`)
}

func TestErrorsAndHostileNamesOnANarrowScreen(t *testing.T) {
	const hostile = `<img src=x onerror=alert(1)></title></svg><script>alert(2)</script>`
	b := open(t, 375)
	b.upload("#file", "customer,x,y\ndepot,0,0\na,"+hostile+",1\n")
	b.press(`[name="capacity"]`, "lots"+kb.Enter)
	b.shows(`[name="capacity"] + .field-error`, `"lots" is not a number`)
	b.press(`[name="capacity"]`, strings.Repeat(kb.Backspace, 4)+kb.Enter)
	b.shows("#file-errors", "line 3, column 2: x: \"<img")
	b.screenshot("errors")

	b.eval(fmt.Sprintf(`(() => {
		const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File([%q], %q));
		document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
	})()`, "customer,x,y,<i>\ndepot,0,0\n"+hostile+",3,4\nb,1,5\n", hostile))
	b.press("#solve", kb.Enter)
	for _, selector := range []string{"#job-name", "#jobs", "#routes", "#map"} {
		b.shows(selector, hostile)
	}
	b.shows("#readings", "<i> → metadata")
	b.until(`!document.querySelector(".layout img, .layout script") && document.documentElement.scrollWidth <= 375`)
	b.screenshot("narrow")
}

func TestAsksAboutASheet(t *testing.T) {
	b := open(t, 1440)
	b.upload("#file", "Kunde,lat,lon,service_time,Zeitfenster\ndepot,52,5,,08:00-17:00\na,52.01,5,45,\n")
	b.press("#solve", kb.Enter)
	b.shows(`[name="units"] + .field-error`, "in minutes?")
	b.shows("#file-readings", "Zeitfenster → window")
	b.screenshot("question")
	b.press("#as-read", kb.Enter)
	b.shows("#warnings", "in minutes?")
	b.press(`[name="units"]`, "service_time:min"+kb.Enter)
	b.shows("#readings", "service_time → service_time (min)")
}

func TestAsksForTheKey(t *testing.T) {
	b := open(t, 1024, "--api-keys=right")
	b.until(`document.querySelector("dialog").open`)
	b.press("#key", "wrong"+kb.Enter)
	b.shows("#key-note", "refused")
	b.press("#key", "right"+kb.Enter)
	b.shows("#jobs-note", "None yet")
	b.press(`[data-example="shops"]`, kb.Enter)
	b.shows("#job-status", "optimal")
}

func TestReference(t *testing.T) {
	b := open(t, 1440)
	b.do(chromedp.Navigate(b.eval(`document.querySelector("header a").href`)))
	b.shows("#reference", "Start solving an instance")
	b.press("#operations-default-createJob button", kb.Enter)
	b.shows("#reference", "/problems/queue-full")
	b.screenshot("reference")
	if foreign := b.eval(`performance.getEntriesByType("resource").map((r) => r.name).filter((url) => !url.startsWith(location.origin))`); foreign != "" {
		t.Errorf("the page asks for %s", foreign)
	}
}
