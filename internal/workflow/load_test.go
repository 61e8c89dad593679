package workflow_test

import (
	"context"
	"errors"
	"net/url"
	"testing"

	"priori/format"
	"priori/internal/testkit"
	"priori/internal/workflow"
	"priori/internal/workflow/option"
	"priori/model"
)

const orders = `customer,x,y,demand
depot,0,0,
bakery,3,0,5`

func load(ctx context.Context, t *testing.T, options url.Values) (*model.Problem, error) {
	t.Helper()
	settings := option.Default()
	testkit.Must(t, option.Apply(options, settings.Reading()))
	return workflow.LoadProblem(ctx, workflow.Inputs{Instance: format.File{Data: []byte(orders)}}, &settings, workflow.Services{})
}

func TestOptionsOverrideTheFile(t *testing.T) {
	problem, err := load(t.Context(), t, url.Values{"capacity": {"8"}, "probability": {"25%"}})
	testkit.Must(t, err)
	if in := problem.Instance; in.Fleet.Capacity != 8 || in.Customers[0].Probability != 0.25 {
		t.Errorf("fleet %+v, customers %+v", in.Fleet, in.Customers)
	}
}

func TestTheInstanceIsCheckedAfterItsOverrides(t *testing.T) {
	_, err := load(t.Context(), t, url.Values{"capacity": {"4"}})
	faults, _ := errors.AsType[model.Faults](err)
	if len(faults) != 1 || faults[0].Line != 3 {
		t.Errorf("want a fault on the line of the demand of 5, got %v", err)
	}
}

func TestLoadingEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := load(ctx, t, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
