package page_test

import (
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

func TestOnlyOrdersThatAreAlikeShareALine(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	got := b.eval(`JSON.stringify((await import("/static/day/orders.js")).addedUp([
		{customer: "a", demand: 1}, {customer: "a", demand: 2}, {customer: "a"}, {customer: "a", demand: 4, window: [0, 9]},
		{customer: "b", demand: 1, loads: {kg: 2}}, {customer: "b", demand: 1, loads: {kg: 3}}, {customer: "b", demand: 1},
	]))`)
	const want = `[{"customer":"a","demand":3},{"customer":"a"},{"customer":"a","demand":4,"window":[0,9]},` +
		`{"customer":"b","demand":2,"loads":{"kg":5}},{"customer":"b","demand":1}]`
	if got != want {
		t.Errorf("got %s, want %s", got, want)
	}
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
