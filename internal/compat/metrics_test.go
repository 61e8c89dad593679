package compat

import "testing"

func TestMetricsNoticesBreaksAndAllowsAdditions(t *testing.T) {
	t.Parallel()
	const jobs = "internal/jobs/metrics.go"
	changed := firstRelease(t,
		edit{jobs, `priori_final_gap`, "priori_gap"},
		edit{jobs, `databaseDesc, prometheus.GaugeValue`, "databaseDesc, prometheus.CounterValue"},
		edit{"api/middleware.go", `"route", "code"`, `"route", "status"`},
		edit{jobs, `Name: name, Help: help\}`, `Name: name, Help: help, ConstLabels: prometheus.Labels{"node": "a"}}`},
		// No break: a new metric.
		edit{jobs, `registry.MustRegister\(`, `with.NewCounter(counter("priori_plans_total", "Plans.")); $0`},
	)
	wantBreaks(t, Metrics, firstRelease(t), changed,
		"histogram priori_final_gap{}",
		"gauge priori_database_up{}",
		"counter priori_http_requests_total{code,method,route}",
		// These gained a label.
		"counter priori_jobs_total{outcome}",
		"counter priori_jobs_submitted_total{}",
		"counter priori_jobs_recovered_total{}",
		"counter priori_stage_crashes_total{}",
	)
}
