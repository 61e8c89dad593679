package model

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"priori/internal/base/numeric/overload"
	"priori/internal/base/numeric/presence"
)

// days is how an instance's days vary, by index.
type days struct {
	dayTypes []DayType
	orders   overload.Model
	calendar *presence.Calendar
	// peak is the largest demand factor, and peaks has each customer's, as in [Problem.PeakFactor].
	peak  float64
	peaks []float64
}

func (p *Problem) indexDays() {
	in := p.Instance
	p.dayTypes = slices.Clone(in.DayTypes)
	if len(p.dayTypes) == 0 {
		p.dayTypes = []DayType{{Share: 1}}
	}
	p.orders = overload.Model{DaySpread: in.DaySpread, Amounts: make([]overload.Amount, len(in.Customers))}
	for i, c := range in.Customers {
		p.orders.Amounts[i] = overload.Amount{Mean: c.Demand, Spread: c.DemandSpread}
	}
	var shares []float64
	var probabilities [][]float64
	total := totalShare(p.dayTypes)
	for i := range p.dayTypes {
		t := &p.dayTypes[i]
		t.Share, t.DemandFactor = t.Share/total, cmp.Or(t.DemandFactor, 1)
		shares, probabilities = append(shares, t.Share), append(probabilities, probabilitiesOn(t.ID, in.Customers))
		p.orders.Types = append(p.orders.Types, overload.DayType{Share: t.Share, Factor: t.DemandFactor, Probabilities: probabilities[i]})
		p.peak = max(p.peak, t.DemandFactor)
	}
	for c := range in.Customers {
		peak := 0.0
		for _, t := range p.orders.Types {
			if t.Probabilities[c] > 0 {
				peak = max(peak, t.Factor)
			}
		}
		p.peaks = append(p.peaks, cmp.Or(peak, p.peak))
	}
	p.calendar = presence.New(shares, probabilities, func(c int) string { return in.Customers[c].ID })
}

func totalShare(types []DayType) float64 {
	total := 0.0
	for _, t := range types {
		total += t.Share
	}
	return total
}

func probabilitiesOn(dayType string, customers []Customer) []float64 {
	probabilities := make([]float64, len(customers))
	for i, c := range customers {
		p, stated := c.Probabilities[dayType]
		if !stated {
			p = c.Probability
		}
		probabilities[i] = p
	}
	return probabilities
}

// DayTypes returns the types of day: at least one, each with its factor set, and
// with shares that add up to exactly 1. Do not change them.
func (p *Problem) DayTypes() []DayType { return p.dayTypes }

// Probability returns the chance that a customer orders on a type of day.
func (p *Problem) Probability(customer, dayType int) float64 {
	return p.orders.Types[dayType].Probabilities[customer]
}

// PeakFactor returns the largest demand factor of the types of day on which a customer can order, or of
// all types if it never does. With no overload risk, the capacities hold for the amounts times this.
func (p *Problem) PeakFactor(customer int) float64 { return p.peaks[customer] }

// MeanProbability returns the share of all days on which a customer orders.
func (p *Problem) MeanProbability(customer int) float64 {
	mean, same := 0.0, true
	for _, t := range p.orders.Types {
		mean += t.Share * t.Probabilities[customer]
		same = same && t.Probabilities[customer] == p.Probability(customer, 0)
	}
	if same {
		return p.Probability(customer, 0) // A sum of shares could turn an exact 1 into 0.999….
	}
	return min(mean, 1)
}

const (
	// maxDayTypes allows a year of days as scenarios, and maxProbabilities bounds their memory.
	maxDayTypes, maxProbabilities = 400, 2_000_000
	// shareSlack lets three shares of 0.33 pass for thirds.
	shareSlack = 0.0101
	// maxSpread is far past any real orders', and still leaves a lognormal value something to compute with.
	maxSpread = 10
	// A demand factor is within maxFactor times of 1, either way.
	maxFactor = 1000
)

// checkDayTypes returns the types' indices by id.
func (v *validator) checkDayTypes() map[string]int {
	types, known := v.in.DayTypes, map[string]int{}
	if len(types) > maxDayTypes || len(types)*len(v.in.Customers) > maxProbabilities {
		v.add("/day_types", "too_many_day_types", "{day_types} day types for {customers} customers are too many: the limits are {type_limit} types, and {product_limit} types times customers",
			len(types), len(v.in.Customers), maxDayTypes, maxProbabilities)
	}
	before := len(v.Faults)
	for i, t := range types {
		at := fmt.Sprintf("/day_types/%d", i)
		v.checkID(at, "day type", t.ID, i, known)
		if !(t.Share > 0 && t.Share <= 1) {
			v.add(at+"/share", "share_out_of_range", "share {value} of day type {day_type:q} must be above 0 and at most 1{fraction}", t.Share, t.ID, percentHint(t.Share))
		}
		if t.DemandFactor != 0 && !(t.DemandFactor >= 1.0/maxFactor && t.DemandFactor <= maxFactor) {
			v.add(at+"/demand_factor", "demand_factor_out_of_range", "demand_factor {value} of day type {day_type:q} is outside {least} to {most}", t.DemandFactor, t.ID, 1.0/maxFactor, maxFactor)
		}
	}
	if total := totalShare(types); len(types) > 0 && len(v.Faults) == before && math.Abs(total-1) > shareSlack {
		v.add("/day_types", "shares_do_not_add_up", "the shares of the day types add up to {total}, not 1", figure(total))
	}
	v.checkSpread("", "day_spread", v.in.DaySpread)
	return known
}

// pointerEscapes makes a name a part of a JSON pointer.
var pointerEscapes = strings.NewReplacer("~", "~0", "/", "~1")

func (v *validator) checkProbabilities(at string, c *Customer, types map[string]int) {
	v.checkProbability(at+"/probability", c.ID, c.Probability)
	for _, id := range slices.Sorted(maps.Keys(c.Probabilities)) {
		at := at + "/probabilities/" + pointerEscapes.Replace(id)
		if _, known := types[id]; !known {
			v.add(at, "probability_for_unknown_day_type", "customer {customer:q} has a probability for {day_type:q}, which is not among the day_types", c.ID, id)
		}
		v.checkProbability(at, c.ID, c.Probabilities[id])
	}
}

func (v *validator) checkProbability(at, customer string, p float64) {
	if !(p >= 0 && p <= 1) {
		v.add(at, "probability_out_of_range", "probability {value} of customer {customer:q} is outside 0 to 1{fraction}", p, customer, percentHint(p))
	}
}

func (v *validator) checkSpread(parent, name string, spread float64) {
	if !(spread >= 0 && spread <= maxSpread) {
		v.add(parent+"/"+name, "spread_out_of_range", "{field} {value} is outside 0 to {most}; it is a standard deviation over the mean, such as 0.3", name, spread, maxSpread)
	}
}
