// Package export writes a priced plan for people and their programs: as a sheet, as GeoJSON and as a drawing.
package export

import (
	"fmt"
	"math"
	"strconv"

	"priori/model"
)

// served is a stop with the instance's own records for it.
type served struct {
	model.Stop
	customer    *model.Customer
	location    *model.Location
	index       int     // of the location
	probability float64 // over all days
}

func stopsOf(problem *model.Problem, route model.Route) []served {
	stops := make([]served, len(route.Stops))
	for i, stop := range route.Stops {
		c, _ := problem.Customer(stop.Customer)
		l, _ := problem.Location(stop.Location)
		stops[i] = served{stop, &problem.Instance.Customers[c], &problem.Instance.Locations[l], l, problem.MeanProbability(c)}
	}
	return stops
}

func decimal(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

// timeCell writes seconds as a clock time on a real map, where they are within
// two days of zero. Elsewhere a second may be any unit, and stays a number.
func timeCell(seconds float64, geographic bool) string {
	if whole := int(math.Round(seconds)); geographic && seconds >= 0 && seconds < 48*3600 {
		return fmt.Sprintf("%02d:%02d:%02d", whole/3600, whole/60%60, whole%60)
	}
	return decimal(math.Round(seconds*1e6) / 1e6)
}
