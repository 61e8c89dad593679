package rules

import (
	"sync"

	"priori/solver/internal/graph"
)

// riskStep is added to a risk's excess, so that one that is barely too high is not nearly free.
const riskStep = 0.01

// verdictOn judges a risk that the model has bracketed.
func verdictOn(low, high, limit float64) Verdict {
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
	// key stands for the route as it was audited, and risk is what the model said of it.
	key  uint64
	risk float64
	// bias is the model's risk over the estimate.
	bias float64
}

// uncalibrated errs to the safe side, so that a first plan is likely to pass its audit.
var uncalibrated = calibration{bias: 1.25}

// correct returns the risk of the route with this key.
func (c *calibration) correct(key uint64, estimate float64) float64 {
	if key == c.key {
		return c.risk
	}
	return min(1, estimate*c.bias)
}

func (c *calibration) learn(key uint64, estimate, risk, limit float64) {
	// Risks far below the limit say little about the error near it, and are blurred by a floor.
	const floorShare, mostBias = 0.1, 8
	floor := floorShare * limit
	*c = calibration{key, risk, max(1.0/mostBias, min(mostBias, (risk+floor)/(estimate+floor)))}
}

// audits remembers the model's risks by key, for all threads. It is safe for concurrent use.
type audits struct {
	mu    sync.Mutex
	risks map[uint64]float64
}

func (a *audits) risk(key uint64, compute func() float64) float64 {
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

// mix is the finaliser of SplitMix64. It makes keys of customers and of paths.
func mix(x uint64) uint64 {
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
