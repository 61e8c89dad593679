package page_test

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"priori/internal/testkit"
)

const town = "../../../benchmarks/depots/town-230"

func inTown(t *testing.T, name string) string {
	t.Helper()
	path, err := filepath.Abs(filepath.Join(town, name))
	testkit.Must(t, err)
	return path
}

// sectorRoutes returns routes as a depot might have drawn them: six sectors, each driven
// outwards. They leave out the last customers of the list, who are too new to be on them.
func sectorRoutes(t *testing.T, leftOut int) string {
	t.Helper()
	text, err := os.ReadFile(inTown(t, "customers.csv"))
	testkit.Must(t, err)
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	testkit.Must(t, err)
	depot, customers := rows[1], rows[2:len(rows)-leftOut]
	offset := func(row []string, column int) float64 {
		at, _ := strconv.ParseFloat(row[column], 64)
		from, _ := strconv.ParseFloat(depot[column], 64)
		return at - from
	}
	sortBy := func(rows [][]string, measure func(y, x float64) float64) {
		slices.SortFunc(rows, func(a, b []string) int {
			return cmp.Compare(measure(offset(a, 1), offset(a, 2)), measure(offset(b, 1), offset(b, 2)))
		})
	}
	sortBy(customers, math.Atan2)
	var sheet strings.Builder
	sheet.WriteString("route,customer\n")
	for i, sector := range slices.Collect(slices.Chunk(customers, len(customers)/6+1)) {
		sortBy(sector, math.Hypot)
		for _, row := range sector {
			fmt.Fprintf(&sheet, "Van %d,%s\n", i+1, row[0])
		}
	}
	return sheet.String()
}

// TestFromSheetsToDrivers is a planner's whole path, by keyboard but for one drag.
func TestFromSheetsToDrivers(t *testing.T) {
	t.Parallel()
	b := open(t, wide, "--long-workers=1")
	b.shows("#plans", "None yet")
	b.look("0-start")
	for _, step := range []func(tab){dropSheets, readHistory, plan, compare, adjust, runDay} {
		step(b)
	}
	b.asksOnlyOf(b.server.URL)
	b.visit("/")
	b.shows("#plans", "Winter", "230 customers")
	b.look("7-start")
}

func dropSheets(b tab) {
	b.upload("#sheets", inTown(b.T, "orders.csv"), b.write("our routes.csv", sectorRoutes(b.T, 20)), inTown(b.T, "customers.csv"))
	b.shows("#status", "230 customers read")
	b.until(`$$("#files [id^=kind]").map(({value}) => value).join() === "history,plan,customers" && $("#role-customers-5").value === "service_time"`)
	b.press("#van-0-capacity", "1000")
	b.press("#van-0-hours", "8")
	b.choose("#option-overload_risk", "0.05")
	b.choose("#option-late_risk", "0.05")
	b.shows("#preview", "each holds 1,000", "8 h 00", "straight lines")
	b.has("#next[aria-disabled=false]")
	b.look("1-sheets")
	b.enter("#next")
}

func readHistory(b tab) {
	b.shows("#history", "130", "Friday")
	b.has("#joined tbody tr")
	b.shows("#unlisted", "C1231")
	b.has("#orders-chart .bar")
	b.look("2-history")
	b.choose("#effort", "3")
}

func plan(b tab) {
	// The search cannot end before the page has shown it under way.
	release := b.server.HoldLongWorker()
	b.enter("#next")
	b.has(".banner:not([hidden]) #stop")
	release()
	b.shows("#standing", "Not saved")
	b.until(`$$("#map .stop").length === 230 && !!$("#progress .ours")`)
	b.shows("#summary", "km", "Days too full", "Days late")
	b.enter("#route-0")
	b.until(`/\d\d:\d\d–\d\d:\d\d/.test($("#routes .stops").textContent) && !!$("#map .order")`)
	b.look("3-plan")
	if printed := b.print("3-plan"); strings.Count(printed, "C1") < 230 {
		b.Errorf("the printed plan lacks stops: %s", printed)
	}
	// The sheets outlive a reload, for the next step.
	b.reload()
	b.enter("#next")
}

