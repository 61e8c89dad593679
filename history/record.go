package history

import (
	"priori/internal/day"
	"priori/model"
)

// Summary is the mean of some days.
type Summary struct {
	// Cost is as [model.Plan.ExpectedCost] counts it, and has the returns to the depot too. Each of
	// the plan's vehicles is paid for on every day, and a spare on the days that it goes out.
	Cost float64 `json:"cost"`
	// Distance leaves out the returns to the depot on days over capacity, as the
	// expected distance does. ReturnDistance is what they add.
	Distance       float64 `json:"distance"`
	ReturnDistance float64 `json:"return_distance"`
	// Duration is the time that all vehicles are out, in seconds and with those returns, and Vehicles how many go out.
	Duration float64 `json:"duration"`
	Vehicles float64 `json:"vehicles"`
	// Overloaded and Late are the shares of days on which any route is.
	Overloaded float64 `json:"overloaded"`
	Late       float64 `json:"late"`
	// Unplanned counts the orders that are on no route, and Moved those that a repair gives to another driver.
	Unplanned float64 `json:"unplanned"`
	Moved     float64 `json:"moved"`
	// KeptDriver is the share of the orders of the plan's customers that their own route serves.
	KeptDriver float64 `json:"kept_driver"`
}

// Record is how a plan did on the days of a history.
type Record struct {
	Summary
	// Repair is as in [Options]. Under any but none, the days say nothing of the plan's risks.
	Repair string `json:"repair"`
	// ExpectedCost and ExpectedDistance are what the instance forecasts.
	ExpectedCost     float64       `json:"expected_cost"`
	ExpectedDistance float64       `json:"expected_distance"`
	Routes           []RouteRecord `json:"routes"`
	Days             []Day         `json:"days"`
	// Contradictions say which of the instance's risks the days have shown to be too low.
	Contradictions []string `json:"contradictions"`
	Warnings       []string `json:"warnings"`
	// ContradictionDetails and WarningDetails are the same, each with its code and values.
	ContradictionDetails []model.Fault `json:"contradiction_details"`
	WarningDetails       []model.Fault `json:"warning_details"`
}

// RouteRecord is one route's shares of days, beside the risks that the instance gives it.
// As in the late risk, a day that only a return to the depot makes late is not Late here.
type RouteRecord struct {
	Overloaded   float64 `json:"overloaded"`
	OverloadRisk float64 `json:"overload_risk"`
	Late         float64 `json:"late"`
	LateRisk     float64 `json:"late_risk"`
}

// Day is one date. Its figures are as in [Summary].
type Day struct {
	Date           string  `json:"date"`
	Cost           float64 `json:"cost"`
	Distance       float64 `json:"distance"`
	ReturnDistance float64 `json:"return_distance"`
	Duration       float64 `json:"duration"`
	Stops          int     `json:"stops"`
	Load           float64 `json:"load"`
	Overloaded     bool    `json:"overloaded"`
	Late           bool    `json:"late"`
	Unplanned      int     `json:"unplanned"`
	Moved          int     `json:"moved"`
	// Routes are those that went out.
	Routes []Trip `json:"routes"`

	// regular counts the orders of the plan's customers, and kept those that their own route served.
	regular, kept int
	// lost has the customer of each order that was left out and has no skip cost.
	lost []string
}

// Trip is one route on one day. It leaves when that morning's sheet would say.
type Trip struct {
	// Route is its index in the plan. Those of spare vehicles follow the plan's.
	Route      int     `json:"route"`
	Stops      int     `json:"stops"`
	Distance   float64 `json:"distance"`
	Load       float64 `json:"load"`
	Departure  float64 `json:"departure"`
	Duration   float64 `json:"duration"`
	Overloaded bool    `json:"overloaded"`
	// Lateness is the most by which a window, the break or the shift is missed.
	Lateness float64 `json:"lateness"`

	lateWithoutReloads bool
}

// recordOf returns the figures of a day that has been driven. unknown are those who ordered too, and are not in the instance.
func recordOf(date string, today *day.Day, unknown []string) Day {
	record := Day{
		Date: date, Routes: []Trip{}, Unplanned: len(unknown) + len(today.Unserved), lost: unknown, Moved: len(today.Moved),
		Cost: today.Cost, Distance: today.Distance - today.ReturnDistance, ReturnDistance: today.ReturnDistance, Duration: today.Duration, Load: today.Load,
	}
	for route, van := range today.Vans {
		if len(van.Visits) == 0 {
			continue
		}
		record.Routes = append(record.Routes, Trip{
			Route: route, Stops: len(van.Visits), Distance: van.Distance - van.ReturnDistance, Load: van.Load, Departure: van.Departure, Duration: van.Duration(),
			Overloaded: van.Returns > 0, Lateness: van.Lateness, lateWithoutReloads: van.LateWithoutReloads,
		})
		record.Stops += len(van.Visits)
		record.Overloaded, record.Late = record.Overloaded || van.Returns > 0, record.Late || van.Lateness > 0
	}
	for _, s := range today.LostStops() {
		record.lost = append(record.lost, today.Stops[s].Customer)
	}
	for _, stop := range today.Stops {
		if stop.RegularVan != day.NoVan {
			record.regular++
			if stop.Van == stop.RegularVan {
				record.kept++
			}
		}
	}
	return record
}

func summarise(days []Day) (mean Summary) {
	count := float64(len(days))
	var overloaded, late, vehicles, unplanned, moved, regular, kept int
	for _, d := range days {
		mean.Cost += d.Cost / count
		mean.Distance += d.Distance / count
		mean.ReturnDistance += d.ReturnDistance / count
		mean.Duration += d.Duration / count
		vehicles, unplanned = vehicles+len(d.Routes), unplanned+d.Unplanned
		moved, regular, kept = moved+d.Moved, regular+d.regular, kept+d.kept
		if d.Overloaded {
			overloaded++
		}
		if d.Late {
			late++
		}
	}
	mean.Vehicles, mean.Unplanned = float64(vehicles)/count, float64(unplanned)/count
	mean.Overloaded, mean.Late = float64(overloaded)/count, float64(late)/count
	mean.Moved, mean.KeptDriver = float64(moved)/count, 1
	if regular > 0 {
		mean.KeptDriver = float64(kept) / float64(regular)
	}
	return mean
}
