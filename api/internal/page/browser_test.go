package page_test

import (
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"priori/internal/testkit/servertest"
)

// untilProved is the page's longest search, in seconds. A small plan's proof ends it, however busy the machine is.
const untilProved = "600"

// savePlan stores routes for six customers in two rows, and opens a step of the plan. It returns the plan's path.
func savePlan(b tab, step string) string {
	b.Helper()
	var saved struct{ ID string }
	b.server.Do("POST /v1/plans", map[string]any{
		"name":     "Line",
		"instance": "customer,x,y,location\ndepot,0,0\na,1,1\nb,2,1\nc,3,1\nd,1,-1\ne,2,-1\nf,3,-1,door\nf,3,-0.4,locker\n",
		"plan":     "route,customer\nNorth,a\nNorth,b\nNorth,c\nSouth,d\nSouth,e\nSouth,f\n",
	}).Want(201).Into(&saved)
	b.visit("/plans/" + saved.ID + "/" + step)
	return "/v1/plans/" + saved.ID
}

// wantRoutes matches a saved plan, written as in "North: a b; South: c".
func wantRoutes(b tab, path, want string) {
	b.Helper()
	var saved servertest.Job
	b.server.Do("GET "+path, nil).Want(200).Into(&saved)
	var routes []string
	for _, route := range saved.Plan.Routes {
		words := []string{route.Name + ":"}
		for _, stop := range route.Stops {
			words = append(words, stop.Customer)
		}
		routes = append(routes, strings.Join(words, " "))
	}
	if got := strings.Join(routes, "; "); !regexp.MustCompile("^" + want + "$").MatchString(got) {
		b.Errorf("the saved routes are %s, want %s", got, want)
	}
}

func TestEditsByTouchAndInTheList(t *testing.T) {
	t.Parallel()
	b := open(t, narrow)
	path := savePlan(b, "adjust")
	b.has("#map .stop")
	at := b.spot("f")
	b.do(chromedp.TapXY(at.x, at.y))
	b.shows("#stop-card", "South, stop 3")
	b.swipe(at, b.spot("locker"))
	b.shows("#price", "f is now served at locker")
	b.enter("#move")
	b.shows("#price", "Moved f to North")
	b.eval(`["dragstart", "dragover", "drop"].map((type, i) => $(i ? '[data-route="South"] .route-head' : '[data-customer="a"]')
		.dispatchEvent(new DragEvent(type, {bubbles: true, dataTransfer: new DataTransfer()})))`)
	b.shows("#price", "Moved a to South")
	b.enter("#rename-route")
	b.press("#name", "Anna"+kb.Enter)
	b.shows("#routes", "Anna")
	b.enter("#save")
	b.shows("#standing", "Saved, version 2")
	wantRoutes(b, path, "North: b c f; Anna: d e a")
}

func TestErrorsAndHostileNamesOnANarrowScreen(t *testing.T) {
	t.Parallel()
	const hostile = `<img src=x onerror=alert(1)></title></svg><script>alert(2)</script>`
	b := open(t, narrow)
	b.drop("a.csv", "customer,x,y\ndepot,0,0\na,"+hostile+",1\n")
	b.shows("#findings", "line 3, column 2", "<img")
	b.press("#van-0-capacity", "lots")
	b.shows("#van-0-capacity + .mistake", "plain number")
	b.look("errors")
	b.press("#van-0-capacity", strings.Repeat(kb.Backspace, 4))

	b.drop(hostile, "customer,x,y,<i>\ndepot,0,0\n"+hostile+",3,4,<b>\nb,1,5\n")
	b.shows("#files", hostile, "<i>", "<b>")
	b.enter("#next")
	b.shows("#history", "no past orders")
	b.enter("#next")
	b.enter("#save")
	b.press("#name", hostile+kb.Enter)
	b.shows("#standing", "Saved")
	b.enter("#route-0")
	for _, selector := range []string{"#plan-name", "#routes", "#map"} {
		b.shows(selector, hostile)
	}
	b.look("hostile")
	b.enter("#step-today")
	b.press("#order-search", "<img"+kb.Enter+"3"+kb.Enter)
	b.enter("#hand-out")
	b.has("#link-0")
	b.shows("#orders", hostile)
	b.look("hostile-day")
	b.visit("/")
	b.shows("#plans", hostile)
	b.until(`!$("main img, main script, #open img")`)
}

// A van that is cheap for each km leaves from a depot of its own, and ends at its last stop.
const fleet = `{"depot": "hub", "partial": true,
	"vehicle_types": [
		{"id": "lorry", "count": 1, "capacity": 1, "distance_cost": 0.01, "fixed_cost": 100, "skills": ["cold"]},
		{"id": "bike", "count": 1, "capacity": 1, "distance_cost": 0.001, "start": "shed", "open": true,
		 "shift": [36000, 60000], "break": {"duration": 600, "window": [36000, 36060]}}],
	"locations": [{"id": "hub", "lat": 52, "lon": 5}, {"id": "shed", "lat": 52.05, "lon": 5.1},
		{"id": "a", "lat": 52.01, "lon": 5}, {"id": "b", "lat": 52.01, "lon": 5.1}, {"id": "c", "lat": 52.1, "lon": 5.05}],
	"customers": [{"id": "a", "locations": ["a"], "skills": ["cold"]}, {"id": "b", "locations": ["b"]}, {"id": "c", "locations": ["c"], "probability": 0.1}]}`

