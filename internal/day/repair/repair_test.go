package repair

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"priori/internal/testkit"
	"priori/model"
)

// morning is a day to repair.
type morning struct {
	p       *model.Problem
	regular []Route
	spares  Spares
}

// randomMorning makes an instance certain, and deals most of its customers to some vans with no regard for the rules.
func randomMorning(t *testing.T, given *model.Problem, random *rand.Rand) morning {
	t.Helper()
	in := *given.Instance
	in.Customers, in.DayTypes, in.DaySpread, in.Partial = slices.Clone(in.Customers), nil, 0, true
	in.Fleet.OverloadRisk, in.Fleet.LateRisk, in.Fleet.UseAll = 0, 0, false
	for i := range in.Customers {
		c := &in.Customers[i]
		c.Probability, c.Probabilities, c.DemandSpread, c.Pinned = 1, nil, 0, random.IntN(8) == 0
	}
	m := morning{p: testkit.Problem(t, &in), spares: Spares{Most: random.IntN(2)}}
	vehicles := m.p.Vehicles()
	for range vehicles {
		m.spares.ByType = append(m.spares.ByType, random.IntN(2))
	}
	for range 2 + random.IntN(2) {
		m.regular = append(m.regular, Route{Vehicle: vehicles[random.IntN(len(vehicles))], Out: random.IntN(8) == 0})
	}
	for _, c := range random.Perm(len(in.Customers)) {
		if ids := m.p.Instance.Customers[c].Locations; random.IntN(6) > 0 {
			location, _ := m.p.Location(ids[random.IntN(len(ids))])
			r := &m.regular[random.IntN(1+random.IntN(len(m.regular)))]
			r.Visits = append(r.Visits, model.Visit{Customer: c, Location: location})
		}
	}
	return m
}

// tally is what the definition counts, in its order: orders unserved, regular stops skipped, and stops moved; then as the score does.
type tally [scoreLevels]int

func (a tally) plus(b tally) tally {
	for level := range a {
		a[level] += b[level]
	}
	return a
}

func (m morning) regularPlace(customer int) (van, rank int) {
	for van, r := range m.regular {
		if rank := slices.IndexFunc(r.Visits, func(v model.Visit) bool { return v.Customer == customer }); rank >= 0 {
			return van, rank
		}
	}
	return noVan, 0
}

// judge has the model check a van's route, and counts what it changes.
func (m morning) judge(van int, vehicle *model.Vehicle, visits []model.Visit) (count tally, ok bool) {
	if len(visits) == 0 {
		return count, true
	}
	if van >= len(m.regular) {
		count[spares]++
	} else if m.regular[van].Out {
		return count, false
	}
	var ranks, longest []int
	for _, visit := range visits {
		switch regularVan, rank := m.regularPlace(visit.Customer); {
		case regularVan == van:
			length := 1
			for i, earlier := range ranks {
				if earlier < rank {
					length = max(length, longest[i]+1)
				}
			}
			ranks, longest = append(ranks, rank), append(longest, length)
			if visit != m.regular[van].Visits[rank] {
				count[displaced]++
			}
		case regularVan == noVan:
		case m.p.Instance.Customers[visit.Customer].Pinned:
			return count, false
		default:
			count[moved]++
		}
	}
	count[displaced] += len(ranks) - slices.Max(append(longest, 0))
	return count, len(vehicle.Tour(visits).Violations("", 0)) == 0
}

func (m morning) absent(served uint) (count tally) {
	for i, c := range m.p.Instance.Customers {
		regularVan, _ := m.regularPlace(i)
		switch {
		case served>>i&1 == 1:
			continue
		case c.SkipCost == nil:
			count[unserved]++
		case regularVan != noVan:
			count[skipped]++
		}
		if regularVan != noVan {
			count[regularUnserved]++
			if c.Pinned {
				count[regularUnserved]++
			}
		}
	}
	return count
}

func keepLeast(least map[uint]tally, set uint, count tally) {
	if known, seen := least[set]; !seen || slices.Compare(count[:], known[:]) < 0 {
		least[set] = count
	}
}

