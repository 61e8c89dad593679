package api

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"

	"priori/format"
	"priori/internal/service/memory"
	"priori/internal/text/fault"
	"priori/internal/workflow"
	"priori/internal/workflow/days"
	"priori/internal/workflow/option"
	"priori/model"
)

// readOrders reads a body that is the orders themselves, or has them as a part. It gives its other parts to their setters.
func (s *server) readOrders(w http.ResponseWriter, r *http.Request, fields option.Setters) (parts, error) {
	body, err := s.readBody(w, r)
	if err != nil {
		return nil, err
	}
	if len(body) == 0 {
		return nil, fault.Pointer("/orders", "orders_required", "orders is required; for a day with none, send an empty list")
	}
	if formOf(r, body) == nil && !bytes.HasPrefix(trimStart(body), []byte("{")) {
		given := parts{}
		given.add("orders", "", body)
		return given, s.unpackAndReserve(r, given)
	}
	names := slices.Sorted(maps.Keys(fields))
	given, err := s.splitParts(r, body, []string{"orders"}, names)
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		// A form sends a field that was left blank, too.
		if given.text(name) == "" {
			continue
		}
		if r.URL.Query().Has(name) {
			return nil, fault.Pointer(pointerTo(name), "part_also_in_query", "{part} is in the query too; give it once", name)
		}
		if err := fields[name](given.text(name)); err != nil {
			return nil, invalid.with(fault.With(model.Fault{Pointer: pointerTo(name)}, err))
		}
	}
	return given, nil
}

func trimStart(text []byte) []byte { return bytes.TrimLeft(text, "\ufeff \t\r\n") }

// loadOrders gives a request the orders of a file, with the places of those that have only an address. It returns any warnings.
func (s *server) loadOrders(ctx context.Context, set *option.Settings, problem *model.Problem, file format.File, request *days.Request) ([]model.Fault, error) {
	if err := s.checkJSONLimits(file.Data); err != nil {
		return nil, workflow.InPart("orders", err)
	}
	warnings, err := days.Read(ctx, file, problem, set, request)
	if err != nil {
		return nil, err
	}
	if len(request.Orders) > s.MaxLocations {
		return nil, tooLarge.with(fault.At(model.Fault{Pointer: "/orders"}, "too_many_orders_in_day", "a day is over the limit of {limit} orders", s.MaxLocations))
	}
	for i, order := range request.Orders {
		if utf8.RuneCountInString(order.Customer) > s.MaxIDLength {
			place := model.Fault{Pointer: fmt.Sprintf("/orders/%d/customer", i), Line: order.Line}
			return nil, tooLarge.with(fault.At(place, "order_id_too_long", "the id is over the limit of {limit} characters", s.MaxIDLength))
		}
	}
	located, err := workflow.Services{Geocoder: s.geocoder}.LocateOrders(ctx, problem, request.Orders)
	if err != nil {
		return nil, err
	}
	// The reply has the orders in it.
	return slices.Concat(warnings, located), memory.Reserve(ctx, memory.ToStoreOrders(request.Orders))
}

// checkJSONLimits refuses JSON that is over the limits before anything is made of it. Its reader reports any other fault.
func (s *server) checkJSONLimits(text []byte) error {
	maxEntries := int64(memory.LinesPerCustomer * s.MaxLocations)
	decoder := jsontext.NewDecoder(bytes.NewBuffer(trimStart(text)), jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
	for {
		if _, err := decoder.ReadToken(); err != nil || decoder.StackDepth() == 0 {
			return nil
		}
		if decoder.StackDepth() > s.MaxDepth {
			return tooLarge.because("body_too_deep", "the JSON is over the limit of {limit} levels", s.MaxDepth)
		}
		if _, length := decoder.StackIndex(decoder.StackDepth()); length > maxEntries {
			return tooLarge.because("list_too_long", "a list is over the limit of {limit} entries", maxEntries)
		}
	}
}

// inspectOrders reads what a day would be given, and makes none. So a client can show a sheet's orders, and let them be changed.
func (s *server) inspectOrders(w http.ResponseWriter, r *http.Request, from source) error {
	var request days.Request
	set := s.newSettings(r)
	fields := option.Setters{"date": option.Into(&request.Date, option.Text)}
	if err := readQuery(r, fields, set.Ordering(), from.options); err != nil {
		return err
	}
	given, err := s.readOrders(w, r, fields)
	if err != nil {
		return err
	}
	problem, _, err := from.load()
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(r.Context(), dayTimeout)
	defer cancel()
	warnings, err := s.loadOrders(ctx, set, problem, given["orders"], &request)
	if err != nil {
		return explainOrdersTimeout(ctx, given.explain(set, err))
	}
	return reply(w, r, http.StatusOK, struct {
		days.Request
		fault.Warned
		Readings []model.Reading `json:"readings,omitempty"`
	}{request, fault.Warnings(warnings), set.Readings})
}
