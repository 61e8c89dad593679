package api

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/google/uuid"

	"priori/format"
	"priori/internal/service/plans"
	"priori/internal/text/fault"
	"priori/internal/workflow/days"
	"priori/internal/workflow/option"
	"priori/store"
)

func (s *server) createDay(w http.ResponseWriter, r *http.Request, owner, id string) error {
	var version int64
	set, preview := s.newSettings(r), false
	// Each is an option of the query, and a field of the body too.
	fields := set.Dispatching()
	if err := readQuery(r, fields, set.Ordering(), versionOption(&version), option.Setters{"preview": option.Into(&preview, option.Flag)}); err != nil {
		return err
	}
	given, err := s.readOrders(w, r, fields)
	if err != nil {
		return err
	}
	origin := originOf(r, given)
	day, err := s.Plans.FindDayByKey(r.Context(), origin, id)
	if errors.Is(err, store.ErrNoSuchDay) {
		var plan *plans.Loaded
		if plan, err = s.Plans.Load(r.Context(), owner, id, version); err != nil {
			return err
		}
		if day, err = s.makeDay(r, set, plan, given["orders"], set.Day); err != nil {
			return given.explain(set, err)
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

// dayTimeout ends the work on a day while its reply can still be sent.
const dayTimeout = 2 * time.Minute

func (s *server) makeDay(r *http.Request, set *option.Settings, plan *plans.Loaded, orders format.File, request days.Request) (*plans.Day, error) {
	ctx, cancel := context.WithTimeout(r.Context(), dayTimeout)
	defer cancel()
	warnings, err := s.loadOrders(ctx, set, plan.Problem, orders, &request)
	if err != nil {
		return nil, explainOrdersTimeout(ctx, err)
	}
	day, err := s.Plans.MakeDay(ctx, plan, request, days.Options{Roads: s.OSRM})
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return nil, tooLarge.because("day_timed_out", "the day was not made within {limit}; repair=none is the quickest", dayTimeout)
	}
	if err != nil {
		return nil, err
	}
	day.Warned, day.Readings = fault.Warnings(warnings, day.WarningDetails), set.Readings
	return day, nil
}

// explainOrdersTimeout replaces an error in reading orders with a clearer one if their time ran out.
func explainOrdersTimeout(ctx context.Context, err error) error {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return tooLarge.because("orders_timed_out", "the orders were not read within {limit}; give coordinates in place of some addresses, or try again, since those found are kept", dayTimeout)
	}
	return err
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

// handleDay is like handle, for a route with the ids of a plan and of one of its days in it.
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
	return replyNoContent(w, s.Plans.DeleteDay(r.Context(), owner, planID, id))
}
