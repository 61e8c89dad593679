package drive

import (
	"slices"

	"priori/internal/base/numeric/tolerance"
	"priori/model"
)

// Figures are those of one route on one day. All include its returns to the start.
type Figures struct {
	Distance, Load float64
	// Returns counts those returns, and ReturnDistance is what they add.
	Returns        int
	ReturnDistance float64
	// RunningCost is for the distance and the time, with no fixed cost.
	RunningCost       float64
	Departure, Return float64
	// Break is when the break starts, if there is one.
	Break *float64
	Stops []Stop
	// Lateness is the most by which any time rule is missed: a stop's window, or one of the next three.
	Lateness                               float64
	BreakLateness, PastShift, OverDuration float64
	// LateWithoutReloads says that the day would be late with no returns too, which is what a late risk counts.
	LateWithoutReloads bool
}

// Duration is the time from leaving until returning.
func (f *Figures) Duration() float64 { return f.Return - f.Departure }

// Stop is how one stop is served.
type Stop struct {
	Reloads
	// Service starts at Arrival plus Wait. LocationService is the part of the wait that the location's own service time takes.
	Arrival, Wait, LocationService float64
	// Lateness is by how much the start misses the last window.
	Lateness float64
}

// Route drives a tour whose customers are all present, with the amounts that their problem gives them.
// Of the departures that make the day shortest without its reloads, it takes the nearest to the usual one.
func Route(p *model.Problem, tour *model.Tour, usualDeparture float64) Figures {
	v, everyone := Start(p, tour.Vehicle), make([]int, len(tour.Visits))
	f := Figures{Stops: make([]Stop, len(tour.Visits))}
	delays, delay := make([]float64, len(tour.Visits)+1), 0.0 // by leg, and in all
	for i, visit := range tour.Visits {
		reloads := v.Serve(visit, p.Instance.Customers[visit.Customer].Demand, 1)
		everyone[i], f.Stops[i].Reloads = i, reloads
		delays[i], delays[i+1], delay = delays[i]+reloads.TimeBefore, reloads.TimeAfter, delay+reloads.TimeBefore+reloads.TimeAfter
	}
	v.Finish()
	f.Distance, f.Load, f.Returns, f.ReturnDistance = v.Distance, v.Load, v.Returns, v.ReturnDistance
	f.RunningCost = tour.DayCost(everyone) + *tour.Vehicle.DistanceCost*v.ReturnDistance + tour.Vehicle.TimeCost*delay

	schedule := tour.Usual(everyone, usualDeparture)
	line := timeline(tour, everyone, schedule, delays)
	f.Departure, f.Return, f.Break, f.LateWithoutReloads = schedule.Departure, line.Return, line.Break, schedule.Lateness > 0
	f.timeStops(p, tour, line.Stops)
	f.measureLateness(tour.Vehicle)
	return f
}

// timeline times a day. If its delays keep the vehicle out through the whole of
// the break's window, it takes the break on the leg that is under way when that opens.
func timeline(tour *model.Tour, present []int, s model.Schedule, delays []float64) model.Timeline {
	line, pause := tour.Timeline(present, s, delays), tour.Vehicle.Break
	if pause == nil || line.Break != nil || s.Departure > pause.Window[0] || line.Return < pause.Window[1] {
		return line
	}
	s.BreakLeg = 1 + len(present)
	if leg := slices.IndexFunc(line.Stops, func(stop model.StopTime) bool { return stop.Start >= pause.Window[0] }); leg >= 0 {
		s.BreakLeg = 1 + leg
	}
	return tour.Timeline(present, s, delays)
}

func (f *Figures) timeStops(p *model.Problem, tour *model.Tour, times []model.StopTime) {
	start := tour.Vehicle.From
	previous := start
	for i, visit := range tour.Visits {
		serviceComingFrom := func(from int) float64 {
			if from == visit.Location {
				return 0
			}
			return p.Instance.Locations[visit.Location].ServiceTime
		}
		stop := &f.Stops[i]
		stop.Arrival, stop.LocationService, stop.Lateness = times[i].Arrival, serviceComingFrom(previous), times[i].Lateness
		if stop.Before {
			// The timeline takes the vehicle to come straight from the previous stop.
			stop.Arrival, stop.LocationService = stop.Arrival+stop.LocationService-serviceComingFrom(start), serviceComingFrom(start)
		}
		stop.Wait, previous = stop.LocationService+times[i].Wait, visit.Location
	}
}

func (f *Figures) measureLateness(v *model.Vehicle) {
	if f.Break != nil {
		f.BreakLateness = past(*f.Break, v.Break.Window[1])
	}
	f.PastShift = past(f.Return, v.Day[1])
	if past(f.Return, f.Departure+tolerance.Limit(v.MaxDuration)) > 0 {
		f.OverDuration = f.Duration() - v.MaxDuration
	}
	f.Lateness = max(f.BreakLateness, f.PastShift, f.OverDuration)
	for _, stop := range f.Stops {
		f.Lateness = max(f.Lateness, stop.Lateness)
	}
}

// past returns by how much a time is past a limit, beyond the tolerance.
func past(time, limit float64) float64 {
	if time > tolerance.Deadline(limit) {
		return time - limit
	}
	return 0
}
