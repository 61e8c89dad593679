package format

import (
	"encoding/json"
	"io"
	"maps"
	"slices"

	"priori/format/internal/export"
	"priori/format/internal/sheet"
	"priori/format/internal/vrplib"
	"priori/internal/text/fault"
	"priori/model"
)

const workbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

var exports = map[string]struct {
	mediaType string
	write     func(io.Writer, *model.Problem, *model.Plan) error
}{
	"json":    {"application/json", func(w io.Writer, _ *model.Problem, plan *model.Plan) error { return json.NewEncoder(w).Encode(plan) }},
	"csv":     {"text/csv; charset=utf-8", writeCSV},
	"xlsx":    {workbookType, writeWorkbook},
	"geojson": {"application/geo+json", export.GeoJSON},
	"svg":     {"image/svg+xml", export.SVG},
	"sol":     {"text/plain; charset=utf-8", vrplib.WriteSolution},
}

func writeCSV(w io.Writer, problem *model.Problem, plan *model.Plan) error {
	return export.CSV(w, problem, plan, sheet.IsPlanColumn)
}

func writeWorkbook(w io.Writer, problem *model.Problem, plan *model.Plan) error {
	return export.Workbook(w, problem, plan, sheet.IsPlanColumn)
}

// WritePlan writes a plan that [model.Problem.Evaluate] has priced as "json",
// "csv", "xlsx", "geojson", "svg" or "sol", and returns the media type. An unknown name,
// or a map of an instance without coordinates, gives [model.Faults] before anything is written.
func WritePlan(w io.Writer, name string, problem *model.Problem, plan *model.Plan) (mediaType string, err error) {
	writer, known := exports[name]
	if !known {
		return "", fault.Parameter("format", "unknown_choice", "{text:short} is not one of {choices}", name, slices.Sorted(maps.Keys(exports)))
	}
	if _, _, placed := problem.Position(problem.Depot()); !placed && (name == "svg" || name == "geojson") {
		return "", fault.Parameter("format", "export_needs_coordinates", "{format} needs coordinates for every location", name)
	}
	return writer.mediaType, writer.write(w, problem, plan)
}

// WriteTemplate writes a workbook to fill in with customers, vehicles, orders and matrices, and returns the media type.
func WriteTemplate(w io.Writer) (mediaType string, err error) {
	return workbookType, sheet.WriteTemplate(w)
}
