package memory

import (
	"priori/internal/dispatch"
	"priori/internal/workflow/days"
	"priori/model"
)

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
	const perOrder = 2*perObject + perStop
	in, added := p.Instance, NewPlaces(p, request.Orders)
	total := ToKeepRecords(in) + perOrder*int64(len(request.Orders))
	if in.Distances != nil || in.Durations != nil {
		total += ToFetchRoads(len(in.Locations) + added)
	}
	if request.Repair != dispatch.None {
		total += toSearch(in, nodesOf(in)+int64(added))
	}
	return total
}

// MetadataOf returns the length of the metadata in a day.
func MetadataOf(day days.Day) (bytes int64) {
	for _, route := range day.Routes {
		bytes += int64(len(route.Start.LocationMetadata))
		if route.End != nil {
			bytes += int64(len(route.End.LocationMetadata))
		}
		for _, stop := range route.Stops {
			bytes += int64(len(stop.Metadata) + len(stop.LocationMetadata))
		}
	}
	return bytes
}

// ToStoreDay estimates a day's JSON and that of its sheets, each on its way to the database, and then the reply.
func ToStoreDay(day days.Day) int64 {
	const copies = 2*DriverCopies + 2
	text := MetadataOf(day)
	for _, route := range day.Routes {
		for _, stop := range route.Stops {
			text += int64(perObject + len(stop.Customer) + len(stop.Location) + perNamed*(len(stop.Loads)+len(stop.Windows)))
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
