package jobs

import (
	"context"
	"errors"
	"log/slog"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"priori/internal/service/idempotency"
	"priori/internal/service/memory"
	"priori/internal/testkit"
	"priori/internal/workflow/report"
	"priori/solver"
	"priori/store"
)

// node is a service with one worker for each queue, and an account to call it with.
type node struct {
	*Service
	t   *testing.T
	ctx context.Context
}

func newNode(t *testing.T) node {
	t.Helper()
	log := slog.New(slog.DiscardHandler)
	db, err := store.Open(t.Context(), filepath.Join(t.TempDir(), "priori.db"), time.Minute, log)
	testkit.Must(t, err)
	t.Cleanup(func() { testkit.Must(t, db.Close()) })
	budget := memory.New(1 << 30)
	ctx, _ := budget.Open(t.Context(), "", 0)
	config := Config{MaxQueued: 10, QuickWorkers: 1, LongWorkers: 1, MemoryLimit: 1024, Lease: time.Minute}
	return node{New(config, db, budget, prometheus.NewRegistry(), log), t, ctx}
}

func (n node) startWorking() {
	var working sync.WaitGroup
	working.Go(func() { testkit.Must(n.t, n.Work(n.ctx)) })
	n.t.Cleanup(working.Wait)
}

// submit sends a job so small that the quick stage proves it.
func (n node) submit(owner string) string {
	n.t.Helper()
	job, err := n.Submit(n.ctx, idempotency.Origin{Owner: owner}, Input{Problem: testkit.Problem(n.t, testkit.Town(4, 1))}, solver.DefaultOptions())
	testkit.Must(n.t, err)
	return job.ID
}

func (n node) ended(owner, id string) *report.Job {
	n.t.Helper()
	testkit.Must(n.t, n.Await(n.ctx, nil, owner, id, func(r store.Revision) bool { return r.Ended }))
	job, err := n.Get(n.ctx, owner, id)
	testkit.Must(n.t, err)
	return job
}

func TestAJobWaitsForAWorkerAndEndsWithAPlan(t *testing.T) {
	n := newNode(t)
	id := n.submit("ann")
	if _, _, err := n.Plan(n.ctx, "ann", id); !errors.Is(err, ErrNoPlan) {
		t.Errorf("the plan of a queued job: %v", err)
	}
	n.startWorking()
	if job := n.ended("ann", id); job.Status != store.Completed || !job.Optimal || job.Variation == nil {
		t.Errorf("%s with %+v", job.Status, job.Summary)
	}
	if _, err := n.Cancel(n.ctx, "ann", id); !errors.Is(err, ErrEnded) {
		t.Errorf("cancelling a completed job: %v", err)
	}
}

func TestAJobIsDecodedOnceAndOnlyForItsOwner(t *testing.T) {
	n := newNode(t)
	n.startWorking()
	id := n.ended("ann", n.submit("ann")).ID
	problem, plan, err := n.Plan(n.ctx, "ann", id)
	testkit.Must(t, err)
	if sameProblem, decodePlanIfSameRequest, err := n.Plan(n.ctx, "ann", id); sameProblem != problem || decodePlanIfSameRequest != plan {
		t.Errorf("the second call decoded the job again; %v", err)
	}
	if _, _, err := n.Plan(n.ctx, "bob", id); !errors.Is(err, store.ErrNotFound) {
		t.Errorf("another owner: %v", err)
	}
	testkit.Must(t, n.Delete(n.ctx, "ann", id))
	if _, _, err := n.Plan(n.ctx, "ann", id); !errors.Is(err, store.ErrNotFound) {
		t.Errorf("a deleted job: %v", err)
	}
}

func TestOwnersTakeTurnsWhateverTheOrderOfArrival(t *testing.T) {
	n := newNode(t)
	owners, ids := []string{"ann", "ann", "ann", "ann", "bob", "bob"}, []string{}
	for _, owner := range owners {
		ids = append(ids, n.submit(owner))
	}
	n.startWorking()
	started := map[int]time.Time{}
	for i, id := range ids {
		started[i] = *n.ended(owners[i], id).StartedAt
	}
	order := []int{0, 1, 2, 3, 4, 5}
	slices.SortFunc(order, func(a, b int) int { return started[a].Compare(started[b]) })
	if !slices.Equal(order, []int{0, 4, 1, 5, 2, 3}) {
		t.Errorf("the jobs started in the order %v", order)
	}
}
