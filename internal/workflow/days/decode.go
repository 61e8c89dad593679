package days

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"priori/format"
	"priori/model"
)

// decoder reads a request's JSON field by field, so that each fault has its pointer.
type decoder struct{ faults model.Faults }

// field is where a value goes, and what a fault says that it must be.
type field struct {
	into any
	must string
}

// decode fills in a request from a list of orders, or from an object with the fields that it lacks.
func decode(text []byte, request *Request) error {
	var whole json.RawMessage
	if err := json.Unmarshal(text, &whole); err != nil {
		fault := model.Fault{Message: "the orders are not valid JSON: " + err.Error()}
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			fault.Line = 1 + bytes.Count(text[:syntax.Offset], []byte{'\n'})
		}
		return &format.UnreadableError{Fault: fault}
	}
	var d decoder
	var given Request
	var orders []json.RawMessage
	if text[0] == '[' {
		d.value("/orders", whole, field{&orders, "a list"})
	} else {
		d.object("", whole, map[string]field{
			"date": {&given.Date, "text"}, "day_type": {(*id)(&given.DayType), "text"}, "repair": {&given.Repair, "text"},
			"orders": {&orders, "a list"}, "out": {(*ids)(&given.Out), "a list of names"}, "spares": {&given.Spares, "a whole number"},
		})
	}
	if orders == nil && d.faults == nil {
		d.fault("/orders", "orders is required, even if it is an empty list")
	}
	request.Orders = make([]Order, len(orders))
	for i, order := range orders {
		d.order(fmt.Sprintf("/orders/%d", i), order, &request.Orders[i])
	}
	request.Date, request.DayType, request.Repair = cmp.Or(request.Date, given.Date), cmp.Or(request.DayType, given.DayType), cmp.Or(request.Repair, given.Repair)
	request.Out, request.Spares = append(request.Out, given.Out...), cmp.Or(request.Spares, given.Spares)
	if d.faults != nil {
		return d.faults
	}
	return nil
}

func (d *decoder) order(at string, text json.RawMessage, o *Order) {
	if text[0] != '{' {
		d.value(at, text, field{(*id)(&o.Customer), "an order, or a customer's id"})
		return
	}
	const number, pair = "a number", "[earliest, latest], in seconds"
	var one *window
	var several []window
	d.object(at, text, map[string]field{
		"customer": {(*id)(&o.Customer), "text"}, "demand": {&o.Demand, number}, "loads": {&o.Loads, "numbers by name"}, "pickup": {&o.Pickup, number},
		"lat": {&o.Lat, number}, "lon": {&o.Lon, number}, "x": {&o.X, number}, "y": {&o.Y, number},
		"location": {(*id)(&o.Location), "text"}, "address": {&o.Address, "text"},
		"window": {&one, pair}, "windows": {&several, "a list of " + pair}, "service_time": {&o.ServiceTime, number},
		"skills": {&o.Skills, "a list of names"}, "metadata": {&o.Metadata, "JSON"},
	})
	o.Window = (*model.Window)(one)
	for _, w := range several {
		o.Windows = append(o.Windows, model.Window(w))
	}
}

func (d *decoder) object(at string, text json.RawMessage, known map[string]field) {
	var given map[string]json.RawMessage
	d.value(at, text, field{&given, "an object"})
	for _, name := range slices.Sorted(maps.Keys(given)) {
		pointer := at + "/" + strings.NewReplacer("~", "~0", "/", "~1").Replace(fmt.Sprintf("%.80s", name))
		if f, ok := known[name]; ok {
			d.value(pointer, given[name], f)
		} else {
			d.fault(pointer, fmt.Sprintf("unknown field %.80q; those known here are %v", name, slices.Sorted(maps.Keys(known))))
		}
	}
}

func (d *decoder) value(at string, text json.RawMessage, f field) {
	if json.Unmarshal(text, f.into) != nil {
		d.fault(at, fmt.Sprintf("%.40s must be %s", string(text), f.must))
	}
}

func (d *decoder) fault(at, message string) {
	if len(d.faults) < maxFaults {
		d.faults = append(d.faults, model.Fault{Pointer: at, Message: message})
	}
}

// maxFaults is as many as anyone would read.
const maxFaults = 100

// id is text, or a number as it is written.
type id string

func (i *id) UnmarshalJSON(text []byte) error {
	if json.Unmarshal(text, (*string)(i)) == nil {
		return nil
	}
	return json.Unmarshal(text, (*json.Number)(i))
}

type ids []string

func (all *ids) UnmarshalJSON(text []byte) error {
	var list []id
	err := json.Unmarshal(text, &list)
	for _, one := range list {
		*all = append(*all, string(one))
	}
	return err
}

// window refuses a list that is not a pair, which encoding/json would pad or cut.
type window model.Window

func (w *window) UnmarshalJSON(text []byte) error {
	var times []float64
	if json.Unmarshal(text, &times) != nil || len(times) != len(w) {
		return errors.New("not a pair of numbers")
	}
	*w = window(times)
	return nil
}
