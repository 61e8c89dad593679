package sheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"priori/format/internal/cells"
	"priori/format/internal/header"
	"priori/internal/text/fault"
	"priori/internal/text/input"
	"priori/model"
)

// Equip fits the fleet that the options give to the customers that a sheet gives. It
// turns the fleet into vehicle types if there are several depots or kinds of load.
// It changes the document's instance, but none of that instance's lists.
func Equip(d *input.Document, options input.Options) error {
	in := d.Instance
	bare := in.Fleet.Capacity > 0 && options.Capacities == "" || d.BareCapacity
	capacities, err := readCapacities(d, options.Capacities)
	if err != nil {
		return err
	}
	if bare && len(d.Loads) > 1 && d.Loads[0].IsDemand && !d.Loads[0].Certain {
		var headers []string
		for _, load := range d.Loads {
			headers = append(headers, load.Header)
		}
		d.Ask(model.Fault{}, "capacities", "unclear_capacity_kind",
			"which of {headers:some} does the capacity limit? It was taken for {header:short}, and limits no other. Name each, as in capacities={kind}:N,{other_kind}:N, or set columns=demand:HEADER",
			headers, headers[0], cmp.Or(d.Loads[0].Kind, "demand"), d.Loads[1].Kind)
	}
	if bare && d.Loads == nil && d.Figures != nil && !slices.ContainsFunc(in.Customers, func(c model.Customer) bool { return c.Demand != 1 }) {
		d.Ask(model.Fault{}, "columns", "demand_column_not_found",
			"is the demand in {headers:some}? No column was taken for it, so the capacity is a number of stops. Set columns=demand:{header} or columns=metadata:{header}",
			d.Figures, d.Figures[0], d.Figures[0])
	}
	// No vehicle on a road carries more.
	const mostTonnes = 80
	if len(d.Loads) > 0 && d.Loads[0].IsDemand && d.Loads[0].Unit == "t" && in.Fleet.Capacity > mostTonnes {
		d.Ask(model.Fault{}, "capacity", "capacity_may_be_kilograms",
			"is the capacity {value} tonnes? It was read in the unit of the column {header:short}. For {value} kg, write {likely_value}",
			in.Fleet.Capacity, d.Loads[0].Header, in.Fleet.Capacity, in.Fleet.Capacity/1000)
	}
	switch {
	case in.VehicleTypes == nil:
		dropSkills(d)
		makeTypes(d, capacities)
	case len(d.Depots) > 1 && slices.ContainsFunc(in.VehicleTypes, func(t model.VehicleType) bool { return t.Start == "" }):
		d.Ask(model.Fault{}, "depot", "vehicles_without_start",
			"there are several depots, and the vehicles with no start all leave from {depot:short}. Give them a column start, or set depot", in.Depot)
	}
	return nil
}

// readCapacities reads an option such as "weight:1000,volume:8". It gives the fleet that of the demand, and returns the others.
func readCapacities(d *input.Document, text string) (map[string]float64, error) {
	if text == "" {
		return nil, nil
	}
	if d.Instance.VehicleTypes != nil {
		return nil, fault.Parameter("capacities", "capacities_with_vehicle_types", "the instance has vehicle types; state the capacities on each")
	}
	others := map[string]float64{}
	for pair := range strings.SplitSeq(text, ",") {
		name, digits, _ := strings.Cut(pair, ":")
		name = strings.TrimSpace(name)
		amount, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
		if err != nil || !(amount > 0) {
			return nil, fault.Parameter("capacities", "not_a_kind_and_capacity", "{text:short} is not a kind of load and a number above zero, such as weight:1000", pair)
		}
		load, known := d.LoadOf(name)
		if kind := cells.KindOfLoad(header.Parse(name)); !known && kind != "" {
			load, known = d.LoadOf(kind)
		}
		switch {
		case load.IsDemand || !known && name == "demand":
			d.Instance.Fleet.Capacity = amount
		case known:
			others[load.Kind] = amount
		default:
			return nil, fault.Parameter("capacities", "unknown_load_kind", "the customers have no load called {kind:short}; for their demand, write demand:{capacity}", name, amount)
		}
	}
	return others, nil
}

// dropSkills asks about the skills in a sheet of customers that comes with no vehicles to have them.
func dropSkills(d *input.Document) {
	in := d.Instance
	first := slices.IndexFunc(in.Customers, func(c model.Customer) bool { return c.Skills != nil })
	if !d.FromSheet || first < 0 {
		return
	}
	d.Ask(model.Fault{}, "columns", "skills_without_vehicles",
		"customers need skills, such as {skills:some}, and every vehicle was taken to have them all. Give a sheet of vehicles with a column skills, or set columns=metadata:HEADER",
		in.Customers[first].Skills)
	in.Customers = slices.Clone(in.Customers)
	for i := range in.Customers {
		in.Customers[i].Skills = nil
	}
}

// makeTypes states the fleet as a vehicle type for each depot, if there are several depots or kinds of load.
func makeTypes(d *input.Document, capacities map[string]float64) {
	in, f := d.Instance, d.Instance.Fleet
	if len(d.Depots) < 2 && len(capacities) == 0 {
		return
	}
	t := model.VehicleType{ID: "vehicle", Count: f.Vehicles, Capacity: f.Capacity, Capacities: capacities, Speed: f.Speed, MaxDistance: f.MaxDistance, MaxDuration: f.MaxDuration}
	in.Fleet = model.Fleet{UseAll: f.UseAll, OverloadRisk: f.OverloadRisk, LateRisk: f.LateRisk, Drivers: f.Drivers}
	if len(d.Depots) < 2 {
		in.VehicleTypes = []model.VehicleType{t}
		return
	}
	in.Fleet.Drivers = cmp.Or(f.Drivers, f.Vehicles)
	for _, depot := range d.Depots {
		t.ID, t.Start = depot, depot
		in.VehicleTypes = append(in.VehicleTypes, t)
	}
	d.Warn("vehicles_shared_among_depots", "there are several depots, {depots:some}, and the plan chooses how many vehicles leave from each; a sheet of vehicles can fix that",
		d.Depots)
}
