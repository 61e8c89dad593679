package format

import (
	"priori/format/internal/input"
	"priori/format/internal/jsondoc"
	"priori/format/internal/sheet"
	"priori/format/internal/vrplib"
	"priori/model"
)

// ReadPlan reads the stops of a plan for a problem: from JSON, which may be a
// whole job; from CSV or a workbook; or from a VRPLIB .sol file. It also returns any warnings.
func ReadPlan(data []byte, problem *model.Problem, options Options) (*model.Plan, []string, error) {
	var r input.Report
	o := input.Options(options)
	defer r.Publish(o)
	book, err := sheet.Open(data, "", o, &r)
	if err != nil {
		return nil, nil, exported(err)
	}
	plan := &model.Plan{}
	switch text := book.Text; {
	case jsondoc.IsJSON(text):
		plan, err = jsondoc.ReadPlan(text, o, &r)
	case vrplib.IsSolution(text):
		err = vrplib.ReadSolution(string(text), problem, plan, o, &r)
	default:
		err = jsondoc.Explain(text, sheet.ReadPlan(book, problem, plan, &r))
	}
	if err == nil {
		err = o.CheckStops(plan, "")
	}
	if err != nil {
		return nil, nil, exported(err)
	}
	warnings, err := r.Conclude(o)
	if err != nil {
		return nil, nil, err
	}
	return plan, warnings, nil
}
