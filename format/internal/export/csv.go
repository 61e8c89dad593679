package export

import (
	"encoding/csv"
	"io"

	"priori/format/internal/sheet"
	"priori/format/internal/workbook"
	"priori/model"
)

// CSV writes a row per stop, after a byte-order mark so that spreadsheets take it for UTF-8.
func CSV(w io.Writer, problem *model.Problem, plan *model.Plan) error {
	var rows [][]string
	for _, cells := range stopRows(problem, plan) {
		row := make([]string, len(cells))
		for i, cell := range cells {
			row[i] = textOf(cell)
			if _, isText := cell.(string); isText && sheet.LooksLikeFormula(row[i]) {
				row[i] = "'" + row[i]
			}
		}
		rows = append(rows, row)
	}
	rows[0][0] = "\ufeff" + rows[0][0]
	return csv.NewWriter(w).WriteAll(rows)
}

// Workbook writes the rows of [CSV] as a worksheet, and the routes as another.
func Workbook(w io.Writer, problem *model.Problem, plan *model.Plan) error {
	return workbook.Write(w, workbook.Table{Name: "Stops", Rows: stopRows(problem, plan)}, workbook.Table{Name: "Routes", Rows: routeRows(problem, plan)})
}
