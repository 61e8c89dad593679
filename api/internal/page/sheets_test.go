package page_test

import (
	"fmt"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"

	"priori/internal/testkit/geocodertest"
	"priori/internal/testkit/osrmtest"
)

const shops = "customer,name,lat,lon\ndepot,,52,5\n101,Ash Café,52.01,5\n102,Pine Bistro,52.02,5.01\n103,Elm Deli,52,5.03\n104,Oak Inn,51.99,5.02\n105,Yew Bar,51.98,5\n"

// weeksOfOrders has an order of each shop on each weekday, from a Monday on.
func weeksOfOrders(monday string, weeks int) string {
	start, _ := time.Parse(time.DateOnly, monday) // A wrong date shows in the test's own.
	var sheet strings.Builder
	sheet.WriteString("date,customer,quantity\n")
	for i := range 5 * 5 * weeks {
		fmt.Fprintf(&sheet, "%s,%d,%d\n", start.AddDate(0, 0, i/25*7+i/5%5).Format(time.DateOnly), 101+i%5, 10+i%3)
	}
	return sheet.String()
}

// planAndSave goes on from Sheets, and saves what the search finds.
func planAndSave(b tab, name string) {
	b.Helper()
	b.enter("#next")
	b.choose("#effort", untilProved)
	b.enter("#next")
	b.enter("#save")
	if name != "" {
		b.press("#name", name+kb.Enter)
	}
	b.shows("#standing", "Saved, version")
}

func TestEachStepOutlivesAReloadAndBack(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	b.drop("shops.csv", strings.Replace(shops, "depot,,52,5\n", "", 1))
	b.press("#van-0-capacity", "1,000")
	b.press("#option-depot", "52,5")
	b.reload()
	b.holds("#option-depot", "52,5")
	b.shows("#files", "shops.csv", "5 rows")
	b.has("#van-0-capacity[aria-invalid=true]")
	b.has("#step-history:not([href])")
	b.visit("/new/history")
	b.until(`location.hash === "#/new/sheets" && $("#status")?.textContent.includes("Correct the vans")`)

	// Orders that are dropped at the start join the customers. An example asks first, and can be undone.
	b.visit("/")
	b.has("#resume")
	b.drop("orders.csv", weeksOfOrders("2026-01-05", 10)+"2026-03-13,999,1\n")
	b.shows("#files", "shops.csv", "orders.csv")
	b.back("Plan your delivery routes")
	b.enter("#shops")
	b.enter("dialog [value=yes]")
	b.shows("#files", "shops.json")
	b.enter("#undo")
	b.shows("#files", "orders.csv")

	// The first press of Next counts, though the sheets have not been read since the last key.
	b.choose("#option-weekday", "friday")
	b.press("#van-0-capacity", kb.End+strings.Repeat(kb.Backspace, 5)+"40")
	b.enter("#next")
	b.shows("#history", "Fridays with orders10", "Pine Bistro")
	b.shows("#unlisted", "999")
	b.choose("#effort", untilProved)
	b.reload()
	b.holds("#effort", untilProved)
	b.loseReplies("^POST /v1/jobs")
	b.enter("#next")
	b.shows(".alerts:has(.again)", "Planning did not start")
	b.reload()
	b.enter("#next")
	b.has("#save")
	if jobs := strings.Count(b.server.Do("GET /v1/jobs", nil).Text, `"created_at"`); jobs != 1 {
		t.Errorf("%d searches were started", jobs)
	}
	b.back("What the past orders say")
	b.enter("#step-plan")
	b.shows("#summary", "not saved yet · Fridays only, learnt from the orders until 13 Mar 2026")
	b.enter("#save")
	b.press("#name", "Fridays"+kb.Enter)
	b.shows("#standing", "Saved, version 1")
	compareOnFridays(b)

	// An update with only the customers keeps the typed depot, the weekday, the vans and the amounts.
	b.step("sheets")
	b.drop("shops.csv", strings.Replace(shops, "depot,,52,5\n", "106,Fir Shop,52.02,5.02\n", 1))
	b.shows("#status", "6 customers read")
	b.holds("#option-depot", "52,5")
	planAndSave(b, "")
	b.shows("#summary", "version 3 · Fridays only", "Vans2for 6 customers")
	b.enter("#step-compare")
	b.shows("#finding", "leave out 1 customer")
}

func compareOnFridays(b tab) {
	b.step("compare")
	b.drop("routes.csv", "route,customer\n1,101\n1,104\n2,102\n2,105\n3,103\n")
	b.shows("#standing", "Saved, version 2")
	b.drop("wrong.csv", "route,customer\n1,x\n")
	b.shows("main", "wrong.csv was not used")
	b.drop("spring.csv", weeksOfOrders("2026-03-09", 4))
	b.shows("#replay", "Your plan on 3 real Fridays, 20 Mar")
	b.reload()
	b.shows("#finding", "Your plan drives", "on 3 days that it had not seen")
	b.shows("#kept", "3 current routes")
}

func TestTheUntouchedTemplate(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	b.upload("#sheets", b.write("template.xlsx", b.server.Do("GET /v1/template", nil).Want(200).Text))
	b.shows("#status", "read.")
	b.enter("#next")
	b.shows("#history", "There are no past orders")
	b.back("Your sheets")
	b.enter("#clear")
	b.enter("dialog [value=yes]")
	b.shows("#status", "Start with")
	b.enter("#undo")
	b.shows("#files", "template.xlsx")
}

