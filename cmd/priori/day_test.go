package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"priori/history"
	"priori/internal/testkit"
	"priori/internal/workflow/days"
)

var smallFile = regexp.MustCompile(`[ ]([\w.-]+\.(json|csv))\b`)

// inDays points a command line at the files in testdata/days.
func inDays(line string) string { return smallFile.ReplaceAllString(line, " testdata/days/$1") }

func jsonOf[T any](t *testing.T, line, input string) (value T) {
	t.Helper()
	testkit.Must(t, json.Unmarshal([]byte(priori(t, inDays(line)+" --json", input, 0)), &value))
	return value
}

// sheetOf returns the drivers' sheets of a day, as CSV.
func sheetOf(t *testing.T, line, input string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "out.csv")
	priori(t, inDays(line)+" --write "+path, input, 0)
	text, err := os.ReadFile(path)
	testkit.Must(t, err)
	return string(text)
}

func TestAReplayDrivesItsReloads(t *testing.T) {
	day := jsonOf[days.Day](t, "day reload.json ab.plan.json --orders reload.csv --repair none", "")
	if day.Duration != 402 || day.Cost != 804 || day.Routes[0].Stops[1].Lateness != 151 {
		t.Errorf("the day: %+v", day)
	}
	r := jsonOf[history.Record](t, "replay reload.json ab.plan.json reload.csv", "")
	if r.Duration != 402 || r.Cost != 804 || r.Late != 1 || r.Days[0].Routes[0].Lateness != 151 {
		t.Errorf("the replay: %+v", r)
	}
	if r.Routes[0].Late != 0 || r.Routes[0].Overloaded != 1 {
		t.Errorf("the late risk must be judged without the reload: %+v", r.Routes[0])
	}
}

func TestAReplayFindsADayTypeAsADayDoes(t *testing.T) {
	if day := jsonOf[history.Record](t, "replay fri.json ab.plan.json fri.csv", "").Days[0]; day.Load != 16 || !day.Overloaded {
		t.Errorf("%+v", day)
	}
}

func TestAVanThatStaysInIsPaidFor(t *testing.T) {
	for _, repair := range []string{"none", "minimal", "free"} {
		r := jsonOf[history.Record](t, "replay fixed-cost.json fixed-cost.plan.json fixed-cost.csv --repair "+repair, "")
		day := jsonOf[days.Day](t, "day fixed-cost.json fixed-cost.plan.json --present w --repair "+repair, "")
		if r.Cost != 240 || day.Cost != 220 {
			t.Errorf("%s: the replay costs %v, and a day with one van in %v", repair, r.Cost, day.Cost)
		}
	}
}

func TestANumberTakesOutNoRouteOfAnotherName(t *testing.T) {
	const line = "day fixed-cost.json fixed-cost.plan.json --orders fixed-cost.csv --out "
	priori(t, inDays(line+"2"), "", 1, `"2" is neither a route nor a vehicle type; the routes are "1", "3"`)
	priori(t, inDays(line+"3"), "", 0, "Moved: w, from route 3 to 1")
}

func TestSheetsKeepTheInstancesClock(t *testing.T) {
	if sheet := sheetOf(t, "day clock.json a.plan.json --present a", ""); !strings.Contains(sheet, "Leave d at 02:00") || !strings.Contains(sheet, "02:00–02:30") {
		t.Error(sheet)
	}
}

func TestALocationsServiceTimeIsSpentOnEachArrival(t *testing.T) {
	route := jsonOf[days.Day](t, "day shuttle.json a.plan.json --orders shuttle.orders.json --repair none", "").Routes[0]
	if stop := route.Stops[0]; *route.Duration != 360 || *stop.Arrival != 10 || stop.Wait != 100 {
		t.Errorf("it takes %v, arrives at %v and waits %v", *route.Duration, *stop.Arrival, stop.Wait)
	}
	if sheet := sheetOf(t, "day shuttle.json a.plan.json --orders shuttle.orders.json --repair none", ""); !strings.Contains(sheet, "It takes 3 loads") {
		t.Errorf("the driver is not told:\n%s", sheet)
	}
	if sheet := sheetOf(t, "day shuttle.json a.plan.json --present a", ""); strings.Contains(sheet, "Wait until") {
		t.Errorf("the driver is not idle:\n%s", sheet)
	}
}

func TestADriverKeepsHerVehicle(t *testing.T) {
	const line = "day two-depots.json two-depots.plan.json --present b --repair free"
	day := jsonOf[days.Day](t, line, "")
	if r := day.Routes[0]; r.Name != "Spare 1" || r.VehicleType != "easttruck" || len(day.Moved) != 1 || day.Moved[0].From != "Ann" {
		t.Errorf("%+v", day)
	}
	day = jsonOf[days.Day](t, line+" --spares 0", "")
	if r := day.Routes[0]; r.Name != "Ann" || r.VehicleType != "westvan" || r.Start.Location != "west" {
		t.Errorf("with no spare: %+v", day)
	}
}