// everyRoute adds a van's best route for each set of customers, trying every order and location.
func (m morning) everyRoute(least map[uint]tally, van int, vehicle *model.Vehicle, visits []model.Visit, set uint) {
	if count, ok := m.judge(van, vehicle, visits); ok {
		keepLeast(least, set, count)
	}
	for i, c := range m.p.Instance.Customers {
		for k := 0; k < len(c.Locations) && set>>i&1 == 0; k++ {
			location, _ := m.p.Location(c.Locations[k])
			m.everyRoute(least, van, vehicle, append(slices.Clip(visits), model.Visit{Customer: i, Location: location}), set|1<<i)
		}
	}
}

// bruteForce returns the best tally of any day, with at most one spare.
func (m morning) bruteForce() tally {
	days := map[uint]tally{0: {}}
	for van := range len(m.regular) + m.spares.Most {
		routes, longer := map[uint]tally{0: {}}, map[uint]tally{}
		for k, v := range m.p.Vehicles() {
			if van < len(m.regular) && v == m.regular[van].Vehicle || van >= len(m.regular) && m.spares.ByType[k] > 0 {
				m.everyRoute(routes, van, v, nil, 0)
			}
		}
		for served, before := range days {
			for set, count := range routes {
				if served&set == 0 {
					keepLeast(longer, served|set, before.plus(count))
				}
			}
		}
		days = longer
	}
	best := map[uint]tally{}
	for served, count := range days {
		keepLeast(best, 0, count.plus(m.absent(served)))
	}
	return best[0]
}

// repaired checks that the repair keeps every rule, and returns its tally.
func (m morning) repaired(t *testing.T) (total tally) {
	t.Helper()
	routes, served := Minimal(t.Context(), m.p, m.regular, m.spares), uint(0)
	for van, r := range routes {
		count, ok := m.judge(van, r.Vehicle, r.Visits)
		idle := van < len(m.regular) || van-len(m.regular) < m.spares.Most && m.spares.ByType[slices.Index(m.p.Vehicles(), r.Vehicle)] > 0
		if !ok || !idle {
			t.Fatalf("van %d breaks a rule: %+v, %v", van, r.Visits, r.Vehicle.Tour(r.Visits).Violations("", 0))
		}
		for _, visit := range r.Visits {
			if served>>visit.Customer&1 == 1 {
				t.Fatalf("customer %d is served twice", visit.Customer)
			}
			served |= 1 << visit.Customer
		}
		total = total.plus(count)
	}
	return total.plus(m.absent(served))
}

func TestNoOneIsLeftOutOrMovedWhoNeedNotBe(t *testing.T) {
	var daysWithMoves atomic.Int64
	t.Cleanup(func() {
		if daysWithMoves.Load() < int64(testkit.Seeds(8, 50)) {
			t.Errorf("only %d days called for a move", daysWithMoves.Load())
		}
	})
	for i, shape := range append(testkit.Kinds(5, 6)[:2], testkit.Fleets(5, 6)[:2]...) {
		t.Run(fmt.Sprint("shape=", i), func(t *testing.T) {
			testkit.Each(t, testkit.Seeds(12, 75), shape, func(t *testing.T, p *model.Problem, random *rand.Rand) {
				t.Parallel()
				m := randomMorning(t, p, random)
				got, want := m.repaired(t), m.bruteForce()
				if got != want {
					t.Errorf("unserved, skipped, moved, regular unserved, displaced and spares are %v; the least is %v", got, want)
				}
				daysWithMoves.Add(int64(min(want[moved], 1)))
			})
		})
	}
}

func TestLargerDaysKeepEveryRule(t *testing.T) {
	testkit.Each(t, testkit.Seeds(2, 12), testkit.Fleets(30, 36)[1], func(t *testing.T, p *model.Problem, random *rand.Rand) {
		t.Parallel()
		randomMorning(t, p, random).repaired(t)
	})
}
