// Package option reads the options that a query, the command line and a
// benchmark list all give by the same names. table.go lists them.
package option

import (
	"maps"
	"net/url"
	"slices"
	"time"

	"priori/format"
	"priori/history"
	"priori/internal/base/message"
	"priori/internal/day"
	"priori/internal/text/fault"
	"priori/model"
	"priori/solver"
)

// Settings are the options of one request.
type Settings struct {
	Solver solver.Options
	Format format.Options
	Fit    history.Options
	// Day is all of a day's request but its orders.
	Day day.Request
	// DateOrder is as for [format.ReadHistory]. From and Until, if set, keep a history to those dates.
	DateOrder   string
	From, Until time.Time
	// Roads asks for road distances.
	Roads bool
	// CarryOver keeps all of a stored instance that new files leave out.
	CarryOver bool
	// HistorySheet names the history's worksheet.
	HistorySheet string
	// Readings say how each sheet was read so far.
	Readings []model.Reading

	historyColumns, planColumns string
	// hasInstance says that an instance has been read, and inWorkbook that it was a workbook.
	hasInstance, inWorkbook bool
	// hasWeekday says that the option weekday was given, if only as "all".
	hasWeekday bool

	name      string
	overrides []func(*model.Instance)
}

// Default returns the settings of a request that sets none.
func Default() Settings {
	return Settings{Solver: solver.DefaultOptions()}
}

// Setters maps an option's name to what takes its value.
type Setters map[string]func(value string) error

// maxFaults keeps the reply to a query of nonsense short.
const maxFaults = 100

// Apply gives each value to its setter. It returns [model.Faults] for every name
// that none of the groups has, and every value that is refused.
func Apply(values url.Values, groups ...Setters) error {
	all := Setters{}
	for _, group := range groups {
		maps.Copy(all, group)
	}
	var faults model.Faults
	for _, name := range slices.Sorted(maps.Keys(values)) {
		var err error
		switch set, known := all[name]; {
		case len(all) == 0:
			err = message.New("takes_no_options", "this route takes no options")
		case !known:
			err = message.New("unknown_option", "unknown option; those known here are {options}", slices.Sorted(maps.Keys(all)))
		case len(values[name]) > 1:
			err = message.New("option_given_twice", "given more than once")
		default:
			err = set(values.Get(name))
		}
		if err != nil && len(faults) < maxFaults {
			faults = append(faults, fault.With(model.Fault{Parameter: name}, err))
		}
	}
	if faults != nil {
		return faults
	}
	return nil
}

// setters returns the setters of some groups of the table.
func (s *Settings) setters(groups ...Group) Setters {
	table, all := s.table(), Setters{}
	for _, group := range groups {
		for _, o := range table[group] {
			all[o.Name] = o.set
		}
	}
	return all
}

// Solving returns the options that steer the solver. [solver.Options.Validate] checks their ranges.
func (s *Settings) Solving() Setters { return s.setters(Solver) }

// Reading returns the options that say how to read an instance, or override what it says.
func (s *Settings) Reading() Setters { return s.setters(Instance, Sheets) }

// Dating returns the options that say which days of an order history to read.
func (s *Settings) Dating() Setters { return s.setters(Dates) }

// Replaying returns the option that says how a replay's days are repaired.
func (s *Settings) Replaying() Setters { return s.setters(Replay) }

// Estimating returns the options of [Settings.Dating], and the options that steer a fit.
func (s *Settings) Estimating() Setters { return s.setters(Dates, Fit) }

// Updating returns the option for new files beside a stored instance. The command line has none of those, so the table lacks it.
func (s *Settings) Updating() Setters { return Setters{"carry_over": Into(&s.CarryOver, Flag)} }

// Dispatching returns the options that fill in [Settings.Day].
func (s *Settings) Dispatching() Setters { return s.setters(Day) }

// Ordering returns the options that say how to read a day's orders.
func (s *Settings) Ordering() Setters {
	all, own := s.Reading(), Setters{}
	for _, name := range []string{"columns", "sheet", "units", "day_start", "date_order", "strict", "encoding", "decimal"} {
		own[name] = all[name]
	}
	return own
}

// WeekdayFor returns the weekday that the options name or, if they name none, the one that an instance was fitted to. nil is all days.
func (s *Settings) WeekdayFor(in *model.Instance) *time.Weekday {
	if s.hasWeekday {
		return s.Fit.Weekday
	}
	fitted, _ := weekday(in.FittedWeekday) // Anything but a weekday means all days.
	return fitted
}

// Overrides reports whether any option changes what an instance says.
func (s *Settings) Overrides() bool { return len(s.overrides) > 0 }

// Override changes an instance as the options say. The name option only names one that has no name.
func (s *Settings) Override(in *model.Instance) {
	for _, override := range s.overrides {
		override(in)
	}
	if in.Name == "" {
		in.Name = s.name
	}
}

// Into returns a setter that parses a value into a variable.
func Into[T any](variable *T, parse func(string) (T, error)) func(string) error {
	return func(text string) error {
		value, err := parse(text)
		if err == nil {
			*variable = value
		}
		return err
	}
}

func override[T any](s *Settings, parse func(string) (T, error), set func(*model.Instance, T)) func(string) error {
	return func(text string) error {
		value, err := parse(text)
		s.overrides = append(s.overrides, func(in *model.Instance) { set(in, value) })
		return err
	}
}