func TestAnOrderWithNoAmountIsTheUsualOne(t *testing.T) {
	for orders, input := range map[string]string{"usual.csv": "", "-": `["a",{"customer":"a","demand":2},"a"]`} {
		if a := jsonOf[days.Day](t, "day usual.json ab.plan.json --repair none --orders "+orders, input).Routes[0].Stops[0]; a.Demand != 8 || !a.Estimated {
			t.Errorf("%s: %+v", orders, a)
		}
	}
}

func TestAReplayAddsTheUsualOrderToo(t *testing.T) {
	r := jsonOf[history.Record](t, "replay usual.json ab.plan.json -", "date,customer,quantity\n2026-03-06,a,\n2026-03-06,a,2\n2026-03-06,b,1\n2026-03-06,b,1\n")
	if r.Days[0].Load != 8+2 || len(r.WarningDetails) != 1 || r.WarningDetails[0].Code != "usual_orders_added" {
		t.Errorf("%+v", r)
	}
}

func TestASheetPicksAmongACustomersLocations(t *testing.T) {
	const line = "day locker.json a.plan.json --orders -"
	for orders, want := range map[string]string{
		"customer,quantity,location\na,2,door\na,3,Locker\na,1,\n": "door 2, locker 4, ",
		"customer,quantity,location\na,2,Leeds\na,3,d\n":           "door 5, ",
	} {
		got := ""
		for _, stop := range jsonOf[days.Day](t, line, orders).Routes[0].Stops {
			got += fmt.Sprint(stop.Location, " ", stop.Demand, ", ")
		}
		if got != want {
			t.Errorf("%q: %s", orders, got)
		}
	}
}

func TestAFurtherStopIsKnownByItsCustomer(t *testing.T) {
	var day days.Day
	orders := `[{"customer":"a","demand":1,"window":[0,20]},{"customer":"a","demand":11,"window":[50,60]}]`
	testkit.Must(t, json.Unmarshal([]byte(priori(t, inDays("day usual.json ab.plan.json --orders - --json"), orders, 2)), &day))
	if left := day.Unserved[0]; left.Customer != "a" || left.Code != "order_over_capacity" || left.Values.Map()["customer"] != "a" {
		t.Errorf("%+v", left)
	}
}

func TestFreeKeepsAPinnedStopBeforeACheaperOne(t *testing.T) {
	priori(t, inDays("day pinned.json pinned.plan.json --present far,near --out T --repair free"), "", 2, "Left out: near")
}

func TestNoOrdersWindowOrNoteIsLost(t *testing.T) {
	const line = "day usual.json ab.plan.json --orders "
	for _, c := range []struct {
		orders, input string
		rows          []string
	}{
		{"two-notes.orders.json", "", []string{"0–20,a,.*2 kegs.*,2,", "500–600,a,.*cash on delivery.*,3,"}},
		{"-", "customer,quantity,window,notes\na,2,0-20,2 kegs\na,3,500-600,cash on delivery\n", []string{",a,.*2 kegs.*,2,", ",a,.*cash on delivery.*,3,"}},
		{"-", `[{"customer":"a","demand":2,"window":[0,50],"metadata":{"notes":"kegs"}},{"customer":"a","demand":3,"window":[20,90],"metadata":{"notes":"cash"}}]`, []string{"20–50,a,.*kegs; cash.*,5,"}},
		{"-", `[{"customer":"a","demand":2,"window":[0,20]},{"customer":"a","demand":3,"window":[50,60]},{"customer":"a","demand":4}]`, []string{"0–20,a,.*,2,", "50–60,a,.*,7,"}},
		{"-", `[{"customer":"a","demand":2,"location":"A"},{"customer":"a","demand":3,"location":"B"}]`, []string{",a,.*,2,0,,A,", ",a,.*,3,0,,B,"}},
	} {
		rows := strings.Split(strings.TrimSpace(sheetOf(t, line+c.orders, c.input)), "\n")[1:]
		if !regexp.MustCompile(`^.*` + strings.Join(c.rows, ".*\n.*") + `.*$`).MatchString(strings.Join(rows, "\n")) {
			t.Errorf("%s%s gives\n%s", c.orders, c.input, strings.Join(rows, "\n"))
		}
	}
}

func TestASemicolonStartsNoFormula(t *testing.T) {
	if sheet := sheetOf(t, "day usual.json ab.plan.json --orders semicolon.orders.json", ""); !strings.Contains(sheet, `"x;'=1+1`) {
		t.Error(sheet)
	}
}
