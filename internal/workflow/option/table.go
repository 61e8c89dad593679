package option

import (
	"slices"
	"strings"

	"priori/internal/base/units"
	"priori/internal/day"
	"priori/model"
)

// Option is one row of the table. It is a query option of the API, and a flag with dashes for its underscores.
type Option struct {
	Name string
	// Placeholder stands for the value in the command line's help.
	Placeholder string
	Help        string
	set         func(value string) error
}

// Two placeholders also say what kind of flag an option has.
const (
	noValue  = ""
	nameList = "NAME,..."
)

// IsSwitch reports whether the option's flag needs no value, and then means true.
func (o Option) IsSwitch() bool { return o.Placeholder == noValue }

// IsList reports whether the option's flag may be repeated. Its setter takes all the names as one JSON list.
func (o Option) IsList() bool { return o.Placeholder == nameList }

// Group names options that go together. A route of the API, or a command, takes whole groups.
type Group string

// The groups.
const (
	Solver   Group = "solver"   // steer the solver
	Instance Group = "instance" // say how to read an instance, or override what it says
	Sheets   Group = "sheets"   // say how to read sheets, and answer the questions about them
	Fit      Group = "fit"      // steer the fit of an order history
	Dates    Group = "dates"    // say which days of an order history to read
	Replay   Group = "replay"   // say how a replay's days are repaired
	Day      Group = "day"      // say which day it is, and how its orders are fitted in
)

// Table returns every option, by group, in the order of the command line's help.
func Table() map[Group][]Option { return new(Settings).table() }

// table has the options, with setters that write to s. To add an option, add a row here and describe it in openapi.yaml.
func (s *Settings) table() map[Group][]Option {
	return map[Group][]Option{
		Solver: {
			{"time_limit", "30s", "Solving time.", Into(&s.Solver.TimeLimit, Duration)},
			{"exact", noValue, "Run the exact search (the default); --exact=false gives all the time to the search.", Into(&s.Solver.Exact, Flag)},
			{"gap", "0", "Stop at this proven gap.", Into(&s.Solver.Gap, share)},
			{"method", "search", "search, min-min, max-min, savings or sweep.", Into(&s.Solver.Method, Text)},
			{"bounds", "legs", "legs or classic.", Into(&s.Solver.Bounds, Text)},
			{"seed", "0", "Seed of the search.", Into(&s.Solver.Seed, Seed)},
			{"iterations", "N", "Steps of the search. With --exact=false, the plan is then the same on every run.", Into(&s.Solver.Iterations, Count)},
			{"threads", "N", "Threads. By default, one per core.", Into(&s.Solver.Threads, Count)},
		},
		Instance: {
			{"vehicles", "N|FILE", "Most routes, or a sheet of vehicle types.",
				override(s, Count, func(in *model.Instance, v int) { in.Fleet.Vehicles = v })},
			{"capacity", "N", "What a vehicle holds.",
				override(s, positive, func(in *model.Instance, v float64) { in.Fleet.Capacity = v })},
			{"use_all", noValue, "Use every vehicle.",
				override(s, Flag, func(in *model.Instance, v bool) { in.Fleet.UseAll = v })},
			{"max_distance", "N", "Longest route, with everyone present.",
				override(s, positive, func(in *model.Instance, v float64) { in.Fleet.MaxDistance = v })},
			{"max_duration", "8h", "Longest shift.",
				override(s, seconds, func(in *model.Instance, v float64) { in.Fleet.MaxDuration = v })},
			{"working_hours", "07:00-17:00", "When vehicles may be out: the window of each depot.", s.setWorkingHours},
			{"speed", "N", "Distance per second: on a map, metres.",
				override(s, positive, func(in *model.Instance, v float64) { in.Fleet.Speed = v })},
			{"overload_risk", "0.05", "Allowed chance that a route is over capacity on a day.",
				override(s, share, func(in *model.Instance, v float64) { in.Fleet.OverloadRisk = v })},
			{"partial", noValue, "If not everyone fits, serve the most expected orders and name the rest.",
				override(s, Flag, func(in *model.Instance, v bool) { in.Partial = v })},
			{"drivers", "N", "Most routes, over all the vehicle types.",
				override(s, Count, func(in *model.Instance, v int) { in.Fleet.Drivers = v })},
			{"move_cost", "N", "What moving a customer off its route of the initial plan must save.",
				override(s, amount, func(in *model.Instance, v float64) { in.MoveCost = v })},
			{"late_risk", "0.05", "Allowed chance that a route misses a window or its shift on a day.",
				override(s, share, func(in *model.Instance, v float64) { in.Fleet.LateRisk = v })},
			{"day_spread", "0.1", "How much all of a day's orders vary together.",
				override(s, amount, func(in *model.Instance, v float64) { in.DaySpread = v })},
			{"probability", "P", "Every customer's probability.",
				override(s, share, setProbabilities)},
			{"metric", "NAME", "euclidean or euclidean_rounded.",
				override(s, Text, func(in *model.Instance, v model.Metric) { in.Metric = v })},
			{"name", "STRING", "A name, if the file has none.", Into(&s.name, Text)},
			{"encoding", "NAME", "Character set of a file that is not Unicode.", Into(&s.Format.Encoding, Text)},
			{"decimal", "MARK", "A CSV file's decimal mark: point or comma.", Into(&s.Format.Decimal, Text)},
			{"roads", noValue, "Fetch road distances from --osrm-url.", Into(&s.Roads, Flag)},
		},
		Sheets: {
			{"strict", noValue, "A doubt about how to read a file is a fault, not a warning.", Into(&s.Format.Strict, Flag)},
			{"columns", "ROLE:HEADER,…", "Which column is which, such as customer:Code,demand:Kg.", Into(&s.Format.Columns, Text)},
			{"history_columns", "ROLE:HEADER,…", "The same for a history.", Into(&s.historyColumns, Text)},
			{"plan_columns", "ROLE:HEADER,…", "The same for a plan.", Into(&s.planColumns, Text)},
			{"vehicle_columns", "ROLE:HEADER,…", "The same for the vehicles.", Into(&s.Format.VehicleColumns, Text)},
			{"sheet", "NAME", "The worksheet of a workbook.", Into(&s.Format.Sheet, Text)},
			{"history_sheet", "NAME", "The same for a history.", Into(&s.HistorySheet, Text)},
			{"depot", "NAME|LAT,LON", "The depot, where no row is marked as one.", Into(&s.Format.Depot, Text)},
			{"units", "WHAT:UNIT,…", "Units of plain numbers, such as service_time:min,distances:km.", Into(&s.Format.Units, Text)},
			{"capacities", "KIND:N,…", "What a vehicle holds of each kind of load, such as weight:1000,volume:8.", Into(&s.Format.Capacities, Text)},
			{"repeats", "orders", "What a customer's further rows are: orders or places.", Into(&s.Format.Repeats, Text)},
			{"day_start", "22:00", "When the working day starts, if the depot has no window.", Into(&s.Format.DayStart, Text)},
			{"date_order", "dmy", "dmy, mdy or ymd, where a history's dates do not show it.", Into(&s.DateOrder, Text)},
		},
		Fit: {
			{"smoothing", "1", "Give only the plain (days ordered + α) / (days + 2α), with this α.", Into(&s.Fit.Smoothing, smoothing)},
		},
		Dates: {
			{"from", "DATE", "Leave out the days before this one.", Into(&s.From, date)},
			{"until", "DATE", "Leave out the days after this one.", Into(&s.Until, date)},
			{"weekday", "DAY", "Fit or replay this day of the week alone, or all. A replay's default is the instance's fitted_weekday.", s.setWeekday},
		},
		Replay: {
			{"repair", "none", "How each day is repaired: none, minimal or free.", s.setRepair},
		},
		Day: {
			{"date", "2026-03-06", "The date. It picks the day type, and the lines of a sheet with several dates.", Into(&s.Day.Date, Text)},
			{"day_type", "ID", "The day type, if it is not named for the date or its weekday.", Into(&s.Day.DayType, Text)},
			{"repair", "minimal", "none only skips, minimal moves as few stops as keeps every rule, and free plans the day afresh. By default minimal with --orders, and else none.", s.setRepair},
			{"out", nameList, "The routes, or the vehicle types, that cannot go out today.", Into(&s.Day.Out, s.names)},
			{"spares", "N", "The most vehicles that may go out besides the plan's. By default, all that the fleet has.", Into(&s.Day.Spares, spares)},
		},
	}
}

