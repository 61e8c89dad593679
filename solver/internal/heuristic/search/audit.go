package search

import (
	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

// Where the rules only estimate a risk, the search would learn to exploit their
// errors. So the model audits its best plan and, in turn, its routes, which
// corrects the estimates. A task ends only on a plan that has been audited.

// auditPeriod returns the steps between two audits. On long routes an audit takes as long as about ten steps, or fifty
// under a late risk.
func auditPeriod(net *network.Network) int64 {
	const least, usual, withLateRisk = 64, 96, 256
	most := usual
	if net.Problem.Instance.Fleet.LateRisk > 0 {
		most = withLateRisk
	}
	return int64(max(least, min(most, len(net.Customers))))
}

// audit checks the best plan and one of the current routes. If the best plan fails, it checks all the current routes.
func (an *annealer) audit(t *task) {
	if !an.estimated {
		return
	}
	if an.auditBest(t) {
		if len(an.slots) > 0 {
			an.auditRoute(int(t.taken/an.auditPeriod) % len(an.slots))
		}
		return
	}
	an.auditRoutes()
}

// auditBest has the model check the task's best plan. If that is not really better than the last audited plan, it goes
// back to that one and reports false.
func (an *annealer) auditBest(t *task) bool {
	if !t.unaudited || !an.estimated {
		return true
	}
	t.unaudited, t.best.violation = false, rules.Violation{}
	for _, r := range t.best.plan {
		if an.outOfTime() {
			t.best = t.audited.clone()
			return false
		}
		t.best.violation.Add(an.net.Fleet[r.Type].Rules.Audit(r.Nodes))
	}
	if !t.best.beats(&t.audited, t.base) {
		t.best = t.audited.clone()
		return false
	}
	t.audited = t.best.clone()
	return true
}

func (an *annealer) outOfTime() bool { return an.pause != nil && !an.pause() }

func (an *annealer) auditRoutes() {
	for s := 0; s < len(an.slots) && an.estimated && !an.outOfTime(); s++ {
		an.auditRoute(s)
	}
}

func (an *annealer) auditRoute(s int) {
	r := an.slots[s].Route
	an.count(r, -1)
	r.Audit()
	an.count(r, 1)
}
