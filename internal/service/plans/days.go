package plans

import (
	"context"
	"crypto/rand"
	"errors"
	"time"

	"priori/internal/base/message"
	"priori/internal/base/plainjson"
	"priori/internal/service/idempotency"
	"priori/internal/service/memory"
	"priori/internal/text/fault"
	"priori/internal/workflow/days"
	"priori/internal/workflow/handout"
	"priori/store"
)

// LinkPath is what a link has before its token.
const LinkPath = "/driver/"

// Day is a day that was made from a plan. It is stored as JSON. A preview has no id and no links.
type Day struct {
	ID          string `json:"id,omitempty"`
	PlanID      string `json:"plan_id"`
	PlanVersion int64  `json:"plan_version"`
	days.Day
	// Orders, Out and Spares are as they were asked for, so that a client can amend them for another day.
	Orders []days.Order `json:"orders"`
	Out    []string     `json:"out,omitempty"`
	Spares *int         `json:"spares,omitempty"`
	// Links are by route. PrintLink opens all the routes' sheets.
	Links         []Link    `json:"links,omitzero"`
	PrintLink     string    `json:"print_link,omitempty"`
	LinksExpireAt time.Time `json:"links_expire_at,omitzero"`
	CreatedAt     time.Time `json:"created_at"`

	planName string
}

// Link opens one route of one day, with no key.
type Link struct {
	Route string `json:"route"`
	URL   string `json:"url"`
}

// DaySummary is a day as lists show it. It is stored as JSON.
type DaySummary struct {
	ID            string    `json:"id"`
	Date          string    `json:"date,omitempty"`
	Repair        string    `json:"repair"`
	PlanVersion   int64     `json:"plan_version"`
	Distance      float64   `json:"distance"`
	RouteCount    int       `json:"route_count"`
	StopCount     int       `json:"stop_count"`
	MovedCount    int       `json:"moved_count"`
	UnservedCount int       `json:"unserved_count"`
	BrokenRules   int       `json:"broken_rules"`
	CreatedAt     time.Time `json:"created_at"`
}

func (d *Day) summary() DaySummary {
	s := DaySummary{
		ID: d.ID, Date: d.Date, Repair: string(d.Repair), PlanVersion: d.PlanVersion, Distance: d.Distance, CreatedAt: d.CreatedAt,
		RouteCount: len(d.Routes), MovedCount: len(d.Moved), UnservedCount: len(d.Unserved), BrokenRules: len(d.Violations),
	}
	for _, route := range d.Routes {
		s.StopCount += len(route.Stops)
	}
	return s
}

// MakeDay fits a day's orders into a plan, and stores nothing. It reserves for [Service.SaveDay] and a reply too.
func (s *Service) MakeDay(ctx context.Context, plan *Loaded, request days.Request, options days.Options) (*Day, error) {
	if err := AdmitRequest(ctx, plan.Problem, request); err != nil {
		return nil, err
	}
	began := time.Now()
	day, err := days.Run(ctx, plan.Problem, plan.Plan, request, options)
	if err != nil {
		return nil, err
	}
	s.metrics.dayTime.WithLabelValues(string(day.Repair)).Observe(time.Since(began).Seconds())
	made := &Day{
		PlanID: plan.ID, PlanVersion: plan.Version, planName: plan.Name, Day: day, CreatedAt: time.Now().UTC().Truncate(time.Microsecond),
		Orders: request.Orders, Out: request.Out, Spares: request.Spares,
	}
	return made, AdmitDay(ctx, day)
}

