package day

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"priori/internal/text/spelling"
	"priori/model"
)

// outage is what is left of the fleet today.
type outage struct {
	// routes says which of the plan's are out.
	routes []bool
	// idle has, by vehicle type, how many vehicles have no route and could go out. Of all those, spares may.
	idle   []int
	spares int
}

const unlimited = math.MaxInt32

// readOutage takes the routes and vehicle types that are out from the fleet. A route's vehicle and driver are out with it.
func readOutage(p *model.Problem, plan *model.Plan, request Request, f *faults) outage {
	o := outage{routes: make([]bool, len(plan.Routes)), spares: cmp.Or(p.Instance.Fleet.Drivers, unlimited) - len(plan.Routes)}
	var names []string
	for _, v := range p.Vehicles() {
		o.idle, names = append(o.idle, cmp.Or(v.Count, unlimited)), append(names, v.ID)
	}
	for r, route := range plan.Routes {
		kind, _ := p.Vehicle(route.VehicleType)
		o.idle[kind]--
		names = append(names, cmp.Or(route.Name, strconv.Itoa(r+1)))
	}
	types, routes := names[:len(o.idle)], names[len(o.idle):]
	index := spelling.NewIndex(names)
	var grounded []int // types
	for i, given := range request.Out {
		name := index.Usual(given)
		number, _ := strconv.Atoi(name)
		switch r, kind := slices.Index(routes, name), slices.Index(types, name); {
		case r >= 0:
			o.routes[r] = true
		case kind >= 0 && name != "":
			grounded = append(grounded, kind)
		case number >= 1 && number <= len(routes):
			o.routes[number-1] = true
		default:
			f.add(fmt.Sprintf("/out/%d", i), "%.80q is neither a route nor a vehicle type; the routes are %s", given, some(routes))
		}
	}
	for _, kind := range grounded {
		o.takeType(plan, types[kind], kind)
	}
	if request.Spares != nil {
		if *request.Spares < 0 {
			f.add("/spares", "%d is negative", *request.Spares)
		}
		o.spares = min(o.spares, *request.Spares)
	}
	return o
}

// takeType takes out every vehicle of a type. Their drivers are then free for vehicles of another.
func (o *outage) takeType(plan *model.Plan, id string, kind int) {
	o.idle[kind] = 0
	for r, route := range plan.Routes {
		if route.VehicleType == id && !o.routes[r] {
			o.routes[r] = true
			o.spares++
		}
	}
}
