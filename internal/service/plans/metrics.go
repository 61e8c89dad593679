package plans

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

// The outcomes of saving a plan.
const (
	created = "created"
	revised = "revised"
	stale   = "stale"
)

type metrics struct {
	saves *prometheus.CounterVec
}

func newMetrics(registry prometheus.Registerer) *metrics {
	with := promauto.With(registry)
	m := &metrics{
		saves: with.NewCounterVec(prometheus.CounterOpts{
			Name: "priori_plan_saves_total", Help: "Plans saved, by outcome: created, revised, or stale if another edit came first.",
		}, []string{"outcome"}),
	}
	// A series that starts at zero lets a rate see its first event.
	for _, outcome := range []string{created, revised, stale} {
		m.saves.WithLabelValues(outcome)
	}
	return m
}
