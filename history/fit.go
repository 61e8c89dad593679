package history

import (
	"context"
	"slices"
	"strconv"
	"time"

	"priori/internal/text/fault"
	"priori/model"
)

// Options steer a fit. The zero value needs no tuning.
type Options struct {
	// Weekday, if set, fits for that day of the week alone.
	Weekday *time.Weekday
	// Smoothing, if set, asks for the plain estimate (days ordered + α) / (days + 2α)
	// and nothing more: no weekdays, no amounts, and no one who joined or left.
	Smoothing *float64
	// NoDemand lists the instance's customers that take their demand from the history;
	// see [priori/format.Document]. If it is nil, those are the ones with a demand of 0 or 1.
	NoDemand []string
	// Repair is for a replay: "none", the default, only skips; "minimal" moves as few regular stops
	// to another route as keeps every rule; and "free" plans each day afresh.
	Repair string
}

// noDemand returns the test of whether a customer's demand was left out.
func (o Options) noDemand() func(*model.Customer) bool {
	listed := make(map[string]bool, len(o.NoDemand))
	for _, id := range o.NoDemand {
		listed[id] = true
	}
	return func(c *model.Customer) bool {
		return listed[c.ID] || o.NoDemand == nil && (c.Demand == 0 || c.Demand == 1)
	}
}

// Result is the estimates and, if one was given, the instance with them merged in.
type Result struct {
	// Days counts the dates on which anyone ordered, so that days with no deliveries lower no estimate.
	Days int `json:"days"`
	// Dates are all of the history's, whatever the weekday that is fitted.
	Dates []Date `json:"dates"`
	// Smoothing is that of the options, or 0.
	Smoothing float64         `json:"smoothing"`
	DayTypes  []model.DayType `json:"day_types,omitempty"`
	DaySpread float64         `json:"day_spread,omitempty"`
	Weekdays  []Weekday       `json:"weekdays"`
	Customers []Customer      `json:"customers"`
	Instance  *model.Instance `json:"instance,omitempty"`
	Warnings  []string        `json:"warnings"`
	// WarningDetails are the same, each with its code and values.
	WarningDetails []model.Fault `json:"warning_details"`
}

// Date is a day on which anyone ordered.
type Date struct {
	Date   string `json:"date"`
	Orders int    `json:"orders"`
}

// Weekday sets the fit beside what was seen. They differ where customers joined or left.
type Weekday struct {
	ID       string  `json:"id"`
	Days     int     `json:"days"`
	Observed Traffic `json:"observed"`
	Fitted   Traffic `json:"fitted"`
}

// Traffic is that of a mean day. Its load is 0 if the history has no quantities.
type Traffic struct {
	Stops float64 `json:"stops"`
	Load  float64 `json:"load"`
}

// Customer is one customer's estimates, named as in [model.Customer].
type Customer struct {
	ID            string             `json:"id"`
	DaysOrdered   int                `json:"days_ordered"`
	Probability   float64            `json:"probability"`
	Probabilities map[string]float64 `json:"probabilities,omitempty"`
	Demand        float64            `json:"demand,omitempty"`
	DemandSpread  float64            `json:"demand_spread,omitempty"`
	// Joined is the date of its first order and Left that of its last, where the silence beyond is no accident.
	Joined string `json:"joined,omitempty"`
	Left   string `json:"left,omitempty"`
}

// Fit estimates from a history. With an instance, which it does not change, it
// estimates for that instance's customers, and otherwise for all who ordered. Its
// errors are [model.Faults], or ctx's. It takes time about linear in the orders.
func Fit(ctx context.Context, history model.History, instance *model.Instance, options Options) (*Result, error) {
	if len(history.Days) == 0 {
		return nil, errNoOrders
	}
	l := newLedger(history, instance)
	if options.Weekday != nil && l.daysOn(*options.Weekday, 0, len(l.dates)) == 0 {
		return nil, fault.Parameter("weekday", "no_orders_on_weekday", "the history has no orders on a {weekday}", options.Weekday.String())
	}
	if options.Smoothing != nil {
		l.smooth(*options.Smoothing, options.Weekday)
	} else {
		for _, step := range []func(){l.findSpans, l.fitPresence, l.fitAmounts} {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			step()
		}
	}
	r := l.describe(options)
	for _, day := range history.Days {
		r.Dates = append(r.Dates, Date{day.Date.Format(time.DateOnly), len(day.Orders)})
	}
	if instance != nil {
		r.merge(l, instance, options)
		r.Instance.FittedUntil, r.Instance.FittedWeekday = r.Dates[len(r.Dates)-1].Date, ""
		if options.Weekday != nil {
			r.Instance.FittedWeekday = nameOf(*options.Weekday)
		}
	}
	return r, nil
}

