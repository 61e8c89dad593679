package page_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

// savePlanOf stores a plan from JSON, and opens one of its steps.
func savePlanOf(b tab, step, instance, routes string) {
	b.Helper()
	var saved struct{ ID string }
	b.server.Do("POST /v1/plans", `{"name": "Street", "instance": `+instance+`, "routes": `+routes+`}`).Want(201).Into(&saved)
	b.visit("/plans/" + saved.ID + "/" + step)
}

func TestADayShowsTheMinutesOfTheDriversSheet(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	// The van arrives at 08:01:50, and parks for five minutes.
	savePlanOf(b, "today", `{"depot": "d", "clock": true, "customers": [{"id": "a", "locations": ["a"]}],
		"locations": [{"id": "d", "x": 0, "y": 0, "window": [28800, 60000]}, {"id": "a", "x": 110, "y": 0, "service_time": 300}]}`, `[{"stops": ["a"]}]`)
	b.drop("today.csv", "customer,demand\na,1\n")
	b.enter("#route-0")
	b.shows("#routes .stop-line .muted.time", "08:01")
	b.shows("#routes .stop-line", "service at 08:06")
	b.enter("#hand-out")
	b.has("#print-sheets")
	b.until(`(await (await fetch($("#print-sheets").href)).text()).includes(">08:01<")`)
}

func TestACustomerWithTwoStops(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	savePlanOf(b, "today", `{"depot": "d", "fleet": {"vehicles": 2, "capacity": 10},
		"locations": [{"id": "d", "x": 0, "y": 0}, {"id": "a", "x": 10, "y": 0}, {"id": "yard", "x": 10, "y": 10}, {"id": "b", "x": -10, "y": 0}],
		"customers": [{"id": "a", "locations": ["a"]}, {"id": "b", "locations": ["b"]}]}`, `[{"stops": ["a"]}, {"stops": ["b"]}]`)
	b.drop("today.json", `{"orders": [{"customer": "a", "demand": 8, "location": "a"}, {"customer": "a", "demand": 7, "location": "yard"}, {"customer": "b", "demand": 1}]}`)
	b.shows("#order-count", "3 orders")
	b.shows("#day-summary", "Stops3", "With their usual van2 of 3", "1 customer moved", "From Route 1 to Route 2 (with it on Route 1, the load of 15 is over")
	b.until(`$$("#map .marked").length === 1`)
	b.enter("#route-1")
	b.look("two-stops")

	// Each order has a line of its own to change.
	b.press(`#orders [aria-label="Amount for a · yard"]`, kb.End+"0")
	b.shows("#day-summary", "Stops2", "1 order cannot be served", "a (another of its orders is served): ")
	b.until(`((missed, yard) => yard.getAttribute("d").startsWith("M" + ["x", "y"].map((axis) => Number(missed.getAttribute(axis)).toFixed(3)).join(" ")))
		($("#map .missed"), $("#map .unvisited"))`)

	b.press("#driving-1", " ")
	b.shows("#day-summary", "From Route 2 to Route 1 (Route 2 is out): b")
}

func TestOpeningAnEarlierDayAsksAboutUnsentOrders(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	savePlan(b, "today")
	b.press("#order-search", "a"+kb.Enter+"1"+kb.Enter)
	b.enter("#hand-out")
	b.has("#link-0")
	b.press("#order-search", "b"+kb.Enter+"1"+kb.Enter)
	b.enter("#handed-out .link")
	b.shows("dialog", "2 orders that you have entered")
	b.enter("dialog [value=yes]")
	b.shows("#order-count", "1 order")
}

// saveShops opens Today on a plan of two vans, whose customers have numbers and names. It returns the plan's path.
func saveShops(b tab) string {
	b.Helper()
	var saved struct{ ID string }
	b.server.Do("POST /v1/plans", map[string]any{"instance": shops, "plan": "route,customer\n1,101\n1,102\n2,103\n2,104\n2,105\n"}).Want(201).Into(&saved)
	b.visit("/plans/" + saved.ID + "/today")
	return "/v1/plans/" + saved.ID
}

func TestEnteringOrders(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	saveShops(b)
	const pine = `[aria-label="Amount for Pine Bistro"]`
	b.drop("north.csv", "customer,amount\n102,15\n", "south.csv", "customer,amount\n103,4\n104,0\n")
	b.shows("#order-count", "3 orders")
	b.shows("main", "Stops2", "“Oak Inn” come to 0")
	b.press("#order-search", "pine"+kb.Enter+"2"+kb.Enter)
	b.shows("#last-change", "Pine Bistro: 2, in place of 15")
	b.enter("#undo")
	b.press("#order-search", kb.Enter+"+2"+kb.Enter)
	b.holds(pine, "17")
	b.press("#order-search", "cafe"+kb.Enter+"1"+kb.Enter+"10"+kb.Enter)
	b.shows("#order-hint", "5 customers match")

	b.enter("#new-customer")
	b.press("#new-amount", "3")
	b.press("#new-name", kb.End+kb.Backspace+kb.Backspace+"pine bistro"+kb.Enter)
	b.shows("dialog", "Pine Bistro is in the list already")
	b.enter("dialog [value=same]")
	b.shows("#order-count", "5 orders")
	b.enter("#clear-orders")
	b.enter("dialog [value=yes]")
	b.shows("#order-count", "0 orders")
	b.reload()
	b.enter("#undo")
	b.holds(pine, "17")

	// A newer export takes the place of its own orders only.
	b.drop("south.csv", "customer,amount\n105,4\n")
	b.enter("dialog [value=update]")
	b.shows("#order-count", "4 orders")
	b.enter("#route-0")
	b.shows("#routes", "Pine Bistro20")
}

