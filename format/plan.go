package format

import (
	"cmp"

	"priori/format/internal/input"
	"priori/format/internal/jsondoc"
	"priori/format/internal/sheet"
	"priori/format/internal/vrplib"
	"priori/model"
)

// ReadPlan reads the stops of a plan for a problem: from JSON, which may be a
// whole job; from CSV; or from a VRPLIB .sol file. It also returns any warnings.
func ReadPlan(data []byte, problem *model.Problem, options Options) (*model.Plan, []string, error) {
	var r input.Report
	text, err := input.Decode(data, options.Encoding, &r)
	if err != nil {
		return nil, nil, exported(err)
	}
	plan := &model.Plan{}
	switch {
	case jsondoc.IsJSON(text):
		plan, err = jsondoc.ReadPlan(text, input.Options(options), &r)
	case vrplib.IsSolution(text):
		err = vrplib.ReadSolution(string(text), problem, plan, input.Options(options), &r)
	default:
		err = sheet.ReadPlan(string(text), problem, plan, input.Options(options), &r)
	}
	if err == nil {
		err = cmp.Or(input.Options(options).CheckStops(plan, ""), r.Err())
	}
	if err != nil {
		return nil, nil, exported(err)
	}
	return plan, r.Warnings, nil
}
