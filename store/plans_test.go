package store

import (
	"errors"
	"fmt"
	"sync"
	"testing"
	"time"

	"priori/internal/testkit"
)

func draft(id, body string) Draft {
	return Draft{PlanID: id, Owner: "ann", InstanceID: "of " + id, Summary: []byte("{}"), Body: []byte(body)}
}

// savePlan stores the plan "1".
func savePlan(t *testing.T, s *Store) {
	t.Helper()
	d := draft("1", "first")
	d.Instance = []byte("0123456789")
	testkit.Must(t, second(s.CreatePlan(t.Context(), d, 100)))
}

// contents returns the number, body and instance of a version of that plan.
func contents(t *testing.T, s *Store, version int64) string {
	t.Helper()
	plan, err := s.Plan(t.Context(), "ann", "1", version)
	testkit.Must(t, err)
	instance, err := s.PlanInstance(t.Context(), plan, unlimited)
	testkit.Must(t, err)
	return fmt.Sprintf("%d %s %s", plan.Version, plan.Body, instance)
}

func rowsIn(t *testing.T, s *Store, table string) (count int) {
	t.Helper()
	testkit.Must(t, s.read(t.Context(), into(&count), `SELECT count(*) FROM `+table))
	return count
}

func testVersions(t *testing.T, s *Store) {
	ctx := t.Context()
	savePlan(t, s)
	is(t, second(s.RevisePlan(ctx, draft("1", "second"), 1)), nil)
	is(t, second(s.RevisePlan(ctx, draft("1", "stale"), 1)), ErrEdited)
	third := draft("1", "third")
	third.InstanceID, third.Instance = "another", []byte("abc")
	is(t, second(s.RevisePlan(ctx, third, 2)), nil)
	for version, want := range map[int64]string{1: "1 first 0123456789", 2: "2 second 0123456789", Latest: "3 third abc"} {
		if got := contents(t, s, version); got != want {
			t.Errorf("version %d is %q, want %q", version, got, want)
		}
	}
	is(t, second(s.Plan(ctx, "ann", "1", 4)), ErrNoSuchPlan)
	if earlier, err := s.Versions(ctx, "ann", "1", 3, 1); err != nil || len(earlier) != 1 || earlier[0].Version != 2 {
		t.Errorf("before version 3 come %v, %v", earlier, err)
	}
	is(t, s.DeletePlan(ctx, "ann", "1", 2), ErrEdited)
	is(t, s.DeletePlan(ctx, "ann", "1", 3), nil)
	if left := rowsIn(t, s, "priori_chunks") + rowsIn(t, s, "priori_plan_versions"); left > 0 {
		t.Errorf("%d rows outlive their plan", left)
	}
}

func testRivalEdits(t *testing.T, s *Store) {
	savePlan(t, s)
	for version := int64(1); version <= 5; version++ {
		var editors sync.WaitGroup
		errs := make([]error, 8)
		for i := range errs {
			editors.Go(func() { _, errs[i] = s.RevisePlan(t.Context(), draft("1", fmt.Sprint("editor", i)), version) })
		}
		editors.Wait()
		var winners []int
		for i, err := range errs {
			if !errors.Is(err, ErrEdited) {
				testkit.Must(t, err)
				winners = append(winners, i)
			}
		}
		if got := contents(t, s, Latest); len(winners) != 1 || got != fmt.Sprintf("%d editor%d 0123456789", version+1, winners[0]) {
			t.Fatalf("editors %v won, and the plan is %q", winners, got)
		}
	}
}

func testPlans(t *testing.T, s *Store) {
	ctx := t.Context()
	savePlan(t, s)
	is(t, second(s.CreatePlan(ctx, withKey(draft("2", "first")), 2)), nil)
	is(t, second(s.RevisePlan(ctx, draft("2", "second"), 1)), nil)
	if again, err := s.CreatePlan(ctx, withKey(draft("3", "retry")), 2); err != nil || again.ID != "2" || string(again.Body) != "first" {
		t.Errorf("a retry gives %+v, %v", again, err)
	}
	is(t, second(s.CreatePlan(ctx, draft("3", ""), 2)), ErrQuota)
	if all, err := s.Plans(ctx, "ann", "", 9); err != nil || len(all) != 2 || all[0].Version != 2 || all[1].ID != "1" {
		t.Errorf("the list is %v, %v", all, err)
	}
	foreign := draft("1", "")
	foreign.Owner = "bob"
	for _, err := range []error{
		second(s.Plan(ctx, "bob", "1", Latest)), second(s.PlanByKey(ctx, "bob", "key")), second(s.RevisePlan(ctx, foreign, 1)), s.DeletePlan(ctx, "bob", "1", Latest),
	} {
		is(t, err, ErrNoSuchPlan)
	}
	if all, err := s.Plans(ctx, "bob", "", 9); err != nil || len(all) > 0 {
		t.Errorf("another owner lists %v, %v", all, err)
	}
}

