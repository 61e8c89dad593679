package model

import "context"

// Visit is a stop by index.
type Visit struct{ Customer, Location int }

// Tour is one route by index. It answers what a search, a simulation and a
// replay ask about single routes and single days. It is not safe for concurrent use.
type Tour struct {
	p         *Problem
	visits    []Visit
	customers []int
	timetable *timetable // made when first needed
}

// Tour returns the tour of these visits, which it keeps.
func (p *Problem) Tour(visits []Visit) *Tour {
	t := &Tour{p: p, visits: visits, customers: make([]int, len(visits))}
	for i, v := range visits {
		t.customers[i] = v.Customer
	}
	return t
}

// expectedDistance sums every leg that a day can call for. With the depot (p = 1)
// at both ends of the stops s, and q = 1 − p, it is the mean over the day types of
//
//	E = Σ_{i<j} p_i · p_j · Π_{i<t<j} q_t · d(s_i, s_j)
func (t *Tour) expectedDistance(ctx context.Context) float64 {
	// A chance this small cannot move a float64 sum, whatever distance it weighs.
	const vanishing = 1e-40
	p, types := t.p, t.p.orders.Types
	total, chances := 0.0, make([]float64, len(types))
	for i := -1; i < len(t.visits) && ctx.Err() == nil; i++ {
		from, alive := p.depot, 0.0
		for k, dayType := range types {
			chances[k] = dayType.Share
			if i >= 0 {
				from = t.visits[i].Location
				chances[k] *= dayType.Probabilities[t.customers[i]]
			}
			alive += chances[k]
		}
		for _, to := range t.visits[i+1:] {
			if alive < vanishing {
				alive = 0
				break
			}
			leg := 0.0
			alive = 0
			for k := range types {
				present := types[k].Probabilities[to.Customer]
				leg += chances[k] * present
				chances[k] *= 1 - present
				alive += chances[k]
			}
			total += leg * p.Distance(from, to.Location)
		}
		total += alive * p.Distance(from, p.depot)
	}
	return total
}

// OverloadRisk brackets the chance that a day's load exceeds the capacity. The
// upper end is what is reported and enforced. Once ctx has ended, it means nothing.
func (t *Tour) OverloadRisk(ctx context.Context) (low, high float64) {
	return t.p.overload.Risk(ctx, t.customers)
}
