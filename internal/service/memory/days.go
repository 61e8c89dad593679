package memory

import (
	"bytes"

	"priori/format"
	"priori/internal/day"
	"priori/internal/workflow/days"
	"priori/model"
)

// LinesPerCustomer is how many times the limit on customers a list of them may be long, since they may repeat.
const LinesPerCustomer = 4

// ToReadOrders estimates a day's orders, as a sheet or as JSON.
func ToReadOrders(data []byte, limits format.Options) int64 {
	orders := min(1+count(data, ","), LinesPerCustomer*int64(limits.MaxLocations))
	if !bytes.HasPrefix(bytes.TrimLeft(data, "\ufeff \t\r\n"), []byte("[")) && !isJSON(data) {
		return ToReadInstance(data, limits)
	}
	// The text is copied as a whole, as orders, and as their fields.
	return 2*int64(len(data)) + ToDecode(data) + perObject*orders
}

// ToStoreOrders estimates the JSON of a day's orders, on its way to the database and in the reply.
func ToStoreOrders(orders []days.Order) (total int64) {
	for _, o := range orders {
		total += int64(perObject + len(o.Customer) + len(o.Address) + len(o.Metadata) + perMapEntry*(len(o.Loads)+len(o.Windows)+len(o.Skills)))
	}
	return (DatabaseCopies + 1) * total
}

// NewPlaces counts the orders that may add a location to a problem.
func NewPlaces(p *model.Problem, orders []days.Order) (count int) {
	for _, order := range orders {
		if _, known := p.Customer(order.Customer); !known && (order.Lat != nil || order.X != nil) {
			count++
		}
	}
	return count
}

// ToMakeDay estimates a day's own problem, which has its own matrices, and the work on it.
func ToMakeDay(p *model.Problem, request days.Request) int64 {
	return toMakeDay(p.Instance, len(request.Orders), NewPlaces(p, request.Orders), request.Repair)
}

func toMakeDay(in *model.Instance, orders, newPlaces int, repair day.Repair) int64 {
	const perOrder = 2*perObject + perStop
	total := ToKeepRecords(in) + perOrder*int64(orders)
	if in.Distances != nil || in.Durations != nil {
		total += ToFetchRoads(maxDayLocations(in, orders) + newPlaces)
	}
	if repair != day.None {
		total += toSearch(in, countNodes(in)+int64(newPlaces))
	}
	return total
}

// maxDayLocations is the most of the instance's locations that a day of so many orders keeps: the vehicles' ends, and its customers' choices.
func maxDayLocations(in *model.Instance, orders int) int {
	choices := 1
	for _, c := range in.Customers {
		choices = max(choices, len(c.Locations))
	}
	return min(len(in.Locations), 1+2*len(in.VehicleTypes)+orders*choices)
}

// ToReplay estimates a replay. It makes one day at a time, or a few, so only the largest counts. Its reply has a record
// for each day, and for each route that goes out on it.
func ToReplay(p *model.Problem, plan *model.Plan, history model.History, repair day.Repair) int64 {
	const perRecord = 640
	records, mostOrders := 0, 0
	for _, d := range history.Days {
		records += 2 + min(len(plan.Routes), len(d.Orders))
		mostOrders = max(mostOrders, len(d.Orders))
	}
	return perRecord*int64(records) + int64(repair.SideBySide())*toMakeDay(p.Instance, mostOrders, 0, repair)
}

// MetadataOf returns the length of the metadata in a day.
func MetadataOf(day days.Day) (total int64) {
	for _, route := range day.Routes {
		total += int64(len(route.Start.LocationMetadata))
		if route.End != nil {
			total += int64(len(route.End.LocationMetadata))
		}
		for _, stop := range route.Stops {
			total += int64(len(stop.Metadata) + len(stop.LocationMetadata))
		}
	}
	return total
}

// ToStoreDay estimates a day's JSON and that of its sheets, each on its way to the database, and then the reply.
func ToStoreDay(day days.Day) int64 {
	const copies = 2*DatabaseCopies + 2
	text := MetadataOf(day)
	for _, route := range day.Routes {
		for _, stop := range route.Stops {
			text += int64(perObject + len(stop.Customer) + len(stop.Location) + perMapEntry*(len(stop.Loads)+len(stop.Windows)))
		}
	}
	return copies * text
}

// ToWriteSheet estimates a driver's sheet, from its stored JSON to a reply. A phone page has up to
// five times the JSON's length in markup, links and escapes, in a buffer that doubles as it grows.
func ToWriteSheet(stored []byte) int64 {
	const copies = 5 * 3
	return copies*int64(len(stored)) + ToDecode(stored)
}
