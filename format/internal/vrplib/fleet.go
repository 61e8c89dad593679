package vrplib

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"priori/model"
)

// vehicle is one of the file's vehicles, or a run of them that are alike.
type vehicle struct {
	model.VehicleType
	// allowed are the customers whom it may serve, by index and in order.
	allowed []int
}

// figure is a number that a key gives to every vehicle, or a section of the same name to each.
type figure struct {
	key string
	// isLimit says that it must be above zero, which in the model is no limit.
	isLimit bool
	set     func(t *model.VehicleType, column int, value float64)
}

var figures = []figure{
	{"CAPACITY", true, setCapacity},
	{"VEHICLES_MAX_DISTANCE", true, func(t *model.VehicleType, _ int, value float64) { t.MaxDistance = value }},
	{"VEHICLES_MAX_DURATION", true, func(t *model.VehicleType, _ int, value float64) { t.MaxDuration = value }},
	{"VEHICLES_FIXED_COST", false, func(t *model.VehicleType, _ int, value float64) { t.FixedCost = value }},
	{"VEHICLES_UNIT_DISTANCE_COST", false, func(t *model.VehicleType, _ int, value float64) { t.DistanceCost = &value }},
}

func setCapacity(t *model.VehicleType, column int, value float64) {
	if column == 0 {
		t.Capacity = value
		return
	}
	if t.Capacities == nil {
		t.Capacities = map[string]float64{}
	}
	t.Capacities[loadKind(column)] = value
}

func (r *reader) readFigure(f figure, w word, t *model.VehicleType, column int) {
	faults := len(r.Faults)
	value := numberIn(r, w)
	if f.isLimit && value <= 0 && len(r.Faults) == faults {
		r.Fault(w.place(), "vrplib_limit_not_above_zero", "{keyword} must be above zero", f.key)
	}
	f.set(t, column, value)
}

func (r *reader) readFleet() {
	in, common := r.Instance, r.readCommonVehicle()
	place := model.Fault{Line: cmp.Or(r.entries["VEHICLES"].line, r.entries["CAPACITY"].line)}
	r.Places["/fleet"], r.Places["/vehicle_types"] = place, place
	if kinds := r.width("DEMAND_SECTION"); kinds != r.width("CAPACITY_SECTION") && (r.has("CAPACITY") || r.has("CAPACITY_SECTION")) {
		r.Fault(r.entries["DEMAND_SECTION"].place(), "vrplib_capacity_columns", "the demands have {kinds} kinds of load, and CAPACITY_SECTION needs a column for each", kinds)
	}
	fleet := []vehicle{{VehicleType: common}}
	if r.anyStart {
		fleet, in.Fleet.Drivers = nil, 1
		for _, node := range r.depots {
			common.Start = in.Locations[node].ID
			fleet = append(fleet, vehicle{VehicleType: common})
		}
	} else if r.listsVehicles() {
		fleet = mergeAlike(r.readEachVehicle(common))
	}
	if len(r.Faults) > 0 || r.stopped() {
		return
	}
	nameByNumbers(fleet)
	if r.has("VEHICLES_ALLOWED_CLIENTS_SECTION") {
		r.allowBySkills(fleet)
	}
	first := fleet[0].VehicleType
	plain := model.VehicleType{ID: first.ID, Count: first.Count, Capacity: first.Capacity, MaxDistance: first.MaxDistance, MaxDuration: first.MaxDuration}
	if len(fleet) == 1 && reflect.DeepEqual(first, plain) {
		in.Fleet = model.Fleet{Vehicles: first.Count, Capacity: first.Capacity, MaxDistance: first.MaxDistance, MaxDuration: first.MaxDuration}
		in.Fleet.UseAll = r.has("VEHICLES") && r.has("GVRP_SET_SECTION")
		return
	}
	for _, v := range fleet {
		in.VehicleTypes = append(in.VehicleTypes, v.VehicleType)
	}
}

// readCommonVehicle reads the keys, which hold for every vehicle.
func (r *reader) readCommonVehicle() model.VehicleType {
	var t model.VehicleType
	if r.has("VEHICLES") {
		t.Count, _ = wholeIn(r, r.value("VEHICLES"), "VEHICLES", 1, math.MaxInt32)
	} else if strings.HasSuffix(r.value("TYPE").text, "TSP") || !r.has("TYPE") && !r.has("CAPACITY") {
		t.Count = 1
	}
	// With service times, DISTANCE limits travel and service together.
	timed := r.has("SERVICE_TIME") || r.has("SERVICE_TIME_SECTION")
	distance := figure{"DISTANCE", true, func(t *model.VehicleType, _ int, value float64) {
		if timed {
			t.MaxDuration = value
		} else {
			t.MaxDistance = value
		}
	}}
	for _, f := range append([]figure{distance}, figures...) {
		if r.has(f.key) {
			r.readFigure(f, r.value(f.key), &t, 0)
		}
	}
	return t
}

