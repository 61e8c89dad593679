package workflow

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"priori/format"
	"priori/internal/base/plainjson"
	"priori/internal/day"
	"priori/internal/text/fault"
	"priori/internal/workflow/option"
	"priori/model"
)

// This file, carrycustomers.go and carrymetadata.go bring an instance up to date: what the new files leave out carries over from [Inputs.Earlier].

// parseEarlier returns the earlier instance as a document, with any new vehicles and matrices in it.
func parseEarlier(ctx context.Context, files Inputs, set *option.Settings) (*format.Document, error) {
	text, err := plainjson.Marshal(files.Earlier)
	if err != nil {
		return nil, err
	}
	options := set.ForInstance(ctx, format.File{})
	options.Depot, options.Capacities = "", ""
	doc, err := format.ParseWith(text, files.Sheets, options)
	if err != nil {
		return nil, err
	}
	// Only what the new sheets gave is taken from the reader, since the option units is about them and not about the stored figures.
	read, in := doc.Instance, new(*files.Earlier)
	in.Customers, in.Locations = slices.Clone(in.Customers), slices.Clone(in.Locations)
	if files.Vehicles.Data != nil {
		in.Fleet, in.VehicleTypes = read.Fleet, read.VehicleTypes
	}
	if files.Distances.Data != nil {
		in.Distances = read.Distances
	}
	if files.Durations.Data != nil {
		in.Durations = read.Durations
	}
	doc.Instance, doc.NoDemand = in, nil
	return doc, nil
}

// carryOver gives a document all that it lacks of the earlier instance, but for the matrices. It returns the warnings.
func carryOver(doc *format.Document, files Inputs, set *option.Settings) (warnings []model.Fault) {
	in, earlier := doc.Instance, files.Earlier
	refits := files.History.Data != nil || doc.HistorySheet != "" && !files.Unfitted
	weekday, name := set.WeekdayFor(earlier), ""
	if weekday != nil {
		name = weekday.String()
	}
	if refits {
		set.Fit.Weekday = weekday
	} else if !strings.EqualFold(name, earlier.FittedWeekday) {
		warnings = append(warnings, fault.At(model.Fault{Parameter: "weekday"}, "weekday_needs_history", "without a history, the plan stays one for the days that it was made for"))
	}
	if files.Instance.Data == nil {
		if refits && earlier.FittedUntil != "" {
			forgetFit(doc)
		}
		return warnings
	}
	in.Name, in.Metric = cmp.Or(in.Name, earlier.Name), cmp.Or(in.Metric, earlier.Metric)
	in.Clock, in.Partial = in.Clock || earlier.Clock, in.Partial || earlier.Partial
	if in.Metadata == nil {
		in.Metadata = earlier.Metadata
	}
	carryFleet(in, earlier, set.Format.Capacities != "")
	carryDepots(in, earlier)
	return append(warnings, carryCustomers(doc, earlier, set.Readings, refits)...)
}

// askAboutShortHistory asks whether a few weeks are really to take the place of all that an earlier fit has learnt. The option from is the answer.
func askAboutShortHistory(orders model.History, earlier *model.Instance, set *option.Settings) []model.Fault {
	const enough = 8 * 7 * 24 * time.Hour
	first, last := orders.Days[0].Date, orders.Days[len(orders.Days)-1].Date
	if earlier == nil || earlier.FittedUntil == "" || last.Sub(first) >= enough || set.From.Equal(first) {
		return nil
	}
	return []model.Fault{fault.At(model.Fault{Parameter: "from", Question: true}, "history_replaces_earlier",
		"is all to be learnt again from these {days} days? A history takes the place of the earlier one, and is not added to it. Send the older orders in the same file, or set from={first} to go on",
		len(orders.Days), first.Format(time.DateOnly))}
}

// forgetFit readies a fitted instance for a newer history: its chances, and the demands that were fitted, are to be learnt again.
func forgetFit(doc *format.Document) {
	in := doc.Instance
	in.DayTypes, doc.NoDemand = nil, in.FittedDemands
	for i := range in.Customers {
		in.Customers[i].Probability, in.Customers[i].Probabilities = 1, nil
	}
}

