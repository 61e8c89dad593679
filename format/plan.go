package format

import (
	"priori/format/internal/jsondoc"
	"priori/format/internal/sheet"
	"priori/format/internal/vrplib"
	"priori/internal/text/input"
	"priori/model"
)

// ReadPlan reads the stops of a plan for a problem: from JSON, which may be a
// whole job; from CSV or a workbook; or from a VRPLIB .sol file. It also returns any warnings.
func ReadPlan(data []byte, problem *model.Problem, options Options) (*model.Plan, []string, error) {
	return readFile(data, options, func(book *sheet.Book, o input.Options, r *input.Report) (plan *model.Plan, err error) {
		plan = &model.Plan{}
		switch text := book.Text; {
		case jsondoc.IsJSON(text):
			plan, err = jsondoc.ReadPlan(text, o, r)
		case vrplib.IsSolution(text):
			err = vrplib.ReadSolution(string(text), problem, plan, o, r)
		default:
			err = jsondoc.Explain(text, r, sheet.ReadPlan(book, problem, plan, r))
		}
		if err != nil {
			return nil, err
		}
		return plan, o.CheckStops(plan, "")
	})
}
