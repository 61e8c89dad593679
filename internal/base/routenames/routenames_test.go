package routenames_test

import (
	"slices"
	"testing"

	"priori/internal/base/routenames"
)

func TestMatchGoesByNameAndThenByWhatIsShared(t *testing.T) {
	earlier := []string{"north", "south", "east"}
	routes := []routenames.Route{
		{Shared: map[int]int{0: 9, 1: 2, 2: 1}},
		{Shared: map[int]int{1: 3}},
		{Name: "north", Shared: map[int]int{1: 9}},
		{Name: "west", Shared: map[int]int{2: 9}},
	}
	if got, want := routenames.Match(routes, earlier, nil), []int{2, 1, 0, routenames.None}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	matches := routenames.Match(routes, earlier, func(route, _ int) bool { return route != 2 })
	if got, want := routenames.Inherit([]string{"", "", "north", "west"}, earlier, matches), []string{"north", "south", "1", "west"}; !slices.Equal(got, want) {
		t.Errorf("with a route refused its match: got %v, want %v", got, want)
	}
}

func TestNumberPrefersARoutesOwnPlace(t *testing.T) {
	names := []string{"a", "", "a", "", "4"}
	routenames.Number(names)
	if want := []string{"a", "2", "3", "5", "4"}; !slices.Equal(names, want) {
		t.Errorf("got %v, want %v", names, want)
	}
}
