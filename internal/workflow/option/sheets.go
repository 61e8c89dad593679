package option

import (
	"bytes"
	"cmp"
	"context"

	"priori/format"
	"priori/model"
)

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
