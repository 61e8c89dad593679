package model

import (
	"fmt"
	"math"
	"slices"
)

// noRoad reports whether either matrix lacks the way between two locations.
func (p *Problem) noRoad(from, to int) bool {
	missing := func(m Matrix) bool { return m != nil && from != to && math.IsNaN(m[from][to]) }
	return missing(p.Instance.Distances) || missing(p.Instance.Durations)
}

// repairRoads deals with the gaps in the matrices: it drops each location that
// is cut off from the depot, and sends any other missing road by way of the depot.
func (p *Problem) repairRoads() Faults {
	in := p.Instance
	hasGap := func(row []float64) bool { return slices.ContainsFunc(row, math.IsNaN) }
	if !slices.ContainsFunc(in.Distances, hasGap) && !slices.ContainsFunc(in.Durations, hasGap) {
		return nil
	}
	cutOff := func(l int) bool { return p.noRoad(p.depot, l) || p.noRoad(l, p.depot) }
	var faults Faults
	for i, t := range in.VehicleTypes {
		if t.Start != "" && cutOff(p.locations[t.Start]) || t.End != "" && cutOff(p.locations[t.End]) {
			faults.add(fmt.Sprintf("/vehicle_types/%d", i), "no road joins the depot and the start or end of vehicle type %q both ways", t.ID)
		}
	}
	in.Customers = slices.Clone(in.Customers)
	for i, c := range in.Customers {
		left := slices.DeleteFunc(slices.Clone(c.Locations), func(id string) bool { return cutOff(p.locations[id]) })
		if len(left) == 0 {
			faults.add(fmt.Sprintf("/customers/%d/locations", i), "customer %q cannot be reached: no road joins the depot and %s both ways", c.ID, some(c.Locations))
		}
		in.Customers[i].Locations = left
	}

	var kept []int
	var locations []Location
	var dropped []string
	for i, l := range in.Locations {
		if cutOff(i) {
			dropped = append(dropped, l.ID)
		} else {
			kept, locations = append(kept, i), append(locations, l)
		}
	}
	if len(dropped) > 0 {
		p.warn("no road joins the depot and %s both ways: dropped from the locations", some(dropped))
	}
	p.warnOfDetours(kept)
	in.Distances, in.Durations = p.bridged(in.Distances, kept), p.bridged(in.Durations, kept)
	in.Locations = locations
	p.index()
	return faults
}

// bridged copies the kept rows and columns of m, with each gap filled by way of the depot.
func (p *Problem) bridged(m Matrix, kept []int) Matrix {
	if m == nil {
		return nil
	}
	out := make(Matrix, len(kept))
	for i, from := range kept {
		out[i] = make([]float64, len(kept))
		for j, to := range kept {
			if math.IsNaN(m[from][to]) && from != to {
				out[i][j] = min(m[from][p.depot]+m[p.depot][to], maxMagnitude)
			} else if from != to {
				out[i][j] = m[from][to]
			}
		}
	}
	return out
}

func (p *Problem) warnOfDetours(kept []int) {
	gaps, first := 0, ""
	for _, from := range kept {
		for _, to := range kept {
			if !p.noRoad(from, to) {
				continue
			}
			gaps++
			if gaps == 1 {
				first = fmt.Sprintf("from %q to %q", p.Instance.Locations[from].ID, p.Instance.Locations[to].ID)
			}
		}
	}
	if gaps == 1 {
		p.warn("there is no road %s: that leg goes by way of the depot", first)
	} else if gaps > 1 {
		p.warn("there is no road %s, nor for %d more legs: they go by way of the depot", first, gaps-1)
	}
}
