package input

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"priori/model"
)

// A reply repeats an id for each stop and each fault that names it, so one long
// id can make a small request's reply huge. The checks here come before anything repeats one.

// CheckID returns a [*LimitError] for an id that is longer than the options allow.
func (o Options) CheckID(id string, at model.Fault) error {
	if !o.tooLong(id) {
		return nil
	}
	return OverLimit(at, "id_too_long", "{id:short} has {length} characters, over the limit of {limit}; keep long text under metadata",
		id, utf8.RuneCountInString(id), o.MaxIDLength)
}

func (o Options) tooLong(id string) bool {
	return o.MaxIDLength > 0 && len(id) > o.MaxIDLength && utf8.RuneCountInString(id) > o.MaxIDLength
}

// idChecker keeps the error for the first id that is too long.
type idChecker struct {
	options Options
	err     error
}

func (c *idChecker) check(id, pointerFormat string, indices ...any) {
	if c.err == nil && c.options.tooLong(id) {
		c.err = c.options.CheckID(id, model.Fault{Pointer: fmt.Sprintf(pointerFormat, indices...)})
	}
}

// CheckStops checks the ids of a plan that stands at a JSON pointer.
func (o Options) CheckStops(plan *model.Plan, pointer string) error {
	ids := idChecker{options: o}
	for r, route := range plan.Routes {
		ids.check(route.Name, "%s/routes/%d/name", pointer, r)
		ids.check(route.VehicleType, "%s/routes/%d/vehicle_type", pointer, r)
		for s, stop := range route.Stops {
			ids.check(stop.Customer, "%s/routes/%d/stops/%d/customer", pointer, r, s)
			ids.check(stop.Location, "%s/routes/%d/stops/%d/location", pointer, r, s)
		}
	}
	return ids.err
}

// CheckIDs checks the instance's name and every id in it.
func (d *Document) CheckIDs(options Options) error {
	in, ids := d.Instance, idChecker{options: options}
	ids.check(in.Name, "/name")
	for i, c := range in.Customers {
		ids.check(c.ID, "/customers/%d/id", i)
		for j, location := range c.Locations {
			ids.check(location, "/customers/%d/locations/%d", i, j)
		}
		for j, skill := range c.Skills {
			ids.check(skill, "/customers/%d/skills/%d", i, j)
		}
	}
	for i, l := range in.Locations {
		ids.check(l.ID, "/locations/%d/id", i)
	}
	for i, t := range in.DayTypes {
		ids.check(t.ID, "/day_types/%d/id", i)
	}
	for i, t := range in.VehicleTypes {
		ids.check(t.ID, "/vehicle_types/%d/id", i)
		ids.check(t.Start, "/vehicle_types/%d/start", i)
		ids.check(t.End, "/vehicle_types/%d/end", i)
	}
	ids.check(in.Depot, "/depot")
	if ids.err == nil && in.InitialPlan != nil {
		ids.err = options.CheckStops(in.InitialPlan, "/initial_plan")
	}
	if limit, ok := errors.AsType[*LimitError](ids.err); ok {
		limit.Fault = d.Locate(limit.Fault)
	}
	return ids.err
}