// SaveDay stores a day with its drivers' sheets, and gives it its id and links. It returns that day, or the one that the same request made before.
func (s *Service) SaveDay(ctx context.Context, origin idempotency.Origin, day *Day) (*Day, error) {
	n := store.NewDay{
		Day: store.Day{ID: newID(), Fingerprint: origin.Fingerprint}, PlanID: day.PlanID, Owner: origin.Owner, IdempotencyKey: origin.Key,
		Token: rand.Text(), StartsAt: day.startsAt(), LinksUntil: day.startsAt().Add(s.config.LinkLifetime), MaxDays: s.config.MaxDays,
	}
	day.ID, day.PrintLink, day.LinksExpireAt, day.Links = n.ID, LinkPath+n.Token, n.LinksUntil, []Link{}
	for _, sheet := range handout.Sheets(day.planName, day.Day) {
		body, err := plainjson.Marshal(sheet)
		if err != nil {
			return nil, err
		}
		token := rand.Text()
		n.Sheets, day.Links = append(n.Sheets, store.Sheet{Token: token, Body: body}), append(day.Links, Link{sheet.Route, LinkPath + token})
	}
	var err error
	if n.Summary, err = plainjson.Marshal(day.summary()); err != nil {
		return nil, err
	}
	if n.Body, err = plainjson.Marshal(day); err != nil {
		return nil, err
	}
	row, err := s.store.CreateDay(ctx, n)
	switch {
	case errors.Is(err, store.ErrQuota):
		return nil, QuotaError{message.New("too_many_saved_days", "this plan has as many days as it may, {limit}; delete some first", s.config.MaxDays)}
	case err != nil:
		return nil, err
	case row.ID != day.ID:
		return decodeDayIfSameRequest(row, origin)
	}
	s.metrics.days.WithLabelValues(string(day.Repair)).Inc()
	s.metrics.unserved.Add(float64(len(day.Unserved)))
	return day, nil
}

// startsAt is the start of the day's date in UTC, or when it was made if that is later. So the links of a Monday that is made on Friday work on Monday.
func (d *Day) startsAt() time.Time {
	// maxAhead keeps a mistyped year from making links that last for decades.
	const maxAhead = 31 * 24 * time.Hour
	date, err := time.Parse(time.DateOnly, d.Date)
	if err != nil {
		return d.CreatedAt
	}
	return d.CreatedAt.Add(min(max(date.Sub(d.CreatedAt), 0), maxAhead))
}

// FindDayByKey returns the day that the same request made before, or [store.ErrNoSuchDay].
func (s *Service) FindDayByKey(ctx context.Context, origin idempotency.Origin, planID string) (*Day, error) {
	if origin.Key == "" {
		return nil, store.ErrNoSuchDay
	}
	row, err := memory.Read(ctx, func() (*store.Day, error) { return s.store.DayByKey(ctx, origin.Owner, planID, origin.Key) }, costOfDay)
	if err != nil {
		return nil, err
	}
	return decodeDayIfSameRequest(row, origin)
}

func decodeDayIfSameRequest(row *store.Day, origin idempotency.Origin) (*Day, error) {
	if err := origin.Check(row.Fingerprint); err != nil {
		return nil, err
	}
	return decodeDay(row)
}

func decodeDay(row *store.Day) (*Day, error) {
	day := &Day{}
	err := decode("day", row.ID, row.Body, day)
	day.WarningDetails = fault.Stored(day.Warnings, day.WarningDetails)
	return day, err
}

func costOfDay(row *store.Day) int64 { return costOfJSON(row.Summary, row.Body) }

// Day returns a day of a plan.
func (s *Service) Day(ctx context.Context, owner, planID, id string) (*Day, error) {
	row, err := memory.Read(ctx, func() (*store.Day, error) { return s.store.Day(ctx, owner, planID, id) }, costOfDay)
	if err != nil {
		return nil, err
	}
	return decodeDay(row)
}

// Days is [store.Store.Days], for a plan that must exist.
func (s *Service) Days(ctx context.Context, owner, planID, before string, limit int) ([]DaySummary, error) {
	if _, err := s.store.PlanSummary(ctx, owner, planID, store.Latest); err != nil {
		return nil, err
	}
	read := func() ([]*store.Day, error) { return s.store.Days(ctx, owner, planID, before, limit) }
	return list(ctx, read, costOfDay, func(row *store.Day) (summary DaySummary, err error) {
		err = decode("day", row.ID, row.Summary, &summary)
		return summary, err
	})
}

// DeleteDay removes a day, and so ends its links.
func (s *Service) DeleteDay(ctx context.Context, owner, planID, id string) error {
	return s.store.DeleteDay(ctx, owner, planID, id)
}

// Purge removes the days that are past their retention, again and again until ctx ends.
func (s *Service) Purge(ctx context.Context) {
	for s.config.DayRetention > 0 {
		select {
		case <-ctx.Done():
			return
		case <-time.After(max(time.Second, min(time.Minute, s.config.DayRetention/4))):
		}
		if err := s.store.PurgeDays(ctx, time.Now().Add(-s.config.DayRetention)); err != nil && ctx.Err() == nil {
			s.log.ErrorContext(ctx, "removing old days", "error", err)
		}
	}
}
