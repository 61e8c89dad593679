package solver

import (
	"context"
	"fmt"
	"runtime"
	"testing"
	"time"

	"priori/internal/testkit"
	"priori/model"
)

// BenchmarkScale reports the time to a first plan, and the memory taken from the system by then and over a short search.
func BenchmarkScale(b *testing.B) {
	for _, customers := range []int{1000, 2500, 5000, 10000} {
		b.Run(fmt.Sprint(customers), func(b *testing.B) {
			in, options := testkit.Town(customers, 1), DefaultOptions()
			options.TimeLimit, options.Exact = 3*time.Second, false
			first := 0.0
			options.Progress = func(r Result) {
				if first == 0 && r.Plan != nil {
					first = r.Statistics.Seconds
				}
			}
			var memory runtime.MemStats
			for b.Loop() {
				first = 0
				_, err := Solve(context.Background(), in, options)
				testkit.Must(b, err)
				runtime.ReadMemStats(&memory)
			}
			b.ReportMetric(first, "s-to-first-plan")
			b.ReportMetric(float64(memory.HeapInuse)/(1<<20), "heap-MB")
			b.ReportMetric(float64(memory.Sys)/(1<<20), "process-MB")
		})
	}
}

// BenchmarkOverrun reports the most by which a solve passes limits of up to a second, on instances whose steps are slowest.
func BenchmarkOverrun(b *testing.B) {
	oneRoute := func(p float64) func(*model.Instance) {
		return func(in *model.Instance) {
			in.Fleet = model.Fleet{Vehicles: 1}
			for c := range in.Customers {
				in.Customers[c].Probability, in.Customers[c].Locations = p, in.Customers[c].Locations[:1]
			}
		}
	}
	for _, kind := range []struct {
		name      string
		customers int
		change    func(*model.Instance)
	}{
		{"town", 1200, func(*model.Instance) {}},
		{"city", 10_000, func(*model.Instance) {}},
		{"salesman", 2400, oneRoute(1)},
		{"unlikely", 2000, oneRoute(0.01)},
		{"risks", 1000, func(in *model.Instance) {
			in.Fleet = model.Fleet{Capacity: 100, OverloadRisk: 0.05, MaxDuration: 300, LateRisk: 0.05}
			for c := range in.Customers {
				in.Customers[c].DemandSpread, in.Customers[c].ServiceTime = 0.5, 5
				in.Customers[c].Windows = []model.Window{{0, float64(80 + c%50)}, {float64(150 + c%70), 400}}
			}
		}},
	} {
		b.Run(kind.name, func(b *testing.B) {
			in := testkit.Town(kind.customers, 1)
			kind.change(in)
			var most time.Duration
			for b.Loop() {
				for _, limit := range []time.Duration{time.Millisecond, 100 * time.Millisecond, 300 * time.Millisecond, time.Second} {
					options := DefaultOptions()
					options.TimeLimit = limit
					began := time.Now()
					_, err := Solve(b.Context(), in, options)
					testkit.Must(b, err)
					most = max(most, time.Since(began)-limit)
				}
			}
			b.ReportMetric(most.Seconds(), "s-over")
		})
	}
}
