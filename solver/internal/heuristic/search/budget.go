package search

import "time"

// budget is the steps that a search may still take. They are counted under a limit on iterations, and otherwise
// estimated from the clock.
type budget struct {
	limit, taken    int64
	reserved        int64 // for tasks that are running
	before          int64 // the steps of earlier stages
	began, deadline time.Time
	busy            time.Duration // over all threads
}

// left returns the steps that remain for this many threads.
func (b *budget) left(threads int) float64 {
	if b.limit > 0 {
		return float64(b.limit - b.taken - b.reserved)
	}
	return float64(threads) * time.Until(b.deadline).Seconds() * float64(b.taken+1) / (b.busy.Seconds() + 1e-6)
}

// fewestSteps is how many steps it takes to measure their speed.
const fewestSteps = 64

// first returns the most steps for the first run, before their speed is known. It assumes that they are slow.
func (b *budget) first() float64 {
	const slowStep = 200 * time.Microsecond
	if b.limit > 0 {
		return float64(b.limit)
	}
	return max(fewestSteps, float64(time.Until(b.deadline)/slowStep))
}

// spent returns the share of this stage's budget that is used, from 0 to 1.
func (b *budget) spent() float64 { return b.spentWith(0) }

// spentWith is spent, with some steps that are not counted yet.
func (b *budget) spentWith(steps int64) float64 {
	if b.limit > 0 {
		return float64(b.taken+steps-b.before) / float64(b.limit-b.before)
	}
	return min(1, time.Since(b.began).Seconds()/b.deadline.Sub(b.began).Seconds())
}

// fit shortens a round of tasks to the iterations that remain.
func (b *budget) fit(tasks []*task) {
	if b.limit == 0 {
		return
	}
	left := b.limit - b.taken
	for i, t := range tasks {
		waiting := int64(len(tasks) - i)
		t.steps = min(t.steps, (left+waiting-1)/waiting)
		left -= t.steps
	}
}

// reserve sets a task's steps aside until release. It shortens the task if too few are left.
func (b *budget) reserve(t *task) {
	if b.limit > 0 {
		t.steps = min(t.steps, b.limit-b.taken-b.reserved)
	}
	b.reserved += t.steps
}

func (b *budget) release(t *task) { b.reserved -= t.steps }

func (b *budget) spend(steps int64, busy time.Duration) {
	b.taken, b.busy = b.taken+steps, b.busy+busy
}

// resume begins a new stage, after a search on another network. Under a limit on iterations, left is how many that
// search left over.
func (b *budget) resume(left int64) {
	b.began = time.Now()
	if b.limit > 0 {
		b.taken, b.before = b.limit-left, b.limit-left
	}
}
