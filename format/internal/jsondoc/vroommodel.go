package jsondoc

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"

	"priori/internal/base/message"
	"priori/internal/text/input"
	"priori/model"
)

// vroomBuilder makes an instance of a VROOM request.
type vroomBuilder struct {
	*vroomRequest
	in *model.Instance
	vroomMatrices
	// locations has the index of each id.
	locations map[string]int
	// byTime says that the instance's distances are the request's travel times or costs, which is what VROOM minimises.
	byTime          bool
	warnedOfService bool
}

func (q *vroomRequest) build(d *input.Document) {
	if len(q.vehicles) == 0 {
		q.Fault(model.Fault{Pointer: "/vehicles"}, "vroom_vehicles_required", "a VROOM request needs vehicles")
		return
	}
	b := &vroomBuilder{vroomRequest: q, in: d.Instance, locations: map[string]int{}}
	b.in.Partial, b.in.Customers = true, []model.Customer{}
	b.takeMatrices()
	b.addVehicles()
	b.addJobs(d)
	if b.byTime {
		// With times for distances, the map is only for drawing.
		for i := range b.in.Locations {
			l := &b.in.Locations[i]
			l.X, l.Y, l.Lat, l.Lon = l.Lon, l.Lat, nil, nil
		}
		q.Warn("vroom_without_distances", "the request has no distances, so the plan's distances are its matrix's figures, as VROOM's cost is")
	}
	if b.durations == nil && b.costs == nil {
		q.Warn("vroom_without_matrix", "the request has no matrix, so distances are straight lines, unless {option} is set", "roads")
	}
}

func (b *vroomBuilder) takeMatrices() {
	first := b.vehicles[0]
	if m := b.profiles[first.profile]; m != nil {
		b.vroomMatrices = *m
	}
	for i, v := range b.vehicles {
		at := model.Fault{Pointer: fmt.Sprint("/vehicles/", i)}
		if v.profile != first.profile {
			b.leaveOut(at, message.New("vroom_several_profiles", "several profiles; every vehicle drives as the first does"))
		}
		if v.speedFactor != first.speedFactor && b.durations != nil {
			b.leaveOut(at, message.New("vroom_several_speed_factors", "several speed factors beside a matrix; every vehicle has the first's"))
		}
	}
	for _, row := range b.durations {
		for j := range row {
			row[j] /= first.speedFactor
		}
	}
	b.in.Durations, b.in.Distances = b.durations, b.distances
	if b.costs != nil {
		b.in.Distances, b.byTime = b.costs, true
	} else if b.distances == nil && b.durations != nil {
		b.in.Distances, b.byTime = b.durations, true
	}
	for i := range b.in.Distances {
		b.location(strconv.Itoa(i))
	}
}

func (b *vroomBuilder) location(id string) *model.Location {
	if _, known := b.locations[id]; !known {
		b.locations[id], b.in.Locations = len(b.in.Locations), append(b.in.Locations, model.Location{ID: id})
	}
	return &b.in.Locations[b.locations[id]]
}

// place returns the id of a spot's location: its index in the matrix, or else its position.
func (b *vroomBuilder) place(s spot, pointer string) string {
	var id string
	switch size := len(b.in.Distances); {
	case size == 0 && s.position != nil:
		id = fmt.Sprint(s.position[0], ",", s.position[1])
	case size == 0:
		b.Fault(model.Fault{Pointer: pointer}, "vroom_location_required", "with no matrix, it needs a location as [lon, lat]")
		return ""
	case s.index == nil || *s.index != math.Trunc(*s.index) || *s.index < 0 || *s.index >= float64(size):
		b.Fault(model.Fault{Pointer: pointer}, "vroom_index_required", "with a matrix, it needs an index from 0 to {most}", size-1)
		return ""
	default:
		id = strconv.Itoa(int(*s.index))
	}
	if l := b.location(id); s.position != nil {
		l.Lon, l.Lat = &s.position[0], &s.position[1]
	}
	return id
}

// amountKind names one of the amounts after the first, which is 0.
func amountKind(i int) string { return fmt.Sprint("amount ", i+1) }

