package day

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"priori/internal/text/spelling"
	"priori/model"
)

// order is all of one customer's lines of a request.
type order struct {
	Order
	// line is the first of them, and usual the instance's customer, or nil for someone new.
	line  int
	usual *model.Customer
}

// readOrders checks a request's orders, and adds up those of one customer.
func (d *Day) readOrders(p *model.Problem, lines []Order, f *faults) []order {
	var orders []order
	customers, locations, seen := spelling.Customers(p.Instance), spelling.Locations(p.Instance), map[string]int{}
	for i, line := range lines {
		at := fmt.Sprintf("/orders/%d", i)
		if strings.TrimSpace(line.Customer) == "" {
			f.add(at+"/customer", "an order needs a customer")
			continue
		}
		line.Customer, line.Location = customers.Usual(line.Customer), locations.Usual(line.Location)
		line.check(p, at, f)
		if line.Address != "" {
			address, _ := json.Marshal(map[string]string{"address": line.Address}) // Text always marshals.
			line.Metadata = joined(address, line.Metadata)
		}
		if first, again := seen[line.Customer]; again {
			orders[first].add(line)
			continue
		}
		o := order{Order: line, line: i}
		if c, known := p.Customer(line.Customer); known {
			o.usual = &p.Instance.Customers[c]
		}
		seen[line.Customer], orders = len(orders), append(orders, o)
	}
	for _, o := range orders {
		if o.usual == nil {
			o.checkPlace(p, f)
		}
	}
	return orders
}

// check finds the faults that adding lines up would hide. The day's instance is checked for the rest.
func (o *Order) check(p *model.Problem, at string, f *faults) {
	amount := func(name string, value *float64) {
		if value != nil && !(*value >= 0) {
			f.add(at+"/"+name, "%s %v of customer %.80q is below zero", name, *value, o.Customer)
		}
	}
	amount("demand", o.Demand)
	amount("pickup", o.Pickup)
	for _, kind := range slices.Sorted(maps.Keys(o.Loads)) {
		amount("loads", new(o.Loads[kind]))
	}
	if _, known := p.Location(o.Location); !known && o.Location != "" {
		f.add(at+"/location", "%.80q is not among the locations", o.Location)
	}
}

// add takes in a further line. Amounts add up, and of the rest the first line that says anything wins.
func (o *Order) add(line Order) {
	sum := func(a, b *float64) *float64 {
		if a == nil || b == nil {
			return cmp.Or(a, b)
		}
		return new(*a + *b)
	}
	o.Demand, o.Pickup = sum(o.Demand, line.Demand), sum(o.Pickup, line.Pickup)
	loads := map[string]float64{}
	maps.Copy(loads, o.Loads)
	for kind, amount := range line.Loads {
		loads[kind] += amount
	}
	o.Loads, o.Skills = loads, slices.Concat(o.Skills, line.Skills)
	if !o.placed() {
		o.Lat, o.Lon, o.X, o.Y = line.Lat, line.Lon, line.X, line.Y
	}
	if o.Window == nil && o.Windows == nil {
		o.Window, o.Windows = line.Window, line.Windows
	}
	o.Location, o.ServiceTime = cmp.Or(o.Location, line.Location), cmp.Or(o.ServiceTime, line.ServiceTime)
	o.Metadata = joined(line.Metadata, o.Metadata)
}

func (o *Order) placed() bool { return cmp.Or(o.Lat, o.Lon, o.X, o.Y) != nil }

// checkPlace checks that someone new can be put on the instance's map.
func (o *order) checkPlace(p *model.Problem, f *faults) {
	at, depot := fmt.Sprintf("/orders/%d", o.line), p.Instance.Locations[p.Depot()]
	_, _, mapped := p.Position(p.Depot())
	pair, given := "x and y", o.X != nil && o.Y != nil && o.Lat == nil && o.Lon == nil
	if depot.Lat != nil {
		pair, given = "lat and lon", o.Lat != nil && o.Lon != nil && o.X == nil && o.Y == nil
	}
	switch {
	case o.Location != "":
	case !mapped:
		f.add(at+"/customer", "%.80q is not among the customers; the instance has distances and no coordinates, so someone new needs the id of one of its locations", o.Customer)
	case !o.placed():
		f.add(at+"/customer", "%.80q is not among the customers; someone new needs %s", o.Customer, pair)
	case !given:
		f.add(at, "new customer %.80q needs %s, as the instance's locations have, and no other coordinates", o.Customer, pair)
	}
}

// typical is what is assumed of someone new: the medians of the instance's customers.
func typical(in *model.Instance) model.Customer {
	median := func(of func(*model.Customer) float64) float64 {
		values := make([]float64, len(in.Customers))
		for i := range values {
			values[i] = of(&in.Customers[i])
		}
		slices.Sort(values)
		return values[len(values)/2]
	}
	if len(in.Customers) == 0 {
		return model.Customer{Demand: 1}
	}
	return model.Customer{
		Demand:      median(func(c *model.Customer) float64 { return c.Demand }),
		ServiceTime: median(func(c *model.Customer) float64 { return c.ServiceTime }),
	}
}

// customer returns the usual customer as it is today. Unless demands are real, they are no measure for its other loads.
func (o *order) customer(usual model.Customer, factor float64, realDemands bool) model.Customer {
	c, proportion := usual, factor
	c.ID, c.Probability, c.Probabilities, c.DemandSpread = o.Customer, 1, nil, 0
	c.Demand = *cmp.Or(o.Demand, new(factor*usual.Demand))
	if usual.Demand > 0 && realDemands {
		proportion = c.Demand / usual.Demand
	}
	c.Pickup, c.Loads = *cmp.Or(o.Pickup, new(proportion*usual.Pickup)), nil
	if len(usual.Loads)+len(o.Loads) > 0 {
		c.Loads = map[string]float64{}
		for kind, amount := range usual.Loads {
			c.Loads[kind] = proportion * amount
		}
		maps.Copy(c.Loads, o.Loads)
	}
	if o.Window != nil || o.Windows != nil {
		c.Window, c.Windows = o.Window, o.Windows
	}
	if o.Location != "" {
		c.Locations = []string{o.Location}
	}
	if o.Skills != nil {
		c.Skills = o.Skills
	}
	c.ServiceTime, c.Metadata = *cmp.Or(o.ServiceTime, &usual.ServiceTime), joined(usual.Metadata, o.Metadata)
	return c
}

// elsewhere reports whether a known customer's order has coordinates that are at none of its locations.
func (o *order) elsewhere(p *model.Problem) bool {
	// near is about 100 m in degrees, which allows for another geocoder, or for fewer decimals.
	const near = 0.001
	differ := func(a, b *float64) bool { return a != nil && b != nil && math.Abs(*a-*b) > near }
	return o.Location == "" && !slices.ContainsFunc(o.usual.Locations, func(id string) bool {
		index, _ := p.Location(id)
		l := &p.Instance.Locations[index]
		return !differ(o.Lat, l.Lat) && !differ(o.Lon, l.Lon) && !differ(o.X, l.X) && !differ(o.Y, l.Y)
	})
}

// joined lays the fields of one JSON object over those of another. If either is no object, the upper one wins.
func joined(lower, upper json.RawMessage) json.RawMessage {
	if len(upper) == 0 || string(upper) == "null" {
		return lower
	}
	var fields map[string]json.RawMessage
	if json.Unmarshal(lower, &fields) != nil || json.Unmarshal(upper, &fields) != nil {
		return upper
	}
	both, err := json.Marshal(fields)
	if err != nil {
		return upper
	}
	return both
}
