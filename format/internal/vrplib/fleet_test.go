package vrplib_test

import (
	"bytes"
	"strings"
	"testing"

	"priori/format/internal/vrplib"
	"priori/internal/testkit"
	"priori/internal/text/input"
	"priori/model"
)

// square has its corners at nodes 1 to 4. Its sides are 3 and 4 long.
const square = "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 0 4\n"

func read(t *testing.T, text string) *model.Problem {
	t.Helper()
	doc := input.NewDocument()
	testkit.Must(t, vrplib.ReadInstance(doc, text, input.Options{}))
	problem, err := doc.Problem(input.Options{AllowInfeasible: true})
	testkit.Must(t, err)
	return problem
}

func evaluate(t *testing.T, problem *model.Problem, solution string) model.Evaluation {
	t.Helper()
	var plan model.Plan
	var report input.Report
	testkit.Must(t, vrplib.ReadSolution(solution, problem, &plan, input.Options{}, &report))
	testkit.Must(t, report.Err())
	return problem.Evaluate(&plan)
}

func TestPyVRPsDialect(t *testing.T) {
	const three = "VEHICLES: 3\n"
	for name, c := range map[string]struct {
		sections, solution string
		cost               float64
		breaks             model.Rule
	}{
		"costs":              {three + "VEHICLES_FIXED_COST_SECTION\n1 5\n2 5\n3 100\nVEHICLES_UNIT_DISTANCE_COST_SECTION\n1 1\n2 1\n3 2", "Route #3: 1 2 3", 128, ""},
		"capacities":         {three + "CAPACITY_SECTION\n1 2\n2 3\n3 3", "Route #1: 1 2 3", 14, model.RuleCapacity},
		"two kinds of load":  {three + "CAPACITY_SECTION\n1 9 2\n2 9 2\n3 9 2\nLINEHAUL_SECTION\n1 0 0\n2 1 1\n3 1 1\n4 1 1", "Route #1: 1 2 3", 14, model.RuleCapacity},
		"depots":             {three + "DEPOT_SECTION\n1\n2\nVEHICLES_DEPOT_SECTION\n1 1\n2 2\n3 2", "Route #1: 3\nRoute #2:\nRoute #3: 2", 16, ""},
		"allowed clients":    {three + "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 3\n2 2 3 4\n3 2", "Route #2: 1 2 3", 14, ""},
		"a client forbidden": {three + "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 3\n2 2 3 4\n3 2", "Route #1: 1 2 3", 14, model.RuleSkills},
		"prizes":             {"PRIZE_SECTION\n1 0\n2 0\n3 7\n4 2", "Route #1: 1", 15, ""},
		"no prize":           {"PRIZE_SECTION\n1 0\n2 0\n3 7\n4 2", "Route #1: 3", 15, model.RuleUnserved},
		"backhauls":          {"CAPACITY: 5\nBACKHAUL_SECTION\n1 0\n2 2\n3 2\n4 2", "Route #1: 1 2 3", 14, model.RuleCapacity},
		"a longest duration": {"VEHICLES_MAX_DURATION: 15\nSERVICE_TIME: 1", "Route #1: 1 2 3", 14, model.RuleMaxDuration},
		"a longest distance": {three + "VEHICLES_MAX_DISTANCE_SECTION\n1 13\n2 14\n3 14", "Route #1: 1 2 3", 14, model.RuleMaxDistance},
		"groups":             {"MUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 3 2\n2 4", "Route #1: 1 3", 12, ""},
		"a group's services": {"VEHICLES_MAX_DURATION: 20\nSERVICE_TIME_SECTION\n2 1\n3 9\n4 0\nMUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 3 2", "Route #1: 2 3", 12, model.RuleMaxDuration},
	} {
		t.Run(name, func(t *testing.T) {
			got := evaluate(t, read(t, square+c.sections), c.solution)
			var broken model.Rule
			if len(got.Violations) > 0 {
				broken = got.Violations[0].Rule
			}
			if got.Plan.ExpectedCost != c.cost || broken != c.breaks {
				t.Errorf("cost %v with %+v, want %v breaking %q", got.Plan.ExpectedCost, got.Violations, c.cost, c.breaks)
			}
		})
	}
}

func TestRulesBeyondTheModelAreNamed(t *testing.T) {
	for sections, want := range map[string]string{
		"VEHICLES_RELOAD_DEPOT_SECTION\n1 1":       "reloading",
		"TYPE: VRPB":                               "every delivery before any pickup",
		"RELEASE_TIME_SECTION\n1 0\n2 5\n3 0\n4 0": "release time",
		"CAPACITY_SECTION\n1 5":                    "need VEHICLES",
		"DEMAND_SECTION\n2 1\n3 2\n4 1\nMUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 2 3": "client 3 differs",
	} {
		if err := vrplib.ReadInstance(input.NewDocument(), square+sections, input.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", sections, err, want)
		}
	}
}

func TestARouteIsWrittenInItsVehiclesPlace(t *testing.T) {
	problem := read(t, square+"VEHICLES: 4\nVEHICLES_FIXED_COST_SECTION\n1 5\n2 5\n3 9\n4 9")
	var out bytes.Buffer
	testkit.Must(t, vrplib.WriteSolution(&out, problem, evaluate(t, problem, "Route #4: 1\nRoute #2: 2 3").Plan))
	if want := "Route #1: 2 3\nRoute #2:\nRoute #3: 1\nCost 32\n"; out.String() != want {
		t.Errorf("got %q, want %q", &out, want)
	}
}

func TestATourThroughSetsStartsInTheSmallest(t *testing.T) {
	problem := read(t, "TYPE: GTSP\n"+square+"GTSP_SET_SECTION\n1 1 2 -1\n2 3 4 -1")
	in := problem.Instance
	if len(in.Customers) != 1 || len(in.VehicleTypes) != 2 || in.Fleet.Drivers != 1 || !strings.Contains(problem.Warnings[0], "set 1") {
		t.Fatalf("got %+v with %q", in, problem.Warnings)
	}
	if got := evaluate(t, problem, "Route #2: 2").Plan.ExpectedCost; got != 8 {
		t.Errorf("from node 2 to node 3 and back is %v, want 8", got)
	}
	if in := read(t, "TYPE: GTSP\n"+square+"GTSP_SET_SECTION\n1 1 -1\n2 2 -1\n3 3 4 -1").Instance; in.Depot != "1" || len(in.Customers) != 2 {
		t.Errorf("node 1, alone in its set, is no longer the depot: %+v", in)
	}
}

func TestAPTSPFileHasProbabilitiesAfterItsCoordinates(t *testing.T) {
	problem := read(t, "TYPE: PTSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0 0.5\n2 3 4 0.5\n")
	if got := evaluate(t, problem, "Route #1: 1").Plan.ExpectedCost; got != 5 || !strings.Contains(problem.Warnings[0], "first node") {
		t.Errorf("got %v with %q, want 5 and a warning", got, problem.Warnings)
	}
}
