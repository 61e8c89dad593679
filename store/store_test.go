package store

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"sync"
	"testing"
	"time"

	"priori/internal/testkit"
	"priori/internal/testkit/pgtest"
)

func open(t *testing.T, database string) *Store {
	t.Helper()
	s, err := Open(t.Context(), database, time.Minute, slog.New(slog.DiscardHandler))
	testkit.Must(t, err)
	t.Cleanup(func() { testkit.Must(t, s.Close()) })
	return s
}

func submission(id string) Submission {
	return Submission{ID: id, Owner: "ann", Request: []byte("{}"), Summary: []byte("new"), Instance: []byte("\x00'; --"), MaxActive: 100}
}

func create(t *testing.T, s *Store, id string) *Job {
	t.Helper()
	job, err := s.Create(t.Context(), submission(id))
	testkit.Must(t, err)
	return job
}

func get(t *testing.T, s *Store, id string) *Job {
	t.Helper()
	job, err := s.Get(t.Context(), "ann", id)
	testkit.Must(t, err)
	return job
}

func is(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Errorf("error %v, want %v", err, want)
	}
}

func second[T any](_ T, err error) error { return err }

func unlimited(int64) error { return nil }

var held, lapsed = Lease{"node", time.Hour}, Lease{"node", -time.Second}

// One suite runs on both databases.
func TestStore(t *testing.T) {
	for kind, empty := range pgtest.Databases {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			database := empty(t)
			// Nodes that start together must not trip over each other's migrations.
			var starting sync.WaitGroup
			for range 4 {
				starting.Go(func() {
					s, err := Open(t.Context(), database, time.Minute, slog.New(slog.DiscardHandler))
					if err != nil {
						t.Error(err)
						return
					}
					is(t, s.Close(), nil)
				})
			}
			starting.Wait()
			s := open(t, database)
			for name, test := range map[string]func(*testing.T, *Store){
				"life": testLife, "owners": testOwners, "idempotency": testIdempotency, "pages": testPages,
				"fencing": testFencing, "unclaimed": testUnclaimed, "shares": testShares, "chunks": testChunks, "queue": testQueue, "purge": testPurge,
				"versions": testVersions, "rival edits": testRivalEdits, "plans": testPlans, "plan chunks": testPlanChunks, "days": testDays, "links": testLinks,
			} {
				_, err := s.writer.ExecContext(t.Context(), `DELETE FROM priori_jobs; DELETE FROM priori_saved_plans; DELETE FROM river_job`)
				testkit.Must(t, err)
				t.Run(name, func(t *testing.T) { test(t, s) })
			}
			_, err := s.writer.ExecContext(t.Context(), `INSERT INTO priori_migrations (version_id, is_applied) VALUES (9999, true)`)
			testkit.Must(t, err)
			if _, err := Open(t.Context(), database, time.Minute, s.log); err == nil || !strings.Contains(err.Error(), "later release") || !strings.Contains(err.Error(), "formats up to 3,") {
				t.Errorf("opening a later format: %v", err)
			}
		})
	}
}

func testLife(t *testing.T, s *Store) {
	ctx, job := t.Context(), create(t, s, "1")
	claimed, err := s.Claim(ctx, job.Ticket, held)
	testkit.Must(t, err)
	if job.Status != Queued || claimed.Status != Running || claimed.StartedAt == nil || claimed.Version <= job.Version {
		t.Errorf("created %+v, claimed %+v", job, claimed)
	}
	is(t, second(s.Claim(ctx, job.Ticket, held)), ErrStale)
	is(t, s.Update(ctx, job.Ticket, Change{Result: &Result{[]byte("s"), []byte("p"), []byte("g"), nil}, Queue: Long}), nil)
	if depths, err := s.Depths(ctx); err != nil || fmt.Sprint(depths) != "[{long 1 0}]" {
		t.Errorf("depths %v, %v", depths, err)
	}
	job = get(t, s, "1")
	is(t, s.Update(ctx, job.Ticket, Change{End: Cancelled, Version: job.Version - 1}), ErrStale)
	is(t, s.Update(ctx, job.Ticket, Change{End: Cancelled, Version: job.Version, Result: &Result{Summary: []byte("end")}}), nil)
	is(t, s.Check(ctx, job.Ticket), ErrStale)
	job = get(t, s, "1")
	if job.Status != Cancelled || job.FinishedAt == nil || string(job.Summary) != "end" || string(job.Plan) != "p" {
		t.Errorf("ended as %+v", job)
	}
	if body, err := s.Instance(ctx, "ann", "1", unlimited); err != nil || !bytes.Equal(body, submission("").Instance) {
		t.Errorf("instance %q, %v", body, err)
	}
	is(t, s.Ready(ctx), nil)
}

