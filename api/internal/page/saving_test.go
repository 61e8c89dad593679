package page_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"priori/internal/testkit/pgtest"
)

// onEachDatabase runs a test in a tab of a server on SQLite, and in one on PostgreSQL.
func onEachDatabase(t *testing.T, test func(b tab)) {
	t.Helper()
	for kind, empty := range pgtest.Databases {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			test(open(t, wide, "--database="+empty(t)))
		})
	}
}

// moveTo moves a customer to a route, or with "1" to a new one.
func moveTo(b tab, customer, route string) {
	b.Helper()
	b.press("#find", customer+kb.Enter)
	b.choose("#to-route", route)
	b.enter("#move")
	b.shows("#price", "Moved "+customer)
}

func TestSavingThroughConflictsAndLostReplies(t *testing.T) {
	t.Parallel()
	onEachDatabase(t, func(b tab) {
		path := savePlan(b, "adjust")
		for _, part := range []func(tab, string){twoEditors, anOldVersion, aLostReply} {
			part(b, path)
		}
	})
}

func twoEditors(b tab, path string) {
	moveTo(b, "c", "1")
	moveTo(b, "d", "North")
	theirs := `{"name": "Theirs", "pinned": ["d", "a"], "routes": [{"name": "North", "stops": ["a", "b", "c"]}, {"name": "Ben", "stops": ["d", "e"]}, {"name": "1", "stops": ["f"]}]}`
	b.server.With("If-Match", `"1"`).Do("PUT "+path, theirs).Want(200)

	// The edits outlive a reload, with their undo, and still meet the conflict.
	b.reload()
	b.shows("#version-note", "Version 2 was saved", "This is version 1")
	b.enter("#undo")
	b.shows("#price", "Took back")
	b.enter("#redo")
	b.shows("#price", "Moved d to North")
	b.enter("#save")
	b.shows("dialog", "Someone else has saved", "Renamed the plan to “Theirs”", "Renamed South to Ben", "a: pinned", "c: from North to Route 1", "Where is d to be?")
	b.look("conflict")
	b.enter("dialog [value=merge]")
	b.has("dialog :invalid")
	b.press("dialog [value=theirs]", " ")
	b.enter("dialog [value=merge]")
	b.shows("#standing", "Saved, version 3")
	b.shows("#plan-name", "Theirs")
	wantRoutes(b, path, "North: a b; Ben: d e; 1: f; 2: c")
	if pins := strings.Count(b.server.Do("GET "+path+"/instance", nil).Text, `"pinned":true`); pins != 3 {
		b.Errorf("%d customers are pinned, want a, c and d", pins)
	}
}

func anOldVersion(b tab, path string) {
	b.server.With("If-Match", `"3"`).Do("PUT "+path, map[string]any{"instance": "customer,x,y\ndepot,0,0\nz,1,1\n", "plan": "route,customer\nNorth,z\n"}).Want(200)
	b.enter("#step-plan")
	b.has("#open-latest")
	b.eval(`(URL.createObjectURL = (blob) => (blob.text().then((text) => { window.saved = text }), location.href), HTMLAnchorElement.prototype.click = () => {})`)
	b.enter("#download-csv")
	b.until(`window.saved?.includes("Ben")`)
	b.enter("#version-1")
	b.shows("#summary", "“Line” · version 1", "for 6 customers")
	b.lacks(".notice.bad")
	b.look("saved")
	b.enter("#go-back")
	b.enter("dialog [value=yes]")
	b.shows("#standing", "Saved, version 5")
	wantRoutes(b, path, "North: a b c; South: d e f")
}

func aLostReply(b tab, path string) {
	b.enter("#step-adjust")
	moveTo(b, "a", "South")
	b.loseReplies("^PUT")
	b.enter("#save")
	b.shows(".alerts:has(.again)", "The plan was not saved")
	moveTo(b, "f", "North")
	b.reload()
	b.shows("main .caption", "version 6, with your changes")
	b.enter("#save")
	b.shows("#standing", "Saved, version 7")
	wantRoutes(b, path, "North: b c f; South: d e a")
}

func TestAnUpdateKeepsEveryonesChanges(t *testing.T) {
	t.Parallel()
	onEachDatabase(t, func(b tab) {
		path := savePlan(b, "adjust")
		moveTo(b, "a", "South")
		b.enter("#step-plan")
		b.enter("#renew")
		b.drop("customers.csv", "customer,x,y\na,1,1\nb,2,1\nc,3,1\nd,1,-1\nf,3,-1\ng,2.5,1\n")
		b.shows("#files", "6 rows")
		b.enter("#next")
		b.press("#move-cost", kb.End+kb.Backspace+"100")
		b.choose("#effort", untilProved)
		b.enter("#next")
		b.has("#save")
		job := b.eval("location.hash")

		// Typing in the draft again does not cut the search off from its plan.
		b.enter("#step-sheets")
		b.press("#van-0-capacity", "50")
		b.step("plan")
		b.shows("#standing", "Unsaved changes")
		b.step("adjust")
		b.press("#find", "d"+kb.Enter)
		b.press("#pin", " ")
		b.shows("#price", "Pinned d")
		b.server.With("If-Match", `"1"`).Do("PUT "+path, `{"pinned": ["b"], "routes": [{"name": "Anna", "stops": ["a", "b", "c"]}, {"name": "South", "stops": ["d", "e", "f"]}]}`).Want(200)
		b.visit(job)
		b.enter("#save")
		b.shows("dialog", "b: pinned", "Updated the customers")
		b.enter("dialog [value=merge]")
		// The pin that she set meanwhile is still hers to save, on the new version.
		b.shows("#summary", "version 3")
		b.enter("#save")
		b.shows("#standing", "Saved, version 4")
		wantRoutes(b, path, "Anna: (b g c|c g b); South: [adf ]{5}")
		if pins := strings.Count(b.server.Do("GET "+path+"/instance", nil).Text, `"pinned":true`); pins != 3 {
			b.Errorf("%d customers are pinned, want a, b and d", pins)
		}
		b.visit(job)
		b.reload()
		b.shows("#standing", "Saved, version 4")
	})
}

