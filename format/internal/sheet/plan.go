package sheet

import (
	"cmp"
	"slices"
	"strings"

	"priori/format/internal/input"
	"priori/internal/spelling"
	"priori/model"
)

var planSchema = schema{
	what: "a plan",
	synonyms: map[string][]string{
		"route":    {"routeid", "routeno", "vehicle", "vehicleid", "driver", "van", "truck", "tour"},
		"stop":     {"stopno", "stopnumber", "sequence", "seq", "position", "order"},
		"customer": customerNames,
		"location": locationNames,
		// An export has these too, and they say nothing new.
		"lat": nil, "lon": nil, "x": nil, "y": nil, "probability": nil, "demand": nil, "arrival": nil, "wait": nil, "usual_from": nil, "usual_until": nil,
	},
	fallbacks: map[string][]string{"customer": {"id", "name", "customername"}},
	required:  [][]string{{"route", "customer"}},
}

// ReadPlan adds the routes of a sheet to a plan.
func ReadPlan(text string, problem *model.Problem, plan *model.Plan, options input.Options, r *input.Report) error {
	t, err := openTable(text, planSchema, r)
	if err != nil {
		return err
	}
	type numbered struct {
		model.Stop
		number float64
	}
	var routes [][]numbered
	index, reloads, stops := map[string]int{}, map[string]bool{}, 0
	customers, locations := spelling.Customers(problem.Instance), spelling.Locations(problem.Instance)
	err = t.each(options, func(row record) error {
		name := row.text("route")
		stop := numbered{Stop: model.Stop{Customer: customers.Usual(row.text("customer")), Location: locations.Usual(row.text("location"))}}
		if _, known := problem.Customer(stop.Customer); !known && strings.EqualFold(stop.Customer, "depot") {
			_, reloads[name] = index[name]
			return nil
		}
		if reloads[name] && !row.has("stop") {
			t.Warn("line %d: route %s goes on after the depot, and is priced as one trip; give each trip a route of its own", row.line, input.Quote(name))
			reloads[name] = false
		}
		if name == "" || stop.Customer == "" {
			t.Fault(model.Fault{Line: row.line}, "a row needs a route and a customer")
		}
		if t.has("stop") {
			var err error
			if stop.number, err = parseNumber(row.text("stop"), ownMark(row.text("stop"))); err != nil {
				t.Fault(row.place("stop"), "stop: %v", err)
			}
		}
		if _, seen := index[name]; !seen {
			index[name], routes = len(routes), append(routes, nil)
		}
		routes[index[name]], stops = append(routes[index[name]], stop), stops+1
		return options.CheckCount("stops", stops, input.StopsPerLocation, model.Fault{Line: row.line})
	})
	for _, route := range routes {
		slices.SortStableFunc(route, func(a, b numbered) int { return cmp.Compare(a.number, b.number) })
		stops := make([]model.Stop, len(route))
		for i, stop := range route {
			stops[i] = stop.Stop
		}
		plan.Routes = append(plan.Routes, model.Route{Stops: stops})
	}
	return err
}
