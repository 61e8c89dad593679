package day

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"priori/internal/text/spelling"
	"priori/model"
)

// fleet is the vehicles that can go out today.
type fleet struct {
	// out says which of the plan's routes cannot.
	out []bool
	// idle has, by vehicle type, how many vehicles have no route and could go out. Of all those, spares may.
	idle   []int
	spares int
}

const unlimited = math.MaxInt32

// readFleet takes the routes and vehicle types that are out from the fleet. A route's vehicle and driver are out with it.
func readFleet(p *model.Problem, plan *model.Plan, request Request, f *faults) fleet {
	left := fleet{out: make([]bool, len(plan.Routes)), spares: cmp.Or(p.Instance.Fleet.Drivers, unlimited) - len(plan.Routes)}
	var names []string
	for _, v := range p.Vehicles() {
		left.idle, names = append(left.idle, cmp.Or(v.Count, unlimited)), append(names, v.ID)
	}
	for r, route := range plan.Routes {
		kind, _ := p.Vehicle(route.VehicleType)
		left.idle[kind]--
		names = append(names, cmp.Or(route.Name, strconv.Itoa(r+1)))
	}
	types, routes := names[:len(left.idle)], names[len(left.idle):]
	index := spelling.NewIndex(names)
	var typesOut []int
	for i, given := range request.Out {
		name := index.Usual(given)
		number, _ := strconv.Atoi(name)
		switch r, kind := slices.Index(routes, name), slices.Index(types, name); {
		case r >= 0:
			left.out[r] = true
		case kind >= 0 && name != "":
			typesOut = append(typesOut, kind)
		case number >= 1 && number <= len(routes) && countsTo(number, routes):
			left.out[number-1] = true
		default:
			f.add(fmt.Sprintf("/out/%d", i), "unknown_route_or_type", "{name:.80q} is neither a route nor a vehicle type; the routes are {routes:some}", given, routes)
		}
	}
	for _, kind := range typesOut {
		left.takeType(plan, types[kind], kind)
	}
	if request.Spares != nil {
		if *request.Spares < 0 {
			f.add("/spares", "negative_spares", "{spares} is negative", *request.Spares)
		}
		left.spares = min(left.spares, *request.Spares)
	}
	return left
}

var lastNumber = regexp.MustCompile(`\d+$`)

// countsTo reports whether a number can only mean the route at that place in the plan. Beside routes
// named "1" and "3", or "Van 2" and "Van 1", it cannot: the number 2 says another thing than the names.
func countsTo(number int, names []string) bool {
	for i, name := range names {
		if named, err := strconv.Atoi(lastNumber.FindString(name)); err == nil && (named == number) != (i+1 == number) {
			return false
		}
	}
	return true
}

// withHired returns the fleet with as many more vehicles of each type as a day may need.
func (left fleet) withHired() fleet {
	return fleet{out: left.out, idle: slices.Repeat([]int{unlimited}, len(left.idle)), spares: unlimited}
}

// takeType takes out every vehicle of a type. Their drivers are then free for vehicles of another.
func (left *fleet) takeType(plan *model.Plan, id string, kind int) {
	left.idle[kind] = 0
	for r, route := range plan.Routes {
		if route.VehicleType == id && !left.out[r] {
			left.out[r] = true
			left.spares++
		}
	}
}
