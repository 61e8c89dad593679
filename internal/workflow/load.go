package workflow

import (
	"context"

	"priori/format"
	"priori/internal/workflow/option"
	"priori/internal/workflow/osrm"
	"priori/model"
)

// LoadProblem is the way from a user's bytes to a checked problem. It reads the
// instance, applies the options that override it, and fetches its roads if they are asked for.
// It notes in the settings which demands a history may fill in.
func LoadProblem(ctx context.Context, data []byte, set *option.Settings, roads osrm.Config) (*model.Problem, error) {
	reading := set.Format
	reading.Context = ctx
	doc, err := format.Parse(data, reading)
	if err != nil {
		return nil, err
	}
	set.Override(doc.Instance)
	set.Fit.NoDemand = append([]string{}, doc.NoDemand...)
	var warnings []string
	if set.Roads && hasValidPlaces(doc.Instance) {
		if warnings, err = roads.Fill(ctx, doc.Instance); err != nil {
			return nil, err
		}
	}
	problem, err := doc.Problem()
	if err != nil {
		return nil, err
	}
	problem.Warnings = append(problem.Warnings, warnings...)
	return problem, nil
}

// hasValidPlaces checks as much of an instance as can be checked before its roads are known.
func hasValidPlaces(in *model.Instance) bool {
	_, err := model.NewProblem(&model.Instance{Depot: in.Depot, VehicleTypes: in.VehicleTypes, Locations: in.Locations, Distances: in.Distances})
	return err == nil
}