// carryFleet keeps the vehicles, unless there are new ones, and each of the fleet's rules that is not stated.
func carryFleet(in, earlier *model.Instance, hasCapacities bool) {
	f, was := &in.Fleet, earlier.Fleet
	f.OverloadRisk, f.LateRisk = cmp.Or(f.OverloadRisk, was.OverloadRisk), cmp.Or(f.LateRisk, was.LateRisk)
	rules := model.Fleet{OverloadRisk: f.OverloadRisk, LateRisk: f.LateRisk}
	if in.VehicleTypes != nil || *f != rules {
		return
	}
	was.OverloadRisk, was.LateRisk = f.OverloadRisk, f.LateRisk
	in.Fleet, in.VehicleTypes = was, slices.Clone(earlier.VehicleTypes)
	// The option capacities makes vehicle types from a plain fleet. So those that it made become that fleet again.
	if types := in.VehicleTypes; hasCapacities && types != nil && !slices.ContainsFunc(types, hasMoreThanLimits) {
		t := types[0]
		in.VehicleTypes, f.Capacity, f.MaxDistance, f.MaxDuration, f.Speed = nil, t.Capacity, t.MaxDistance, t.MaxDuration, t.Speed
		if f.Vehicles, f.Drivers = f.Drivers, 0; len(types) == 1 {
			f.Vehicles, f.Drivers = t.Count, was.Drivers
		}
	}
}

// hasMoreThanLimits reports whether a type has anything that a plain fleet cannot say, apart from its start and its further capacities.
func hasMoreThanLimits(t model.VehicleType) bool {
	return t.End != "" || t.Open || t.Shift != nil || t.Break != nil || t.Skills != nil || t.FixedCost > 0 || t.TimeCost > 0 || t.DistanceCost != nil && *t.DistanceCost != 1
}

// carryDepots keeps the depot if there is no new one, its hours if the new one has none, and any other start or end that the vehicles need.
func carryDepots(in, earlier *model.Instance) {
	indexIn := func(of *model.Instance, id string) int {
		return slices.IndexFunc(of.Locations, func(l model.Location) bool { return l.ID == id })
	}
	if in.Depot == "" {
		in.Depot = earlier.Depot
		// A depot that was named by an option is in the sheet like any customer.
		isDepot := func(c model.Customer) bool { return c.ID == in.Depot }
		if !slices.ContainsFunc(earlier.Customers, isDepot) {
			in.Customers = slices.DeleteFunc(in.Customers, isDepot)
		}
	}
	terminals := []*string{&in.Depot}
	for i := range in.VehicleTypes {
		terminals = append(terminals, &in.VehicleTypes[i].Start, &in.VehicleTypes[i].End)
	}
	for _, id := range terminals {
		if *id == earlier.Depot && indexIn(in, *id) < 0 {
			*id = in.Depot
		}
		if old := indexIn(earlier, *id); old >= 0 && indexIn(in, *id) < 0 {
			in.Locations = append(in.Locations, earlier.Locations[old])
		}
	}
	if now, old := indexIn(in, in.Depot), indexIn(earlier, earlier.Depot); now >= 0 && old >= 0 && in.Locations[now].Window == nil && in.Locations[now].Windows == nil {
		in.Locations[now].Window = earlier.Locations[old].Window
	}
}

func hasMatrix(in *model.Instance) bool { return in.Distances != nil || in.Durations != nil }

// carryMatrices keeps the earlier distances and durations if they have every location, and else asks.
func carryMatrices(in, earlier *model.Instance) []model.Fault {
	if hasMatrix(in) || !hasMatrix(earlier) {
		return nil
	}
	indices := make(map[string]int, len(earlier.Locations))
	for i, l := range earlier.Locations {
		indices[l.ID] = i
	}
	var kept []int
	var lacking []string
	for _, l := range in.Locations {
		if i, known := indices[l.ID]; known && !hasMoved(l, earlier.Locations[i]) {
			kept = append(kept, i)
		} else {
			lacking = append(lacking, l.ID)
		}
	}
	if lacking != nil {
		return []model.Fault{fault.At(model.Fault{Parameter: "roads", Question: true}, "matrix_not_carried_over",
			"how far is it to {locations:some}? The plan's own distances do not say, so straight lines were used throughout. Send a matrix that has them, or set roads=true", lacking)}
	}
	in.Distances, in.Durations = submatrix(earlier.Distances, kept), submatrix(earlier.Durations, kept)
	return nil
}

func hasMoved(a, b model.Location) bool {
	// slack is about 10 m in degrees, for a sheet that is saved with fewer decimals.
	const slack = 1e-4
	return day.FurtherThan(a, b, slack)
}

func submatrix(m model.Matrix, kept []int) (part model.Matrix) {
	for i := 0; m != nil && i < len(kept); i++ {
		row := make([]float64, len(kept))
		for j, to := range kept {
			row[j] = m[kept[i]][to]
		}
		part = append(part, row)
	}
	return part
}
