package days

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"priori/format"
	"priori/internal/base/message"
	"priori/internal/day"
	"priori/internal/text/fault"
	"priori/internal/workflow/option"
	"priori/model"
)

// ReadPresent is [Read] for a list of those who are present, whose faults point into that list. Everyone on
// it is present, whatever else it says: amounts that cannot be used are left out, with a warning.
func ReadPresent(ctx context.Context, file format.File, p *model.Problem, set *option.Settings, request *Request) ([]model.Fault, error) {
	if isJSON(file.Data) {
		warnings, err := Read(ctx, file, p, set, request)
		return warnings, repoint(err, "")
	}
	told := len(set.Readings)
	warnings, err := Read(ctx, file, p, set, request)
	if err == nil {
		return warnings, nil
	}
	set.Readings = set.Readings[:told]
	present, err := format.ReadCustomers(file.Data, set.ForPlan(ctx, file))
	request.Orders = Present(present)
	return []model.Fault{fault.New("amounts_not_read", "only the customers of the list are read, and no amounts: {cause}", firstCause(err))}, err
}

// firstCause returns the first fault of a reader's error.
func firstCause(err error) error {
	if faults, ok := errors.AsType[model.Faults](err); ok {
		return fault.Message(faults[0])
	}
	if e, ok := errors.AsType[*format.UnreadableError](err); ok {
		return fault.Message(e.Fault)
	}
	return err
}

// Present returns orders that give no amounts.
func Present(customers []string) []Order {
	orders := make([]Order, len(customers))
	for i, id := range customers {
		orders[i].Customer = id
	}
	return orders
}

// Drive is [Run] for a list of those who are present. It only skips, and its warnings also have the violations and who is left out.
func Drive(ctx context.Context, p *model.Problem, plan *model.Plan, request Request) (Day, error) {
	request.Repair = day.None
	result, err := Run(ctx, p, plan, request, Options{})
	var warnings []model.Fault
	for _, left := range result.Unserved {
		warnings = append(warnings, notServed(left))
	}
	for _, v := range result.Violations {
		warnings = append(warnings, model.Fault{Code: v.Code, Values: v.Values, Message: v.Message})
	}
	result.Warned = fault.Warnings(result.WarningDetails, warnings)
	return result, repoint(err, "/present")
}

// notServed warns of a customer whom skipping leaves out. No van is out, so the reason lies with the customer.
func notServed(left model.Unserved) model.Fault {
	if left.Code == "new_customer_not_added" {
		return fault.New("present_customer_is_new", "customer {customer:q} is new, and repair=none adds no stop", left.Customer)
	}
	var cause message.Shown
	if given, ok := left.Values.Map()["cause"].(map[string]any); ok {
		cause = message.As(given, fmt.Sprint(": ", given["message"]))
	}
	return fault.New("present_customer_on_no_route", "customer {customer:q} is on no route{cause}", left.Customer, cause)
}

// repoint moves the faults of the orders to a list of another name, whose entries are the customers.
func repoint(err error, list string) error {
	faults, _ := errors.AsType[model.Faults](err)
	for i, fault := range faults {
		if rest, ok := strings.CutPrefix(fault.Pointer, "/orders"); ok {
			faults[i].Pointer = list + strings.TrimSuffix(rest, "/customer")
		}
	}
	return err
}
