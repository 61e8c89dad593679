package workflow

import (
	"context"

	"priori/internal/outside/geocoder"
	"priori/internal/text/fault"
	"priori/internal/text/spelling"
	"priori/internal/workflow/days"
	"priori/model"
)

// LocateOrders gives coordinates to the orders that have only an address, of someone new or not the customer's own, if there is a geocoder
// and the problem is on a map. It returns a warning for each address, since a planner should see where a van is sent.
func (s Services) LocateOrders(ctx context.Context, p *model.Problem, orders []days.Order) ([]model.Fault, error) {
	if s.Geocoder == nil || p.Instance.Locations[p.Depot()].Lat == nil {
		return nil, nil
	}
	var unplaced []*days.Order
	var addresses []string
	customers := spelling.Customers(p.Instance)
	days.MarkOtherAddresses(p, orders)
	for i, o := range orders {
		if _, known := customers.Find(o.Customer); (!known || o.Elsewhere) && o.Address != "" && o.Lat == nil && o.Location == "" {
			unplaced, addresses = append(unplaced, &orders[i]), append(addresses, o.Address)
		}
	}
	matches, err := s.Geocoder.Locate(ctx, addresses)
	var warnings []model.Fault
	for i, match := range matches {
		o := unplaced[i]
		if match.Found {
			o.Lat, o.Lon = &match.Lat, &match.Lon
		}
		warnings = append(warnings, lookupWarning(o, match))
	}
	return warnings, err
}

func lookupWarning(o *days.Order, match geocoder.Match) model.Fault {
	switch {
	case !match.Found:
		return fault.New("order_address_not_found", "the address {address:.80q} of {customer:.80q} was not found", o.Address, o.Customer)
	case match.Doubt != "":
		return fault.New("order_address_doubtful", "the address {address:.80q} of {customer:.80q} was looked up, and is at {lat}, {lon}; check that, because {doubt}",
			o.Address, o.Customer, match.Lat, match.Lon, fault.Message(match.DoubtDetail))
	}
	return fault.New("order_address_found", "the address {address:.80q} of {customer:.80q} was looked up, and is at {lat}, {lon}", o.Address, o.Customer, match.Lat, match.Lon)
}
