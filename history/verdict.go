package history

import (
	"fmt"

	"gonum.org/v1/gonum/mathext"

	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/model"
)

// falseAlarm is the most that a replay contradicts risks that are all true, for each of the two kinds.
const falseAlarm = 0.05

// failures counts the days on which each route broke one kind of rule.
type failures struct {
	// what completes "a route was". Its value is the name of the risk.
	what   message.Shown
	limit  float64
	days   []int
	stated []float64
}

// judge sets the routes' records, and says which risks they contradict.
func (r *Record) judge(p *model.Problem, plan *model.Plan) {
	fleet, routes := p.Instance.Fleet, len(plan.Routes)
	overloads := failures{message.As("overload_risk", "over capacity"), fleet.OverloadRisk, make([]int, routes), make([]float64, routes)}
	delays := failures{message.As("late_risk", "late"), fleet.LateRisk, make([]int, routes), make([]float64, routes)}
	for _, day := range r.Days {
		for _, trip := range day.Routes {
			if trip.Route >= routes {
				continue // It is a spare.
			}
			if trip.Overloaded {
				overloads.days[trip.Route]++
			}
			if trip.lateWithoutReloads {
				delays.days[trip.Route]++
			}
		}
	}
	days := float64(len(r.Days))
	r.Routes = make([]RouteRecord, routes)
	for i, route := range plan.Routes {
		if route.OverloadRisk != nil {
			overloads.stated[i], delays.stated[i] = *route.OverloadRisk, *route.LateRisk
		}
		r.Routes[i] = RouteRecord{float64(overloads.days[i]) / days, overloads.stated[i], float64(delays.days[i]) / days, delays.stated[i]}
	}
	r.Contradictions, r.ContradictionDetails = fault.Both(overloads.contradictions(len(r.Days)), delays.contradictions(len(r.Days)))
}

// contradictions names each route that failed more often than its risk, and the limit, can
// explain. Failing that, it looks at all the routes together.
func (f failures) contradictions(days int) (found []model.Fault) {
	total, stated := 0, 0.0
	for i, count := range f.days {
		total, stated = total+count, stated+f.stated[i]
		if atLeast(count, days, max(f.stated[i], f.limit)) < falseAlarm/2/float64(len(f.days)) {
			found = append(found, fault.New("route_risk_contradicted",
				"route {number} was {risk} on {failures} of {days} days ({share}), against a stated risk of {stated}: the risk does not hold on these days",
				i+1, f.what, count, days, percent(float64(count)/float64(days)), percent(f.stated[i])))
		}
	}
	if found != nil || total == 0 {
		return found
	}
	// A heavy day is heavy on all routes, so their failures are not independent. So many routes count as one trial.
	const routesPerTrial = 2.0
	routes := float64(len(f.days))
	share, risk := float64(total)/float64(days)/routes, stated/routes
	trials := float64(days) * max(1, routes/routesPerTrial)
	if atLeast(int(share*trials), int(trials), max(risk, f.limit)) < falseAlarm/2 {
		found = append(found, fault.New("risks_contradicted",
			"a route was {risk} on {share} of days on average, against stated risks of {stated}: the risk does not hold on these days", f.what, percent(share), percent(risk)))
	}
	return found
}

func percent(share float64) message.Shown { return message.As(share, fmt.Sprintf("%.1f%%", 100*share)) }

// atLeast returns the chance of so many failures or more, in trials that each fail with a risk.
func atLeast(failures, trials int, risk float64) float64 {
	if failures == 0 {
		return 1
	}
	return mathext.RegIncBeta(float64(failures), float64(trials-failures+1), risk)
}
