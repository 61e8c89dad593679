package rules

import (
	"sync"

	"priori/solver/internal/graph"
)

// riskExcessFloor is added to any excess risk, so that a route that is barely over its limit still pays a real penalty.
const riskExcessFloor = 0.01

// judgeRisk compares a limit with a risk that is known to lie between low and high.
func judgeRisk(low, high, limit float64) Verdict {
	switch {
	case high <= limit:
		return Kept
	case low <= limit:
		return Doubtful
	}
	return Broken
}

// calibration corrects the estimates of one changing route's risk by its last audit.
type calibration struct {
	// key is the hash of the route that was audited, and risk the model's risk for it.
	key  uint64
	risk float64
	// bias is the model's risk divided by the estimate. Later estimates are multiplied by it.
	bias float64
}

// uncalibrated errs to the safe side, so that a first plan is likely to pass its audit.
var uncalibrated = calibration{bias: 1.25}

// correct returns the audited risk if the key is that of the audited route, and otherwise the corrected estimate.
func (c *calibration) correct(key uint64, estimate float64) float64 {
	if key == c.key {
		return c.risk
	}
	return min(1, estimate*c.bias)
}

// learn records an audit.
func (c *calibration) learn(key uint64, estimate, risk, limit float64) {
	// A risk far below the limit says little about the error near the limit. Adding a floor to both risks keeps their
	// ratio near 1 there.
	const floorShare, mostBias = 0.1, 8
	floor := floorShare * limit
	*c = calibration{key, risk, max(1.0/mostBias, min(mostBias, (risk+floor)/(estimate+floor)))}
}

// auditCache remembers the model's risks by the routes' keys, for all threads. It is safe for concurrent use.
type auditCache struct {
	mu    sync.Mutex
	risks map[uint64]float64
}

func (a *auditCache) risk(key uint64, compute func() float64) float64 {
	const mostRemembered = 1 << 16
	a.mu.Lock()
	risk, known := a.risks[key]
	a.mu.Unlock()
	if known {
		return risk
	}
	risk = compute()
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.risks == nil || len(a.risks) == mostRemembered {
		a.risks = map[uint64]float64{}
	}
	a.risks[key] = risk
	return risk
}

// hash is the finaliser of SplitMix64. The keys of sets of customers and of paths are built from it.
func hash(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// nodesOf returns the nodes between the two depots.
func nodesOf(stops []graph.Stop) []int {
	nodes := make([]int, len(stops)-2)
	for i := range nodes {
		nodes[i] = int(stops[i+1].Node)
	}
	return nodes
}