func TestQuestionsThatMustBeAnswered(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	const hours = "Shop,Lat,Lng,Mins,From,To\ndepot,52,5,,,\n101,52.01,5,12,600,900\n102,52.02,5,5,600,900\n103,52,5.01,5,600,900\n104,52,5.02,5,600,900\n105,52,5.03,5,600,900\n"
	bookedAhead := weeksOfOrders("2026-01-05", 6)
	for day := 16; day <= 27; day++ {
		bookedAhead += fmt.Sprintf("2026-02-%d,101,5\n", day)
	}
	b.drop("shops.csv", hours, "orders.csv", bookedAhead)
	b.shows("#findings", "complete after 13 Feb 2026", "When may the vans be out?")
	b.look("questions")
	b.enter("#next")
	b.until(`document.activeElement.id === "findings"`)
	b.click("#findings", "Use the orders until")
	b.click("#findings", "Minutes")
	b.shows("#answers", "Minutes")
	b.click("#findings", "08:00 to 17:00")
	b.holds("#option-working_hours", "08:00-17:00")
	b.click("#findings", "Time at the stop")
	b.shows("#status", "5 customers read")
	b.look("answers")
	b.enter("#change-1")
	b.shows("#findings", "in minutes?")
	b.enter("#undo")

	b.press("#van-0-count", "1")
	b.press("#van-0-capacity", "25")
	b.shows("#findings", "No plan can keep these rules")
	b.click("#findings", "Plan for the rest")
	planAndSave(b, "Some")
	b.shows("#summary", "3 customers left out")
	b.enter("#route-0")
	b.shows("#routes", "open 10:00–15:00")
}

func TestCorrectionsStayWhileTheHeadersDo(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	const sheet = "Deb#;GPS-A;GPS-B\ndepot;52;5\n1;52,1;5\n"
	b.drop("dutch.csv", sheet)
	for i, role := range []string{"customer", "lat", "lon"} {
		b.choose(fmt.Sprint("#role-customers-", i+1), role)
		b.shows("#last-change", "Set a column")
	}
	b.shows("#status", "1 customer read")
	b.drop("dutch.csv", sheet+"2;52,2;5\n")
	b.shows("#status", "2 customers read")
	b.drop("dutch.csv", shops)
	b.shows("#status", "5 customers read")
	b.drop("dutch.csv", "customer,lat,lon\ndepot,52,5\n")
	b.shows("#findings", "no customers")
}

func TestRoadsAndAddresses(t *testing.T) {
	t.Parallel()
	roads := httptest.NewServer(osrmtest.Handler(100))
	t.Cleanup(roads.Close)
	b := open(t, wide, "--osrm-url="+roads.URL, "--geocoder-url="+geocodertest.Start(t).URL, "--geocoder-rate=1000")
	const customers = "customer,address,lat,lon,gate code\ndepot,\"Yard Road 1, Ashton\",,\na,,53,5,4711\n"
	b.drop("customers.csv", customers)
	b.choose("#option-roads", "true")
	planAndSave(b, "By road")
	b.shows("#summary", "2.0 km")
	b.step("compare")
	b.drop("routes.csv", "route,customer\n1,a\n")
	b.shows("#finding", "2.0 km on an average day against 2.0 km")
	b.shows("#standing", "Saved, version 2")

	b.step("sheets")
	b.drop("customers.csv", customers+"b,,54,5\n")
	b.shows("#status", "2 customers read")
	planAndSave(b, "")
	b.shows("#summary", "version 3", "4.0 km")

	b.step("today")
	b.drop("today.csv", "customer,demand,note\na,1,Ring twice\n")
	b.enter("#new-customer")
	b.press("#new-name", "Corner Shop")
	b.press("#new-amount", "3")
	b.press("#new-phone", "030 555 0100")
	b.press("#new-address", "Nowhere 1"+kb.Enter)
	b.click(".alerts", "Say where it is")
	b.press("#new-address", kb.End+strings.Repeat(kb.Backspace, 9)+"Mill Lane 12, Ashton"+kb.Enter)
	b.shows("#day-summary", "Stops2", "and 1 new")
	b.enter("#hand-out")
	b.has("#link-0")
	b.server.Do("GET "+strings.TrimPrefix(b.eval(`$("#link-0").value`), b.server.URL), nil).Want(200, "Mill Lane 12", "030 555 0100", "Ring twice", "4711")
}

func TestAsksAboutASheetAndTakesCorrections(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	b.drop("kunden.csv", "Kunde,lat,lon,service_time,Zeitfenster,Zahl\ndepot,52,5,,08:00-17:00,\na,52.01,5,45,,70\n")
	b.shows("#findings", "in minutes?")
	b.shows("#next", "Go on as it was read")
	b.look("question")
	b.click("#findings", "Minutes")
	b.shows("#role-customers-4", "Time at the stop (min)")
	b.choose("#role-customers-6", "demand")
	b.press("#van-0-capacity", "50")
	b.shows("#findings", "No plan can keep these rules", "70")
	b.press("#van-0-capacity", kb.End+"0")
	b.enter("#van-0-costs-summary")
	b.press("#van-0-perDay", "90")
	b.shows("#van-0-perKm + .mistake", "Needed")
	b.press("#van-0-perKm", "0,5")
	b.shows("#preview", "each holds 500", "0.50 per km", "90.00 a day")
	b.enter("#next")
	b.shows("#history", "no past orders")
	b.enter("#next")
	b.shows("#summary", "Cost of an average day91.11")
}
