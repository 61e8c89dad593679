package page_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

func TestEachKeyHasItsOwnWork(t *testing.T) {
	t.Parallel()
	b := open(t, wide, "--api-keys=north:first-key,south:second-key")
	b.press("#key", "first-key"+kb.Enter)
	b.drop("secret.csv", shops)
	b.shows("#status", "5 customers read")

	other := b.another()
	other.press("#key", "second-key"+kb.Enter)
	other.shows("#jobs", "None yet")
	other.visit("/new/sheets")
	other.shows("#status", "Start with")

	b.enter("#sign-out")
	b.enter("dialog [value=keep]")
	b.signIn("first-key")
	b.shows("#resume", "secret.csv")
	b.enter("#sign-out")
	b.enter("dialog [value=erase]")
	b.signIn("first-key")
	b.shows("#jobs", "None yet")
	b.lacks("#resume")
}

func TestTwoTabsShareTheirWork(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	path := savePlan(b, "adjust")
	other := b.another()
	other.visit(strings.TrimPrefix(path, "/v1") + "/adjust")
	moveTo(other, "a", "South")
	b.shows("#price", "Moved a to South")
	other.enter("#save")
	b.shows("#standing", "Saved, version 2")
}

func TestOpensWhatTheReleasedPageStored(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	scope := strings.TrimPrefix(savePlan(b, "adjust"), "/v1/")
	b.has("#find")
	b.eval(fmt.Sprintf(`await new Promise((stored) => {
		const stops = (ids) => [...ids].map((id) => ({customer: id, location: id === "f" ? "door" : id}));
		sessionStorage.setItem(%[1]q, JSON.stringify({version: 1, tours: [{name: "North", stops: stops("abcdef")}], pins: ["d"]}));
		sessionStorage.setItem(%[1]q + "/day", JSON.stringify({date: "2026-01-05", orders: [{customer: "a", demand: 2}], out: [], repair: "minimal"}));
		const sheets = [{file: new File(["k,p,q\ndepot,0,0\na,1,1\n"], "old.csv"), kinds: ["customers"], roles: {customers: {1: "customer", 2: "x", 3: "y"}}}];
		indexedDB.open("priori").onsuccess = ({target}) => {
			target.result.transaction("drafts", "readwrite").objectStore("drafts")
				.put({sheets, options: {}, vans: [{capacity: "7"}], seconds: 30, moveCost: 0, example: false, made: []}, "latest").onsuccess = stored;
		};
	})`, scope))
	b.reload()
	b.shows("#price", "Brought back your unsaved changes", "1 van")
	b.enter("#save")
	b.enter("#step-today")
	b.shows("#other-dates", "Monday 5 Jan: 1 order")
	b.visit("/new/sheets")
	b.shows("#preview", "each holds 7")
}