// listsVehicles reports whether any section has a row for each vehicle.
func (r *reader) listsVehicles() bool {
	return r.has("VEHICLES_DEPOT_SECTION") || r.has("VEHICLES_ALLOWED_CLIENTS_SECTION") ||
		slices.ContainsFunc(figures, func(f figure) bool { return r.has(f.key + "_SECTION") })
}

func (r *reader) readEachVehicle(common model.VehicleType) []vehicle {
	count := common.Count
	if !r.has("VEHICLES") || count > r.size/2 {
		r.Fault(model.Fault{Line: max(r.entries["VEHICLES"].line, 1)}, "vrplib_vehicles_missing", "sections with a row for each vehicle need VEHICLES, the number of those rows")
		return nil
	}
	if r.err = r.options.CheckCount("VEHICLES", count, vehiclesPerLocation, r.value("VEHICLES").place()); r.err != nil {
		return nil
	}
	common.Count = 1
	fleet := slices.Repeat([]vehicle{{VehicleType: common}}, count)
	for _, f := range figures {
		section, columns := f.key+"_SECTION", 1
		if f.key == "CAPACITY" {
			columns = r.width(section)
		}
		r.table(section, count, columns, nil, func(i int, row []word) {
			for column, w := range row {
				r.readFigure(f, w, &fleet[i].VehicleType, column)
			}
		})
	}
	r.table("VEHICLES_DEPOT_SECTION", count, 1, nil, func(i int, row []word) {
		switch node, ok := wholeIn(r, row[0], "depot", 1, r.nodes); {
		case !ok || node-1 == r.depots[0]:
		case slices.Contains(r.depots, node-1):
			fleet[i].Start = strconv.Itoa(node)
		default:
			r.Fault(row[0].place(), "vrplib_start_not_a_depot", "vehicle {vehicle} starts at node {node}, which is not in DEPOT_SECTION", i+1, node)
		}
	})
	r.table("VEHICLES_ALLOWED_CLIENTS_SECTION", count, anyWidth, nil, func(i int, row []word) { fleet[i].allowed = r.customersIn(row) })
	return fleet
}

// vehiclesPerLocation sets the limit on listed vehicles from that on locations. To
// leave a fleet's mix open, a file lists a vehicle of every type for each customer.
const vehiclesPerLocation = 16

// customersIn returns the customers that a row lists, by index and in order. Depots are passed over.
func (r *reader) customersIn(row []word) []int {
	var customers []int
	for _, w := range row {
		if number, ok := wholeIn(r, w, "client", 1, len(r.owners)); ok && r.owners[number-1] >= 0 {
			customers = append(customers, r.owners[number-1])
		}
	}
	slices.Sort(customers)
	return slices.Compact(customers)
}

// mergeAlike joins only neighbours, so that a vehicle's number still tells its type.
func mergeAlike(fleet []vehicle) []vehicle {
	var merged []vehicle
	for i := range fleet {
		if i > 0 && reflect.DeepEqual(&fleet[i], &fleet[i-1]) {
			merged[len(merged)-1].Count++
		} else {
			merged = append(merged, fleet[i])
		}
	}
	return merged
}

// nameByNumbers gives each type the numbers of its vehicles as its id, such as "5-8".
func nameByNumbers(fleet []vehicle) {
	first := 1
	for i := range fleet {
		t := &fleet[i]
		t.ID = strconv.Itoa(first)
		if t.Count > 1 {
			t.ID = fmt.Sprintf("%d-%d", first, first+t.Count-1)
		}
		first += t.Count
	}
}

// allowBySkills makes a skill of each set of types that some customer is kept to.
func (r *reader) allowBySkills(fleet []vehicle) {
	customers := r.Instance.Customers
	servers := make([][]int, len(customers))
	for i, v := range fleet {
		for _, c := range v.allowed {
			servers[c] = append(servers[c], i)
		}
	}
	granted := map[string]bool{}
	for c, types := range servers {
		if len(types) == len(fleet) {
			continue
		}
		ids := make([]string, len(types))
		for i, t := range types {
			ids[i] = fleet[t].ID
		}
		skill := "vehicles " + cmp.Or(strings.Join(ids, ", "), "that the file does not have")
		customers[c].Skills = []string{skill}
		if granted[skill] {
			continue
		}
		granted[skill] = true
		for _, t := range types {
			fleet[t].Skills = append(fleet[t].Skills, skill)
		}
	}
}