func testOwners(t *testing.T, s *Store) {
	ctx := t.Context()
	create(t, s, "1")
	for _, err := range []error{second(s.Get(ctx, "bob", "1")), second(s.Revision(ctx, "bob", "1")), second(s.Instance(ctx, "bob", "1", unlimited)), s.Delete(ctx, "bob", "1")} {
		is(t, err, ErrNotFound)
	}
	if jobs, err := s.List(ctx, "bob", "", "", 9); err != nil || len(jobs) > 0 {
		t.Errorf("another owner lists %v, %v", jobs, err)
	}
	is(t, s.Delete(ctx, "ann", "1"), nil)
	is(t, second(s.Instance(ctx, "ann", "1", unlimited)), ErrNotFound)
}

func testIdempotency(t *testing.T, s *Store) {
	ids := make([]string, 8)
	var racing sync.WaitGroup
	for i := range ids {
		racing.Go(func() {
			n := submission(fmt.Sprint(i))
			n.IdempotencyKey, n.MaxActive = "key", 1
			if job, err := s.Create(t.Context(), n); err == nil {
				ids[i] = job.ID
			}
		})
	}
	racing.Wait()
	if job, err := s.ByKey(t.Context(), "ann", "key"); err != nil || strings.Join(ids, "") != strings.Repeat(job.ID, len(ids)) {
		t.Errorf("one key made the jobs %q, %v", ids, err)
	}
	full := submission("9")
	full.MaxActive = 1
	is(t, second(s.Create(t.Context(), full)), ErrFull)
	is(t, second(s.Get(t.Context(), "ann", "9")), ErrNotFound)
	full.Owner = "bob"
	is(t, second(s.Create(t.Context(), full)), nil)
}

func testPages(t *testing.T, s *Store) {
	for _, id := range []string{"1", "2", "3", "a"} {
		create(t, s, id)
	}
	is(t, s.Update(t.Context(), get(t, s, "2").Ticket, Change{End: Failed}), nil)
	for _, c := range []struct{ status, before, want string }{{"", "", "a32"}, {"", "2", "1"}, {Queued, "a", "31"}, {Failed, "", "2"}} {
		jobs, err := s.List(t.Context(), "ann", c.status, c.before, 3)
		got := ""
		for _, job := range jobs {
			got += job.ID
		}
		if err != nil || got != c.want {
			t.Errorf("%+v: got %s, %v", c, got, err)
		}
	}
}

func requeued(t *testing.T, want int, recovery func(context.Context, Lease) (int, error), lease Lease) {
	t.Helper()
	if count, err := recovery(t.Context(), lease); err != nil || count != want {
		t.Errorf("%d jobs queued again, want %d; error %v", count, want, err)
	}
}

func testFencing(t *testing.T, s *Store) {
	ctx, first := t.Context(), create(t, s, "1").Ticket
	is(t, second(s.Claim(ctx, first, lapsed)), nil)
	is(t, s.Update(ctx, first, Change{Renew: time.Hour}), nil)
	requeued(t, 0, s.Recover, held)
	requeued(t, 1, s.Reclaim, held)
	next := get(t, s, "1").Ticket
	is(t, second(s.Claim(ctx, next, lapsed)), nil)
	// The first worker was alive after all.
	is(t, s.Update(ctx, first, Change{End: Completed, Result: &Result{Summary: []byte("late")}}), ErrStale)
	requeued(t, 1, s.Recover, held)
	if job := get(t, s, "1"); job.Crashes != 2 || string(job.Summary) != "new" || job.FinishedAt != nil {
		t.Errorf("after two losses: %+v", job)
	}
}

// A worker died between taking a ticket from River and claiming it.
func testUnclaimed(t *testing.T, s *Store) {
	create(t, s, "1")
	requeued(t, 0, s.Recover, lapsed)
	is(t, second(s.writer.ExecContext(t.Context(), `UPDATE river_job SET state = 'running'`)), nil)
	requeued(t, 1, s.Recover, lapsed)
}

