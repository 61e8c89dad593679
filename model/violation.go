package model

import (
	"cmp"
	"encoding/json"
)

// Violation is one broken rule.
type Violation struct {
	Rule Rule `json:"rule"`
	// Route is the index of the route in the evaluated plan, if one route is at fault.
	Route     *int     `json:"route,omitempty"`
	Customers []string `json:"customers,omitempty"`
	Message   string   `json:"message"`
	// Code and Values are those of the message, as in a [Fault]. One rule can have several codes.
	Code   string `json:"code,omitempty"`
	Values Values `json:"values,omitempty"`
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
	RuleVehicleType     Rule = "vehicle_type"
	RuleSkills          Rule = "skills"
	RuleBreak           Rule = "break"
	RuleWindow          Rule = "window"
	RulePinned          Rule = "pinned"
)

// broaderRules has, for each rule that the JSON field `rule` does not list, the nearest that it does.
// Generated clients refuse a value outside that list, so it is closed.
var broaderRules = map[Rule]Rule{
	RuleLateRisk: RuleWindow, RuleBreak: RuleMaxDuration, RuleVehicleType: RuleVehicles, RuleSkills: RuleVehicles, RulePinned: RuleVehicles,
}

// violationJSON has the narrower rule in `cause`.
type violationJSON struct {
	violationFields
	Cause Rule `json:"cause,omitempty"`
}

type violationFields Violation

// MarshalJSON implements [json.Marshaler].
func (v Violation) MarshalJSON() ([]byte, error) {
	out := violationJSON{violationFields: violationFields(v)}
	if broader, ok := broaderRules[v.Rule]; ok {
		out.Rule, out.Cause = broader, v.Rule
	}
	return json.Marshal(out)
}

// UnmarshalJSON implements [json.Unmarshaler].
func (v *Violation) UnmarshalJSON(data []byte) error {
	var in violationJSON
	err := json.Unmarshal(data, &in)
	in.Rule = cmp.Or(in.Cause, in.Rule)
	*v = Violation(in.violationFields)
	return err
}
