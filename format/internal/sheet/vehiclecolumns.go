package sheet

import (
	"slices"

	"priori/internal/base/message"

	"priori/format/internal/header"
	"priori/internal/text/input"
)

const ofShift = " time shift window vehicle driver count"

var vehiclesSchema = &schema{
	kind: "vehicles", what: "a list of vehicles",
	needs:  message.As([][]string{{"id"}, {"count"}, {"capacity"}}, "id, or any such as count and capacity"),
	option: "vehicle_columns", example: "id:Plate,capacity:Payload",
	sheetNames: []header.Pattern{"vehicle|driver / *"},
	identities: []string{"id"},
	rules: []rule{
		newRule("start_lat", isDegrees, "lat / from home depot place"),
		newRule("start_lon", isDegrees, "lon / from home depot place"),
		newRule("fixed_cost", isFigure, "cost fixed / *"),
		newRule("distance_cost", isFigure, "cost distance|unit:km|unit:mi|unit:m / *"),
		newRule("time_cost", isFigure, "cost time|unit:h|unit:min|unit:s / *"),
		newRule("fixed_cost", isFigure, "cost / fixed vehicle route"),
		newRule("break_window", isRange, "break / window time").withValues(),
		newRule("break_start", isMoment, "break from / window time"),
		newRule("break_end", isMoment, "break until / window time"),
		newRule("break", isDuration, "break / duration time"),
		newRule("shift", isRange, "shift|window|time|count / *").withValues(),
		newRule("max_distance", isFigure, "distance / max route travel", "max unit:km|unit:mi / route"),
		newRule("max_duration", isDuration, "max duration|time|shift|unit:h / route travel", "shift / duration time", "duration / route"),
		newRule("shift_start", isClock, "from|home /"+ofShift).withValues(),
		newRule("shift_end", isClock, "until|pickup /"+ofShift).withValues(),
		newRule("shift_start", isMoment, "from|home time|shift|window /"+ofShift),
		newRule("shift_end", isMoment, "until|pickup time|shift|window /"+ofShift),
		newRule("speed", isFigure, "speed / *"),
		newRule("capacities.", isFigure, loadWords+" / capacity max vehicle quantity number count gross place", "capacity / *").unless("fuel"),
		newRule("capacity", isFigure, "capacity / *", "max quantity|demand").unless("fuel"),
		// A "vehicle number" is its id, unlike the "number of vehicles".
		{role: "count", patterns: []header.Pattern{"count / vehicle max"}, holds: isFigure, except: func(h header.Header) bool { return h.Index("vehicle") == 0 && h.Has("number") }},
		newRule("skills", nil, "skill / vehicle"),
		newRule("open", isFlag, "opens / route until"),
		// In Dutch, "van" is "from".
		{role: "start", patterns: []header.Pattern{"from|home|depot / place code name"}, holds: isNoClock, except: func(h header.Header) bool { return h.Is("vehicle") }},
		newRule("end", isNoClock, "until / place code name depot"),
		newRule("id", nil, "code|name / vehicle type"),
		newRule("id", nil, "vehicle / number"),
		newRule("id", nil, "driver / *"),
		newRule("id", nil, "type / vehicle"),
	},
	suffices: func(l *layout) bool { return len(l.columns) > 0 },
	ruleWords: []string{
		"time", "window", "duration", "from", "until", "quantity", "weight", "volume", "pallets", "skill", "priority",
		"capacity", "max", "depot", "lat", "lon", "cost", "break", "shift", "speed", "distance",
	},
}

func isClock(cell string) bool { return clockMark.MatchString(cell) && isMoment(cell) }

func isNoClock(cell string) bool { return !isClock(cell) }

// listsVehicles reports whether a worksheet, whatever it is called, has the columns of a fleet.
func listsVehicles(b *Book, name string) bool {
	t, err := openTable(b.peek(name), vehiclesSchema, b.options.VehicleColumns, b.options, &input.Report{})
	return err == nil && len(t.columns) > 1 && slices.ContainsFunc(t.headers, func(c *column) bool { return c.Has("capacity") && c.role != "" }) &&
		!b.fits(name, stopsSchema, "")
}

// tellVehiclesApart takes another column for the ids, such as the plates, if the guessed one repeats a name.
func (t *table) tellVehiclesApart() {
	id := t.columns["id"]
	if id == nil || id.named || id.allDifferent() {
		return
	}
	for _, c := range t.find("driver|code|name / *") {
		if c.allDifferent() && len(c.sample) == len(id.sample) {
			t.takeBack("id")
			t.give(c, "id")
			return
		}
	}
}
