package sheet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"priori/format/internal/cells"
	"priori/format/internal/header"
	"priori/internal/text/input"
	"priori/internal/text/spelling"
	"priori/model"
)

// vehicleReader makes a vehicle type of each row.
type vehicleReader struct {
	*input.Document
	t         *cells.Table
	locations *spelling.Index
	// perMetre is the instance's units of distance in a metre.
	perMetre  float64
	overnight bool
}

// readVehicles sets an instance's vehicle types, and reports whether a shift passes midnight.
func readVehicles(d *input.Document, from cells.Source, options input.Options) (overnight bool, err error) {
	t, err := cells.Open(from, vehiclesSchema, options.VehicleColumns, options, &d.Report)
	if err != nil {
		return false, err
	}
	rows, err := t.AllRows(1)
	if err != nil {
		return false, err
	}
	rows = slices.DeleteFunc(rows, func(row cells.Row) bool {
		if row.IsTotal() {
			t.Warn("totals_row_left_out", "line {line} is a row of totals, and is left out", row.Line)
		}
		return row.IsTotal() || row.RepeatsHeader()
	})
	preferUniqueIDs(t)
	if err := t.Survey(rows, d.OnMap()); err != nil {
		return false, err
	}
	d.Clocked = d.Clocked || t.HasClockTimes()
	r := &vehicleReader{Document: d, t: t, locations: spelling.Locations(d.Instance), perMetre: unitsPerMetre(d)}
	in := d.Instance
	in.VehicleTypes, d.Places["/vehicle_types"] = nil, model.Fault{File: from.File, Sheet: from.Sheet, Line: t.HeaderLine}
	// The sheet takes the place of the file's own fleet.
	in.Fleet = model.Fleet{OverloadRisk: in.Fleet.OverloadRisk, LateRisk: in.Fleet.LateRisk, Drivers: in.Fleet.Drivers}
	for i, row := range rows {
		d.Places[fmt.Sprint("/vehicle_types/", i)] = row.Place("")
		in.VehicleTypes = append(in.VehicleTypes, r.readRow(row))
	}
	if len(rows) == 0 {
		t.Fault(model.Fault{Line: t.HeaderLine}, "no_vehicle_rows", "the sheet lists no vehicle")
	}
	r.settleCounts()
	t.FinishReading()
	return r.overnight, nil
}

// unitsPerMetre takes a plane, or a matrix with no unit, to be in kilometres unless its numbers are too large for that.
func unitsPerMetre(d *input.Document) float64 {
	const longestInKilometres = 2000
	if d.OnMap() {
		return 1
	}
	if unit := d.Stated["distances"]; unit != "" {
		return 1 / input.Metres[unit]
	}
	if d.Extent() > longestInKilometres {
		return 1
	}
	return 1 / input.Metres["km"]
}

func (r *vehicleReader) readRow(row cells.Row) model.VehicleType {
	v := model.VehicleType{ID: cmp.Or(row.Text("id"), fmt.Sprint("line ", row.Line)), Skills: cells.ParseNames(row.Text("skills"))}
	count := r.limit(row, "count")
	if count != math.Trunc(count) || count > math.MaxInt32 {
		r.Fault(row.Place("count"), "vehicle_count_not_whole", "count: {value} is not a whole number of vehicles", count)
	}
	v.Count, v.MaxDuration = int(min(count, math.MaxInt32)), r.limit(row, "max_duration")
	v.MaxDistance = r.limit(row, "max_distance") * r.size("max_distance", r.perMetre)
	v.Speed = r.limit(row, "speed") * r.size("speed", r.perMetre)
	v.FixedCost, _ = row.Number("fixed_cost")
	v.TimeCost, _ = row.Number("time_cost")
	v.TimeCost /= r.size("time_cost", 1)
	if price, given := row.Number("distance_cost"); given {
		v.DistanceCost = new(price / r.size("distance_cost", r.perMetre))
	}
	r.readCapacities(row, &v)
	r.readEnds(row, &v)
	v.Shift = r.window(row, cells.WindowRoles{Start: "shift_start", End: "shift_end", Whole: "shift"})
	duration, _ := row.Number("break")
	switch when := r.window(row, cells.WindowRoles{Start: "break_start", End: "break_end", Whole: "break_window"}); {
	case when != nil && duration > 0:
		v.Break = &model.Break{Duration: duration, Window: *when}
	case when != nil && when[1] < cells.OpenEnd && !r.t.Has("break"):
		v.Break = &model.Break{Duration: when[1] - when[0], Window: model.Window{when[0], when[0]}}
	case duration > 0:
		r.Fault(row.Place("break"), "break_without_window", "a break needs the times within which it starts, in a column break_window, such as 11:30-13:00")
	}
	return v
}

// limit reads a number that may be left out, but not be zero, which the model takes for no limit.
func (r *vehicleReader) limit(row cells.Row, role string) float64 {
	value, given := row.Number(role)
	if given && value == 0 {
		r.Fault(row.Place(role), "zero_limit_in_sheet", "{role} must be above zero; leave it empty for no limit, or leave out the row", role)
	}
	return value
}

// size returns a column's unit in the instance's own, of which there are so many in the model's. Plain numbers are in the instance's already.
func (r *vehicleReader) size(role string, scale float64) float64 {
	if c := r.t.ByRole[role]; c != nil {
		if size, ok := input.Size(role, c.Unit); ok {
			return size * scale
		}
	}
	return 1
}

