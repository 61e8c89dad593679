package export

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"priori/format/internal/sheet"
	"priori/model"
)

// CSV writes a row per stop, after a byte-order mark so that spreadsheets take it for UTF-8.
func CSV(w io.Writer, problem *model.Problem, plan *model.Plan) error {
	text := func(cell string) string {
		if sheet.LooksLikeFormula(cell) {
			return "'" + cell
		}
		return cell
	}
	optional := func(value *float64) string {
		if value == nil {
			return ""
		}
		return decimal(*value)
	}
	geographic := slices.ContainsFunc(problem.Instance.Locations, func(l model.Location) bool { return l.Lat != nil })
	rows := [][]string{{"\ufeffroute", "stop", "customer", "location", "x", "y", "probability", "demand"}}
	if geographic {
		rows[0][4], rows[0][5] = "lat", "lon"
	}
	if len(plan.Routes) > 0 && plan.Routes[0].Duration != nil {
		rows[0] = append(rows[0], "arrival", "wait")
	}
	// Programs read these columns by position, so an instance that says nothing of how its days vary keeps them as they are.
	usual := len(plan.Routes) > 0 && len(plan.Routes[0].Stops) > 0 && plan.Routes[0].Stops[0].UsualArrival != nil && daysVary(problem.Instance)
	if usual {
		rows[0] = append(rows[0], "usual_from", "usual_until")
	}
	for r, route := range plan.Routes {
		for i, s := range stopsOf(problem, route) {
			first, second := s.location.X, s.location.Y
			if geographic {
				first, second = s.location.Lat, s.location.Lon
			}
			row := []string{
				strconv.Itoa(r + 1), strconv.Itoa(i + 1), text(s.Customer), text(s.Location),
				optional(first), optional(second), decimal(s.probability), decimal(s.customer.Demand),
			}
			if s.Arrival != nil {
				row = append(row, timeCell(*s.Arrival, geographic), timeCell(s.Wait, geographic))
			}
			if usual {
				row = append(row, timeCell(s.UsualArrival[0], geographic), timeCell(s.UsualArrival[1], geographic))
			}
			rows = append(rows, row)
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func daysVary(in *model.Instance) bool {
	return in.DayTypes != nil || in.DaySpread+in.Fleet.LateRisk > 0 || slices.ContainsFunc(in.Customers, func(c model.Customer) bool { return c.DemandSpread > 0 })
}
