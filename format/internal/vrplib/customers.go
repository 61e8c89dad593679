package vrplib

import (
	"fmt"
	"slices"
	"strconv"

	"priori/format/internal/input"
	"priori/model"
)

func (r *reader) readCustomers() {
	in := r.Instance
	in.Customers = []model.Customer{}
	if r.has("GVRP_SET_SECTION") || r.has("GVRP_SETS") {
		r.readSets()
		return
	}
	for i, l := range in.Locations {
		if i == r.depot {
			r.owners = append(r.owners, -1)
			continue
		}
		r.owners = append(r.owners, len(in.Customers))
		in.Customers = append(in.Customers, model.Customer{ID: l.ID, Locations: []string{l.ID}, Probability: 1, Demand: 1})
	}
}

// readSets reads rows of a set's number, its nodes and −1. A set of the depot alone is no customer.
func (r *reader) readSets() {
	in, e := r.Instance, r.entries["GVRP_SET_SECTION"]
	var set *model.Customer
	choices := 0
	for w := range words(e.text, e.line) {
		if r.stopped() {
			return
		}
		switch {
		case set == nil:
			if _, ok := wholeIn(r, w, "the next set's number", len(r.owners)+1, len(r.owners)+1); !ok {
				return
			}
			set = &model.Customer{ID: strconv.Itoa(len(r.owners) + 1), Probability: 1, Demand: 1}
			r.Places[fmt.Sprintf("/customers/%d", len(in.Customers))] = w.place()
		case w.text == "-1" && slices.Equal(set.Locations, []string{in.Depot}):
			r.owners, set = append(r.owners, -1), nil
		case w.text == "-1":
			r.owners, in.Customers, set = append(r.owners, len(in.Customers)), append(in.Customers, *set), nil
		default:
			choices++
			r.err = r.options.CheckCount("customers' locations", choices, input.ChoicesPerLocation, w.place())
			if node, ok := wholeIn(r, w, "the node", 1, r.nodes); ok {
				set.Locations = append(set.Locations, in.Locations[node-1].ID)
			}
		}
		if len(r.owners) > r.nodes || set != nil && len(set.Locations) > r.nodes {
			r.Fault(w.place(), "GVRP_SET_SECTION has more sets, or a set more nodes, than DIMENSION")
			return
		}
	}
	if set != nil {
		r.Fault(e.place(), "set %s does not end with -1", set.ID)
	} else if stated := r.value("GVRP_SETS"); r.has("GVRP_SETS") && stated.text != strconv.Itoa(len(r.owners)) {
		r.Fault(stated.place(), "GVRP_SETS is %s, but GVRP_SET_SECTION has %d sets", input.Quote(stated.text), len(r.owners))
	}
}

func (r *reader) readCustomerData() {
	in := r.Instance
	if r.has("SERVICE_TIME") {
		service := numberIn(r, r.value("SERVICE_TIME"))
		for i := range in.Customers {
			in.Customers[i].ServiceTime = service
		}
	}
	for i := 0; i < len(in.Customers) && !r.has("DEMAND_SECTION"); i++ {
		r.NoDemand = append(r.NoDemand, in.Customers[i].ID)
	}
	isDepot := func(i int) bool { return r.owners[i] < 0 }
	column := func(section, field string, of func(*model.Customer) *float64) {
		r.table(section, len(r.owners), 1, isDepot, func(i int, row []word) {
			if value := numberIn(r, row[0]); !isDepot(i) {
				*of(&in.Customers[r.owners[i]]) = value
				r.Places[fmt.Sprintf("/customers/%d/%s", r.owners[i], field)] = row[0].place()
			} else if value != 0 && field != "probability" {
				r.Fault(row[0].place(), "the depot's %s must be 0", field)
			}
		})
	}
	column("DEMAND_SECTION", "demand", func(c *model.Customer) *float64 { return &c.Demand })
	column("PROBABILITY_SECTION", "probability", func(c *model.Customer) *float64 { return &c.Probability })
	column("SERVICE_TIME_SECTION", "service_time", func(c *model.Customer) *float64 { return &c.ServiceTime })
	r.table("TIME_WINDOW_SECTION", r.nodes, 2, nil, func(i int, row []word) {
		in.Locations[i].Window = &model.Window{numberIn(r, row[0]), numberIn(r, row[1])}
		r.Places[fmt.Sprintf("/locations/%d/window", i)] = row[0].place()
	})
}
