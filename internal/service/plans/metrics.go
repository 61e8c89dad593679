package plans

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"priori/internal/day"
)

// The outcomes of saving a plan.
const (
	created = "created"
	revised = "revised"
	stale   = "stale"
)

type metrics struct {
	saves, days *prometheus.CounterVec
	unserved    prometheus.Counter
	dayTime     *prometheus.HistogramVec
}

func newMetrics(registry prometheus.Registerer) *metrics {
	with := promauto.With(registry)
	m := &metrics{
		saves: with.NewCounterVec(prometheus.CounterOpts{
			Name: "priori_plan_saves_total", Help: "Plans saved, by outcome: created, revised, or stale if another edit came first.",
		}, []string{"outcome"}),
		days:     with.NewCounterVec(prometheus.CounterOpts{Name: "priori_dispatches_total", Help: "Days stored, by repair."}, []string{"repair"}),
		unserved: with.NewCounter(prometheus.CounterOpts{Name: "priori_unserved_orders_total", Help: "Orders that stored days have on no route."}),
		dayTime: with.NewHistogramVec(prometheus.HistogramOpts{
			Name: "priori_day_duration_seconds", Help: "Time to fit a day's orders into a plan, by repair.", Buckets: []float64{.005, .01, .025, .05, .1, .25, .5, 1, 2.5, 10, 60},
		}, []string{"repair"}),
	}
	// A series that starts at zero lets a rate see its first event.
	for _, outcome := range []string{created, revised, stale} {
		m.saves.WithLabelValues(outcome)
	}
	for _, repair := range []day.Repair{day.None, day.Minimal, day.Free} {
		m.days.WithLabelValues(string(repair))
		m.dayTime.WithLabelValues(string(repair))
	}
	return m
}
