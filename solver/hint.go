package solver

import (
	"fmt"
	"slices"
	"strings"

	"priori/model"
)

// usualRisks are those that a hint may suggest.
var usualRisks = []float64{0.05, 0.1, 0.2}

// riskHint names the risks at which a plan that fails with everyone present would do, if there are usual ones.
func riskHint(problem *model.Problem, failed model.Evaluation) string {
	for _, risk := range usualRisks {
		relaxed := *problem.Instance
		var names []string
		allow := func(limit *float64, name string, broken ...model.Rule) {
			if *limit == 0 && slices.ContainsFunc(failed.Violations, func(v model.Violation) bool { return slices.Contains(broken, v.Rule) }) {
				*limit, names = risk, append(names, name)
			}
		}
		allow(&relaxed.Fleet.OverloadRisk, "overload_risk", model.RuleCapacity)
		allow(&relaxed.Fleet.LateRisk, "late_risk", model.RuleWindow, model.RuleMaxDuration)
		if names == nil {
			break
		}
		if p, err := model.NewProblem(&relaxed); err == nil && len(p.Check(failed.Plan).Violations) == 0 {
			return fmt.Sprintf("; that is with everyone present, which is rare, and it would do with %s at %v", strings.Join(names, " and "), risk)
		}
	}
	return ""
}
