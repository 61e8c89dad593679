package model

// Plan fixes each customer's location, vehicle and place in the order.
type Plan struct {
	// ExpectedDistance is the mean distance per day when absent customers are skipped.
	ExpectedDistance float64 `json:"expected_distance"`
	// FullDistance is the distance with everyone present.
	FullDistance float64 `json:"full_distance"`
	// OverloadRisk is the chance that any route is over capacity on a day. It is set where the routes' own are.
	OverloadRisk *float64 `json:"overload_risk,omitempty"`
	Routes       []Route  `json:"routes"`
}

// Route is one vehicle's stops, in order, between leaving the depot and coming back.
// Its load and times are those of a day with everyone present. The pointer
// fields are set where the instance has a time, length or overbooking rule.
type Route struct {
	ExpectedDistance float64 `json:"expected_distance"`
	FullDistance     float64 `json:"full_distance"`
	Load             float64 `json:"load"`
	// OverloadRisk is the chance that a day's load exceeds the capacity.
	OverloadRisk *float64 `json:"overload_risk,omitempty"`
	// LateRisk is the chance of a day on which no departure time keeps the windows and the limit on duration.
	LateRisk *float64 `json:"late_risk,omitempty"`
	// Departure is the earliest time to leave that waits no more than it must.
	Departure *float64 `json:"departure,omitempty"`
	Duration  *float64 `json:"duration,omitempty"`
	Stops     []Stop   `json:"stops"`
}

// Stop is a customer and the location where it is served.
type Stop struct {
	Customer string   `json:"customer"`
	Location string   `json:"location"`
	Arrival  *float64 `json:"arrival,omitempty"`
	// Wait is the time from arrival until the stop's window opens.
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
}

// Violation is one broken rule.
type Violation struct {
	Rule Rule `json:"rule"`
	// Route is the index of the route in the evaluated plan, if one route is at fault.
	Route     *int     `json:"route,omitempty"`
	Customers []string `json:"customers,omitempty"`
	Message   string   `json:"message"`
}

// Rule names something that every plan must do.
type Rule string

// The rules. Those that a field of the instance sets carry its name.
const (
	RuleUnknownCustomer Rule = "unknown_customer"
	RuleUnserved        Rule = "unserved"
	RuleServedTwice     Rule = "served_twice"
	RuleLocation        Rule = "location"
	RuleVehicles        Rule = "vehicles"
	RuleUseAll          Rule = "use_all"
	RuleCapacity        Rule = "capacity"
	RuleOverloadRisk    Rule = "overload_risk"
	RuleLateRisk        Rule = "late_risk"
	RuleMaxDistance     Rule = "max_distance"
	RuleMaxDuration     Rule = "max_duration"
	RuleWindow          Rule = "window"
)
