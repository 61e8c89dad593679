package history

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"priori/model"
)

// falseAlarm is the most that a replay contradicts risks that are all true, for each of the two kinds.
const falseAlarm = 0.05

// failures counts the days on which each route broke one kind of rule.
type failures struct {
	what   string // completes "a route was"
	limit  float64
	days   []int
	stated []float64
}

// judge sets the routes' records, and says which risks they contradict.
func (r *Record) judge(p *model.Problem, plan *model.Plan) {
	fleet, routes := p.Instance.Fleet, len(plan.Routes)
	overloads := failures{"over capacity", fleet.OverloadRisk, make([]int, routes), make([]float64, routes)}
	delays := failures{"late", fleet.LateRisk, make([]int, routes), make([]float64, routes)}
	for _, day := range r.Days {
		for _, trip := range day.Routes {
			if trip.Route >= routes {
				continue // It is a spare.
			}
			if trip.Overloaded {
				overloads.days[trip.Route]++
			}
			if trip.Lateness > 0 {
				delays.days[trip.Route]++
			}
		}
	}
	days := float64(len(r.Days))
	for i, route := range plan.Routes {
		if route.OverloadRisk != nil {
			overloads.stated[i], delays.stated[i] = *route.OverloadRisk, *route.LateRisk
		}
		r.Routes[i] = RouteRecord{float64(overloads.days[i]) / days, overloads.stated[i], float64(delays.days[i]) / days, delays.stated[i]}
	}
	r.Contradictions = append([]string{}, slices.Concat(overloads.contradictions(len(r.Days)), delays.contradictions(len(r.Days)))...)
}

// contradictions names each route that failed more often than its risk, and the limit, can
// explain. Failing that, it looks at all the routes together.
func (f failures) contradictions(days int) (found []string) {
	total, stated := 0, 0.0
	for i, count := range f.days {
		total, stated = total+count, stated+f.stated[i]
		if atLeast(count, days, max(f.stated[i], f.limit)) < falseAlarm/2/float64(len(f.days)) {
			found = append(found, fmt.Sprintf("route %d was %s on %d of %d days (%.1f%%), against a stated risk of %.1f%%: the risk does not hold on these days",
				i+1, f.what, count, days, 100*float64(count)/float64(days), 100*f.stated[i]))
		}
	}
	if found != nil || total == 0 {
		return found
	}
	// A heavy day is heavy for all, so several routes' failures may be one accident. They count as so many.
	const together = 2.0
	routes := float64(len(f.days))
	share, risk := float64(total)/float64(days)/routes, stated/routes
	trials := float64(days) * max(1, routes/together)
	if atLeast(int(share*trials), int(trials), max(risk, f.limit)) < falseAlarm/2 {
		found = append(found, fmt.Sprintf("a route was %s on %.1f%% of days on average, against stated risks of %.1f%%: the risk does not hold on these days", f.what, 100*share, 100*risk))
	}
	return found
}

// atLeast returns the chance of so many failures or more, in trials that each fail with a risk.
func atLeast(failures, trials int, risk float64) float64 {
	if failures == 0 {
		return 1
	}
	return mathext.RegIncBeta(float64(failures), float64(trials-failures+1), risk)
}
