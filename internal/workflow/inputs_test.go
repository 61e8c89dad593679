package workflow_test

import (
	"fmt"
	"math"
	"net/url"
	"os"
	"strings"
	"testing"

	"priori/format"
	"priori/internal/testkit"
	"priori/internal/workflow"
	"priori/internal/workflow/option"
	"priori/model"
	"priori/solver"
)

// Each file in testdata is made up, and shows one way in which people keep their data.

func file(t *testing.T, name string) format.File {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	testkit.Must(t, err)
	return format.File{Name: name, Data: data}
}

func settings(t *testing.T, query string) *option.Settings {
	t.Helper()
	values, err := url.ParseQuery(query)
	testkit.Must(t, err)
	set := option.Default()
	testkit.Must(t, option.Apply(values, set.Reading(), set.Estimating()))
	return &set
}

// outcome solves a file, and sums up the plan in words that a test can look for.
func outcome(t *testing.T, name, query string) string {
	t.Helper()
	problem, err := workflow.LoadProblem(t.Context(), workflow.Inputs{Instance: file(t, name)}, settings(t, query), workflow.Services{})
	if err != nil {
		return "fault: " + err.Error()
	}
	result, err := solver.Solve(t.Context(), problem.Instance, solver.DefaultOptions())
	testkit.Must(t, err)
	if result.Plan == nil {
		return fmt.Sprint("no plan: ", result.Reason, result.Violations)
	}
	text, load := "", 0.0
	for _, route := range result.Plan.Routes {
		load += route.Load
		for _, stop := range route.Stops {
			if stop.Arrival != nil {
				text += fmt.Sprintf("%s at %s, ", stop.Customer, problem.FormatDuration(math.Round(*stop.Arrival+stop.Wait)))
			}
		}
		if route.Duration != nil {
			text += fmt.Sprintf("takes %.0f min, ", *route.Duration/60)
		}
	}
	return fmt.Sprintf("%sdistance %.4g, %d routes, load %v, %d left out; %q", text, result.Plan.ExpectedDistance, len(result.Plan.Routes), load, len(result.Plan.Unserved), problem.Warnings)
}

func TestFilesAsPeopleKeepThem(t *testing.T) {
	for _, c := range []struct{ name, query, want string }{
		{"gtsp-no-depot.gtsp", "strict=true", "distance 12,"},
		{"bare-minutes.csv", "", "takes 16 min"},
		{"bare-minutes.csv", "units=service_time:min&vehicles=1", "back at 10:28"},
		{"bare-hours.csv", "units=window:h&strict=true", "Ash Cafe at 9 h,"},
		{"degrees-in-xy.csv", "columns=lon:x,lat:y", "the earliest arrival is 09:06"},
		{"same-name-shops.csv", "strict=true", "distance 1.411e+04, 1 routes, load 12"},
		{"overnight.csv", "strict=true", "Elm Deli at 27 h, takes 70 min"},
		{"until-midnight.csv", "strict=true", "Ash Cafe at 10 h,"},
		{"night-round.csv", "day_start=22:00&strict=true", "Elm Deli at 24 h 30 min, takes 70 min"},
		{"two-windows.csv", "strict=true", "Ash Cafe at 14 h,"},
		{"datetime-windows.csv", "strict=true", "Ash Cafe at 9 h,"},
		{"one-cell-coordinates.csv", "strict=true", "distance 3527,"},
		{"store-id-header.csv", "strict=true", "distance 3527,"},
		{"spanish-header.csv", "strict=true", "Tienda Ceiba at 8 h, takes 10 min, distance 4970, 1 routes, load 5"},
		{"depot-flag.csv", "strict=true", "distance 3527, 1 routes, load 4"},
		{"ignored-windows.csv", "strict=true", "Ash Cafe at 14 h,"},
		{"two-orders-one-customer.csv", "", "load 9,"},
		{"two-orders-one-customer.csv", "repeats=orders&strict=true", "load 15,"},
		{"weight-and-volume.csv", "capacities=weight:1000,volume:8&strict=true", "2 routes"},
		{"weight-and-volume.csv", "capacity=1000&columns=demand:weight&strict=true", "2 routes, load 1400"},
		{"too-few-vans.csv", "vehicles=1&capacity=10&partial=true", "load 10, 1 left out"},
		{"open-route.json", "strict=true", "distance 7,"},
		{"matrix.csv", "strict=true", "distance 12,"},
		{"exclusive-groups.vrp", "strict=true", "distance 12,"},
		{"shared-locker-service.csv", "columns=location_service_time:service_time&strict=true", "takes 14 min, distance 2224, 1 routes"},
		{"matrix-with-latlon-km.json", "units=distances:km", "the earliest arrival is 09:01:36"},
		{"workbook.xlsx", "strict=true", "distance 3527,"},
		{"vroom-request.json", "strict=true", "distance 8,"},
		{"ptsp.ptsp", "strict=true", "distance 5,"},
	} {
		if got := outcome(t, c.name, c.query); !strings.Contains(got, c.want) {
			t.Errorf("%s with %s: no %q in %s", c.name, c.query, c.want, got)
		}
	}
}