func (r *vehicleReader) window(row cells.Row, roles cells.WindowRoles) *model.Window {
	windows := row.Windows(roles)
	if windows == nil {
		return nil
	}
	if len(windows) > 1 {
		r.Fault(row.Place(roles.Whole), "vehicle_with_several_windows", "{role} has one start and one end; give each working period a row", roles.Whole)
	}
	window, overnight := cells.CloseWindow(windows[0], r.t.HasClockTimes())
	r.overnight = r.overnight || overnight
	return &window
}

// readCapacities matches each capacity with the customers' load of its kind, and takes on that load's unit.
func (r *vehicleReader) readCapacities(row cells.Row, v *model.VehicleType) {
	for _, c := range r.t.Columns {
		kind, hasKind := strings.CutPrefix(c.Role, "capacities.")
		if !hasKind && c.Role != "capacity" {
			continue
		}
		amount := r.limit(row, c.Role)
		load := r.loadFor(kind, hasKind)
		if from, to := cells.LoadUnits[c.Unit], cells.LoadUnits[load.Unit]; from > 0 && to > 0 {
			amount = amount * from / to
		}
		switch {
		case amount == 0:
			if len(c.Sample) > 0 && r.t.Has("id") {
				r.Warn("capacity_cell_empty", "line {line} has nothing under {header:short}, so that is no limit for {vehicle_type:short}", row.Line, c.Text, v.ID)
			}
		case load.IsDemand:
			v.Capacity, r.BareCapacity = amount, r.BareCapacity || !hasKind
		case v.Capacities == nil:
			v.Capacities = map[string]float64{load.Kind: amount}
		default:
			v.Capacities[load.Kind] = amount
		}
	}
}

// loadFor returns the load that a capacity limits. A demand of no stated kind takes the first capacity that nothing else claims.
func (r *vehicleReader) loadFor(kind string, hasKind bool) input.Load {
	demand := input.Load{IsDemand: true}
	if len(r.Loads) > 0 && r.Loads[0].IsDemand {
		demand = r.Loads[0]
	}
	if !hasKind {
		return demand
	}
	if load, ok := r.LoadOf(kind); ok {
		return load
	}
	unclaimed := slices.IndexFunc(r.t.Columns, func(c *cells.Column) bool {
		other, ok := strings.CutPrefix(c.Role, "capacities.")
		_, claimed := r.LoadOf(other)
		return ok && !claimed
	})
	if (demand.Kind == "" || len(r.Loads) == 1 && !slices.Contains(cells.LoadKinds, demand.Kind)) && !r.t.Has("capacity") && r.t.Columns[unclaimed].Role == "capacities."+kind {
		return demand
	}
	return input.Load{Kind: kind}
}

func (r *vehicleReader) readEnds(row cells.Row, v *model.VehicleType) {
	v.Start = r.terminal(row.Text("start"))
	lat, hasLat := row.Number("start_lat")
	lon, hasLon := row.Number("start_lon")
	if _, known := r.locations.Find(v.Start); hasLat && hasLon && !known {
		v.Start = cmp.Or(v.Start, fmt.Sprintf("%v, %v", lat, lon))
		if !slices.Contains(r.Depots, v.Start) {
			r.Depots = append(r.Depots, v.Start)
			r.Instance.Locations = append(r.Instance.Locations, model.Location{ID: v.Start, Lat: &lat, Lon: &lon})
		}
	}
	open, understood := cells.ParseFlag(row.Text("open"))
	if !understood {
		r.FaultOf(row.Place("open"), fmt.Errorf("open: %w", notYesOrNo(row.Text("open"))))
	}
	v.Open, v.End = open, r.terminal(row.Text("end"))
	if _, known := r.locations.Find(v.End); !known && header.Parse(v.End).Is("opens") {
		v.Open, v.End = true, ""
	}
}

// terminal returns the location that a cell names: by its id, or by any name on a depot's row.
func (r *vehicleReader) terminal(name string) string {
	if id, known := r.locations.Find(name); known || cells.IsBlank(name) {
		return id
	}
	return cmp.Or(depotCalled(r.Document, name), name)
}

// settleCounts reads a sheet with no counts as a list of single vehicles if it names them like that, as "Van 2" or by a plate or a driver.
func (r *vehicleReader) settleCounts() {
	types, id := r.Instance.VehicleTypes, r.t.ByRole["id"]
	if r.t.Has("count") {
		return
	}
	numbered := !slices.ContainsFunc(types, func(t model.VehicleType) bool { return !strings.ContainsAny(t.ID, "0123456789") })
	hasPlates := slices.ContainsFunc(r.t.Columns, func(c *cells.Column) bool {
		return c.Has("driver") && len(c.Sample) > 0 && c.AllDifferent() && !cells.IsFigure(c.Sample[0])
	})
	if !hasPlates && (id == nil || id.Has("type") || !numbered && !id.Has("driver")) {
		r.Warn("vehicle_counts_unlimited", "with no column count, there are as many vehicles of each row as needed")
		return
	}
	for i := range types {
		types[i].Count = 1
	}
	r.Warn("one_vehicle_per_row", "with no column count, each row is one vehicle")
}
