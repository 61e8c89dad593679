package option

import (
	"bytes"
	"cmp"
	"context"

	"priori/format"
	"priori/model"
)

// sheets returns the options that say how to read sheets, and answer the questions about them.
func (s *Settings) sheets() Setters {
	f := &s.Format
	return Setters{
		"columns":         Into(&f.Columns, Text),
		"vehicle_columns": Into(&f.VehicleColumns, Text),
		"history_columns": Into(&s.historyColumns, Text),
		"plan_columns":    Into(&s.planColumns, Text),
		"sheet":           Into(&f.Sheet, Text),
		"history_sheet":   Into(&s.HistorySheet, Text),
		"depot":           Into(&f.Depot, Text),
		"units":           Into(&f.Units, Text),
		"capacities":      Into(&f.Capacities, Text),
		"repeats":         Into(&f.Repeats, Text),
		"day_start":       Into(&f.DayStart, Text),
		"date_order":      Into(&s.DateOrder, Text),
		"strict":          Into(&f.Strict, Flag),
	}
}

// Ordering returns the options that say how to read a day's orders.
func (s *Settings) Ordering() Setters {
	all, own := s.Reading(), Setters{}
	for _, name := range []string{"columns", "sheet", "units", "day_start", "date_order", "strict", "encoding", "decimal"} {
		own[name] = all[name]
	}
	return own
}

// The options columns and sheet are the instance's. Where it has no use for them, they go to the other file.

// ForInstance returns the options for reading an instance.
func (s *Settings) ForInstance(ctx context.Context, file format.File) format.Options {
	s.hasInstance, s.inWorkbook = true, bytes.HasPrefix(file.Data, []byte("PK"))
	return s.forFile(ctx, file)
}

// ForHistory returns the options for reading the history of an instance, which may be nil.
func (s *Settings) ForHistory(ctx context.Context, file format.File, in *model.Instance) format.Options {
	o := s.forOther(ctx, file)
	o.Columns, o.Sheet, o.Instance = cmp.Or(s.historyColumns, o.Columns), cmp.Or(s.HistorySheet, o.Sheet), in
	return o
}

// ForPlan returns the options for reading a plan.
func (s *Settings) ForPlan(ctx context.Context, file format.File) format.Options {
	o := s.forOther(ctx, file)
	o.Columns = s.planColumns
	return o
}

func (s *Settings) forOther(ctx context.Context, file format.File) format.Options {
	o := s.forFile(ctx, file)
	if s.hasInstance {
		o.Columns = ""
	}
	if s.inWorkbook {
		o.Sheet = ""
	}
	return o
}

func (s *Settings) forFile(ctx context.Context, file format.File) format.Options {
	o := s.Format
	o.Context, o.File, o.Readings = ctx, file.Name, &s.Readings
	return o
}
