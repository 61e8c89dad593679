package day

import (
	"strings"
	"time"

	"priori/model"
)

// TypeOn returns the day type whose id is a date, or else its weekday in full or in three letters.
// If there is none, it returns a type with no id and a factor of 1.
func TypeOn(p *model.Problem, date time.Time) model.DayType {
	weekday := date.Weekday().String()
	return typeNamed(p, date.Format(time.DateOnly), weekday, weekday[:3])
}

func typeNamed(p *model.Problem, names ...string) model.DayType {
	for _, name := range names {
		for _, t := range p.DayTypes() {
			if strings.EqualFold(t.ID, name) {
				return t
			}
		}
	}
	return model.DayType{DemandFactor: 1}
}

// pickType finds the type of day that a request names, or else that of its date.
func (d *Day) pickType(p *model.Problem, request Request, f *faults) {
	d.Type = typeNamed(p)
	switch date, err := time.Parse(time.DateOnly, request.Date); {
	case err != nil && request.Date != "":
		f.add("/date", "not_an_iso_date", "{text:.40q} is not a date such as 2026-03-06", request.Date)
	case request.DayType != "":
		if d.Type = typeNamed(p, request.DayType); d.Type.ID == "" {
			f.add("/day_type", "unknown_day_type", "{day_type:.80q} is not among the day_types", request.DayType)
		}
	case request.Date != "" && len(p.Instance.DayTypes) > 0:
		if d.Type = TypeOn(p, date); d.Type.ID == "" {
			d.warn("date_without_day_type", "{date} is a {weekday}, and no day type is named for either, so an order with no amount has the customer's mean; day_type picks one",
				request.Date, date.Weekday().String())
		}
	case request.Date != "" && p.Instance.FittedWeekday != "" && !strings.EqualFold(p.Instance.FittedWeekday, date.Weekday().String()):
		d.warn("plan_for_other_weekday", "{date} is a {weekday}, and the plan was made for each {fitted_weekday} alone", request.Date, date.Weekday().String(), p.Instance.FittedWeekday)
	}
}