func testPlanChunks(t *testing.T, s *Store) {
	defer func(usual int) { s.chunkBytes = usual }(s.chunkBytes)
	s.chunkBytes = 4
	savePlan(t, s)
	stale := draft("1", "")
	stale.InstanceID, stale.Instance = "another", []byte("abcdefghij")
	is(t, second(s.RevisePlan(t.Context(), stale, 7)), ErrEdited)
	if chunks := rowsIn(t, s, "priori_chunks"); chunks != 3 {
		t.Errorf("%d chunks after a refused edit, want 3", chunks)
	}
	// However old, a plan's upload is not an abandoned one.
	is(t, s.exec(t.Context(), `UPDATE priori_uploads SET created_at = 0`), nil)
	requeued(t, 0, s.Recover, held)
	if got := contents(t, s, Latest); got != "1 first 0123456789" {
		t.Errorf("the plan is %q", got)
	}
}

var morning = time.Date(2026, 3, 2, 6, 0, 0, 0, time.UTC)

func newDay(id string) NewDay {
	return NewDay{
		Day: Day{ID: id, Summary: []byte("{}"), Body: []byte("day " + id)}, PlanID: "1", Owner: "ann", MaxDays: 2,
		Token: id + " all", Sheets: []Sheet{{id + " north", []byte("north")}, {id + " south", []byte("south")}},
		StartsAt: morning, LinksUntil: morning.Add(time.Hour),
	}
}

func testDays(t *testing.T, s *Store) {
	ctx := t.Context()
	is(t, second(s.CreateDay(ctx, newDay("a"))), ErrNoSuchPlan)
	savePlan(t, s)
	is(t, second(s.CreateDay(ctx, newDay("a"))), nil)
	for _, id := range []string{"b", "c"} {
		later := newDay(id)
		later.IdempotencyKey, later.StartsAt = "key", morning.Add(24*time.Hour)
		if day, err := s.CreateDay(ctx, later); err != nil || string(day.Body) != "day b" {
			t.Errorf("try %s gives %+v, %v", id, day, err)
		}
	}
	is(t, second(s.CreateDay(ctx, newDay("c"))), ErrQuota)
	for _, err := range []error{second(s.Day(ctx, "bob", "1", "a")), second(s.Day(ctx, "ann", "2", "a")), second(s.Sheets(ctx, "bob", "1", "a")), s.DeleteDay(ctx, "bob", "1", "a")} {
		is(t, err, ErrNoSuchDay)
	}
	is(t, s.PurgeDays(ctx, morning.Add(time.Hour)), nil)
	if days, err := s.Days(ctx, "ann", "1", "", 9); err != nil || len(days) != 1 || days[0].ID != "b" {
		t.Errorf("the purge leaves %v, %v", days, err)
	}
}

func testLinks(t *testing.T, s *Store) {
	ctx := t.Context()
	savePlan(t, s)
	is(t, second(s.CreateDay(ctx, newDay("a"))), nil)
	is(t, second(s.CreateDay(ctx, newDay("b"))), nil)
	for token, want := range map[string]string{"a south": "[south]", "a all": "[north south]"} {
		link, err := s.Link(ctx, token, morning)
		testkit.Must(t, err)
		if sheets, err := s.LinkedSheets(ctx, link); err != nil || fmt.Sprintf("%s", sheets) != want {
			t.Errorf("%q opens %s, %v", token, sheets, err)
		}
		is(t, second(s.Link(ctx, token, morning.Add(time.Hour))), ErrNoSuchLink)
	}
	is(t, s.DeleteDay(ctx, "ann", "1", "a"), nil)
	is(t, second(s.Link(ctx, "a south", morning)), ErrNoSuchLink)
	is(t, second(s.Link(ctx, "b south", morning)), nil)
	is(t, s.DeletePlan(ctx, "ann", "1", Latest), nil)
	is(t, second(s.Link(ctx, "b south", morning)), ErrNoSuchLink)
}

func withKey(d Draft) Draft {
	d.IdempotencyKey = "key"
	return d
}