func testShares(t *testing.T, s *Store) {
	ctx, running, waiting, interrupted := t.Context(), create(t, s, "1"), create(t, s, "2"), create(t, s, "3")
	is(t, second(s.Claim(ctx, running.Ticket, held)), nil)
	is(t, s.Update(ctx, interrupted.Ticket, Change{Queue: Quick}), nil)
	want := Share{Owner: "ann", Waiting: 2, Running: 1, Interrupted: 1, WaitingSince: waiting.QueuedAt.Local()}
	if shares, err := s.Shares(ctx, Quick); err != nil || len(shares) != 1 || shares[0] != want {
		t.Errorf("shares %+v, %v", shares, err)
	}
	if next, err := s.NextOf(ctx, "ann", Quick); err != nil || next.ID != interrupted.ID {
		t.Errorf("next is %v, %v", next, err)
	}
	is(t, second(s.NextOf(ctx, "ann", Long)), ErrNotFound)

	// River hands out every ticket, and one is put back. Only the other is then unclaimed.
	is(t, second(s.writer.ExecContext(ctx, `UPDATE river_job SET state = 'running'`)), nil)
	is(t, s.PutBack(ctx, waiting.Ticket, Quick), nil)
	is(t, s.PutBack(ctx, running.Ticket, Quick), nil)
	requeued(t, 1, s.Recover, lapsed)
	is(t, second(s.Claim(ctx, waiting.Ticket, held)), nil)
}

func testChunks(t *testing.T, s *Store) {
	defer func(usual int) { s.chunkBytes = usual }(s.chunkBytes)
	s.chunkBytes = 4
	ctx := t.Context()
	stored := func(want int, after string) {
		t.Helper()
		var chunks int
		is(t, s.read(ctx, into(&chunks), `SELECT count(*) FROM priori_chunks`), nil)
		if chunks != want {
			t.Errorf("%d chunks after %s, want %d", chunks, after, want)
		}
	}
	n := submission("1")
	n.Instance, n.IdempotencyKey = []byte("0123456789"), "key"
	is(t, second(s.Create(ctx, n)), nil)
	var reserved int64
	body, err := s.Instance(ctx, "ann", "1", func(bytes int64) error { reserved = bytes; return nil })
	if err != nil || string(body) != "0123456789" || reserved != 10 {
		t.Errorf("read %q after reserving %d; %v", body, reserved, err)
	}
	n.ID = "2"
	is(t, second(s.Create(ctx, n)), nil)
	stored(2, "a retry")

	is(t, s.upload(ctx, "3", n.Instance), nil)
	requeued(t, 0, s.Recover, held)
	stored(4, "an upload that may still be adopted")
	is(t, s.exec(ctx, `UPDATE priori_uploads SET created_at = 0`), nil)
	requeued(t, 0, s.Recover, held)
	stored(2, "an abandoned upload")
	is(t, s.Delete(ctx, "ann", "1"), nil)
	stored(0, "the job's removal")
}

func testQueue(t *testing.T, s *Store) {
	ctx, stop := context.WithCancel(t.Context())
	job := create(t, s, "1")
	var got Ticket
	is(t, s.Work(ctx, map[string]int{Quick: 1}, func(working context.Context, _ string, ticket Ticket) {
		stop()
		<-working.Done()
		got = ticket
	}), nil)
	if got != job.Ticket {
		t.Errorf("worked on %v, want %v", got, job.Ticket)
	}
}

func testPurge(t *testing.T, s *Store) {
	ctx := t.Context()
	create(t, s, "1")
	is(t, s.Update(ctx, create(t, s, "2").Ticket, Change{End: Completed}), nil)
	is(t, s.Purge(ctx, time.Now().Add(-time.Hour)), nil)
	get(t, s, "2")
	is(t, s.Purge(ctx, time.Now().Add(time.Hour)), nil)
	get(t, s, "1")
	is(t, second(s.Get(ctx, "ann", "2")), ErrNotFound)
}

// A cap on its pages makes SQLite fail just as it does on a full disk.
func TestFullDisk(t *testing.T) {
	ctx, s := t.Context(), open(t, pgtest.Databases["sqlite"](t))
	create(t, s, "1")
	is(t, second(s.writer.ExecContext(ctx, `PRAGMA max_page_count = 1`)), nil)
	large := submission("2")
	large.Instance = []byte(strings.Repeat(rand.Text(), 10_000))
	is(t, second(s.Create(ctx, large)), ErrUnavailable)
	is(t, s.Ready(ctx), ErrUnavailable)
	get(t, s, "1")
	is(t, second(s.writer.ExecContext(ctx, `PRAGMA max_page_count = 1000000`)), nil)
	is(t, s.Ready(ctx), nil)
	is(t, second(s.Create(ctx, large)), nil)
}