func TestADoubtIsAWarningUnlessStrict(t *testing.T) {
	for _, c := range []struct{ name, query, question string }{
		{"bare-minutes.csv", "", "units=service_time:min"},
		{"degrees-in-xy.csv", "", "columns=lon:x,lat:y"},
		{"matrix-with-latlon-km.json", "", "units=distances:km"},
		{"two-orders-one-customer.csv", "", "repeats=orders"},
		{"weight-and-volume.csv", "capacity=1000", "capacities=volume:N,weight:N"},
		{"night-round.csv", "", "day_start=22:00"},
		{"shared-locker-service.csv", "", "columns=location_service_time:service_time"},
	} {
		if got := outcome(t, c.name, c.query); strings.HasPrefix(got, "fault") || !strings.Contains(got, c.question) || !strings.Contains(got, c.name+": ") {
			t.Errorf("%s: want a plan and a warning with its name and %q, got %s", c.name, c.question, got)
		}
		if got := outcome(t, c.name, c.query+"&strict=true"); !strings.HasPrefix(got, "fault") || !strings.Contains(got, c.question) {
			t.Errorf("%s, strictly: want a fault with %q, got %s", c.name, c.question, got)
		}
	}
}

func TestAQuestionComesBeforeTheObstacleThatItExplains(t *testing.T) {
	for _, c := range []struct{ name, query, question string }{
		{"bare-hours.csv", "", "units=window:h"},
		{"workbook.xlsx", "max_duration=8", "max_duration=8h"},
		{"workbook.xlsx", "max_distance=120", "write 120000"},
	} {
		if first, _, _ := strings.Cut(outcome(t, c.name, c.query), "\n"); !strings.HasPrefix(first, "fault") || !strings.Contains(first, c.question) {
			t.Errorf("%s with %s: got %s", c.name, c.query, first)
		}
	}
}

func TestHistoriesAsPeopleKeepThem(t *testing.T) {
	for _, c := range []struct{ history, list, query, want, warning string }{
		{"joined-and-left.csv", "", "", "New Nook: 5 of 20, p 1,", `left, and are no longer counted on: "Gone Grocer"`},
		{"smoothing-weekday.csv", "", "weekday=tuesday", "1.0 stops", ""},
		{"returns.csv", "", "", "Elm Deli: 1 of 3", "2 of 6 lines"},
		{"float-ids.orders.csv", "float-ids.customers.csv", "", "40011: 3 of 3", ""},
		{"invoice-export.csv", "", "", "40011: 2 of 2, p 1, demand 2", ""},
		{"blank-customer.csv", "", "", "40011: 2 of 2", "no customer: 1 of 3"},
		{"marketplace-export.csv", "", "", "k1: 2 of 2", `by the column "order_delivered_customer_date"`},
		{"order-vs-ship-date.csv", "", "", "Ash Cafe: 1 of 2", `order-vs-ship-date.csv: orders are counted by the column "Ship Date"`},
		{"order-vs-ship-date.csv", "", "history_columns=date:Order Date", "Ash Cafe: 3 of 4", ""},
		{"varying-demand.orders.csv", "varying-demand.customers.csv", "", "demand 22; Elm Deli", ""},
		{"varying-demand.orders.csv", "varying-demand.customers.csv", "", "demand 23;", ""},
	} {
		set := settings(t, c.query+"&strict=true")
		var problem *model.Problem
		var err error
		if c.list != "" {
			problem, err = workflow.LoadProblem(t.Context(), workflow.Inputs{Instance: file(t, c.list)}, set, workflow.Services{})
			testkit.Must(t, err)
		}
		fit, err := workflow.FitHistory(t.Context(), file(t, c.history), problem, set)
		testkit.Must(t, err)
		got := fmt.Sprintf("%.1f stops; ", fit.Weekdays[0].Fitted.Stops)
		for _, customer := range fit.Customers {
			got += fmt.Sprintf("%s: %d of %d, p %.2g, demand %v; ", customer.ID, customer.DaysOrdered, fit.Days, customer.Probability, customer.Demand)
		}
		if said := strings.Join(fit.Warnings, "\n"); !strings.Contains(got, c.want) || !strings.Contains(said, c.warning) {
			t.Errorf("%s: got %s with %s; want %q with %q", c.history, got, said, c.want, c.warning)
		}
	}
}

func TestCurrentRoutesKeepTheirOrderAndTheirNames(t *testing.T) {
	set := settings(t, "capacity=2&strict=true")
	problem, err := workflow.LoadProblem(t.Context(), workflow.Inputs{Instance: file(t, "sorted-routes.customers.csv")}, set, workflow.Services{})
	testkit.Must(t, err)
	current := file(t, "sorted-routes.plan.csv")
	plan, _, err := format.ReadPlan(current.Data, problem, set.ForPlan(t.Context(), current))
	testkit.Must(t, err)
	if e := problem.Evaluate(plan); e.Plan.ExpectedDistance != 14 || e.Plan.Routes[0].Name != "North" || !strings.HasPrefix(e.Violations[0].Message, `route "North": `) {
		t.Errorf("got %+v with %+v", e.Plan, e.Violations)
	}
}
