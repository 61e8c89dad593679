package lagrange

import (
	"context"
	"math"
	"time"
)

// The annealing schedule. The temperature of the soft minimum and the step size fall together, by a constant
// factor at each step.
const (
	// firstTemperature is in cost units. The step size is ratePerTemperature times the temperature; with larger
	// steps the multipliers of long routes oscillate and do not converge.
	firstTemperature, ratePerTemperature = 0.25, 0.3
	// After mostSteps the bound has nearly converged.
	mostSteps = 12_000
	// If there is time for ten times previewSteps, a short run of previewSteps goes first. It gives an early bound
	// to those who watch the job or stop it early.
	previewSteps = 500
	// Exact passes are at least passSteps apart, and take at most about passShare of the time.
	passSteps, passShare = 40, 0.12
	// reserveShare of the time is held back, because the last exact pass gives the best bound and must have time
	// to finish.
	reserveShare = 0.03
)

// Run raises the incumbent's bound for about this long, or until the bound converges. It calls pause between
// steps.
func (s *Solver) Run(ctx context.Context, allowed time.Duration, pause func()) {
	end := time.Now().Add(time.Duration(float64(allowed) * (1 - reserveShare)))
	r := &run{Solver: s, pause: pause, families: s.families(ctx), began: time.Now()}
	if ctx.Err() != nil {
		return
	}
	r.step(firstTemperature)
	if time.Since(r.began)*previewSteps*10 < allowed {
		r.anneal(ctx, firstTemperature, previewSteps, end)
	}
	r.anneal(ctx, firstTemperature, mostSteps, end)
}

// run is the state of one [Solver.Run]: the steps and the time that each kind of work has taken.
type run struct {
	*Solver
	pause    func()
	families []*family
	began    time.Time
	steps    int
	// The step and the time at which the last exact pass ended, and how long it took.
	passStep int
	passEnd  time.Time
	passTime time.Duration
}

// anneal takes gradient steps while it lowers the temperature, and ends with an exact pass. The schedule spans the
// given number of steps, or the time until end if that runs out first.
func (r *run) anneal(ctx context.Context, temperature float64, steps int, end time.Time) {
	began := time.Now()
	for step := 1.0; ctx.Err() == nil; step++ {
		left := time.Until(end) - r.passTime
		progress := max(step/float64(steps), float64(time.Since(began))/float64(time.Since(began)+max(left, 0)))
		if progress >= 1 {
			r.raiseBound(ctx)
			return
		}
		r.step(temperature * math.Pow(cooling(step/progress), progress))
		r.separateDue(ctx, progress)
		if r.steps >= r.passStep+passSteps && float64(r.passTime) < passShare*float64(time.Since(r.passEnd)) && left > r.passTime {
			r.raiseBound(ctx)
		}
		r.pause()
	}
}

// cooling returns the factor by which the temperature falls over a run of this many steps. A high final
// temperature weakens the bound, but if it falls too fast the steps shrink before the multipliers have converged.
func cooling(steps float64) float64 {
	const fewSteps, power, least, most = 25, -1.4, 5e-4, 0.05
	return max(least, min(most, math.Pow(steps/fewSteps, power)))
}

func (r *run) step(temperature float64) {
	r.computeFlows(temperature)
	r.ascend(ratePerTemperature * temperature)
	r.steps++
}

// raiseBound runs an exact pass, gives its bound to the incumbent, and updates the candidate lists.
func (r *run) raiseBound(ctx context.Context) {
	began := time.Now()
	// A huge bound comes from a barred probe, and would mean that there is no plan. Only the exact methods may
	// conclude that.
	if bound := r.bound(ctx); bound < r.unit*math.Sqrt(barredCost) {
		r.best.Raise(bound)
	}
	if ctx.Err() == nil {
		r.updateCandidates()
	}
	r.passStep, r.passEnd, r.passTime = r.steps, time.Now(), time.Since(began)
}

// separateDue looks for cuts of each family that has had less than its share of the time.
func (r *run) separateDue(ctx context.Context, progress float64) {
	// The mean flows are too noisy to separate before firstSteps. After a round of cuts they need some more steps
	// to respond.
	const firstSteps, steps = 60, 12
	for _, f := range r.families {
		if r.steps < max(firstSteps, f.step+steps) || progress < f.startsAt || float64(f.took) > f.share*float64(time.Since(f.ended)) {
			continue
		}
		began := time.Now()
		for i := 0; i < len(r.days) && ctx.Err() == nil; i++ {
			r.separate(r.days[i], f.find)
		}
		f.step, f.ended, f.took = r.steps, time.Now(), time.Since(began)
	}
}
