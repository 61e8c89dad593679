package search

import (
	"testing"

	"priori/model"
)

// withoutB returns the annealer at a plan from which customer b has just been removed.
func (f fixture) withoutB(plan string) *annealer {
	an := f.start(plan)
	an.removeString(f.customer("b"), 1)
	return an
}

func TestRecreateTakesTheCheapestGap(t *testing.T) {
	f := newFixture(t, square, model.Fleet{})
	f.withoutB("bac").recreate(unlimited)
	f.expect("abc")
}

func TestRecreateTakesTheCheapestLocation(t *testing.T) {
	f := newFixture(t, places{"a": {0, 10}, "b": {50, 50}, "B": {10, 10}, "c": {10, 0}}, model.Fleet{})
	f.withoutB("abc").recreate(unlimited)
	f.expect("aBc")
}

func TestRecreateOpensARouteRatherThanOverload(t *testing.T) {
	f := newFixture(t, square, model.Fleet{Capacity: 2})
	f.withoutB("abc").recreate(unlimited)
	f.expect("ac b")
}

func TestRecreateOverloadsWhereNoVehicleIsLeft(t *testing.T) {
	f := newFixture(t, square, model.Fleet{Capacity: 2, Vehicles: 1})
	f.withoutB("bac").recreate(unlimited)
	f.expect("abc")
}

func TestRecreateGivesUpOverItsAllowance(t *testing.T) {
	f := newFixture(t, square, model.Fleet{})
	if f.withoutB("abc").recreate(-1) {
		t.Error("claims to save 1 on the best plan")
	}
	f.expect("ac")
}
