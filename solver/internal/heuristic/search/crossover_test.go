package search

import (
	"testing"

	"priori/model"
)

func TestACopiedRouteReplacesTheOneMostLikeIt(t *testing.T) {
	f := newFixture(t, places{"a": {10, 0}, "b": {20, 0}, "c": {30, 0}, "d": {40, 0}, "e": {50, 0}, "f": {60, 0}}, model.Fleet{})
	child, border := f.exchangeRoutes(f.plan("cd ab ef"), f.plan("ac bde f"), f.node("a"))
	// Route ab comes in. It replaces ac, which leaves c to be inserted, and takes b from bde.
	if got := f.spell(child); got != "ab de f" {
		t.Errorf("the child is %q", got)
	}
	if got := f.spellCustomers(border); got != "deab" {
		t.Errorf("the border is %q, want the route that lost a stop and the copied one", got)
	}
}

func TestACopiedSubsequenceGoesWhereItsFirstCustomerWas(t *testing.T) {
	f := newFixture(t, street, model.Fleet{})
	f.expectOutcomes(func() string {
		child, border := f.copySubsequence(f.plan("abcd")[0].Nodes, f.plan("dbca"))
		return f.spellCustomers(border) + " gives " + f.spell(child)
	},
		"ab gives dcab", "bc gives dbca", "cd gives bcda",
		"a gives dbca", "b gives dbca", "c gives dbca", "d gives dbca",
	)
}
