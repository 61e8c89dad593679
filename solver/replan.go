package solver

import (
	"priori/internal/text/fault"
	"priori/model"
)

// replanWarnings name the pins and the move cost that have no effect.
func replanWarnings(p *model.Problem) (warnings []model.Fault) {
	if in := p.Instance; in.MoveCost > 0 && in.InitialPlan == nil {
		warnings = append(warnings, fault.New("move_cost_without_initial_plan", "move_cost has no effect, since there is no initial_plan"))
	}
	if loose := p.LoosePins(); loose != nil {
		warnings = append(warnings, fault.New("pins_without_effect",
			"{count} of the pins, such as that of customer {customer:q}, have no effect: they need a route of initial_plan for which the fleet has a vehicle", len(loose), loose[0]))
	}
	return warnings
}
