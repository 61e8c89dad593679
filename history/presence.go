package history

import (
	"math"
	"slices"
	"time"
)

// Some customers keep to their weekdays, and others order when they run out. So a
// weekday's probability is a mix of the share seen on it and the customer's usual
// one, where the usual one weighs as so many days. The history itself shows how
// common each weight is (empirical Bayes, with a beta-binomial for each).
var usualWeights = [...]float64{0.01, 0.5, 2, 10, 1000}

// mixture has a value for each of the usualWeights.
type mixture [len(usualWeights)]float64

const (
	// leftChance is the least probability of a customer who has left. It still gets a sensible place on a route, and takes almost none of its capacity.
	leftChance = 0.005
	// mixingRounds is the steps of expectation-maximisation, far more than it needs to converge.
	mixingRounds = 30
)

// tally is a customer's weekdays within its span.
type tally struct {
	days, ordered week[float64]
	// usual is what its overall rate gives on each weekday.
	usual week[float64]
}

// fitPresence sets each account's rate and chances.
func (l *ledger) fitPresence() {
	tallies := l.tallyRates()
	for _, w := range l.weekdays() {
		l.setUsual(tallies, w)
	}
	likelihoods := make([]mixture, len(tallies))
	for i := range tallies {
		likelihoods[i] = tallies[i].likelihood()
	}
	common := commonWeights(likelihoods)
	for i, t := range tallies {
		a := &l.accounts[i]
		for k, share := range common.given(likelihoods[i]) {
			for w := range a.chances {
				a.chances[w] += share * (t.ordered[w] + usualWeights[k]*t.usual[w]) / (t.days[w] + usualWeights[k])
			}
		}
	}
	l.daySpread = math.Sqrt(l.sharedPresence())
	for i := range l.accounts {
		if a := &l.accounts[i]; a.left {
			a.rate = max(leftChance, a.stays*a.rate)
			for w := range a.chances {
				a.chances[w] = max(leftChance, a.stays*a.chances[w])
			}
		}
	}
}

// tallyRates sets each account's overall rate. Everyone's rate weighs as one more
// day, so that a short history claims no "always" or "never" and the total stays true.
func (l *ledger) tallyRates() []tally {
	tallies := make([]tally, len(l.accounts))
	orders, days := 0, 0
	for i := range l.accounts {
		a, t := &l.accounts[i], &tallies[i]
		for w := range t.days {
			t.days[w] = float64(l.daysOn(time.Weekday(w), a.first, a.end))
		}
		for _, order := range a.counted() {
			t.ordered[l.weekday[order.day]]++
		}
		orders, days = orders+len(a.counted()), days+a.end-a.first
	}
	pooled := float64(orders) / float64(max(days, 1))
	for i := range l.accounts {
		a := &l.accounts[i]
		a.rate = (float64(len(a.counted())) + pooled) / float64(a.end-a.first+1)
	}
	return tallies
}

// setUsual scales everyone's odds on a weekday by one factor, so that they add up to the stops seen on it.
func (l *ledger) setUsual(tallies []tally, w time.Weekday) {
	// The factor's logarithm is found by bisection, within ±widest. Chances stay a margin from 0 and 1.
	const widest, halvings, margin = 12.0, 16, 1e-6
	low, high := -widest, widest
	for range halvings {
		middle := (low + high) / 2
		factor, surplus := math.Exp(middle), 0.0
		for i := range tallies {
			t, rate := &tallies[i], l.accounts[i].rate
			t.usual[w] = max(margin, min(1-margin, factor*rate/(factor*rate+1-rate)))
			surplus += t.days[w]*t.usual[w] - t.ordered[w]
		}
		if surplus > 0 {
			high = middle
		} else {
			low = middle
		}
	}
}

// likelihood returns how well each weight explains the tally, as a share of the best.
func (t *tally) likelihood() (m mixture) {
	logGamma := func(x float64) float64 {
		value, _ := math.Lgamma(x)
		return value
	}
	// rising is the logarithm of x·(x+1)·…, with n factors.
	rising := func(x, n float64) float64 {
		if n == 0 {
			return 0
		}
		return logGamma(x+n) - logGamma(x)
	}
	for k, weight := range usualWeights {
		for w, days := range t.days {
			m[k] += rising(weight*t.usual[w], t.ordered[w]) + rising(weight*(1-t.usual[w]), days-t.ordered[w]) - rising(weight, days)
		}
	}
	best := slices.Max(m[:])
	for k := range m {
		m[k] = math.Exp(m[k] - best)
	}
	return m
}

// commonWeights returns the shares of the weights that explain all the customers best.
func commonWeights(likelihoods []mixture) (common mixture) {
	// A trace of every weight is always left, for the one customer who is unlike the rest.
	const trace = 0.01
	for range mixingRounds {
		var next mixture
		for k := range common {
			common[k] += trace
		}
		for _, likelihood := range likelihoods {
			for k, share := range common.given(likelihood) {
				next[k] += share
			}
		}
		common = next
	}
	for k := range common {
		common[k] += trace
	}
	return common
}

// given returns the shares of the weights for one customer, by Bayes's rule.
func (m mixture) given(likelihood mixture) mixture {
	total := 0.0
	for k := range m {
		m[k] *= likelihood[k]
		total += m[k]
	}
	for k := range m {
		m[k] /= total
	}
	return m
}

// sharedPresence returns the relative variance of the number of orders on a day,
// beyond what independent customers explain: seasons, holidays and trends.
func (l *ledger) sharedPresence() float64 {
	// changes has, by day and weekday, how the mean and the variance of the number differ from the day before.
	type moments struct{ mean, variance float64 }
	changes, counts := make([]week[moments], len(l.dates)+1), make([]float64, len(l.dates))
	for _, a := range l.accounts {
		for w, p := range a.chances {
			start, end := &changes[a.first][w], &changes[a.end][w]
			start.mean, start.variance = start.mean+p, start.variance+p*(1-p)
			end.mean, end.variance = end.mean-p, end.variance-p*(1-p)
		}
		for _, order := range a.counted() {
			counts[order.day]++
		}
	}
	var now week[moments]
	excess, scale := 0.0, 0.0
	for day, count := range counts {
		for w, change := range changes[day] {
			now[w] = moments{now[w].mean + change.mean, now[w].variance + change.variance}
		}
		expected := now[l.weekday[day]]
		excess += (count-expected.mean)*(count-expected.mean) - expected.variance
		scale += expected.mean * expected.mean
	}
	if excess <= 0 || scale == 0 {
		return 0
	}
	return excess / scale
}