// addVehicles makes one type of those that are alike.
func (b *vroomBuilder) addVehicles() {
	priced := slices.ContainsFunc(b.vehicles, func(v vroomVehicle) bool { return v.priced })
	var alike []model.VehicleType // each type, with no id or count
	var routes []model.Route
	var typeOfRoute []int
	for i, v := range b.vehicles {
		t := b.typeOf(v, fmt.Sprint("/vehicles/", i), priced)
		t.ID = ""
		index := slices.IndexFunc(alike, func(other model.VehicleType) bool { return reflect.DeepEqual(other, t) })
		// Past this many the model refuses the fleet, and looking for a match would only take time.
		if mostTypes := 300; index < 0 && len(alike) < mostTypes {
			index, alike = len(alike), append(alike, t)
			t.ID = v.ID
			b.in.VehicleTypes = append(b.in.VehicleTypes, t)
		}
		if index < 0 {
			return
		}
		b.in.VehicleTypes[index].Count++
		if v.steps != nil {
			routes, typeOfRoute = append(routes, model.Route{Stops: v.steps}), append(typeOfRoute, index)
		}
	}
	for i := range b.in.VehicleTypes {
		if t := &b.in.VehicleTypes[i]; t.Count > 1 {
			t.ID = "like " + t.ID
		}
	}
	for i := range routes {
		routes[i].VehicleType = b.in.VehicleTypes[typeOfRoute[i]].ID
	}
	if routes != nil {
		b.in.InitialPlan = &model.Plan{Routes: routes}
	}
}

func (b *vroomBuilder) typeOf(v vroomVehicle, pointer string, priced bool) model.VehicleType {
	const (
		// A capacity of 0 is no limit to the model. VROOM's amounts are whole numbers, so this one admits none.
		noRoom = 0.001
		// townSpeed is the model's default, in metres a second.
		townSpeed = 30 / 3.6
	)
	t, at := v.VehicleType, model.Fault{Pointer: pointer}
	if !v.start.given() {
		b.leaveOut(at, message.New("vroom_vehicle_without_start", "a vehicle with no start; it starts where it ends"))
		v.start = v.end
	}
	t.Start, t.Open = b.place(v.start, pointer), !v.end.given()
	if !t.Open {
		t.End = b.place(v.end, pointer)
	}
	for i, capacity := range v.capacity {
		if i == 0 {
			t.Capacity, t.Capacities = cmp.Or(capacity, noRoom), map[string]float64{}
		} else {
			t.Capacities[amountKind(i)] = cmp.Or(capacity, noRoom)
		}
	}
	if b.durations == nil && v.speedFactor != 1 {
		t.Speed = townSpeed * v.speedFactor
	}
	if b.byTime && (t.MaxDistance > 0 || v.perKm > 0) {
		b.leaveOut(at, message.New("vroom_distance_rules", "max_distance and per_km, unless the request has distances and no matrix of costs"))
		t.MaxDistance = 0
	}
	if b.byTime && b.costs == nil {
		t.MaxDistance = v.maxTravelTime
	} else if v.maxTravelTime > 0 {
		b.leaveOut(at, message.New("vroom_max_travel_time", "max_travel_time, unless durations are the request's only matrix"))
	}
	b.price(&t, v, priced)
	return t
}

// price leaves the distance as the cost only where that is in step with the travel time, and no vehicle has prices.
func (b *vroomBuilder) price(t *model.VehicleType, v vroomVehicle, priced bool) {
	switch {
	case b.byTime:
		t.DistanceCost = new(v.perHour / 3600)
	case priced || b.durations != nil:
		t.DistanceCost, t.TimeCost = new(v.perKm/1000), v.perHour/3600
		if slices.ContainsFunc(b.jobs, func(j vroomJob) bool { return j.ServiceTime+j.setup > 0 }) && !b.warnedOfService {
			b.warnedOfService = true
			b.Warn("vroom_per_hour_includes_stops", "per_hour is charged for the time at stops too, so the cost is above VROOM's by that much")
		}
	}
}

func (b *vroomBuilder) addJobs(d *input.Document) {
	setups := map[string]float64{}
	for i, j := range b.jobs {
		pointer := fmt.Sprint("/jobs/", i)
		c, id := j.Customer, b.place(j.at, pointer)
		c.Probability, c.Locations = 1, []string{id}
		for k, amount := range j.delivery {
			if k == 0 {
				c.Demand, c.Loads = amount, map[string]float64{}
			} else {
				c.Loads[amountKind(k)] = amount
			}
		}
		for k, amount := range j.pickup {
			if k == 0 {
				c.Pickup = amount
			} else if amount > 0 {
				b.leaveOut(model.Fault{Pointer: pointer + "/pickup"}, message.New("vroom_further_pickups", "pickups of any amount but the first"))
			}
		}
		if j.delivery == nil && j.pickup == nil {
			d.NoDemand = append(d.NoDemand, c.ID)
		}
		if earlier, shared := setups[id]; shared && earlier != j.setup {
			b.leaveOut(model.Fault{Pointer: pointer + "/setup"}, message.New("vroom_several_setup_times", "several setup times at one location; the longest holds"))
		}
		if setups[id] = max(setups[id], j.setup); id != "" {
			b.location(id).ServiceTime = setups[id]
		}
		b.in.Customers = append(b.in.Customers, c)
	}
}
