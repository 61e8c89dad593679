package plans

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"unicode/utf8"

	"priori/format"
	"priori/internal/service/memory"
	"priori/internal/text/fault"
	"priori/internal/workflow"
	"priori/internal/workflow/option"
	"priori/model"
)

// Edit is what a request changes in a plan or a job. What it leaves out stays as it is stored.
// Its faults point at the request's parts, by their names in the API. Its methods need an account of [memory].
type Edit struct {
	// Name is the plan's new name.
	Name string
	// Inputs are a new instance, with the files beside it. LoadProblem reads them.
	Inputs      workflow.Inputs
	LoadProblem func(workflow.Inputs) (*model.Problem, error)
	// Plan and Routes are the two ways to give new routes: as a plan in any format, or as the JSON list alone.
	Plan, Routes format.File
	// Pinned lists all the customers who are pinned.
	Pinned format.File
	// PlanSettings and CurrentRoutes are as in [Kept].
	PlanSettings, CurrentRoutes format.File
	// Settings say how to read the files, and may override fields of the instance.
	Settings *option.Settings
}

// Apply returns the draft of the next version. The draft that it is given is empty for a new plan.
func (e Edit) Apply(ctx context.Context, d Draft) (_ Draft, err error) {
	if d.Problem == nil && e.Inputs.Instance.Data == nil {
		return d, fault.Pointer("/job", "job_or_instance_required", "a plan is made from a job, or from an instance and a plan; give one or the other")
	}
	stored := d.Problem
	if d.Problem, err = e.Problem(ctx, stored); err != nil {
		return d, err
	}
	if d.Kept, err = e.kept(ctx, d.Problem, d.Kept); err != nil {
		return d, err
	}
	if d.Plan, d.Warnings, err = e.routes(ctx, d.Problem, d.Plan); err != nil {
		return d, err
	}
	pins, err := e.pins(ctx, d.Problem)
	if err != nil {
		return d, err
	}
	if e.Settings.CarryOver && stored != nil {
		pins = e.orStoredPins(pins, stored)
	}
	// The saved routes take the place of any initial plan, and nothing counts as moved from that.
	if in := d.Problem.Instance; in.InitialPlan != nil || in.MoveCost > 0 || !maps.Equal(pins, pinsOf(d.Problem)) {
		d.Problem, err = changedCopy(ctx, d.Problem, func(in *model.Instance) {
			in.InitialPlan, in.MoveCost = nil, 0
			pins.apply(in)
		})
		if err != nil {
			return d, err
		}
	}
	d.Name, d.Readings = cmp.Or(e.Name, d.Name, d.Problem.Instance.Name, "Plan"), e.Settings.Readings
	if length, limit := utf8.RuneCountInString(e.Name), e.Settings.Format.MaxIDLength; limit > 0 && length > limit {
		return d, &format.LimitError{Fault: fault.At(model.Fault{Pointer: "/name"}, "plan_name_too_long", "the name has {length} characters, over the limit of {limit}", length, limit)}
	}
	return d, nil
}

// Replan returns the problem of a job that starts from stored routes: the edited instance, with the edited routes as its initial plan.
func (e Edit) Replan(ctx context.Context, stored *model.Problem, plan *model.Plan) (*model.Problem, error) {
	problem, err := e.Problem(ctx, stored)
	if err != nil {
		return nil, err
	}
	plan, warnings, err := e.routes(ctx, problem, plan)
	if err != nil {
		return nil, err
	}
	pins, err := e.pins(ctx, problem)
	if err != nil {
		return nil, err
	}
	pins = e.orStoredPins(pins, stored)
	problem, err = changedCopy(ctx, problem, func(in *model.Instance) {
		in.InitialPlan = plan
		pins.apply(in)
	})
	if err != nil {
		return nil, err
	}
	if obstacles := problem.Obstacles(); obstacles != nil {
		return nil, obstacles
	}
	problem.Warnings, problem.WarningDetails = fault.Both(problem.WarningDetails, warnings)
	return problem, nil
}

// Price evaluates the edit's routes on a stored problem. It does not simulate days, so that it is quick enough for each drag of a stop.
func (e Edit) Price(ctx context.Context, problem *model.Problem) (model.Evaluation, error) {
	plan, warnings, err := e.routes(ctx, problem, nil)
	if err != nil {
		return model.Evaluation{}, err
	}
	evaluation, err := problem.EvaluateContext(ctx, plan)
	evaluation.Warnings, evaluation.WarningDetails = fault.Both(warnings, evaluation.WarningDetails)
	return evaluation, err
}

// Problem returns that of the edit's instance or, if it has none, the stored one as the options change it.
func (e Edit) Problem(ctx context.Context, stored *model.Problem) (*model.Problem, error) {
	in := e.Inputs
	if e.Settings.CarryOver && stored != nil {
		in.Earlier = stored.Instance
		// It is written out and read again, and the result has a copy.
		if err := memory.Reserve(ctx, memory.ToMarshal(in.Earlier)+2*memory.ToKeep(in.Earlier)); err != nil {
			return nil, err
		}
	}
	if in.Instance.Data != nil || in.Earlier != nil {
		problem, err := e.LoadProblem(in)
		return problem, workflow.InPart("instance", err)
	}
	for _, beside := range []struct {
		part string
		file format.File
	}{{"history", in.History}, {"depots", in.Depots}, {"vehicles", in.Vehicles}, {"distances", in.Distances}, {"durations", in.Durations}} {
		if beside.file.Data != nil {
			return nil, fault.Pointer("/"+beside.part, "part_needs_instance", "{part} is read only beside an instance; send that too, or set carry_over=true", beside.part)
		}
	}
	if e.Settings.Roads {
		return nil, fault.Parameter("roads", "roads_need_instance", "roads are fetched only for an instance that is sent")
	}
	if !e.Settings.Overrides() {
		return stored, nil
	}
	return changedCopy(ctx, stored, e.Settings.Override)
}

// changedCopy returns a copy of a problem, with its warnings. The change may set the fields of the instance and of its customers.
func changedCopy(ctx context.Context, problem *model.Problem, change func(*model.Instance)) (*model.Problem, error) {
	if err := memory.Reserve(ctx, memory.ToKeep(problem.Instance)); err != nil {
		return nil, err
	}
	in := *problem.Instance
	in.Customers = slices.Clone(in.Customers)
	change(&in)
	changed, err := model.NewProblem(&in)
	if err != nil {
		return nil, err
	}
	changed.Warnings, changed.WarningDetails = fault.Both(fault.Distinct(problem.WarningDetails, changed.WarningDetails))
	return changed, nil
}
