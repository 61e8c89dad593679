package model

import "strconv"

// Plan fixes each customer's location, vehicle and place in the order.
type Plan struct {
	// ExpectedCost is what is minimised: the routes' costs, the skip costs of those who are
	// left out, and MoveCost. Where the instance states no costs, it is the expected distance.
	ExpectedCost float64 `json:"expected_cost"`
	// MoveCost is the instance's, times the customers who have left their route of the initial plan.
	MoveCost float64 `json:"move_cost,omitempty"`
	// ExpectedDistance is the mean distance per day when absent customers are skipped.
	ExpectedDistance float64 `json:"expected_distance"`
	// FullDistance is the distance with everyone present.
	FullDistance float64 `json:"full_distance"`
	// OverloadRisk is the chance that any route is over capacity on a day. It is set where the routes' own are.
	OverloadRisk *float64 `json:"overload_risk,omitempty"`
	Routes       []Route  `json:"routes"`
	// Unserved are the customers whom the plan leaves out, and may.
	Unserved []Unserved `json:"unserved,omitempty"`
}

// Unserved is a customer who is on no route, and why.
type Unserved struct {
	Customer string `json:"customer"`
	Reason   string `json:"reason"`
	// Code and Values are those of the reason, as in a [Fault].
	Code   string `json:"code,omitempty"`
	Values Values `json:"values,omitempty"`
}

// Route is one vehicle's stops, in order, from its start to its end.
// Its load and times are those of a day with everyone present. The pointer
// fields are set where the instance has a time, length or overbooking rule.
type Route struct {
	// Name is what the user calls it, if it came from a file that does.
	Name string `json:"name,omitempty"`
	// VehicleType is the id of its type, if the instance has types.
	VehicleType      string  `json:"vehicle_type,omitempty"`
	ExpectedCost     float64 `json:"expected_cost"`
	ExpectedDistance float64 `json:"expected_distance"`
	FullDistance     float64 `json:"full_distance"`
	Load             float64 `json:"load"`
	// Loads and Pickup are its customers' totals.
	Loads  map[string]float64 `json:"loads,omitempty"`
	Pickup float64            `json:"pickup,omitempty"`
	// OverloadRisk is the chance that a day's load exceeds the capacity.
	OverloadRisk *float64 `json:"overload_risk,omitempty"`
	// LateRisk is the chance of a day on which no departure time keeps the windows and the limit on duration.
	LateRisk *float64 `json:"late_risk,omitempty"`
	// Departure is the earliest time to leave that waits no more than it must.
	Departure *float64 `json:"departure,omitempty"`
	Duration  *float64 `json:"duration,omitempty"`
	// Break is when the break starts, if the route takes one.
	Break *float64 `json:"break,omitempty"`
	Stops []Stop   `json:"stops"`
}

// Label is what a message calls the route at an index of its plan: its name in quotes, or else its number.
func (r Route) Label(index int) string {
	if r.Name != "" {
		return strconv.Quote(r.Name)
	}
	return strconv.Itoa(index + 1)
}

// Stop is a customer and the location where it is served.
type Stop struct {
	Customer string   `json:"customer"`
	Location string   `json:"location"`
	Arrival  *float64 `json:"arrival,omitempty"`
	// Wait is the time from Arrival until service starts: the location's own service time, and any wait for the window.
	Wait float64 `json:"wait,omitempty"`
	// UsualArrival is when its service starts on nine in ten of the days that it orders.
	UsualArrival *Window `json:"usual_arrival,omitempty"`
}

// Evaluation is a priced plan and what is wrong with it.
type Evaluation struct {
	Plan       *Plan       `json:"plan"`
	Violations []Violation `json:"violations"`
	// Warnings name stops that are on time with everyone present, but can be
	// late after a skip because travel times break the triangle inequality.
	Warnings []string `json:"warnings"`
	// WarningDetails are the same, each with its code and values.
	WarningDetails []Fault `json:"warning_details"`
}
