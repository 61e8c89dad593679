package api

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/google/uuid"

	"priori/format"
	"priori/internal/dispatch"
	"priori/internal/service/plans"
	"priori/internal/workflow/days"
	"priori/internal/workflow/option"
	"priori/model"
	"priori/store"
)

// dayOptions sets all of a request but its orders. Each is an option of the query, and a field of the body too.
func dayOptions(request *days.Request) option.Setters {
	return option.Setters{
		"date":     option.Into(&request.Date, option.Text),
		"day_type": option.Into(&request.DayType, option.Text),
		"repair":   option.Into(&request.Repair, dispatch.ParseRepair),
		"out":      option.Into(&request.Out, parseNames),
		"spares": option.Into(&request.Spares, func(text string) (*int, error) {
			count, err := option.Seed(text)
			return new(int(min(count, math.MaxInt32))), err
		}),
	}
}

// parseNames takes a JSON list of names or numbers, or names with commas between them.
func parseNames(text string) (names []string, err error) {
	if strings.HasPrefix(text, "[") {
		if names, err = format.ReadCustomers([]byte(text), format.Options{MaxLocations: maxNames}); err != nil {
			return nil, errors.New("it must be a list of names")
		}
		return names, nil
	}
	for name := range strings.SplitSeq(text, ",") {
		if name = strings.TrimSpace(name); name != "" && len(names) < maxNames {
			names = append(names, name)
		}
	}
	return names, nil
}

// maxNames is far more than any fleet has vehicles.
const maxNames = 50_000

func (s *server) createDay(w http.ResponseWriter, r *http.Request, owner, id string) error {
	var request days.Request
	var version int64
	set, fields, preview := s.newSettings(r), dayOptions(&request), false
	if err := readQuery(r, fields, set.Ordering(), versionOption(&version), option.Setters{"preview": option.Into(&preview, option.Flag)}); err != nil {
		return err
	}
	given, err := s.readOrders(w, r, fields)
	if err != nil {
		return err
	}
	origin := originOf(r, given)
	day, err := s.Plans.ReplayDay(r.Context(), origin, id)
	if errors.Is(err, store.ErrNoSuchDay) {
		var plan *plans.Loaded
		if plan, err = s.Plans.Load(r.Context(), owner, id, version); err != nil {
			return err
		}
		if day, err = s.makeDay(r, set, plan, given["orders"], request); err != nil {
			return withReadings(set.Readings, err)
		}
		if preview {
			return reply(w, r, http.StatusOK, day)
		}
		day, err = s.Plans.SaveDay(r.Context(), origin, day)
	}
	if err != nil {
		return err
	}
	w.Header().Set("Location", "/v1/plans/"+id+"/days/"+day.ID)
	return replyDay(w, r, http.StatusCreated, day)
}

// readOrders reads a body that is the orders themselves, or has them as a part. It gives its other parts to their setters.
func (s *server) readOrders(w http.ResponseWriter, r *http.Request, fields option.Setters) (parts, error) {
	body, err := s.readBody(w, r)
	if err != nil {
		return nil, err
	}
	if len(body) == 0 {
		return nil, invalid.with(model.Fault{Pointer: "/orders", Message: "orders is required; for a day with none, send an empty list"})
	}
	if formOf(r, body) == nil && !bytes.HasPrefix(bytes.TrimLeft(body, "\ufeff \t\r\n"), []byte("{")) {
		given := parts{}
		given.add("orders", "", body)
		return given, s.prepare(r, given)
	}
	names := slices.Sorted(maps.Keys(fields))
	given, err := s.splitParts(r, body, []string{"orders"}, names)
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		// A form has a field that was left blank, too.
		if given.text(name) == "" {
			continue
		}
		if r.URL.Query().Has(name) {
			return nil, invalid.with(model.Fault{Pointer: pointerTo(name), Message: name + " is in the query too; give it once"})
		}
		if err := fields[name](given.text(name)); err != nil {
			return nil, invalid.with(model.Fault{Pointer: pointerTo(name), Message: err.Error()})
		}
	}
	return given, nil
}

// dayTimeout ends the work on a day while its reply can still be sent.
const dayTimeout = 2 * time.Minute

func (s *server) makeDay(r *http.Request, set *option.Settings, plan *plans.Loaded, orders format.File, request days.Request) (*plans.Day, error) {
	ctx, cancel := context.WithTimeout(r.Context(), dayTimeout)
	defer cancel()
	warnings, err := fillOrders(ctx, orders, plan.Problem, set, &request)
	if err != nil {
		return nil, within("orders", err)
	}
	day, err := s.Plans.MakeDay(ctx, plan, request, days.Options{})
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return nil, tooLarge.because("the day was not made within %v; repair=none is the quickest", dayTimeout)
	}
	if err != nil {
		return nil, err
	}
	day.Warnings, day.Readings = slices.Insert(day.Warnings, 0, warnings...), set.Readings
	return day, nil
}

func fillOrders(ctx context.Context, file format.File, problem *model.Problem, set *option.Settings, request *days.Request) ([]string, error) {
	if json.Unmarshal(file.Data, &request.Orders) == nil {
		return nil, nil
	}
	read, warnings, err := format.ReadDayOrders(file.Data, set.DateOrder, set.ForHistory(ctx, file, problem.Instance))
	request.Orders = nil
	for _, o := range read {
		if date := o.Date.Format(time.DateOnly); !o.Date.IsZero() {
			if request.Date = cmp.Or(request.Date, date); request.Date != date {
				continue
			}
		}
		request.Orders = append(request.Orders, days.Order{
			Customer: o.Customer, Demand: o.Demand, Loads: o.Loads, Pickup: o.Pickup, Lat: o.Lat, Lon: o.Lon, X: o.X, Y: o.Y,
			Windows: o.Windows, ServiceTime: o.ServiceTime, Skills: o.Skills, Metadata: o.Metadata,
		})
	}
	return warnings, err
}

// replyDay keeps the day's links out of caches.
func replyDay(w http.ResponseWriter, r *http.Request, status int, day *plans.Day) error {
	w.Header().Set("Cache-Control", "no-store")
	return reply(w, r, status, day)
}

func (s *server) listDays(w http.ResponseWriter, r *http.Request, owner, id string) error {
	return listing[plans.DaySummary, string]{
		field: "days", keyOf: func(d plans.DaySummary) string { return d.ID }, parseKey: parseIDCursor,
		read: func(after string, limit int) ([]plans.DaySummary, error) {
			return s.Plans.Days(r.Context(), owner, id, after, limit)
		},
	}.serve(w, r)
}

// handleDay is handle for a route with the ids of a plan and of one of its days in it.
func (s *server) handleDay(serve func(w http.ResponseWriter, r *http.Request, owner, planID, id string) error) http.HandlerFunc {
	return s.handlePlan(func(w http.ResponseWriter, r *http.Request, owner, planID string) error {
		id, err := uuid.Parse(chi.URLParam(r, "day"))
		if err != nil {
			return store.ErrNoSuchDay
		}
		return serve(w, r, owner, planID, id.String())
	})
}

func (s *server) getDay(w http.ResponseWriter, r *http.Request, owner, planID, id string) error {
	day, err := s.Plans.Day(r.Context(), owner, planID, id)
	if err != nil {
		return err
	}
	return replyDay(w, r, http.StatusOK, day)
}

func (s *server) deleteDay(w http.ResponseWriter, r *http.Request, owner, planID, id string) error {
	return replyNothing(w, s.Plans.DeleteDay(r.Context(), owner, planID, id))
}
