package day

import (
	"context"
	"errors"
	"math"
	"slices"

	"priori/internal/base/message"
	"priori/model"
)

// Roads is a map that an instance's matrices may have come from.
type Roads interface {
	// Extend fills in the rows and columns of an instance's locations from first on. It
	// reports false, and changes nothing, if the rest of the matrices is not from this map.
	Extend(ctx context.Context, in *model.Instance, first int) (ok bool, warnings []model.Fault, err error)
}

// measure fills in the matrices for the new locations, which are those from first on.
func (d *Day) measure(ctx context.Context, p *model.Problem, in *model.Instance, first int, roads Roads) error {
	var cause message.Shown
	if roads != nil {
		ok, warnings, err := roads.Extend(ctx, in, first)
		d.Warnings = append(d.Warnings, warnings...)
		if ok || errors.As(err, new(model.Faults)) || ctx.Err() != nil {
			return err
		}
		if err != nil {
			cause = message.As(err, " ("+err.Error()+")") // The vans must leave all the same.
		}
	}
	known := p.Instance.Locations
	flat, err := model.NewProblem(&model.Instance{Depot: in.Depot, Metric: in.Metric, Locations: slices.Concat(known, in.Locations[first:])})
	if err != nil {
		return err
	}
	estimate(in.Distances, p.Instance.Distances, flat, in.Locations, first)
	estimate(in.Durations, p.Instance.Durations, flat, in.Locations, first)
	var ids []string
	for _, l := range in.Locations[first:] {
		ids = append(ids, l.ID)
	}
	d.warn("new_places_estimated",
		"the instance's matrix does not have {locations:some}{cause}, so the ways there are estimates: straight lines, lengthened as those of the nearest known location are", ids, cause)
	return nil
}

// estimate fills in a day's matrix for its locations from first on. The whole
// matrix is the instance's, and flat has straight lines between its locations and the new ones.
//
// A new place shares the rivers and motorways of its nearest known neighbour. So a leg is its straight
// line times the neighbour's ratio of road to straight line for the same far end, or else the mean ratio.
func estimate(day, whole model.Matrix, flat *model.Problem, locations []model.Location, first int) {
	if day == nil {
		return
	}
	mean := meanRatio(whole, flat)
	at, proxy := make([]int, len(locations)), make([]int, len(locations))
	for i, l := range locations {
		at[i], _ = flat.Location(l.ID)
		proxy[i] = at[i]
		if i >= first {
			proxy[i] = nearest(flat, at[i], len(whole))
		}
	}
	leg := func(i, j int) float64 {
		line, between := flat.Distance(at[i], at[j]), flat.Distance(proxy[i], proxy[j])
		if aside := flat.Distance(at[i], proxy[i]) + flat.Distance(at[j], proxy[j]); between <= aside {
			return line * mean // The neighbours' leg is too short to say anything of this one.
		}
		return line * whole[proxy[i]][proxy[j]] / between
	}
	for i := first; i < len(day); i++ {
		for j := range day {
			day[i][j], day[j][i] = leg(i, j), leg(j, i)
		}
	}
}

// nearest returns the closest to a location among the first so many.
func nearest(flat *model.Problem, to, among int) int {
	best, least := 0, math.Inf(1)
	for l := range among {
		if line := flat.Distance(l, to); line < least {
			best, least = l, line
		}
	}
	return best
}

// meanRatio compares a matrix with straight lines, over the legs from each location to the next few.
func meanRatio(m model.Matrix, flat *model.Problem) float64 {
	const legs = 8
	roads, lines := 0.0, 0.0
	for from := range m {
		for step := 1; step <= min(legs, len(m)-1); step++ {
			if to := (from + step) % len(m); !math.IsNaN(m[from][to]) {
				roads, lines = roads+m[from][to], lines+flat.Distance(from, to)
			}
		}
	}
	if lines == 0 {
		return 1
	}
	return roads / lines
}
