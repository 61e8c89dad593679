package server

import (
	"os"
	"runtime/debug"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"priori/internal/service/memory"
)

const (
	// defaultBudget is in MB. With what the budget does not count, it keeps a node under 1 GB.
	defaultBudget = 768
	// bodiesPerBudget scales the default with --max-body, so that two of the largest uploads fit at once.
	bodiesPerBudget = 12
	// minHeapLimit leaves a node with a tiny budget room for what it needs when idle.
	minHeapLimit = 256 << 20
)

// budgetBytes returns the size of the memory budget.
func (f *flags) budgetBytes() int64 {
	if f.MemoryBudget > 0 {
		return f.MemoryBudget << 20
	}
	return max(defaultBudget, bodiesPerBudget*f.API.MaxBody) << 20
}

// newBudget returns a budget, and registers its metrics.
func newBudget(bytes int64, registry prometheus.Registerer) *memory.Budget {
	budget, with := memory.New(bytes), promauto.With(registry)
	with.NewGauge(prometheus.GaugeOpts{Name: "priori_memory_budget_bytes", Help: "This node's memory budget."}).Set(float64(bytes))
	with.NewGaugeFunc(prometheus.GaugeOpts{Name: "priori_memory_reserved_bytes", Help: "The part of the memory budget that is taken."},
		func() float64 { return float64(budget.Reserved()) })
	return budget
}

// limitHeap has the garbage collector keep to the budget, unless the operator has set its limit. Left
// alone, it lets the heap grow to twice what is live. A part of the budget is for SQLite, which allocates outside the heap.
func limitHeap(budget int64) {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(max(minHeapLimit, budget*3/4))
	}
}
