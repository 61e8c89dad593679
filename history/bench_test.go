package history_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"priori/format"
	"priori/history"
	"priori/internal/testkit"
	"priori/model"
	"priori/solver"
)

// BenchmarkPromise plans made-up depots from half a year of their orders, and counts the failures on later days.
func BenchmarkPromise(b *testing.B) {
	const risk, depots, customers, known, later = 0.05, 20, 200, 130, 4000
	for name, fleet := range map[string]model.Fleet{
		"load": {Capacity: 1000, OverloadRisk: risk, MaxDuration: 9 * 3600, LateRisk: risk},
		"time": {Capacity: 1000, OverloadRisk: risk, MaxDuration: 5 * 3600, LateRisk: risk},
	} {
		b.Run(name, func(b *testing.B) {
			var full []float64 // the later shares of the routes that were stated at 3% or more
			worstError := 0.0
			for seed := range uint64(depots) {
				depot := testkit.NewDepot(customers, known-10, seed)
				depot.Truth.Fleet = fleet
				record := planAndReplay(b, depot, known, later, 20_000)
				for _, route := range record.Routes {
					stated, seen := route.OverloadRisk, route.Overloaded
					if name == "time" {
						stated, seen = route.LateRisk, route.Late
					}
					if stated >= 0.03 {
						full = append(full, seen)
					}
				}
				worstError = max(worstError, math.Abs(record.ExpectedDistance/record.Distance-1))
			}
			slices.Sort(full)
			over, _ := slices.BinarySearch(full, 0.08)
			b.ReportMetric(float64(len(full)), "full-routes")
			b.ReportMetric(100*mean(full), "%-mean")
			b.ReportMetric(100*full[len(full)*9/10], "%-p90")
			b.ReportMetric(100*slices.Max(full), "%-worst")
			b.ReportMetric(float64(len(full)-over), "over-8%")
			b.ReportMetric(100*worstError, "%-worst-forecast-error")
		})
	}
}

func planAndReplay(t testing.TB, depot *testkit.Depot, known, later int, iterations int64) *history.Record {
	t.Helper()
	fit, err := history.Fit(t.Context(), depot.Next(known), depot.Sheet(), history.Options{})
	testkit.Must(t, err)
	options := solver.DefaultOptions()
	options.Exact, options.Iterations, options.TimeLimit = false, iterations, time.Hour
	result, err := solver.Solve(t.Context(), fit.Instance, options)
	testkit.Must(t, err)
	if result.Plan == nil {
		t.Fatal(result.Reason)
	}
	record, err := history.Replay(t.Context(), testkit.Problem(t, fit.Instance), result.Plan, depot.Next(later))
	testkit.Must(t, err)
	return record
}

func mean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}

// BenchmarkFit reads and fits histories of two years, from the bytes on.
func BenchmarkFit(b *testing.B) {
	for _, customers := range []int{500, 5500} {
		depot, lines := testkit.NewDepot(customers, 0, 1), 0
		sheet := []byte("date,customer,quantity\n")
		for _, day := range depot.Next(520).Days {
			for _, order := range day.Orders {
				sheet = fmt.Appendf(sheet, "%s 08:%02d,%s,%.2f\n", day.Date.Format(time.DateOnly), lines%60, order.Customer, order.Quantity)
				lines++
			}
		}
		b.Run(fmt.Sprint(lines, "-lines"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				orders, _, err := format.ReadHistory(sheet, "", format.Options{})
				testkit.Must(b, err)
				_, err = history.Fit(b.Context(), orders, depot.Sheet(), history.Options{})
				testkit.Must(b, err)
			}
		})
	}
}
