package page_test

import (
	"fmt"
	"strings"
	"testing"
)

// openWithModules opens the page, and makes globals of what some of its modules export.
func openWithModules(t *testing.T, names ...string) tab {
	t.Helper()
	b := open(t, wide)
	for _, name := range names {
		b.eval(fmt.Sprintf(`Object.assign(window, await import("/static/%s.js"))`, name))
	}
	return b
}

// The faults come from a real server, and the page gets them without their English.
func TestQuestionsAreAskedByTheirCodes(t *testing.T) {
	t.Parallel()
	b := openWithModules(t, "base/api", "base/depot", "messages/say", "messages/ways")
	const places = "customer,lat,lon\ndepot,52,5\na,52.1,5\n"
	for _, c := range []struct{ instance, part, text, want string }{
		{"customer,lat,lon,service_time,window\ndepot,52,5,,08:00-17:00\na,52.01,5,45,\n", "", "", "is 45 in the column “service_time” in minutes? It was read as seconds. | Minutes,Seconds"},
		{`{"depot": "d", "locations": [{"id": "d", "lat": 52, "lon": 5}, {"id": "a", "lat": 52.001, "lon": 5}], "customers": [{"id": "a", "locations": ["a"], "window": [480, 720]}]}`, "", "",
			"the delivery hours in minutes? They were read as seconds, and the last ends at 720. | Minutes,Seconds"},
		{places, "distances", ",depot,a\ndepot,0,12\na,12,0\n", "they say 12, and the straight line is 11.1\u00a0km. They were read as metres. | Kilometres,Miles,Metres"},
		{places, "durations", ",depot,a\ndepot,0,12\na,12,0\n", "from “depot” to “a” they say 12. They were read as seconds. | Minutes,Hours,Seconds"},
		{places, "history", "date,customer\n5/1/2026,a\n6/1/2026,a\n", "such as “5/1/2026” have the day or the month first? | Day first"},
		{places, "history", "date,weight\n2026-01-05,1\n", "It needs columns for date, customer | Say what each column is"},
		{"customer;x;y;demand\ndepot;0;0;\na;1;1;1.250\nb;2;1;1,250\n", "", "", "“1.250” a decimal mark, or does it group thousands? | Decimals have a point"},
		{"customer,x,y,demand\ndepot,0,0,\na,1,1,2\na,2,2,2\n", "", "", "They were read as places. | More orders,Places to choose from"},
		{"one two\nthree four\n", "", "", "columns for customer, latitude, longitude; or customer, x, y; or address | Say what each column is"},
	} {
		parts := fmt.Sprintf(`instance: new File([%q], "customers")`, c.instance)
		if c.part != "" {
			parts += fmt.Sprintf(`, %s: new File([%q], "other")`, c.part, c.text)
		}
		got := b.eval(`await postForm("/v1/instances?strict=true", {` + parts + `}).catch(({faults}) => faults
			.map((fault) => ({...fault, message: ""})).map((fault) => describe(fault, unknownDepot) + " | " + waysOut(fault).map(({label}) => label)))`)
		if !strings.Contains(got, c.want) {
			t.Errorf("got %s\nwant %s", got, c.want)
		}
	}
}

func TestAQuestionIsNotShownAgainAsAWarning(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	b.drop("customers.csv", "customer,lat,lon,service_time,window\ndepot,52,5,,08:00-17:00\na,52.01,5,45,\n")
	b.shows("#next", "Go on as it was read")
	if got := b.eval(`$("main").textContent.split("in minutes?").length - 1`); got != "1" {
		t.Errorf("the question is asked %s times", got)
	}
}

func TestBrokenRulesAreWordedByTheirCodes(t *testing.T) {
	t.Parallel()
	b := openWithModules(t, "base/api", "base/depot", "base/notices")
	for fleet, want := range map[string]string{
		`max_distance: 30`:                  "North: it is 40 long, and the longest route is 30",
		`max_duration: 35`:                  "North: it takes 40, and the longest shift is 35",
		`capacity: 1, overload_risk: 0.1`:   "North: it would be too full on 25% of days, and you allow 10%",
		`max_duration: 35, late_risk: 0.05`: "North: it would be late on 50% of days, and you allow 5%",
	} {
		got := b.eval(`await (async (instance) => {
			const {plan, violations} = await post("/v1/evaluations", {instance, plan: {routes: [{name: "North", stops: ["a", "b"]}]}});
			return brokenRules(violations.map((violation) => ({...violation, message: ""})), plan.routes, new Depot(instance)).textContent;
		})({
			depot: "d", fleet: {` + fleet + `}, locations: [{id: "d", x: 0, y: 0}, {id: "a", x: 10, y: 0}, {id: "b", x: 20, y: 0}],
			customers: ["a", "b"].map((id) => ({id, locations: [id], probability: 0.5})),
		})`)
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", fleet, got, want)
		}
	}
}
