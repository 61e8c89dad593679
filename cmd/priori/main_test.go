package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/internal/testkit/servertest"
)

const shops = "../../examples/shops.json"

// priori runs a command line on some input, checks its exit code and that it printed these texts, and returns its output.
func priori(t *testing.T, line, input string, code int, texts ...string) string {
	t.Helper()
	var out, errs bytes.Buffer
	if got := run(t.Context(), strings.Fields(line), &console{in: strings.NewReader(input), out: &out, err: &errs}); got != code {
		t.Errorf("%s: exit code %d, want %d: %s", line, got, code, &errs)
	}
	for _, text := range texts {
		if !strings.Contains(out.String()+errs.String(), text) {
			t.Errorf("%s: no %q in\n%s%s", line, text, &out, &errs)
		}
	}
	return out.String()
}

func TestSolve(t *testing.T) {
	priori(t, "solve "+shops, "", 0, "Expected distance: 17.35 km", "Stopped:           optimal")
	priori(t, "solve "+shops+" --exact=false --method max-min --use-all --vehicles 3", "", 0, "Routes:            3", "constructed")
	priori(t, "solve - --vehicles 2 --capacity 10", "customer,x,y,demand\ndepot,0,0,\na,1,0,6\nb,0,1,6\nc,1,1,6\n", 2, "No plan (infeasible)")
	priori(t, "solve -", "customer,x,y\ndepot,0,0\na,one,0\nb,0,two\n", 1, "-: line 3, column 2", "-: line 4, column 3")
	priori(t, "solve "+shops+" --time-limit soon", "", 1, "time_limit", "30s")
	priori(t, "solve -", "customer,x,y\ndepot,0,0\n\x1b[2Ja,1,0\n", 0, `"\x1b[2Ja"`)
}

func TestJSONHasTheJobsShape(t *testing.T) {
	var job any
	output := priori(t, "solve --json "+shops, "", 0, `"optimal": true`)
	testkit.Must(t, json.Unmarshal([]byte(output), &job))
	spec, err := servertest.Spec()
	testkit.Must(t, err)
	testkit.Must(t, spec.Components.Schemas["Job"].Value.VisitJSON(job))

	priori(t, "evaluate "+shops+" -", output, 0, "17.35 km")
	priori(t, "evaluate "+shops+" - --vehicles 3 --capacity 20", output, 2, "Breaks a rule: route")
	priori(t, "export "+shops+" - --format sol", output, 0, "Route #2:")
	priori(t, "day "+shops+" - --present nobody", output, 1, `"nobody" is not among the customers`)
}

func TestReplayAndBacktest(t *testing.T) {
	const folder = "../../examples/wholesaler/"
	const customers, orders, current = folder + "customers.csv ", folder + "orders.csv ", folder + "current-routes.csv "
	priori(t, "probabilities "+orders+"--weekday friday", "", 0, "stops seen", "friday   39")
	// The sheet has no demands, so it states no risk at all for vans this small.
	priori(t, "replay "+customers+current+orders+"--capacity 300 --days --from 2026-09-01", "", 0, "2026-09-01", "route 1 over capacity", "CONTRADICT")
	priori(t, "backtest "+customers+orders+current+"--capacity 1000 --overload-risk 5% --iterations 500 --sample 2", "", 0, "Fitted on 130 days", "current routes  Priori's plan  each day afresh")
	priori(t, "backtest "+customers+orders+"--unseen 1", "", 1, "none to fit on")
}

// file writes some text, and returns its path between spaces.
func file(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	testkit.Must(t, os.WriteFile(path, []byte(text), 0o600))
	return " " + path + " "
}

// street is an instance up to its customers, with a at 10 and b at 20.
const street = `{"depot":"d","locations":[{"id":"d","x":0,"y":0},{"id":"a","x":10,"y":0},{"id":"b","x":20,"y":0}],`

func TestBacktestSaysWhatASavingLeavesOut(t *testing.T) {
	const instance = street + `"partial":true,"vehicle_types":[{"id":"v","count":1,"capacity":50,"fixed_cost":100}],
		"customers":[{"id":"a","locations":["a"]},{"id":"b","locations":["b"]}]}`
	orders := "date,customer,quantity\n"
	for _, date := range []string{"2026-03-02", "2026-03-03", "2026-03-04"} {
		orders += date + ",a,40\n" + date + ",b,40\n"
	}
	current := file(t, "current.json", `{"routes":[{"stops":[{"customer":"a"}]},{"stops":[{"customer":"b"}]}]}`)
	priori(t, "backtest -"+file(t, "orders.csv", orders)+current+"--iterations 100", instance, 0,
		"current routes, but with 1 more of the orders left unserved.\nIt costs", "afresh, but with 1 more of the orders left unserved.\nThey cost")
}

