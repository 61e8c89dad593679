package history

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"golang.org/x/sync/errgroup"

	"priori/internal/day"
	"priori/internal/text/fault"
	"priori/internal/text/spelling"
	"priori/model"
)

// mornings makes the days of a history, each as a morning with its orders is made.
type mornings struct {
	p *model.Problem
	// plan has been priced.
	plan *model.Plan
	// usualOrders is as [usualOrders] returns it.
	usualOrders map[int]float64
}

func newMornings(p *model.Problem, priced *model.Plan, history model.History, options Options) *mornings {
	return &mornings{p, priced, usualOrders(p, history, options)}
}

// makeAll returns a record of each day. No day depends on another, so several may be made side by side.
func (m *mornings) makeAll(ctx context.Context, days []model.OrderDay, repair day.Repair, options day.Options) ([]Day, error) {
	records, threads := make([]Day, len(days)), repair.SideBySide()
	group, ctx := errgroup.WithContext(ctx)
	for first := range min(threads, len(days)) {
		group.Go(func() (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = panicked{cause, debug.Stack()}
				}
			}()
			dispatcher, names := day.NewDispatcher(m.p, m.plan), spelling.Customers(m.p.Instance)
			for i := first; i < len(days); i += threads {
				request, unknown := m.requestOf(days[i], names)
				request.Repair = repair
				today, err := dispatcher.Dispatch(ctx, request, options)
				if err != nil {
					return onDate(request.Date, err)
				}
				records[i] = recordOf(request.Date, today, unknown)
			}
			return nil
		})
	}
	err := group.Wait()
	if p, ok := errors.AsType[panicked](err); ok {
		panic(p)
	}
	return records, err
}

// panicked carries a panic to the caller's goroutine, where a server can recover from it.
type panicked struct {
	cause any
	stack []byte
}

func (p panicked) Error() string { return fmt.Sprintf("%v\n%s", p.cause, p.stack) }

// requestOf returns a day's orders as a morning takes them. A history does not say
// where someone is, so it returns those who are not among the instance's customers apart.
func (m *mornings) requestOf(given model.OrderDay, names *spelling.Index) (request day.Request, unknown []string) {
	request.Date = given.Date.Format(time.DateOnly)
	for _, order := range given.Orders {
		if c, known := m.p.Customer(names.Usual(order.Customer)); known {
			request.Orders = append(request.Orders, m.orderOf(c, order.Quantity))
		} else {
			unknown = append(unknown, order.Customer)
		}
	}
	for _, name := range given.PartlyKnown {
		if c, known := m.p.Customer(names.Usual(name)); known {
			request.Orders = append(request.Orders, m.orderOf(c, 0))
		}
	}
	return request, unknown
}

// onDate names the date of a day's first fault. Its pointer is into a request that the caller never saw.
func onDate(date string, err error) error {
	faults, ok := errors.AsType[model.Faults](err)
	if !ok {
		return err
	}
	faults[0].Pointer = ""
	return model.Faults{fault.New("history_day_refused", "the orders of {date}: {cause}", date, fault.Message(faults[0]))}
}
