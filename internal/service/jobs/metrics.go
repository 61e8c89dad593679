package jobs

import (
	"context"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"priori/internal/workflow/report"
	"priori/solver"
	"priori/store"
)

type metrics struct {
	submitted, recovered, crashes prometheus.Counter
	ended                         *prometheus.CounterVec
	solve, wait                   *prometheus.HistogramVec
	firstPlan, gap                prometheus.Histogram
}

func newMetrics(registry prometheus.Registerer, db *store.Store) *metrics {
	with := promauto.With(registry)
	counter := func(name, help string) prometheus.CounterOpts { return prometheus.CounterOpts{Name: name, Help: help} }
	seconds := func(name, help string) prometheus.HistogramOpts {
		return prometheus.HistogramOpts{Name: name, Help: help, Buckets: []float64{.005, .01, .025, .05, .1, .25, .5, 1, 2.5, 5, 10, 20, 35, 65, 125, 310, 900, 3700}}
	}
	m := &metrics{
		submitted: with.NewCounter(counter("priori_jobs_submitted_total", "Jobs accepted.")),
		recovered: with.NewCounter(counter("priori_jobs_recovered_total", "Jobs queued again because their worker was lost.")),
		crashes:   with.NewCounter(counter("priori_stage_crashes_total", "Long stages that crashed or overran their memory.")),
		ended:     with.NewCounterVec(counter("priori_jobs_total", "Jobs ended, by outcome: the stop reason, or failed."), []string{"outcome"}),
		solve:     with.NewHistogramVec(seconds("priori_solve_duration_seconds", "Time that a worker spent on a job, by stage."), []string{"stage"}),
		wait:      with.NewHistogramVec(seconds("priori_queue_wait_seconds", "Time that a job waited for a worker, by queue."), []string{"queue"}),
		firstPlan: with.NewHistogram(seconds("priori_first_plan_seconds", "Time from accepting a job to storing its first plan.")),
		gap: with.NewHistogram(prometheus.HistogramOpts{
			Name: "priori_final_gap", Help: "Proven gap of the jobs that completed with a plan.", Buckets: []float64{1e-6, .001, .005, .01, .02, .05, .1, .2, .5},
		}),
	}
	// A series that starts at zero lets a rate see its first event.
	for _, outcome := range []solver.StopReason{
		solver.Optimal, solver.GapReached, solver.TimeLimitReached, solver.IterationsReached,
		solver.Constructed, solver.Cancelled, solver.Infeasible, solver.NoPlanFound, store.Failed,
	} {
		m.ended.WithLabelValues(string(outcome))
	}
	for queue, stage := range map[string]solver.Stage{store.Quick: solver.Heuristic, store.Long: solver.Exact} {
		m.wait.WithLabelValues(queue)
		m.solve.WithLabelValues(string(stage))
	}
	registry.MustRegister(depths{db})
	return m
}

func (m *metrics) observeEnd(status string, state *report.State) {
	outcome := string(state.StopReason)
	if status == store.Failed {
		outcome = status
	}
	m.ended.WithLabelValues(outcome).Inc()
	if status == store.Completed && state.Gap != nil {
		m.gap.Observe(*state.Gap)
	}
}

// depths reads the queues from the database at each scrape, so every node reports the same.
type depths struct{ store *store.Store }

var (
	waitingDesc  = prometheus.NewDesc("priori_queue_depth", "Jobs waiting for a worker, by queue, over all nodes.", []string{"queue"}, nil)
	runningDesc  = prometheus.NewDesc("priori_jobs_running", "Jobs that a worker has, by queue, over all nodes.", []string{"queue"}, nil)
	databaseDesc = prometheus.NewDesc("priori_database_up", "1 if the database answers and takes writes.", nil, nil)
)

func (depths) Describe(out chan<- *prometheus.Desc) {
	out <- waitingDesc
	out <- runningDesc
	out <- databaseDesc
}

func (d depths) Collect(out chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second)
	defer cancel()
	counted, err := d.store.Depths(ctx)
	up := 0.0
	if err == nil && d.store.Ready(ctx) == nil {
		up = 1
	}
	out <- prometheus.MustNewConstMetric(databaseDesc, prometheus.GaugeValue, up)
	if err != nil {
		return
	}
	byQueue := map[string]store.Depth{store.Quick: {}, store.Long: {}}
	for _, depth := range counted {
		byQueue[depth.Queue] = depth
	}
	for queue, depth := range byQueue {
		out <- prometheus.MustNewConstMetric(waitingDesc, prometheus.GaugeValue, float64(depth.Waiting), queue)
		out <- prometheus.MustNewConstMetric(runningDesc, prometheus.GaugeValue, float64(depth.Running), queue)
	}
}
