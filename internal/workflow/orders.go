package workflow

import (
	"context"
	"fmt"

	"priori/internal/text/spelling"
	"priori/internal/workflow/days"
	"priori/model"
)

// LocateOrders gives coordinates to the orders of new customers that have only an address, if there is a geocoder
// and the problem is on a map. It returns a warning for each address, since a planner should see where a van is sent.
func (s Services) LocateOrders(ctx context.Context, p *model.Problem, orders []days.Order) ([]string, error) {
	if s.Geocoder == nil || p.Instance.Locations[p.Depot()].Lat == nil {
		return nil, nil
	}
	var unplaced []*days.Order
	var addresses, warnings []string
	customers := spelling.Customers(p.Instance)
	for i, o := range orders {
		if _, known := customers.Find(o.Customer); !known && o.Address != "" && o.Lat == nil && o.Location == "" {
			unplaced, addresses = append(unplaced, &orders[i]), append(addresses, o.Address)
		}
	}
	matches, err := s.Geocoder.Locate(ctx, addresses)
	for i, match := range matches {
		o, outcome := unplaced[i], "was not found"
		if match.Found {
			o.Lat, o.Lon, outcome = &match.Lat, &match.Lon, fmt.Sprintf("was looked up, and is at %v, %v", match.Lat, match.Lon)
		}
		if match.Doubt != "" {
			outcome += "; check that, because " + match.Doubt
		}
		warnings = append(warnings, fmt.Sprintf("the address %.80q of %.80q %s", o.Address, o.Customer, outcome))
	}
	return warnings, err
}
