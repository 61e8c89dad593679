package lagrange

import (
	"context"
	"math"
	"time"
)

// The schedule. The heat and the rate fall together, by a constant factor at each step.
const (
	// firstHeat is in units. At more than ratePerHeat, the multipliers of long routes swing and do not settle.
	firstHeat, ratePerHeat = 0.25, 0.3
	// After mostSteps the bound has all but settled.
	mostSteps = 12_000
	// A preview of so many steps goes before a run of ten times as many, for those who watch the job or stop it early.
	previewSteps = 500
	// The exact pass comes after at least passSteps, and takes at most about passShare of the time.
	passSteps, passShare = 40, 0.12
	// lateShare of the time is kept back, since the last pass is the best and must not be cut off.
	lateShare = 0.03
)

// Run raises the incumbent's bound for about this long, or until it settles. It calls pause between steps.
func (s *Solver) Run(ctx context.Context, allowed time.Duration, pause func()) {
	end := time.Now().Add(time.Duration(float64(allowed) * (1 - lateShare)))
	r := &run{Solver: s, pause: pause, families: s.families(ctx), began: time.Now()}
	if ctx.Err() != nil {
		return
	}
	r.step(firstHeat)
	if time.Since(r.began)*previewSteps*10 < allowed {
		r.cool(ctx, firstHeat, previewSteps, end)
	}
	r.cool(ctx, firstHeat, mostSteps, end)
}

// run keeps the accounts of time.
type run struct {
	*Solver
	pause    func()
	families []*family
	began    time.Time
	steps    int
	// The last exact pass ended at this step and time, and took so long.
	passStep int
	passEnd  time.Time
	passTime time.Duration
}

// cool goes from some heat to the lowest that suits the steps, or the time if that ends first.
func (r *run) cool(ctx context.Context, heat float64, steps int, end time.Time) {
	began := time.Now()
	for step := 1.0; ctx.Err() == nil; step++ {
		left := time.Until(end) - r.passTime
		progress := max(step/float64(steps), float64(time.Since(began))/float64(time.Since(began)+max(left, 0)))
		if progress >= 1 {
			r.raise(ctx)
			return
		}
		r.step(heat * math.Pow(cooling(step/progress), progress))
		r.separateDue(ctx, progress)
		if r.steps >= r.passStep+passSteps && float64(r.passTime) < passShare*float64(time.Since(r.passEnd)) && left > r.passTime {
			r.raise(ctx)
		}
		r.pause()
	}
}

// cooling returns the factor by which the heat falls over so many steps. What heat is left
// lowers the bound, but multipliers that are cooled too fast stop short of where they were going.
func cooling(steps float64) float64 {
	const fewSteps, power, least, most = 25, -1.4, 5e-4, 0.05
	return max(least, min(most, math.Pow(steps/fewSteps, power)))
}

func (r *run) step(heat float64) {
	r.drive(heat)
	r.climb(ratePerHeat * heat)
	r.steps++
}

// raise gives the incumbent the bound as it stands, and renews the lists.
func (r *run) raise(ctx context.Context) {
	began := time.Now()
	// A bound that rests on a barred call says that there is no plan, which is for a proof to say.
	if bound := r.bound(ctx); bound < r.unit*math.Sqrt(never) {
		r.best.Raise(bound)
	}
	if ctx.Err() == nil {
		r.renew()
	}
	r.passStep, r.passEnd, r.passTime = r.steps, time.Now(), time.Since(began)
}

// separateDue runs each family of cuts that has had less than its share of the time.
func (r *run) separateDue(ctx context.Context, progress float64) {
	// The mean flows need so many steps to mean anything, and then to answer the last cuts.
	const firstSteps, steps = 60, 12
	for _, f := range r.families {
		if r.steps < max(firstSteps, f.step+steps) || progress < f.from || float64(f.took) > f.share*float64(time.Since(f.ended)) {
			continue
		}
		began := time.Now()
		for i := 0; i < len(r.days) && ctx.Err() == nil; i++ {
			r.separate(r.days[i], f.find)
		}
		f.step, f.ended, f.took = r.steps, time.Now(), time.Since(began)
	}
}