func setProbabilities(in *model.Instance, probability float64) {
	for i := range in.Customers {
		in.Customers[i].Probability, in.Customers[i].Probabilities = probability, nil
	}
}

// setRepair serves a day and a replay, whose rows differ only in their help.
func (s *Settings) setRepair(text string) error {
	repair, err := day.ParseRepair(text)
	s.Day.Repair, s.Fit.Repair = repair, string(repair)
	return err
}

func (s *Settings) setWeekday(text string) (err error) {
	s.Fit.Weekday, s.hasWeekday = nil, true
	if !strings.EqualFold(text, "all") {
		s.Fit.Weekday, err = weekday(text)
	}
	return err
}

func (s *Settings) setWorkingHours(text string) error {
	hours, err := clockWindow(text)
	if err != nil {
		return err
	}
	if hours[1] > units.Day && s.Format.DayStart == "" {
		// The readers then put the windows of the small hours on the next day.
		s.Format.DayStart = units.Scale{Clock: true}.Time(hours[0])
	}
	s.overrides = append(s.overrides, func(in *model.Instance) { setDepotWindows(in, hours) })
	return nil
}

// setDepotWindows gives a window to each start and end. A sheet's further depots are no vehicle's yet, but no customer is served there.
func setDepotWindows(in *model.Instance, window model.Window) {
	terminals, served := map[string]bool{in.Depot: true}, map[string]bool{}
	for _, t := range in.VehicleTypes {
		terminals[t.Start], terminals[t.End] = true, true
	}
	for _, c := range in.Customers {
		for _, id := range c.Locations {
			served[id] = true
		}
	}
	in.Locations = slices.Clone(in.Locations)
	for i, l := range in.Locations {
		if terminals[l.ID] || in.VehicleTypes == nil && !served[l.ID] {
			in.Locations[i].Window, in.Locations[i].Windows = &window, nil
			in.Clock = in.Clock || l.X != nil || in.Distances != nil
		}
	}
}