func compare(b tab) {
	b.shows("#finding", "Forecast: your plan drives", "leave out 20 customers", "The current routes break")
	b.shows("#method", "43 real days", "This is not your plan", "first 87 days", "Hours a day", "Vans out")
	b.until(`$$("#method tr").find((row) => row.textContent.startsWith("Orders served")).textContent.endsWith("same")`)
	b.until(`$$("#method-chart circle").length === 2 * 43 && $$("#map .behind").length === 6`)
	b.press("#rate-km", "1")
	b.until(`$("#worth").textContent.includes("A day costs") && Math.abs($("#worth").textContent.match(/[\d.]+/)[0] - parseFloat($$("#method td")[1].textContent)) < 0.1`)
	b.look("4-compare")
	b.print("4-compare")
	b.enter("#next")
}

func adjust(b tab) {
	b.shows("#rules", "Every rule is kept")
	const total = `$("#price p.muted").textContent.split(" a day")[0]`
	before := b.eval(total)

	// The stop that is furthest east is dragged to the one that is furthest west.
	ends := strings.Fields(b.eval(`((dots) => [dots.at(-1), dots[0]].map((dot) => dot.textContent.split("\n")[0]).join(" "))(
		$$("#map .stop").sort((a, b) => a.getBBox().x - b.getBBox().x))`))
	b.drag(b.spot(ends[0]), b.spot(ends[1]))
	b.shows("#price", "Moved "+ends[0], "+")
	b.shows("#stop-card", ends[0])
	b.look("5-adjust")
	b.enter("#undo")
	b.until(fmt.Sprintf("%s === %q", total, before))

	b.press("#find", "C1100"+kb.Enter)
	b.enter("#move")
	b.shows("#price", "Moved C1100", "pinned it there")
	const route = `$("#stop-card small").textContent.split(",")[0]`
	pinnedTo := b.eval(route)
	b.enter("#replan")
	b.enter("#move-cost")
	b.shows("#price", "Re-planned")
	b.shows("#rules", "Every rule is kept")
	if now := b.eval(route); now != pinnedTo {
		b.Errorf("a stop that was pinned to %s is on %s", pinnedTo, now)
	}
	b.enter("#save")
	b.press("#name", "Winter"+kb.Enter)
	b.shows("#standing", "Saved, version 1")
	b.reload()
	b.press("#find", "C1100"+kb.Enter)
	b.has("#pin:checked")
	b.enter("#next")
}

func runDay(b tab) {
	history, err := os.ReadFile(inTown(b.T, "orders.csv"))
	testkit.Must(b, err)
	orders, count := "Client,Qty\nCorner Shop,12\n", 1
	for line := range strings.Lines(string(history)) {
		if order, ofDay := strings.CutPrefix(line, "2026-07-02,"); ofDay {
			orders, count = orders+order, count+1
		}
	}
	b.drop("today.csv", orders)
	b.shows("main", "Corner Shop is not among the customers")
	b.enter("#orders .place")
	b.press("#new-place", "51.75, 9.9"+kb.Enter)
	b.shows("#day-summary", fmt.Sprint("Stops", count), "and 1 new")
	b.choose("#spares", "0")
	b.press("#driving-0", " ")
	b.shows("#day-summary", "moved to another van")
	b.enter("#hand-out")
	b.has("#link-0")
	b.enter("#route-0")
	b.look("6-today")
	if printed := b.print("6-today"); !strings.Contains(printed, "Corner Shop") {
		b.Errorf("the printed day lacks the new customer: %s", printed)
	}
	first := b.eval(`$("#routes .stop-line .grow").firstChild.textContent`)
	for _, link := range []string{`$("#link-0").value`, `$("#print-sheets").href`} {
		b.server.Do("GET "+strings.TrimPrefix(b.eval(link), b.server.URL), nil).Want(200, first)
	}
	// The day that was handed out opens again.
	b.reload()
	b.has("#link-0")
	b.shows("#order-count", fmt.Sprint(count, " orders"))
}
