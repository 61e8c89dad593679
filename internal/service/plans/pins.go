package plans

import (
	"context"
	"fmt"

	"priori/format"
	"priori/internal/text/fault"
	"priori/internal/text/spelling"
	"priori/internal/workflow"
	"priori/model"
)

// pinSet has the ids of the customers who are pinned.
type pinSet map[string]bool

func pinsOf(problem *model.Problem) pinSet {
	pins := pinSet{}
	for _, c := range problem.Instance.Customers {
		if c.Pinned {
			pins[c.ID] = true
		}
	}
	return pins
}

func (pins pinSet) apply(in *model.Instance) {
	for i := range in.Customers {
		in.Customers[i].Pinned = pins[in.Customers[i].ID]
	}
}

// pins returns the edit's pins or, if it has no list of them, the problem's.
func (e Edit) pins(ctx context.Context, problem *model.Problem) (pinSet, error) {
	if e.Pinned.Data == nil {
		return pinsOf(problem), nil
	}
	names, err := format.ReadCustomers(e.Pinned.Data, e.Settings.ForPlan(ctx, e.Pinned))
	if err != nil {
		return nil, workflow.InPart("pinned", err)
	}
	pins, customers := pinSet{}, spelling.Customers(problem.Instance)
	for i, name := range names {
		id, known := customers.Find(name)
		if !known {
			return nil, fault.Pointer(fmt.Sprintf("/pinned/%d", i), "unknown_customer", "{customer:.80q} is not among the customers", name)
		}
		pins[id] = true
	}
	return pins, nil
}

// orStoredPins keeps the stored pins if the edit has none, since a new sheet of customers seldom says who is pinned.
func (e Edit) orStoredPins(pins pinSet, stored *model.Problem) pinSet {
	if len(pins) == 0 && e.Pinned.Data == nil {
		return pinsOf(stored)
	}
	return pins
}
