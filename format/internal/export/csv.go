package export

import (
	"io"

	"priori/internal/base/table"
	"priori/model"
)

// CSV writes a row per stop.
func CSV(w io.Writer, problem *model.Problem, plan *model.Plan) error {
	return table.WriteCSV(w, stopRows(problem, plan))
}

// Workbook writes the rows of [CSV] as a worksheet, and the routes as another.
func Workbook(w io.Writer, problem *model.Problem, plan *model.Plan) error {
	return table.WriteWorkbook(w, table.Table{Name: "Stops", Rows: stopRows(problem, plan)}, table.Table{Name: "Routes", Rows: routeRows(problem, plan)})
}
