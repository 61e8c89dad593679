package solver_test

import (
	"encoding/json"
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/internal/text/fault"
	"priori/model"
	"priori/solver"
)

// threeOrders has three customers of demand 2, at one location each.
func threeOrders(fleet model.Fleet) *model.Instance {
	in := &model.Instance{Depot: "depot", Fleet: fleet, Locations: []model.Location{{ID: "depot", X: new(0.0), Y: new(0.0)}}}
	for i, id := range []string{"a", "b", "c"} {
		in.Locations = append(in.Locations, model.Location{ID: id, X: new(float64(i)), Y: new(1.0)})
		in.Customers = append(in.Customers, model.Customer{ID: id, Locations: []string{id}, Probability: 1, Demand: 2})
	}
	return in
}

func TestTheReasonForNoPlanHasACode(t *testing.T) {
	t.Parallel()
	result, err := solver.Solve(t.Context(), threeOrders(model.Fleet{Vehicles: 2, Capacity: 3}), solver.DefaultOptions())
	testkit.Must(t, err)
	if detail := result.ReasonDetail; detail.Code != "proved_infeasible" || detail.Values.Map()["vehicles"] != 2.0 || detail.String() != result.Reason {
		t.Errorf("the reason %q has the detail %+v", result.Reason, detail)
	}
}

func TestContinueKeepsWarningsWithOrWithoutDetails(t *testing.T) {
	t.Parallel()
	in := threeOrders(model.Fleet{})
	in.MoveCost = 1
	for stored, want := range map[string][]string{
		`{"warnings":["old"]}`: {"stored_text", "move_cost_without_initial_plan"},
		`{"warnings":["old"],"warning_details":[{"code":"kept","message":"old"}]}`: {"kept", "move_cost_without_initial_plan"},
	} {
		var from solver.Result
		testkit.Must(t, json.Unmarshal([]byte(stored), &from))
		result, err := solver.Continue(t.Context(), in, solver.DefaultOptions(), from)
		testkit.Must(t, err)
		var codes []string
		for _, warning := range result.WarningDetails {
			codes = append(codes, warning.Code)
		}
		if !slices.Equal(codes, want) || !slices.Equal(result.Warnings, fault.Texts(result.WarningDetails)) {
			t.Errorf("from %s: got %q with the codes %v, want %v", stored, result.Warnings, codes, want)
		}
	}
}