func TestAJobsLinkOnAPhoneWithAFleetAndStreets(t *testing.T) {
	t.Parallel()
	var asked sync.Map
	streets := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		asked.Store(r.URL.Path, true)
		tile := image.NewPaletted(image.Rect(0, 0, 256, 256), color.Palette{color.RGBA{230, 235, 220, 255}, color.White})
		for i := range 256 {
			tile.SetColorIndex(i, i, 1)
		}
		_ = png.Encode(w, tile) // The browser has gone.
	}))
	t.Cleanup(streets.Close)
	b := open(t, narrow, "--map-tiles="+streets.URL+"/{z}/{x}/{y}.png", "--map-credit=© <Streets>")
	job := b.server.Do("POST /v1/jobs?wait=1m&time_limit=1h", fleet).Want(202, `"stop_reason":"optimal"`).Job()
	b.visit(job.ID)
	b.shows("#summary", "Cost of an average day", "1 customer left out")
	b.until(`$("#summary").getBoundingClientRect().top < 200`)
	b.shows("#proof", "costs less")
	b.shows("#routes", "lorry", "bike")
	b.shows(".credit", "© <Streets>")
	// The lorry's line has three points, and the bike's two, from the second depot.
	b.until(`$$("#map .route").map((line) => line.getAttribute("d").split("L").length).sort().join() === "2,3"`)
	b.until(`$$("#map .route").map((line) => $$("#map .base").findIndex((base) => line.getAttribute("d").startsWith(base.getAttribute("d").split("h")[0]))).sort().join() === "0,1"`)
	b.has("#map .missed")

	// The tile under the hub is the one that has its latitude and longitude.
	b.has("#map image")
	under := strings.TrimPrefix(b.eval(`((hub) => $$("#map image").findLast((tile) => tile.getBBox().x <= hub.x && tile.getBBox().y <= hub.y)
		.getAttribute("href"))($("#map .base").getBBox())`), streets.URL)
	var level, x, y int
	_, _ = fmt.Sscanf(under, "/%d/%d/%d.png", &level, &x, &y) // A wrong address fails below.
	count := math.Exp2(float64(level))
	if wantX, wantY := int(count*185/360), int(count*(1-math.Asinh(math.Tan(52*math.Pi/180))/math.Pi)/2); level < 8 || x != wantX || y != wantY {
		t.Errorf("the hub is on the tile %s, want %d, %d", under, wantX, wantY)
	}
	b.until(fmt.Sprintf(`performance.getEntriesByName(%q).length > 0`, streets.URL+under))
	if _, found := asked.Load(under); !found {
		t.Errorf("the tile server was not asked for %s", under)
	}
	b.look("fleet")

	const view = `$("#map").getAttribute("viewBox")`
	whole := b.eval(view)
	b.press("#map", "++"+kb.ArrowLeft)
	b.until(fmt.Sprintf("%s !== %q", view, whole))
	b.press("#map", "0")
	b.until(fmt.Sprintf("%s === %q", view, whole))

	// These routes are shorter and dearer, and serve c, whom the plan leaves out.
	b.step("compare")
	b.drop("routes.csv", "route,customer,vehicle_type\n1,b,lorry\n1,c,lorry\n1,a,lorry\n1,b,lorry\n")
	b.shows("#finding", "your plan costs", "Your plan leaves out 1 customer", "more than once", "The current routes break")
	b.drop("orders.csv", "date,customer\n5/1/2026,a\n5/1/2026,c\n6/1/2026,b\n")
	b.click(".alerts", "Day first")
	b.shows("#replay", "Your plan on 2 real days, 5 Jan", "Cost a day", "Orders served22same")
	b.look("fleet-compare")
}

func TestAsksForTheKeyAndOffersAnExample(t *testing.T) {
	t.Parallel()
	b := open(t, wide, "--api-keys=right")
	b.press("#key", "wrong"+kb.Enter)
	b.shows("dialog", "refused")
	b.press("#key", "right"+kb.Enter)
	b.shows("#jobs", "None yet")
	b.enter("#wholesaler")
	b.shows("#status", "120 customers read")
	b.until(`$$("#files [id^=kind]").map(({value}) => value).join() === "customers,history,plan,orders"`)
	b.visit("/")
	b.enter("#shops")
	b.shows("#status", "14 customers read")
	b.enter("#next")
	b.shows("#history", "no past orders")
	b.choose("#effort", untilProved)
	b.enter("#next")
	b.shows("#proof", "no plan is shorter than this one")
	b.shows("#summary", "17.4 km")

	// The download is caught where the page hands it to the browser.
	b.eval(`(URL.createObjectURL = (blob) => (blob.text().then((text) => { window.saved = text }), location.href), HTMLAnchorElement.prototype.click = () => {})`)
	b.enter("#download-csv")
	b.until(`window.saved?.includes("route,stop,customer")`)
}

func TestReference(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	b.do(chromedp.Navigate(b.eval(`$("#reference").href`)))
	b.shows("#reference", "Start solving an instance")
	b.enter("#operations-default-createJob button")
	b.shows("#reference", "/problems/queue-full")
	b.asksOnlyOf(b.server.URL)
}
