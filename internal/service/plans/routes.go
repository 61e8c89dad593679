package plans

import (
	"context"
	"fmt"

	"priori/format"
	"priori/internal/service/memory"
	"priori/internal/text/fault"
	"priori/internal/workflow"
	"priori/internal/workflow/option"
	"priori/model"
)

// maxRepeats is the most stops of a plan at customers whom it has served already. In
// a .sol file each is two bytes, for which the reply gives the customer's ids in full.
const maxRepeats = 1000

// routes returns the edit's routes or, if it has none, the stored ones. It also returns any warnings.
func (e Edit) routes(ctx context.Context, problem *model.Problem, stored *model.Plan) (*model.Plan, []model.Fault, error) {
	switch {
	case e.Plan.Data != nil && e.Routes.Data != nil:
		return nil, nil, fault.Pointer("/routes", "routes_given_twice", "give the routes once: as routes, or within plan")
	case e.Plan.Data != nil:
		plan, warnings, err := ReadRoutes(ctx, e.Plan, problem, e.Settings)
		return plan, warnings, workflow.InPart("plan", err)
	case e.Routes.Data != nil:
		return ReadRoutes(ctx, format.File{Data: asPlan(e.Routes.Data)}, problem, e.Settings)
	case stored == nil:
		return nil, nil, fault.Pointer("/plan", "part_required", "{part} is required", "plan")
	}
	return stored, nil, nil
}

// asPlan makes a JSON list of routes into a plan.
func asPlan(routes []byte) []byte { return fmt.Appendf(nil, `{"routes":%s}`, routes) }

// ReadRoutes is [workflow.ReadPlan] within the server's limits. It reserves for pricing the plan and for a reply about it.
func ReadRoutes(ctx context.Context, file format.File, problem *model.Problem, set *option.Settings) (*model.Plan, []model.Fault, error) {
	plan, warnings, err := workflow.ReadPlan(ctx, file, problem, set)
	if err != nil {
		return nil, nil, err
	}
	if err := checkRepeats(plan); err != nil {
		return nil, nil, err
	}
	return plan, warnings, memory.Reserve(ctx, memory.ToReport(problem.Instance))
}

func checkRepeats(plan *model.Plan) error {
	served, repeats := map[string]bool{}, 0
	for r, route := range plan.Routes {
		for i, stop := range route.Stops {
			if served[stop.Customer] {
				repeats++
			}
			served[stop.Customer] = true
			if repeats > maxRepeats {
				return &format.LimitError{Fault: fault.At(model.Fault{Pointer: fmt.Sprintf("/routes/%d/stops/%d", r, i)}, "too_many_repeated_stops",
					"the plan is over the limit of {limit} stops that repeat a customer, here {customer:q}; give each customer one stop", maxRepeats, stop.Customer)}
			}
		}
	}
	return nil
}
