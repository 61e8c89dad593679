package model

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"priori/internal/base/numeric/tolerance"
)

// Problem is a valid instance, ready to be measured. It is safe for concurrent
// use. Its methods name locations and customers by their index in the instance.
type Problem struct {
	// Instance is the instance as it was understood: missing roads are filled
	// in where they can be, and locations that no vehicle reaches are gone, unless
	// a customer who may be left out has no other. Do not change it.
	Instance *Instance
	// Warnings name what was repaired or looks like a mistake.
	Warnings []string
	// WarningDetails are the same, each with its code and values.
	WarningDetails []Fault

	locations, customers map[string]int
	depot                int
	points               []point // nil unless every location has coordinates
	geographic           bool
	measure              func(a, b point) float64
	distances, durations roads
	speed                float64
	hasRules             bool
	days
	fleet
	// initialRoutes may be called only if there is an initial plan. tiedToInitial says that pins or a move cost hold customers to its routes.
	initialRoutes func() *initialRoutes
	tiedToInitial bool
}

// NewProblem checks an instance, which it does not change. Any error is a
// [Faults] that lists everything wrong with it. A problem that no plan can solve
// is still valid, since plans for it can be priced; see [Problem.Obstacles].
func NewProblem(instance *Instance) (*Problem, error) {
	if faults := validate(instance); len(faults) > 0 {
		return nil, faults
	}
	understood := *instance
	if understood.Depot == "" {
		understood.Depot = understood.VehicleTypes[0].Start
	}
	p := &Problem{Instance: &understood}
	p.index()
	if faults := p.repairRoads(); len(faults) > 0 {
		return nil, faults
	}
	p.indexDays()
	p.indexFleet()
	p.initialRoutes, p.tiedToInitial = sync.OnceValue(p.indexInitialRoutes), understood.tiesToInitialPlan()
	p.warnOfStrayLocations()
	p.warnOfStaleStops()
	p.warnOfSpeed()
	p.warnOfFleet()
	return p, nil
}

func (p *Problem) index() {
	in := p.Instance
	p.locations = make(map[string]int, len(in.Locations))
	p.customers = make(map[string]int, len(in.Customers))
	p.points = make([]point, 0, len(in.Locations))
	p.hasRules = in.Durations != nil || in.Fleet.Speed+in.Fleet.MaxDistance+in.Fleet.MaxDuration+in.Fleet.OverloadRisk+in.Fleet.LateRisk+in.DaySpread > 0
	for _, t := range in.VehicleTypes {
		p.hasRules = p.hasRules || t.Shift != nil || t.Break != nil || t.Speed+t.MaxDistance+t.MaxDuration+t.TimeCost > 0
	}
	for i, l := range in.Locations {
		p.locations[l.ID] = i
		p.hasRules = p.hasRules || l.Window != nil || l.Windows != nil || l.ServiceTime > 0
		if l.Lat != nil {
			p.points, p.geographic = append(p.points, point{*l.Lon, *l.Lat}), true
		} else if l.X != nil {
			p.points = append(p.points, point{*l.X, *l.Y})
		}
	}
	if len(p.points) < len(in.Locations) {
		p.points = nil
	}
	for i, c := range in.Customers {
		p.customers[c.ID] = i
		p.hasRules = p.hasRules || c.Window != nil || c.Windows != nil || c.ServiceTime+c.DemandSpread > 0
	}
	p.depot, p.distances, p.durations = p.locations[in.Depot], newRoads(in.Distances), newRoads(in.Durations)
	p.measure, p.speed = metrics[cmp.Or(in.Metric, Euclidean)], cmp.Or(in.Fleet.Speed, 1)
	if p.geographic {
		p.measure, p.speed = greatCircle, cmp.Or(in.Fleet.Speed, townSpeed)
	}
}

// townSpeed is the default on a map, in metres per second.
const townSpeed = 30 / 3.6

// Depot returns the index of the depot's location.
func (p *Problem) Depot() int { return p.depot }

// Location returns the index of the location with this id.
func (p *Problem) Location(id string) (index int, ok bool) {
	index, ok = p.locations[id]
	return index, ok
}

// Customer returns the index of the customer with this id.
func (p *Problem) Customer(id string) (index int, ok bool) {
	index, ok = p.customers[id]
	return index, ok
}

// Distance returns the distance between two locations.
func (p *Problem) Distance(from, to int) float64 {
	switch {
	case from == to:
		return 0
	case p.Instance.Distances != nil:
		return p.distances.leg(from, to)
	}
	return p.measure(p.points[from], p.points[to])
}

// Duration returns the travel time between two locations, in seconds.
func (p *Problem) Duration(from, to int) float64 {
	if p.Instance.Durations != nil && from != to {
		return p.durations.leg(from, to)
	}
	return p.Distance(from, to) / p.speed
}

// Position places a location on a flat map with y pointing north: at its own
// coordinates or, for latitude and longitude, in metres from the depot. It
// reports false unless every location has coordinates.
func (p *Problem) Position(location int) (x, y float64, ok bool) {
	if p.points == nil {
		return 0, 0, false
	}
	at, depot := p.points[location], p.points[p.depot]
	if !p.geographic {
		return at.x, at.y, true
	}
	const radians = math.Pi / 180
	east := math.Remainder(at.x-depot.x, 360) * math.Cos(depot.y*radians)
	return east * radians * earthRadius, (at.y - depot.y) * radians * earthRadius, true
}

// Day returns the depot's working day. Its end may be infinite.
func (p *Problem) Day() Window {
	return *cmp.Or(p.Instance.Locations[p.depot].Window, &Window{0, math.Inf(1)})
}

// Window returns when a customer's service may start at a location: the part
// that both their windows share. Its ends may be infinite, and it is empty,
// with the latest before the earliest, if the two do not meet. Where there are
// several windows, it spans them all.
func (p *Problem) Window(customer, location int) Window {
	all := p.Windows(customer, location)
	return Window{all[0][0], all[len(all)-1][1]}
}

// Windows is [Problem.Window] with the gaps: windows that do not touch, earliest first.
// If the customer's and the location's never meet, it returns one that is empty.
func (p *Problem) Windows(customer, location int) []Window {
	c, l := &p.Instance.Customers[customer], &p.Instance.Locations[location]
	mine, theirs := windowsOf(c.Window, c.Windows), windowsOf(l.Window, l.Windows)
	var shared []Window
	for _, a := range mine {
		for _, b := range theirs {
			if both := (Window{max(a[0], b[0]), min(a[1], b[1])}); !both.empty() {
				shared = append(shared, both)
			}
		}
	}
	if shared == nil {
		return []Window{{max(mine[0][0], theirs[0][0]), min(mine[0][1], theirs[0][1])}}
	}
	slices.SortFunc(shared, func(a, b Window) int { return cmp.Compare(a[0], b[0]) })
	apart := shared[:1]
	for _, w := range shared[1:] {
		if last := &apart[len(apart)-1]; w[0] <= last[1] {
			last[1] = max(last[1], w[1])
		} else {
			apart = append(apart, w)
		}
	}
	return apart
}

var always = []Window{{math.Inf(-1), math.Inf(1)}}

func windowsOf(one *Window, several []Window) []Window {
	switch {
	case one != nil:
		return []Window{*one}
	case len(several) > 0:
		return several
	}
	return always
}

func (w Window) empty() bool { return w[0] > tolerance.Deadline(w[1]) }

// metric reports whether distances and times are known to keep the triangle inequality.
func (p *Problem) metric() bool {
	in := p.Instance
	return in.Distances == nil && in.Durations == nil && cmp.Or(in.Metric, Euclidean) == Euclidean
}