func TestBackKeepsEachLaterStepsWork(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	savePlan(b, "compare")
	b.drop("routes.csv", "route,customer\n1,a\n1,d\n")
	b.shows("#standing", "Saved, version 2")
	b.step("adjust")
	moveTo(b, "a", "South")
	b.step("today")
	b.press("#order-search", "b"+kb.Enter+"7"+kb.Enter)
	b.has("#unsaved:not([hidden])")
	b.step("plan")
	b.back("Today's routes")
	b.holds(`[aria-label="Amount for b"]`, "7")
	b.back("Adjust the routes")
	b.shows("#price", "Moved a to South")
	b.back("Against your current routes")
	b.shows("#kept", "1 current route")
}

func TestAllVersionsAreListed(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	path := savePlan(b, "plan")
	for version := 1; version < 130; version++ {
		b.server.With("If-Match", fmt.Sprintf(`"%d"`, version)).Do("PUT "+path, `{"name": "Line"}`).Want(200)
	}
	b.reload()
	for _, last := range []string{"#version-81", "#version-31"} {
		b.has(last)
		b.enter("#more-versions")
	}
	b.has("#version-1")
	b.until(`$$("#versions tbody tr").length === 130 && !$("#more-versions")`)
}

func TestReplanningKeepsAnOrderSetByHand(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	path := savePlan(b, "adjust")
	b.press("#find", "nobody")
	b.shows("#found", "No customer")
	b.press("#find", strings.Repeat(kb.Backspace, 6)+"b"+kb.Enter)
	b.enter("#earlier")
	b.shows("#price", "Moved b to stop 1")
	b.enter("#replan")
	b.shows("dialog", "by hand on North")
	b.press("#move-cost", kb.End+kb.Backspace+"100"+kb.Enter)
	b.shows("#price", "Re-planned")
	b.enter("#save")
	b.shows("#standing", "Saved, version 2")
	wantRoutes(b, path, "North: b a c; South: .*")
}

func TestAnUpdateKeepsAllOfTheFleet(t *testing.T) {
	t.Parallel()
	const vans = `[{"id":"van, \"old\"","count":2,"capacity":10,"capacities":{"volume":5},"open":true,"shift":[21600,50000],"break":{"duration":1800,"window":[30000,40000]},` +
		`"max_duration":20000,"max_distance":90000,"speed":8.5,"skills":["cold","tail lift"],"fixed_cost":60,"distance_cost":0.0003,"time_cost":0.005}]`
	b := open(t, wide)
	var saved struct{ ID string }
	b.server.Do("POST /v1/plans", `{"plan": {"routes": [{"stops": [{"customer": "a", "location": "a"}]}]}, "instance": {"depot": "depot", "vehicle_types": `+vans+`,
		"locations": [{"id": "depot", "lat": 52, "lon": 5}, {"id": "a", "lat": 52.01, "lon": 5}],
		"customers": [{"id": "a", "locations": ["a"], "loads": {"volume": 1}}]}}`).Want(201).Into(&saved)
	b.visit("/plans/" + saved.ID + "/plan")
	b.enter("#renew")
	b.drop("customers.csv", "customer,lat,lon,demand,volume\ndepot,52,5\na,52.01,5,1,1\nb,52.02,5,1,1\n")
	b.shows("#status", "2 customers read")
	b.enter("#next")
	b.choose("#effort", untilProved)
	b.enter("#next")
	b.enter("#save")
	b.shows("#standing", "Saved, version 2")
	b.server.Do("GET /v1/plans/"+saved.ID+"/instance", nil).Want(200, vans)
}

func TestEditsArePricedOnTheOpenVersionAndOutliveASave(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	path := savePlan(b, "adjust")
	b.press("#find", "c"+kb.Enter)
	b.enter("#earlier")
	b.shows("#price", "Moved c to stop 2 of North")
	// The save's reply is held back until one more edit has been asked for.
	b.eval(`((send) => { window.fetch = (url, init) => send(url, init).then((reply) => (init?.method === "PUT" ? new Promise((go) => { window.answer = () => go(reply) }) : reply)) })(window.fetch)`)
	b.enter("#save")
	b.until(`Boolean(window.answer)`)
	b.enter("#earlier")
	// Someone else saves a version that has lost c.
	b.server.With("If-Match", `"2"`).Do("PUT "+path, map[string]any{"instance": "customer,x,y\ndepot,0,0\na,1,1\n", "plan": "route,customer\nNorth,a\n"}).Want(200)
	b.eval(`window.answer()`)
	b.shows("#price", "Moved c to stop 1 of North")
	b.shows("#rules", "Every rule is kept")
}
