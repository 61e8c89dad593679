package vrplib

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"priori/internal/text/input"
	"priori/model"
)

func (r *reader) readCustomers() {
	in := r.Instance
	in.Customers = []model.Customer{}
	if r.has("GVRP_SET_SECTION") || r.has("GVRP_SETS") {
		r.readSets()
		if r.lacksDepot() && len(r.Faults) == 0 {
			r.startInSmallestSet()
		}
		return
	}
	r.owners = make([]int, r.nodes)
	for _, depot := range r.depots {
		r.owners[depot] = -1
	}
	for i, l := range in.Locations {
		if r.owners[i] < 0 {
			continue
		}
		r.owners[i] = len(in.Customers)
		customer := model.Customer{ID: l.ID, Locations: []string{l.ID}, Probability: 1, Demand: 1}
		if r.probabilities != nil {
			customer.Probability = r.probabilities[i]
			r.Places[fmt.Sprintf("/customers/%d", len(in.Customers))] = r.Places[fmt.Sprintf("/locations/%d", i)]
		}
		in.Customers = append(in.Customers, customer)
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
			if _, ok := wholeIn(r, w, "set", len(r.owners)+1, len(r.owners)+1); !ok {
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
			r.err = r.options.CheckCount("locations_of_all_customers", choices, input.ChoicesPerLocation, w.place())
			if node, ok := wholeIn(r, w, "node", 1, r.nodes); ok {
				set.Locations = append(set.Locations, in.Locations[node-1].ID)
			}
		}
		if len(r.owners) > r.nodes || set != nil && len(set.Locations) > r.nodes {
			r.Fault(w.place(), "vrplib_sets_too_large", "GVRP_SET_SECTION has more sets, or a set more nodes, than DIMENSION")
			return
		}
	}
	if set != nil {
		r.Fault(e.place(), "vrplib_set_not_ended", "set {set} does not end with -1", set.ID)
	} else if stated := r.value("GVRP_SETS"); r.has("GVRP_SETS") && stated.text != strconv.Itoa(len(r.owners)) {
		r.Fault(stated.place(), "vrplib_set_count", "GVRP_SETS is {text:short}, but GVRP_SET_SECTION has {count} sets", stated.text, len(r.owners))
	}
}

// lacksDepot reports whether the file asks for one tour through its sets, and node 1 is no more than a member of one.
func (r *reader) lacksDepot() bool {
	in := r.Instance
	oneTour := !r.has("CAPACITY") && !r.has("CAPACITY_SECTION") && (!r.has("VEHICLES") || r.value("VEHICLES").text == "1")
	isTSP := strings.HasSuffix(r.value("TYPE").text, "TSP") || !r.has("TYPE")
	return isTSP && oneTour && !r.has("DEPOT_SECTION") && !slices.Contains(r.owners, -1) &&
		slices.ContainsFunc(in.Customers, func(c model.Customer) bool { return slices.Contains(c.Locations, in.Depot) })
}

// startInSmallestSet makes a set the start. A tour passes through every set, so any will do, and the smallest leaves the fewest choices.
func (r *reader) startInSmallestSet() {
	in, smallest := r.Instance, 0
	for i, c := range in.Customers {
		if len(c.Locations) < len(in.Customers[smallest].Locations) {
			smallest = i
		}
	}
	set := in.Customers[smallest]
	if len(set.Locations) == 0 {
		return
	}
	r.depots = nil
	for _, id := range set.Locations {
		node, _ := strconv.Atoi(id)
		r.depots = append(r.depots, node-1)
	}
	in.Depot, r.anyStart = set.Locations[0], len(set.Locations) > 1
	in.Customers = slices.Delete(in.Customers, smallest, smallest+1)
	r.owners[smallest] = -1
	for i := smallest; i < len(in.Customers); i++ {
		r.owners[i+1] = i
		r.Places[fmt.Sprintf("/customers/%d", i)] = r.Places[fmt.Sprintf("/customers/%d", i+1)]
	}
	r.Warn("vrplib_set_is_depot", "the file has no depot: the tour starts and ends at whichever node of set {set} is best, so that set is not among the customers", set.ID)
}

// loadKind names a column of demands or capacities after the first, which is column 0.
func loadKind(column int) string { return fmt.Sprint("load ", column+1) }

// customerColumns calls set with each value of a section that has a row for each customer. A depot's values must be 0.
func (r *reader) customerColumns(section, field string, columns int, set func(c *model.Customer, column int, value float64)) {
	isDepot := func(i int) bool { return r.owners[i] < 0 }
	r.table(section, len(r.owners), columns, isDepot, func(i int, row []word) {
		for column, w := range row {
			if value := numberIn(r, w); !isDepot(i) {
				set(&r.Instance.Customers[r.owners[i]], column, value)
				r.Places[fmt.Sprintf("/customers/%d/%s", r.owners[i], field)] = row[0].place()
			} else if value != 0 && field != "probability" {
				r.Fault(w.place(), "vrplib_depot_value_not_zero", "the depot's {field} must be 0", field)
			}
		}
	})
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
		if r.has("BACKHAUL_SECTION") {
			in.Customers[i].Demand = 0
		} else {
			r.NoDemand = append(r.NoDemand, in.Customers[i].ID)
		}
	}
	r.customerColumns("DEMAND_SECTION", "demand", r.width("DEMAND_SECTION"), setLoad)
	r.customerColumns("BACKHAUL_SECTION", "pickup", 1, func(c *model.Customer, _ int, amount float64) { c.Pickup = amount })
	r.customerColumns("PROBABILITY_SECTION", "probability", 1, func(c *model.Customer, _ int, p float64) { c.Probability = p })
	r.customerColumns("SERVICE_TIME_SECTION", "service_time", 1, func(c *model.Customer, _ int, time float64) { c.ServiceTime = time })
	r.customerColumns("PRIZE_SECTION", "skip_cost", 1, func(c *model.Customer, _ int, prize float64) {
		if prize != 0 { // A customer with no prize must be served.
			c.SkipCost = &prize
		}
	})
	r.table("TIME_WINDOW_SECTION", r.nodes, 2, nil, func(i int, row []word) {
		in.Locations[i].Window = &model.Window{numberIn(r, row[0]), numberIn(r, row[1])}
		r.Places[fmt.Sprintf("/locations/%d/window", i)] = row[0].place()
	})
	r.table("RELEASE_TIME_SECTION", r.nodes, 1, nil, func(_ int, row []word) {
		if numberIn(r, row[0]) != 0 && len(r.Faults) == 0 {
			r.Fault(row[0].place(), "vrplib_release_time_unsupported", "a release time other than 0 is not supported: Priori has no rule for goods that reach the depot during the day")
		}
	})
}

func setLoad(c *model.Customer, column int, amount float64) {
	if column == 0 {
		c.Demand = amount
		return
	}
	if c.Loads == nil {
		c.Loads = map[string]float64{}
	}
	c.Loads[loadKind(column)] = amount
}
