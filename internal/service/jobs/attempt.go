package jobs

import (
	"cmp"
	"context"
	"errors"
	"time"

	"priori/internal/base/message"
	"priori/internal/service/longstage"
	"priori/internal/text/fault"
	"priori/internal/workflow/report"
	"priori/model"
	"priori/solver"
	"priori/store"
)

const (
	// A job fails after maxCrashes lost workers in a row. A crash of its long stage is
	// far more likely to be caused by the job, and counts as stageCrashWeight lost workers.
	maxCrashes, stageCrashWeight = 10, 2
	// crashResetAfter is how long an attempt must last to show that the job does not crash
	// its worker. Each such attempt uses up some of the time limit, so they cannot go on for ever.
	crashResetAfter = 5 * time.Second
	// retryInterval is the pause between tries at a last write while the database is unavailable.
	retryInterval = time.Second
)

// attempt is one worker's turn at a job. One goroutine owns it, and the solver runs on another.
type attempt struct {
	*Service
	row     *store.Job
	options solver.Options
	state   *report.State
	began   time.Time

	unsaved, hadPlan bool
	savedAt          time.Time
	// successor is another owner's job that preempts this one. This worker has already claimed it.
	successor *store.Job
}

// attempt works on a claimed job. It returns the job that preempted it, if one did.
func (s *Service) attempt(ctx context.Context, row *store.Job) (successor *store.Job, err error) {
	job, submitted, err := decode(row)
	if err != nil {
		return nil, err
	}
	a := &attempt{Service: s, row: row, options: submitted.Options, began: time.Now(), savedAt: time.Now(), hadPlan: row.Plan != nil}
	if a.state, err = job.State(); err != nil {
		return nil, err
	}
	a.options.MemoryLimit, a.options.Engine = s.config.MemoryLimit<<20, s.config.Engine
	err = a.run(ctx)
	return a.successor, err
}

func (a *attempt) run(ctx context.Context) error {
	row := a.row
	if row.Crashes >= maxCrashes {
		return a.fail(ctx, message.New("job_keeps_crashing_workers", "the job keeps crashing the workers that take it"))
	}
	for {
		out := a.supervise(ctx)
		crash, crashed := errors.AsType[*longstage.Crash](out.err)
		interrupted := ctx.Err() != nil || a.successor != nil
		switch {
		case errors.Is(out.err, store.ErrStale), errors.Is(out.err, store.ErrNotFound), errors.Is(out.err, store.ErrUnavailable) && !interrupted:
			return out.err
		case interrupted && (out.err != nil || out.StopReason == solver.Cancelled):
			return a.requeue(ctx, row.Queue)
		case crashed:
			// The exact search is the likely cause, so the rest of the time goes to the search alone.
			a.metrics.crashes.Inc()
			a.log.ErrorContext(ctx, "long stage crashed", "job", row.ID, "error", crash, "output", crash.Output)
			a.state.Warn(fault.New("long_stage_failed", "{cause}; the plan and bound are kept", crash.Cause))
			a.options.Exact, a.unsaved, a.began = false, true, time.Now()
			row.Crashes += stageCrashWeight
			if row.Crashes >= maxCrashes {
				return a.fail(ctx, message.New("long_stage_keeps_failing", "the job keeps crashing; last, {cause}", crash.Cause))
			}
		case out.err != nil:
			return a.fail(ctx, out.err)
		case out.StopReason == "":
			row.Crashes = 0
			return a.requeue(ctx, store.Long)
		default:
			a.state.Variation = out.Variation
			return a.saveLast(ctx, store.Change{End: store.Completed})
		}
	}
}

// supervise runs the solver. Meanwhile it stores the progress and renews the
// lease, and it stops the solver if the ticket goes stale or another owner's job preempts this one.
func (a *attempt) supervise(ctx context.Context) outcome {
	solving, stop := context.WithCancel(ctx)
	defer stop()
	reports, done := make(chan solver.Result), make(chan outcome)
	options, from, began := a.options, a.state.Result, time.Now()
	options.Progress = func(result solver.Result) { reports <- result }
	go func() { done <- a.solve(solving, options, from) }()

	changed, remove := a.watchers.add(a.row.ID)
	defer remove()
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	turns := time.NewTicker(turnCheckInterval)
	defer turns.Stop()
	var stale error
	for {
		var err error
		select {
		case out := <-done:
			stage := solver.Heuristic
			if a.row.Queue == store.Long && options.Exact {
				stage = solver.Exact
			}
			a.metrics.solve.WithLabelValues(string(stage)).Observe(time.Since(began).Seconds())
			if out.err == nil {
				a.state.Advance(out.Result)
			}
			out.err = cmp.Or(stale, out.err)
			return out
		case result := <-reports:
			a.state.Advance(result)
			a.unsaved = true
			if result.Plan != nil && !a.hadPlan {
				err = a.heartbeat(solving)
			}
		case <-ticker.C:
			err = a.heartbeat(solving)
		case <-turns.C:
			if a.row.Queue == store.Long && solving.Err() == nil {
				a.successor = a.claimSuccessor(context.WithoutCancel(ctx), a.row.Owner, time.Since(a.began))
			}
			if a.successor != nil {
				stop()
			}
		case <-changed:
			err = a.store.Check(solving, a.row.Ticket)
		}
		// The work goes on while the database is unavailable, and is stored when it is back.
		if errors.Is(err, store.ErrStale) {
			stale = err
			stop()
		}
	}
}

// heartbeat stores any progress and renews the lease or, if neither is due, checks the ticket.
func (a *attempt) heartbeat(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, a.config.Lease/2)
	defer cancel()
	if !a.unsaved && time.Since(a.savedAt) < a.config.Lease/5 {
		return a.store.Check(ctx, a.row.Ticket)
	}
	if time.Since(a.began) > crashResetAfter {
		a.row.Crashes = 0
	}
	return a.save(ctx, store.Change{Renew: a.config.Lease})
}

func (a *attempt) save(ctx context.Context, change store.Change) error {
	state := a.state
	if !a.unsaved && change.Renew > 0 {
		state = nil
	}
	change.Crashes = a.row.Crashes
	if err := a.update(ctx, a.row.Ticket, state, change); err != nil {
		return err
	}
	if a.state.Plan != nil && !a.hadPlan {
		a.metrics.firstPlan.Observe(time.Since(a.row.CreatedAt).Seconds())
	}
	a.unsaved, a.hadPlan, a.savedAt = false, a.state.Plan != nil, time.Now()
	return nil
}

// requeue puts the job on a queue, with its plan, its bound and the time that it has used.
func (a *attempt) requeue(ctx context.Context, queue string) error {
	a.state.StopReason = ""
	return a.saveLast(ctx, store.Change{Queue: queue})
}

func (a *attempt) fail(ctx context.Context, cause error) error {
	a.state.Error = fault.New("job_failed", "{cause}", cause)
	if errors.As(cause, new(message.Message)) {
		a.state.Error = fault.With(model.Fault{}, cause)
	}
	return errors.Join(cause, a.saveLast(ctx, store.Change{End: store.Failed}))
}

// saveLast makes the attempt's last write. It waits for an unavailable database, unless the node is stopping.
func (a *attempt) saveLast(ctx context.Context, change store.Change) error {
	for {
		err := a.save(context.WithoutCancel(ctx), change)
		if !errors.Is(err, store.ErrUnavailable) || ctx.Err() != nil {
			return err
		}
		select {
		case <-ctx.Done():
		case <-time.After(retryInterval):
		}
	}
}