func TestTwoDispatchersAndATypo(t *testing.T) {
	t.Parallel()
	b := open(t, narrow)
	path := saveShops(b)
	b.drop("customers.csv", shops)
	b.shows("dialog", "Is customers.csv a day's orders?")
	b.click("dialog", "Cancel")
	b.drop("today.csv", "customer,amount\nPin Bistro,15\n")
	b.click(".day", "It is Pine Bistro")
	b.has("#hand-out")
	b.server.Do("POST "+path+"/days", map[string]any{"date": b.eval(`$("#date").value`), "orders": []any{map[string]any{"customer": "103", "demand": 33}}}).Want(201)
	b.enter("#hand-out")
	b.shows("dialog", "Someone else handed this date out", "Elm Deli: 33")
	b.enter("dialog [value=both]")
	b.shows("#day-summary", "Stops2")
	b.enter("#hand-out")
	b.shows("#handed-out", "replaced")
	// With big text, a phone has about half its width.
	b.enter("#route-0")
	b.resize(narrow / 2)
	for _, step := range []string{"today", "adjust", "plan"} {
		b.step(step)
		b.until(fmt.Sprintf(`!!$("#routes li") && document.documentElement.scrollWidth <= %d`, narrow/2))
	}
}

func TestMidnightAndSheetsOfSeveralDates(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	b.setClock("2026-07-02T22:00")
	saveShops(b)
	b.press("#driving-0", " ")
	b.press("#order-search", "101"+kb.Enter+"1"+kb.Enter)
	b.shows("#day-summary", "Thursday", "Route 1 is out")
	b.setClock("2026-07-03T06:00")
	b.shows("#other-dates", "Thursday 2 Jul: 1 order")
	b.drop("week.csv", "date,customer,amount\n2026-07-03,102,1\n2026-07-03,103,1\n2026-07-06,104,1\n")
	b.shows("#day-summary", "Friday", "Stops2", "Vans2")
	b.look("midnight")
	b.eval(`($("#date").value = "2026-07-06", $("#date").onchange())`)
	b.shows("#day-summary", "Monday", "Stops1")
	b.click("#other-dates", "Move them")
	b.shows("#day-summary", "Monday", "Stops2")
}

func TestAHandOutIsMadeOnceAndOfferedOnlyWhileItHolds(t *testing.T) {
	t.Parallel()
	onEachDatabase(t, func(b tab) {
		path := saveShops(b)
		b.press("#order-search", "101"+kb.Enter+"1"+kb.Enter)
		b.loseReplies(`^POST .*/days\?version`)
		b.enter("#hand-out")
		b.shows(".day .alerts:has(.again)", "The day was not handed out")
		b.reload()
		b.has("#link-0")
		if days := strings.Count(b.server.Do("GET "+path+"/days", nil).Text, `"created_at"`); days != 1 {
			b.Errorf("%d days are stored", days)
		}

		b.loseReplies("preview=true")
		b.press("#order-search", "102"+kb.Enter+"1"+kb.Enter)
		b.shows(".day .alerts:has(.again)", "The day was not planned")
		b.lacks("#link-0, #print-sheets, #hand-out")
		b.eval("losing = false")
		b.enter(".again")
		b.shows("#day-summary", "Stops2")
		b.enter("#undo")
		b.has("#link-0")

		b.setClock("2999-01-01T06:00")
		b.enter("#handed-out .link")
		b.shows("main", "links and sheets expired")
		b.lacks("#link-0, #print-sheets")
	})
}

func TestCompareCountsAReloadOnce(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	savePlanOf(b, "compare", `{"depot": "d", "vehicle_types": [{"id": "van", "capacity": 10, "distance_cost": 2}],
		"locations": [{"id": "d", "x": 0, "y": 0}, {"id": "a", "x": 10, "y": 0}, {"id": "b", "x": 20, "y": 0}],
		"customers": [{"id": "a", "locations": ["a"]}, {"id": "b", "locations": ["b"]}]}`, `[{"stops": ["a", "b"]}]`)
	b.drop("routes.csv", "route,customer\n1,a\n2,b\n")
	b.shows("#finding", "Forecast")
	// One van that reloads drives as far as two that do not.
	b.drop("orders.csv", "date,customer,quantity\n2026-03-02,a,10\n2026-03-02,b,10\n2026-03-03,a,10\n2026-03-03,b,10\n")
	b.shows("#replay", "Cost a day, with reloading120.00120.00same", "Distance a day, with reloading6060same")
	b.shows("#finding", "costs about as much")
}
