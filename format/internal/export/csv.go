package export

import (
	"io"

	"priori/internal/base/table"
	"priori/model"
)

// CSV writes a row per stop. A field of metadata whose name isReserved gets another, so that the file reads back as the same plan.
func CSV(w io.Writer, problem *model.Problem, plan *model.Plan, isReserved func(name string) bool) error {
	return table.WriteCSV(w, stopRows(problem, plan, isReserved))
}

// Workbook writes the rows of [CSV] as a worksheet, and the routes as another.
func Workbook(w io.Writer, problem *model.Problem, plan *model.Plan, isReserved func(name string) bool) error {
	return table.WriteWorkbook(w, table.Table{Name: "Stops", Rows: stopRows(problem, plan, isReserved)}, table.Table{Name: "Routes", Rows: routeRows(problem, plan)})
}
