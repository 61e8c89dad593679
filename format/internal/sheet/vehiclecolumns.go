package sheet

import (
	"slices"

	"priori/format/internal/cells"
	"priori/format/internal/header"
	"priori/internal/base/message"
	"priori/internal/text/input"
)

const ofShift = " time shift window vehicle driver count"

var vehiclesSchema = &cells.Schema{
	Kind: "vehicles", What: "a list of vehicles",
	Needs:  message.As([][]string{{"id"}, {"count"}, {"capacity"}}, "id, or any such as count and capacity"),
	Option: "vehicle_columns", Example: "id:Plate,capacity:Payload",
	SheetNames: []header.Pattern{"vehicle|driver / *"},
	Identities: []string{"id"},
	Rules: []cells.Rule{
		cells.NewRule("start_lat", cells.IsDegrees, "lat / from home depot place"),
		cells.NewRule("start_lon", cells.IsDegrees, "lon / from home depot place"),
		cells.NewRule("fixed_cost", cells.IsFigure, "cost fixed / *"),
		cells.NewRule("distance_cost", cells.IsFigure, "cost distance|unit:km|unit:mi|unit:m / *"),
		cells.NewRule("time_cost", cells.IsFigure, "cost time|unit:h|unit:min|unit:s / *"),
		cells.NewRule("fixed_cost", cells.IsFigure, "cost / fixed vehicle route"),
		cells.NewRule("break_window", cells.IsRange, "break / window time").WithValues(),
		cells.NewRule("break_start", cells.IsMoment, "break from / window time"),
		cells.NewRule("break_end", cells.IsMoment, "break until / window time"),
		cells.NewRule("break", cells.IsDuration, "break / duration time"),
		cells.NewRule("shift", cells.IsRange, "shift|window|time|count / *").WithValues(),
		cells.NewRule("max_distance", cells.IsFigure, "distance / max route travel", "max unit:km|unit:mi / route"),
		cells.NewRule("max_duration", cells.IsDuration, "max duration|time|shift|unit:h / route travel", "shift / duration time", "duration / route"),
		cells.NewRule("shift_start", cells.IsClock, "from|home /"+ofShift).WithValues(),
		cells.NewRule("shift_end", cells.IsClock, "until|pickup /"+ofShift).WithValues(),
		cells.NewRule("shift_start", cells.IsMoment, "from|home time|shift|window /"+ofShift),
		cells.NewRule("shift_end", cells.IsMoment, "until|pickup time|shift|window /"+ofShift),
		cells.NewRule("speed", cells.IsFigure, "speed / *"),
		cells.NewRule("capacities.", cells.IsFigure, loadWords+" / capacity max vehicle quantity number count gross place", "capacity / *").Unless("fuel"),
		cells.NewRule("capacity", cells.IsFigure, "capacity / *", "max quantity|demand").Unless("fuel"),
		// A "vehicle number" is its id, unlike the "number of vehicles".
		{Role: "count", Patterns: []header.Pattern{"count / vehicle max"}, Accepts: cells.IsFigure, Except: func(h header.Header) bool { return h.Index("vehicle") == 0 && h.Has("number") }},
		cells.NewRule("skills", nil, "skill / vehicle"),
		cells.NewRule("open", cells.IsFlag, "opens / route until"),
		// In Dutch, "van" is "from".
		{Role: "start", Patterns: []header.Pattern{"from|home|depot / place code name"}, Accepts: isNoClock, Except: func(h header.Header) bool { return h.Is("vehicle") }},
		cells.NewRule("end", isNoClock, "until / place code name depot"),
		cells.NewRule("id", nil, "code|name / vehicle type"),
		cells.NewRule("id", nil, "vehicle / number"),
		cells.NewRule("id", nil, "driver / *"),
		cells.NewRule("id", nil, "type / vehicle"),
	},
	IsEnough: func(l *cells.Layout) bool { return len(l.ByRole) > 0 },
	RuleWords: []string{
		"time", "window", "duration", "from", "until", "quantity", "weight", "volume", "pallets", "skill", "priority",
		"capacity", "max", "depot", "lat", "lon", "cost", "break", "shift", "speed", "distance",
	},
}

func isNoClock(cell string) bool { return !cells.IsClock(cell) }

// listsVehicles reports whether a worksheet, whatever it is called, has the columns of a fleet.
func listsVehicles(b *Book, name string) bool {
	t, err := cells.Open(b.peek(name), vehiclesSchema, b.options.VehicleColumns, b.options, &input.Report{})
	return err == nil && len(t.ByRole) > 1 && slices.ContainsFunc(t.Columns, func(c *cells.Column) bool { return c.Has("capacity") && c.Role != "" }) &&
		!b.fits(name, stopsSchema, "")
}

// preferUniqueIDs takes another column for the ids, such as the plates, if the guessed one repeats a name.
func preferUniqueIDs(t *cells.Table) {
	id := t.ByRole["id"]
	if id == nil || id.Named || id.AllDifferent() {
		return
	}
	for _, c := range t.Find("driver|code|name / *") {
		if c.AllDifferent() && len(c.Sample) == len(id.Sample) {
			t.ClearRole("id")
			t.SetRole(c, "id")
			return
		}
	}
}