func TestRoutesShowTheirHours(t *testing.T) {
	const instance = street + `"fleet":{"late_risk":0.2},"vehicle_types":[{"id":"v","break":{"duration":5,"window":[15,25]}}],
		"customers":[{"id":"a","locations":["a"],"pickup":3},{"id":"b","locations":["b"]}]}`
	plan := file(t, "plan.json", `{"routes":[{"stops":[{"customer":"a"},{"customer":"b"}]}]}`)
	priori(t, "evaluate -"+plan, instance, 0, "leaves 0, takes 45, break at 15 if all order")
	priori(t, "day -"+plan+"--present a,b", instance, 0, "load 2, picks up 3, leaves 0, takes 45, break at 15")
}

func TestBench(t *testing.T) {
	dir := t.TempDir()
	testkit.Must(t, os.WriteFile(filepath.Join(dir, "a.csv"), []byte("customer,x,y\ndepot,0,0\na,3,4\n"), 0o600))
	list := func(rows string) {
		testkit.Must(t, os.WriteFile(filepath.Join(dir, "best.tsv"), []byte("file\tvalue\tstatus\toptions\n"+rows), 0o600))
	}
	list("a.csv\t10\toptimal\na.csv\t6.25\tbest-known\tprobability=0.5\n")
	priori(t, "bench --seeds 2 "+dir, "", 0, "+0.000%", "-20.000%", "4/4 plans")
	priori(t, "bench --blind --json "+dir, "", 0, `"expected_distance": 5`)
	list("a.csv\t9\tbest-known\n")
	priori(t, "bench "+dir, "", 1, "rules out the reference 9")
	list("a.csv\t11\toptimal\n")
	priori(t, "bench "+dir, "", 1, "below the optimum 11")
	list("a.csv\tten\toptimal\n")
	priori(t, "bench "+dir, "", 1, "line 2")
}

func TestDayAndReplan(t *testing.T) {
	dir := t.TempDir()
	write := func(name, text string) string {
		path := filepath.Join(dir, name)
		testkit.Must(t, os.WriteFile(path, []byte(text), 0o600))
		return " " + path
	}
	customers := write("customers.csv", "customer,x,y,demand\ndepot,0,0,\na,10,0,4\nb,20,0,4\nw,-10,0,4\n")
	routes := write("routes.csv", "route,customer\nEast,a\nWest,w\nWest,b\n")
	day, sheets := "day"+customers+routes+" --capacity 10 --vehicles 2 --orders - ", filepath.Join(dir, "vans.html")
	priori(t, day+"--write "+sheets, "customer,demand,x,y\na,1,,\nb,7,,\nw,7,,\nn,1,-11,0\n", 0, "Moved: b, from route West to East: route \"West\" takes \"n\"", "n (load 1, new)")
	if text, err := os.ReadFile(sheets); err != nil || !bytes.Contains(text, []byte("East")) {
		t.Errorf("the sheets: %v", err)
	}
	priori(t, day+"--out North", "a\nz\n", 1, `priori: out: "North" is neither`, `priori: -: `)
	priori(t, day+"--out East", "customer,demand\na,7\nw,7\n", 2, "Left out: a: ")
	priori(t, "day"+customers+routes+" --capacity 10 --present-file -", "customer,demand\nb,7\nw,7\n", 0, "Breaks a rule: route \"West\": the load of 14")

	replan := "solve" + customers + " --capacity 10 --initial-plan" + routes
	priori(t, replan+" --move-cost 19", "", 0, "Moved: b, from route West to East", "of which 19 is for the moves")
	priori(t, replan+" --move-cost 21", "", 0, "Moved:             0 of 3", `Route "West"`)
	priori(t, "evaluate"+customers+" -", priori(t, replan+" --move-cost 19 --json", "", 0, `"move_cost": 19`), 0, `Route "East"`)
}

func TestAsksAboutNearlyEmptyLastDays(t *testing.T) {
	orders := "date,customer\n"
	for day := 1; day <= 20; day++ {
		for customer := 0; customer < 12 && (day <= 15 || customer == 0); customer++ {
			orders += fmt.Sprintf("2026-03-%02d,c%d\n", day, customer)
		}
	}
	history := file(t, "orders.csv", orders)
	priori(t, "probabilities"+history, "", 0, "is the history complete after 2026-03-15?")
	priori(t, "probabilities"+history+"--strict", "", 1, "Set until=2026-03-15")
	if out := priori(t, "probabilities"+history+"--strict --until 2026-03-15", "", 0); strings.Contains(out, "left") {
		t.Errorf("with the answer, someone has still left: %s", out)
	}
}
