package day

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"priori/model"
)

func (o *Order) hasCoordinates() bool { return cmp.Or(o.Lat, o.Lon, o.X, o.Y) != nil }

func (o *Order) hasPlace() bool { return o.Location != "" || o.hasCoordinates() }

// coordinates returns them as a location with this id.
func (o *Order) coordinates(id string) model.Location {
	return model.Location{ID: id, X: o.X, Y: o.Y, Lat: o.Lat, Lon: o.Lon}
}

// apart reports whether two locations have coordinates that differ.
func apart(a, b model.Location) bool {
	// near is about 100 m in degrees, which allows for another geocoder, or for fewer decimals.
	const near = 0.001
	return FurtherThan(a, b, near)
}

// FurtherThan reports whether any coordinate that both locations have differs by more than near.
func FurtherThan(a, b model.Location, near float64) bool {
	differ := func(a, b *float64) bool { return a != nil && b != nil && math.Abs(*a-*b) > near }
	return differ(a.Lat, b.Lat) || differ(a.Lon, b.Lon) || differ(a.X, b.X) || differ(a.Y, b.Y)
}

// elsewhereThan reports whether two orders name different places. They are compared by the most exact thing that both give.
func (o *Order) elsewhereThan(other *Order) bool {
	switch {
	case o.Elsewhere != other.Elsewhere && o.Address != "" && other.Address != "":
		return true
	case o.Location != "" && other.Location != "":
		return o.Location != other.Location
	case o.hasCoordinates() && other.hasCoordinates():
		return apart(o.coordinates(""), other.coordinates(""))
	}
	mine, theirs := strings.Fields(o.Address), strings.Fields(other.Address)
	return len(mine) > 0 && len(theirs) > 0 && !slices.EqualFunc(mine, theirs, strings.EqualFold)
}

// takePlace fills in what another order says of the place, and this one does not.
func (o *Order) takePlace(other *Order) {
	o.Location, o.Address = cmp.Or(o.Location, other.Location), cmp.Or(o.Address, other.Address)
	o.Elsewhere = o.Elsewhere || other.Elsewhere
	if !o.hasCoordinates() {
		o.Lat, o.Lon, o.X, o.Y = other.Lat, other.Lon, other.X, other.Y
	}
}

// checkNewCustomers checks the place of each stop of someone new. One of its orders is enough to say where it is.
func checkNewCustomers(p *model.Problem, stops []stopOrder, f *faults) {
	placed := map[string]*Order{}
	for i := range stops {
		if stop := &stops[i]; stop.usual == nil && stop.hasPlace() && placed[stop.Customer] == nil {
			placed[stop.Customer] = &stop.Order
		}
	}
	for i := range stops {
		stop := &stops[i]
		if other := placed[stop.Customer]; other != nil && !stop.hasPlace() && !stop.elsewhereThan(other) {
			stop.takePlace(other)
		}
		if stop.needsNewPlace(p) {
			stop.checkPlace(p, f)
		}
	}
}

// checkPlace checks that someone new can be put on the instance's map.
func (s *stopOrder) checkPlace(p *model.Problem, f *faults) {
	_, _, mapped := p.Position(p.Depot())
	pair, given := [2]string{"x", "y"}, s.X != nil && s.Y != nil && s.Lat == nil && s.Lon == nil
	if p.Instance.Locations[p.Depot()].Lat != nil {
		pair, given = [2]string{"lat", "lon"}, s.Lat != nil && s.Lon != nil && s.X == nil && s.Y == nil
	}
	switch first := s.indices[0]; {
	case s.Location != "":
	case !mapped:
		f.add(pointerTo(first, "/customer"), "new_customer_needs_location",
			"{customer:.80q} is not among the customers; the instance has distances and no coordinates, so someone new needs the id of one of its locations", s.Customer)
	case !s.hasCoordinates():
		f.add(pointerTo(first, "/customer"), "new_customer_needs_coordinates", "{customer:.80q} is not among the customers; someone new needs {first} and {second}", s.Customer, pair[0], pair[1])
	case !given:
		f.add(pointerTo(first, ""), "new_customer_with_wrong_coordinates",
			"new customer {customer:.80q} needs {first} and {second}, as the instance's locations have, and no other coordinates", s.Customer, pair[0], pair[1])
	}
}

// awayFromItsLocations reports whether a known customer's order has coordinates that are at none of its locations.
func (s *stopOrder) awayFromItsLocations(p *model.Problem) bool {
	return s.Location == "" && s.hasCoordinates() && !slices.ContainsFunc(s.usual.Locations, func(id string) bool {
		l, _ := p.Location(id)
		return !apart(s.coordinates(""), p.Instance.Locations[l])
	})
}

// needsNewPlace reports whether a stop is for someone new, or at another address than a known customer's, with coordinates of its own.
func (s *stopOrder) needsNewPlace(p *model.Problem) bool {
	return s.usual == nil || s.Elsewhere && s.awayFromItsLocations(p)
}
