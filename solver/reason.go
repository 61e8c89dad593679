package solver

import (
	"slices"
	"strings"

	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/model"
)

// explainNoPlan gives a last result that has no plan its reason, and the rules that the closest attempt broke.
func (r *run) explainNoPlan(result *Result) {
	var closest message.Message
	if r.closest != nil {
		evaluation := r.net.Problem.Evaluate(r.net.Named(r.closest))
		result.Violations = evaluation.Violations
		if len(evaluation.Violations) > 0 {
			first := evaluation.Violations[0]
			violation := message.Message{Code: message.Code(first.Code), Values: string(first.Values), Text: first.Message}
			closest = message.New("closest_attempt", "; in the closest attempt, {violation}{hint}", violation, riskHint(r.net.Problem, evaluation))
		}
	}
	if result.StopReason == Infeasible {
		result.ReasonDetail = fault.New("proved_infeasible", "it is proved that no plan with {vehicles} vehicles keeps every rule{closest}", r.net.Vehicles, closest)
	} else {
		result.StopReason = NoPlanFound
		result.ReasonDetail = fault.New("no_plan_found", "no plan that keeps every rule was found in time, though one may exist{closest}", closest)
	}
	result.Reason = result.ReasonDetail.String()
}

// usualRisks are those that a hint may suggest.
var usualRisks = []float64{0.05, 0.1, 0.2}

// riskHint names the risks at which a plan that fails with everyone present would do, if there are usual ones.
func riskHint(problem *model.Problem, failed model.Evaluation) message.Message {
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
			return message.New("would_do_with_risk", "; that is with everyone present, which is rare, and it would do with {options} at {risk}",
				message.As(names, strings.Join(names, " and ")), risk)
		}
	}
	return message.Message{}
}
