package api

import (
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"priori/internal/service/plans"
	"priori/internal/text/fault"
	"priori/internal/workflow/option"
	"priori/internal/workflow/report"
	"priori/model"
	"priori/store"
)

func (s *server) createPlan(w http.ResponseWriter, r *http.Request) error {
	set, given, err := s.readEdit(w, r)
	if err != nil {
		return err
	}
	if given.has("from_version") {
		return fault.Pointer("/from_version", "new_plan_has_no_versions", "a new plan has no version to start from")
	}
	origin := originOf(r, given)
	plan, err := s.Plans.FindByKey(r.Context(), origin)
	if errors.Is(err, store.ErrNoSuchPlan) {
		var draft plans.Draft
		if draft, err = s.nextDraft(w, r, set, given, plans.Draft{}); err == nil {
			plan, err = s.Plans.Create(r.Context(), origin, draft)
		}
	}
	if err != nil {
		return given.explain(set, err)
	}
	w.Header().Set("Location", "/v1/plans/"+plan.ID)
	return replyPlan(w, r, http.StatusCreated, plan)
}

func (s *server) revisePlan(w http.ResponseWriter, r *http.Request, owner, id string) error {
	set, given, err := s.readEdit(w, r)
	if err != nil {
		return err
	}
	base, err := versionToMatch(r)
	if err != nil {
		return err
	}
	if base == store.Latest {
		return versionRequired.because("version_required", "send the ETag of the version that you edited as If-Match, so that no one else's edit is overwritten")
	}
	if len(given) == 0 {
		return invalid.because("nothing_to_change", "the body changes nothing; it takes {parts}", listed(editParts))
	}
	plan, err := s.Plans.Revise(r.Context(), originOf(r, given), id, base, func(start *plans.Loaded) (plans.Draft, error) {
		if given.has("from_version") {
			version, err := option.Count[int64](given.text("from_version"))
			if err != nil {
				return plans.Draft{}, model.Faults{fault.With(model.Fault{Pointer: "/from_version"}, err)}
			}
			if start, err = s.Plans.Load(r.Context(), owner, id, version); err != nil {
				return plans.Draft{}, err
			}
		}
		return s.nextDraft(w, r, set, given, start.Draft())
	})
	if err != nil {
		return given.explain(set, err)
	}
	return replyPlan(w, r, http.StatusOK, plan)
}

// planTag is strong, as If-Match needs it to be: a version never changes.
func planTag(version int64) string { return fmt.Sprintf(`"%d"`, version) }

// versionToMatch returns the version in If-Match, or [store.Latest] if that names none. It takes a weak tag, which is what a proxy that compresses makes of ours.
func versionToMatch(r *http.Request) (int64, error) {
	tag := strings.Join(r.Header.Values("If-Match"), ",")
	if tag == "" || tag == "*" {
		return store.Latest, nil
	}
	version, err := strconv.ParseInt(strings.Trim(strings.TrimPrefix(tag, "W/"), `"`), 10, 64)
	if err != nil || version < 1 {
		return 0, staleVersion.because("not_an_etag", `If-Match must be one ETag of the plan, such as "3"`)
	}
	return version, nil
}

func replyPlan(w http.ResponseWriter, r *http.Request, status int, plan *plans.Plan) error {
	w.Header().Set("ETag", planTag(plan.Version))
	return reply(w, r, status, plan)
}

// versionOption reads a version that is [store.Latest] by default.
func versionOption(version *int64) option.Setters {
	return option.Setters{"version": option.Into(version, option.Count)}
}

func (s *server) getPlan(w http.ResponseWriter, r *http.Request, owner, id string) error {
	var version int64
	if err := readQuery(r, versionOption(&version)); err != nil {
		return err
	}
	plan, err := s.Plans.Get(r.Context(), owner, id, version)
	if err != nil || replyIfUnchanged(w, r, planTag(plan.Version)) {
		return err
	}
	return replyPlan(w, r, http.StatusOK, plan)
}

func (s *server) listPlans(w http.ResponseWriter, r *http.Request) error {
	return listing[plans.Summary, string]{
		field: "plans", keyOf: func(p plans.Summary) string { return p.ID }, parseKey: parseIDCursor,
		read: func(after string, limit int) ([]plans.Summary, error) {
			return s.Plans.List(r.Context(), ownerOf(r), after, limit)
		},
	}.serve(w, r)
}

func (s *server) listVersions(w http.ResponseWriter, r *http.Request, owner, id string) error {
	return listing[plans.Summary, int64]{
		field: "versions", keyOf: func(p plans.Summary) int64 { return p.Version }, parseKey: option.Count[int64],
		read: func(after int64, limit int) ([]plans.Summary, error) {
			return s.Plans.Versions(r.Context(), owner, id, after, limit)
		},
	}.serve(w, r)
}

func (s *server) deletePlan(w http.ResponseWriter, r *http.Request, owner, id string) error {
	version, err := versionToMatch(r)
	if err != nil {
		return err
	}
	return replyNoContent(w, s.Plans.Delete(r.Context(), owner, id, version))
}

func (s *server) getPlanInstance(w http.ResponseWriter, r *http.Request, owner, id string) error {
	var version int64
	if err := readQuery(r, versionOption(&version)); err != nil {
		return err
	}
	body, err := s.Plans.Instance(r.Context(), owner, id, version)
	if err == nil {
		replyInstance(w, r, body)
	}
	return err
}

// source is a job or a saved plan, for the routes that work alike on both.
type source struct {
	// options are those that it adds to the route's. load is called once they have been read.
	options option.Setters
	load    func() (*model.Problem, *model.Plan, error)
	// version is nil for a job. Otherwise load fills it in.
	version *report.PlanVersion
}

// onJob serves a route from a job's best plan so far.
func (s *server) onJob(serve func(http.ResponseWriter, *http.Request, source) error) http.HandlerFunc {
	return s.handleJob(func(w http.ResponseWriter, r *http.Request, owner, id string) error {
		return serve(w, r, source{load: func() (*model.Problem, *model.Plan, error) { return s.Jobs.Plan(r.Context(), owner, id) }})
	})
}

// onPlan serves a route from a version of a saved plan.
func (s *server) onPlan(serve func(http.ResponseWriter, *http.Request, source) error) http.HandlerFunc {
	return s.handlePlan(func(w http.ResponseWriter, r *http.Request, owner, id string) error {
		version := &report.PlanVersion{Plan: id}
		return serve(w, r, source{options: versionOption(&version.Version), version: version, load: func() (*model.Problem, *model.Plan, error) {
			loaded, err := s.Plans.Load(r.Context(), owner, id, version.Version)
			if err != nil {
				return nil, nil, err
			}
			version.Version = loaded.Version
			return loaded.Problem, loaded.Plan, nil
		}})
	})
}
