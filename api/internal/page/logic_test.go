package page_test

import "testing"

// TestLogic runs the modules that need no screen. Each script gives true.
func TestLogic(t *testing.T) {
	t.Parallel()
	b := open(t, wide)
	b.eval(`Object.assign(window, ...await Promise.all(["routes/tours", "compare/fair", "day/orders", "base/depot", "base/words"].map((name) => import("/static/" + name + ".js"))), {
		routes: (...texts) => texts.map((text, i) => ({name: String(i + 1), stops: [...text].map((id) => ({customer: id, location: id}))})),
		letters: (tours) => tours.map(({stops}) => stops.map(({customer}) => customer).join("")).join(),
	}) && 0`)
	for name, script := range map[string]string{
		"a stop that moves is one change": `changes(routes("abcde", "f"), routes("bcdea", "f")).map(({customer}) => customer).join() === "a"`,
		"a merge keeps both sides' moves": `letters(merged(routes("abc", "def"), routes("ac", "debf"), routes("abcd", "ef"))) === "acd,ebf"`,
		"a stop that both moved is mine":  `letters(merged(routes("ab", "c", "d"), routes("a", "cb", "d"), routes("a", "c", "db"))) === "a,cb,d"`,
		"a merge into no change is mine":  `letters(merged(routes("abcd", "efg"), routes("gdcb", "afe"), routes("abcd", "efg"))) === "gdcb,afe"`,
		"a new name is no change":         `changes(routes("ab"), [{...routes("ab")[0], name: "Anna"}]).length === 0`,
		"a merge follows a new name":      `merged(routes("abc"), routes("cab"), [{...routes("abcd")[0], name: "Anna"}]).map((tour) => tour.name + letters([tour])).join() === "Annacabd"`,
		"both sides serve the same, once": `((fair) => letters(fair.ours) + "|" + letters(fair.theirs))(likeForLike(routes("abc", "d"), routes("dxa", "ba"))) === "ab,d|da,b"`,
		"a thousand is not taken for one": `["1,000", "1.200", "1,5", "0,125", "1e3", "1.125"].map(typedNumber).join() === "NaN,NaN,1.5,0.125,NaN,1.125"`,
		"a made-up day is of its date's type": `JSON.stringify(madeUpOrders(new Depot({
			locations: [], day_types: [{id: "monday", share: 0.99}, {id: "friday", share: 0.01, demand_factor: 2}],
			customers: [{id: "a", probability: 0, probabilities: {friday: 1}, demand: 5}, {id: "b", probability: 1, probabilities: {friday: 0}}],
		}), "2026-01-09")) === '[{"customer":"a","demand":10}]'`,
	} {
		if b.eval(script) != "true" {
			t.Errorf("%s: it is not so that %s", name, script)
		}
	}
}
