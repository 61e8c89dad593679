package days

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/go-json-experiment/json/jsontext"

	"priori/format"
	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/internal/text/input"
	"priori/internal/text/jsonread"
	"priori/model"
)

const (
	// maxFaults is as many as anyone would read.
	maxFaults = 100
	// maxDepth is the limit of Go's JSON decoders. The server checks its own, lower one first.
	maxDepth = 10_000
)

// decode fills in a request from a list of orders, or from an object with the fields that it lacks.
func decode(ctx context.Context, text []byte, request *Request) error {
	r := decoder{jsonread.New(text, jsonread.Standard, input.Options{Context: ctx, MaxDepth: maxDepth}, &input.Report{})}
	var given Request
	root := ""
	if r.Peek() == '[' {
		root, given.Orders = "/orders", r.orders()
	} else {
		given = r.request()
	}
	if err := r.Finish(); err != nil {
		if e, ok := errors.AsType[*input.UnreadableError](err); ok {
			return (*format.UnreadableError)(e)
		}
		return err
	}
	if len(r.Faults) > 0 {
		return placed(root, r.Faults[:min(len(r.Faults), maxFaults)])
	}
	if given.Orders == nil {
		return fault.Pointer("/orders", "orders_required", "orders is required, even if it is an empty list")
	}
	request.Orders, request.Out, request.Spares = given.Orders, append(request.Out, given.Out...), cmp.Or(request.Spares, given.Spares)
	request.Date, request.DayType, request.Repair = cmp.Or(request.Date, given.Date), cmp.Or(request.DayType, given.DayType), cmp.Or(request.Repair, given.Repair)
	return nil
}

// placed puts the faults' pointers under a root, and shortens the name of an unknown field in them.
func placed(root string, faults model.Faults) model.Faults {
	for i, f := range faults {
		at := jsontext.Pointer(root + f.Pointer)
		faults[i].Pointer = string(at.Parent().AppendToken(fmt.Sprintf("%.80s", at.LastToken())))
	}
	return faults
}

// decoder reads the parts of a request.
type decoder struct{ *jsonread.Reader }

func (r decoder) request() (q Request) {
	r.Object(jsonread.Fields{
		"date":     field(&q.Date, r.Text),
		"day_type": field(&q.DayType, r.ID),
		"repair":   field((*string)(&q.Repair), r.Text),
		"orders":   func() { q.Orders = r.orders() },
		"out":      r.whole(func() { q.Out = r.names(r.ID) }),
		"spares":   field(&q.Spares, r.Integer),
	})
	return q
}

// orders reads a list of orders, or of customers' ids. It returns nil if there is no list.
func (r decoder) orders() (all []Order) {
	var o Order
	known := jsonread.Fields{
		"customer":     field(&o.Customer, r.ID),
		"demand":       field(&o.Demand, r.Optional),
		"loads":        r.whole(func() { o.Loads = r.NumbersByName("loads") }),
		"pickup":       field(&o.Pickup, r.Optional),
		"lat":          field(&o.Lat, r.Optional),
		"lon":          field(&o.Lon, r.Optional),
		"x":            field(&o.X, r.Optional),
		"y":            field(&o.Y, r.Optional),
		"location":     field(&o.Location, r.ID),
		"address":      field(&o.Address, r.Text),
		"window":       r.whole(func() { o.Window = r.Window() }),
		"windows":      r.whole(func() { o.Windows = r.Windows() }),
		"service_time": field(&o.ServiceTime, r.Optional),
		"skills":       r.whole(func() { o.Skills = r.names(r.Text) }),
		"metadata":     field(&o.Metadata, r.Raw),
	}
	if r.Peek() == '[' {
		all = []Order{}
	}
	r.List("orders", 1, func() {
		o = Order{}
		if r.Peek() == '{' {
			r.Object(known)
		} else if r.Expect(message.As("order", "an order, or a customer's id"), '"', '0') {
			r.ID(&o.Customer)
		}
		all = append(all, o)
	})
	return all
}

// names reads a list of them. An empty list is not nil, since it takes the place of a customer's own.
func (r decoder) names(read func(*string)) (all []string) {
	if r.Peek() == '[' {
		all = []string{}
	}
	r.List("names", 1, func() {
		all = append(all, "")
		read(&all[len(all)-1])
	})
	return all
}

// field returns what reads a value. It clears the target first, since a name that is given again may be null.
func field[T any](into *T, read func(*T)) func() {
	return func() {
		*into = *new(T)
		read(into)
	}
}

// whole returns what reads a list or an object as one value: it has at most one fault, which points at the field.
func (r decoder) whole(read func()) func() {
	return func() {
		at, before := r.Here(), len(r.Faults)
		if read(); len(r.Faults) > before {
			r.Faults = r.Faults[:before+1]
			r.Faults[before].Pointer = at.Pointer
		}
	}
}
