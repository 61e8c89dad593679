package cells

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"priori/internal/base/message"
	"priori/internal/text/input"
)

// plainNumbers sums up the numbers of some columns that have no unit of their own.
type plainNumbers struct {
	largest, smallest float64
	// example is the largest as it is written.
	example string
	// unlikeClock is set if one is no time on a quarter of an hour, when 830 stands for 08:30.
	unlikeClock bool
	// dotted is set if one ends as 8.30 does for 08:30, and decimal if one has any other fraction.
	dotted, decimal bool
}

func (p *plainNumbers) add(value float64, text string) {
	p.unlikeClock = p.unlikeClock || !slices.Contains([]float64{0, 15, 30, 45, 59}, math.Mod(value, 100))
	hundredths := math.Round(100 * math.Mod(value, 1))
	quarter := hundredths == 15 || hundredths == 30 || hundredths == 45
	p.dotted, p.decimal = p.dotted || quarter, p.decimal || !quarter && hundredths != 0
	if value > 0 {
		p.smallest = min(cmp.Or(p.smallest, value), value)
	}
	if value > p.largest {
		p.largest, p.example = value, text
	}
}

// likelyUnit returns the unit that a person would take numbers to be in, on real roads. It is "" if the model's own is plausible.
func likelyUnit(quantity string, p plainNumbers) string {
	// Each limit is the most that anyone would write in the unit beside it, and too little to make sense in the model's.
	type upTo struct {
		limit float64
		unit  string
	}
	const lastClockTime = 2400
	if quantity == "window" && p.largest >= 100 && p.largest <= lastClockTime && !p.unlikeClock {
		return input.Military
	}
	if quantity == "window" && p.largest <= 24 && p.dotted && !p.decimal {
		return input.Dotted
	}
	// One long stop does not make seconds of the short ones.
	const briefestStop, longestStop = 45, 480
	if quantity == "service_time" && p.smallest >= 1 && p.smallest <= briefestStop && p.largest <= longestStop {
		return "min"
	}
	for _, step := range map[string][]upTo{
		"window":        {{1, "day"}, {36, "h"}, {36 * 60, "min"}},
		"service_time":  {{0.99, "h"}, {119, "min"}},
		"max_duration":  {{24, "h"}, {24 * 60, "min"}},
		"break":         {{2, "h"}, {180, "min"}},
		"max_distance":  {{2000, "km"}},
		"speed":         {{24.9, ""}, {math.Inf(1), "km/h"}},
		"distance_cost": {{0.02, ""}, {0.999, "km"}, {1, ""}, {math.Inf(1), "km"}},
		"time_cost":     {{1, ""}, {math.Inf(1), "h"}},
	}[quantity] {
		if p.largest <= step.limit {
			return step.unit
		}
	}
	return ""
}

// ownUnit is the model's, by quantity.
var ownUnit = map[string]string{"max_distance": "m", "distance_cost": "m", "speed": "m/s"}

// settleUnits gives each column its unit: the option's, its header's, or else the likely one, with a question.
func (t *Table) settleUnits(onRoads bool) error {
	stated, err := input.ParseUnits(t.Options.Units)
	if err != nil {
		return err
	}
	unsettled := map[string][]*Column{}
	for _, c := range t.Columns {
		quantity := quantityOf[baseRole(c.Role)]
		c.Unit = cmp.Or(stated[quantity], t.unitInHeader(c, quantity))
		if quantity != "" && c.Unit == "" && t.values.plain[c.Role].largest > 0 {
			unsettled[quantity] = append(unsettled[quantity], c)
		}
	}
	for _, quantity := range slices.Sorted(maps.Keys(unsettled)) {
		// Beside clock times, each plain number in a window has a fault of its own.
		if quantity == "window" && t.values.clocked || !onRoads && !t.values.clocked {
			continue
		}
		t.guessUnit(quantity, unsettled[quantity])
	}
	for _, c := range t.ByRole {
		if quantityOf[baseRole(c.Role)] == "window" && slices.Contains([]string{"h", "day", input.Military, input.Dotted}, c.Unit) && t.values.plain[c.Role].largest > 0 {
			t.values.clocked = true
		}
	}
	return nil
}

func (t *Table) unitInHeader(c *Column, quantity string) string {
	const lastHour = 48
	if c.Role == "" || c.Role == AsMetadata || c.Role == asUnused {
		return ""
	}
	if _, unit := keyAndUnit(c.Text); unit != "" && c.Documented {
		return unit
	}
	if c.Role == "probability" && c.Has("unit %") {
		return "%"
	}
	plain := cmp.Or(t.values.plain[c.Role], &plainNumbers{})
	for _, unit := range c.Units() {
		_, suits := input.Size(quantity, unit)
		// In "hora de inicio" and "opening hours", the word is no more than a hint of the unit.
		isHint := unit == "h" && (quantity == "window" || quantity == "service_time") && c.Has("hour")
		switch {
		case quantity == "":
			// At the start, a single letter is more likely an article.
			if LoadUnits[unit] > 0 && (len(unit) > 1 || c.Index("unit "+unit) > 0) {
				return unit
			}
		case suits && (!isHint || plain.largest > 0 && plain.largest <= lastHour && !plain.dotted):
			return unit
		}
	}
	return ""
}

// guessUnit asks about numbers that are implausible in the model's unit. Under a documented name they are read in it all the same.
func (t *Table) guessUnit(quantity string, columns []*Column) {
	var all plainNumbers
	shown := columns[0]
	for _, c := range columns {
		p := t.values.plain[c.Role]
		if p.largest > all.largest {
			shown = c
		}
		all.add(p.largest, p.example)
		all.smallest = min(all.smallest, p.smallest)
		all.unlikeClock, all.dotted, all.decimal = all.unlikeClock || p.unlikeClock, all.dotted || p.dotted, all.decimal || p.decimal
	}
	likely, own := likelyUnit(quantity, all), cmp.Or(ownUnit[quantity], "s")
	if likely == "" {
		return
	}
	taken := likely
	if slices.ContainsFunc(columns, func(c *Column) bool { return t.Schema.IsDocumented(c.Role, c.Key) }) {
		taken = own
	}
	for i := 0; i < len(columns) && taken == likely; i++ {
		columns[i].Unit = likely
	}
	preposition := "in "
	if quantity == "distance_cost" || quantity == "time_cost" {
		preposition = "a price for "
	}
	likelyName := message.As(likely, preposition+input.UnitName(likely).Text)
	// Numbers such as 600 and 900 are more often minutes since midnight than seconds.
	if likely == input.Military && taken == likely {
		own = "min"
	}
	t.Ask(t.PlaceOf(shown), "units", "unclear_column_unit",
		"is {text} in the column {header:short} {likely_unit}? It was read as {taken_unit}. Set units={quantity}:{likely_unit} or units={quantity}:{other_unit}, or put the unit in the header",
		all.example, shown.Text, likelyName, input.UnitName(taken), quantity, likely, quantity, own)
}

// LoadUnits has the size of each unit of a load, in kilograms or cubic metres.
var LoadUnits = map[string]float64{"kg": 1, "g": 0.001, "t": 1000, "lb": 0.45359237, "m3": 1, "l": 0.001}
