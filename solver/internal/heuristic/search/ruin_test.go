package search

import (
	"testing"

	"priori/model"
)

func TestAStringIsTheStopsAroundACustomer(t *testing.T) {
	f := newFixture(t, street, model.Fleet{})
	const longest = 2
	f.expectOutcomes(func() string {
		an := f.start("abcd")
		an.removeString(f.customer("a"), longest)
		return f.current()
	},
		"bcd", "cd", // a string of one stop, or of two
		"bd", "bc", // a string of two that spares a run in its midst
	)
}

func TestRuinSpreadsToTheRoutesOfNeighbours(t *testing.T) {
	f := newFixture(t, street, model.Fleet{})
	f.expectOutcomes(func() string {
		f.start("a b c d").ruin(f.customer("a"))
		return f.current()
	}, "c d", "d", "")
}

func TestUndoTakesBackARuin(t *testing.T) {
	f := newFixture(t, street, model.Fleet{})
	an := f.start("ab cd")
	an.ruin(f.customer("b"))
	an.undo()
	an.checkRoutes()
	f.expect("ab cd")
}