var errNoOrders = model.Faults{fault.At(model.Fault{Line: 1}, "empty_history", "the history has no orders")}

// smooth sets the plain estimates, over one weekday if it is given.
func (l *ledger) smooth(alpha float64, weekday *time.Weekday) {
	for i := range l.accounts {
		a := &l.accounts[i]
		ordered, days := l.daysOrdered(a, weekday), l.dayCount(weekday)
		a.rate = (float64(ordered) + alpha) / (float64(days) + 2*alpha)
		for w := range a.chances {
			a.chances[w] = a.rate
		}
	}
}

// fewestWeeks is the least number of each weekday, on average, that makes them types of day.
const fewestWeeks = 2

func (l *ledger) describe(options Options) *Result {
	r := &Result{Days: l.dayCount(options.Weekday), DaySpread: rounded(l.daySpread), Customers: []Customer{}, Warnings: []string{}, WarningDetails: []model.Fault{}}
	weekdays := l.weekdays()
	switch {
	case options.Weekday != nil:
		weekdays = []time.Weekday{*options.Weekday}
	case options.Smoothing == nil && len(weekdays) > 1 && r.Days >= fewestWeeks*len(weekdays):
		for _, w := range weekdays {
			r.DayTypes = append(r.DayTypes, model.DayType{ID: nameOf(w), Share: float64(l.dayCount(&w)) / float64(r.Days), DemandFactor: rounded(l.factors[w])})
		}
	}
	for i := range l.accounts {
		r.Customers = append(r.Customers, l.customer(&l.accounts[i], weekdays, r.DayTypes != nil, options))
	}
	for _, w := range weekdays {
		r.Weekdays = append(r.Weekdays, Weekday{nameOf(w), l.dayCount(&w), l.observed(w), r.fitted(nameOf(w))})
	}
	if options.Smoothing != nil {
		r.Smoothing = *options.Smoothing
	}
	r.warnOfChanges(l, options)
	return r
}

func (l *ledger) customer(a *account, weekdays []time.Weekday, typed bool, options Options) Customer {
	c := Customer{ID: a.id, DaysOrdered: l.daysOrdered(a, options.Weekday), Probability: a.rate}
	if options.Smoothing != nil {
		return c
	}
	c.Probability, c.Demand, c.DemandSpread = rounded(a.rate), rounded(a.mean), rounded(a.spread)
	if w := options.Weekday; w != nil {
		c.Probability, c.Demand = rounded(a.chances[*w]), rounded(a.mean*l.factors[*w])
	}
	if typed {
		c.Probabilities = make(map[string]float64, len(weekdays))
		mean := 0.0
		for _, w := range weekdays {
			c.Probabilities[nameOf(w)] = rounded(a.chances[w])
			mean += a.chances[w] * float64(l.dayCount(&w)) / float64(len(l.dates))
		}
		c.Probability = rounded(mean)
	}
	if a.joined {
		c.Joined = l.dates[a.orders[0].day].Format(time.DateOnly)
	}
	if a.left {
		c.Left = l.dates[a.orders[len(a.orders)-1].day].Format(time.DateOnly)
	}
	return c
}

// fitted returns the mean day of a type, by the estimates.
func (r *Result) fitted(dayType string) (day Traffic) {
	factor := 1.0
	if t := slices.IndexFunc(r.DayTypes, func(t model.DayType) bool { return t.ID == dayType }); t >= 0 {
		factor = r.DayTypes[t].DemandFactor
	}
	for _, c := range r.Customers {
		p, typed := c.Probabilities[dayType]
		if !typed {
			p = c.Probability
		}
		day.Stops, day.Load = day.Stops+p, day.Load+p*c.Demand*factor
	}
	return Traffic{rounded(day.Stops), rounded(day.Load)}
}

func nameOf(w time.Weekday) string { return weekdayNames[w] }

var weekdayNames = [...]string{"sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"}

// rounded keeps four digits, which is more than any history can tell.
func rounded(x float64) float64 {
	var text [32]byte
	x, _ = strconv.ParseFloat(string(strconv.AppendFloat(text[:0], x, 'e', 3, 64)), 64)
	return x
}
