package history

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"time"
)

const (
	// pooledOrders is the number of orders that everyone's spread weighs as, beside a customer's own.
	pooledOrders = 5
	// balancingRounds is how often the means and the weekdays' factors are fitted in turn, each given the other.
	balancingRounds = 3
	// fitErrorWeight multiplies the variance of the fit's errors. Unlike a day's own randomness, an error does not
	// average out: it is the same on every day, and on some route it makes the risk too low.
	fitErrorWeight = 4
	// maxSpread keeps one absurd line from giving an instance that is refused, and so does maxFactor.
	maxSpread, maxFactor = 5, 100
)

// fitAmounts sets the accounts' means and spreads, the weekdays' factors, and the day's spread.
func (l *ledger) fitAmounts() {
	if !slices.ContainsFunc(l.accounts, func(a account) bool { return slices.ContainsFunc(a.orders, entry.known) }) {
		l.daySpread = 0
		return
	}
	l.fitMeans()
	if len(l.dates) >= fewestWeeks*len(l.weekdays()) {
		for range balancingRounds {
			l.fitFactors()
			l.fitMeans()
		}
	}
	shared := l.sharedAmounts()
	l.fitSpreads(shared)
	// A weekday's level is only known from so many days, each of which has the day's own spread.
	weeks := float64(len(l.dates)) / float64(len(l.weekdays()))
	l.daySpread = min(maxSpread, math.Sqrt((shared+l.daySpread*l.daySpread)*(1+fitErrorWeight/weeks)))
}

func (e entry) known() bool { return e.quantity > 0 }

// ratios yields the account's known orders, each as a day and a multiple of its mean on that day.
func (l *ledger) ratios(a *account) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for _, order := range a.orders {
			if order.known() && !yield(order.day, order.quantity/(a.mean*l.factors[l.weekday[order.day]])) {
				return
			}
		}
	}
}

// fitMeans gives a customer with no known quantity the mean of all orders.
func (l *ledger) fitMeans() {
	var allQuantities, allFactors float64
	for i := range l.accounts {
		a := &l.accounts[i]
		var quantities, factors float64
		for _, order := range a.orders {
			if order.known() {
				quantities, factors = quantities+order.quantity, factors+l.factors[l.weekday[order.day]]
			}
		}
		a.mean = quantities / cmp.Or(factors, 1)
		allQuantities, allFactors = allQuantities+quantities, allFactors+factors
	}
	for i := range l.accounts {
		l.accounts[i].mean = cmp.Or(l.accounts[i].mean, allQuantities/allFactors)
	}
}

// fitFactors shrinks each weekday's factor towards 1, by as much of their differences as chance explains.
func (l *ledger) fitFactors() {
	quantities, usual := make([]float64, len(l.dates)), make([]float64, len(l.dates))
	var totals, usualTotals week[float64]
	for _, a := range l.accounts {
		for _, order := range a.orders {
			if w := l.weekday[order.day]; order.known() {
				quantities[order.day], usual[order.day] = quantities[order.day]+order.quantity, usual[order.day]+a.mean
				totals[w], usualTotals[w] = totals[w]+order.quantity, usualTotals[w]+a.mean
			}
		}
	}
	weekdays := slices.DeleteFunc(l.weekdays(), func(w time.Weekday) bool { return totals[w] == 0 })
	// noise is the variance of one day's ratio of the two, and signal that of the weekdays' true factors.
	var squares, weights, level float64
	for day, w := range l.weekday {
		if usual[day] > 0 {
			off := quantities[day]/usual[day] - totals[w]/usualTotals[w]
			squares, weights, level = squares+usual[day]*off*off, weights+usual[day], level+quantities[day]
		}
	}
	level /= weights
	noise, signal := squares/weights*float64(len(l.dates))/float64(len(l.dates)-len(weekdays)), 0.0
	for _, w := range weekdays {
		off := totals[w]/usualTotals[w] - level
		signal += off*off/float64(max(len(weekdays)-1, 1)) - noise/float64(l.dayCount(&w)*len(weekdays))
	}
	for _, w := range weekdays {
		trust := 0.0
		if signal > 0 {
			trust = signal / (signal + noise/float64(l.dayCount(&w)))
		}
		l.factors[w] = max(1.0/maxFactor, min(maxFactor, 1+trust*(totals[w]/usualTotals[w]/level-1)))
	}
}

// sharedAmounts returns the variance of the factor that all of a day's orders share. That is the covariance of two of them.
func (l *ledger) sharedAmounts() float64 {
	type sums struct{ count, sum, squares float64 }
	days := make([]sums, len(l.dates))
	for i := range l.accounts {
		for day, ratio := range l.ratios(&l.accounts[i]) {
			d := &days[day]
			d.count, d.sum, d.squares = d.count+1, d.sum+ratio-1, d.squares+(ratio-1)*(ratio-1)
		}
	}
	products, pairs := 0.0, 0.0
	for _, d := range days {
		products, pairs = products+d.sum*d.sum-d.squares, pairs+d.count*(d.count-1)
	}
	// The weekdays' factors have taken up the part of as many days.
	free := len(l.dates) - len(l.weekdays())
	if products <= 0 || pairs == 0 || free <= 0 {
		return 0
	}
	return products / pairs * float64(len(l.dates)) / float64(free)
}

// fitSpreads sets each account's spread, apart from the variance that a day's orders share.
func (l *ledger) fitSpreads(shared float64) {
	squares, counts := make([]float64, len(l.accounts)), make([]float64, len(l.accounts))
	var allSquares, allFree float64
	for i := range l.accounts {
		for _, ratio := range l.ratios(&l.accounts[i]) {
			squares[i], counts[i] = squares[i]+(ratio-1)*(ratio-1), counts[i]+1
		}
		allSquares, allFree = allSquares+squares[i], allFree+max(0, counts[i]-1)
	}
	pooled := allSquares / max(allFree, 1)
	for i := range l.accounts {
		a := &l.accounts[i]
		variance := (squares[i] + pooledOrders*pooled) / (max(0, counts[i]-1) + pooledOrders)
		own := max(0, (1+variance)/(1+shared)-1)
		if own > 0 {
			own += fitErrorWeight * l.fitError(a, variance, counts[i])
		}
		a.spread = min(maxSpread, math.Sqrt(own))
	}
}

// fitError returns the spread² that would vary a customer's load as much as the errors in its mean and its chances do.
func (l *ledger) fitError(a *account, variance, orders float64) float64 {
	var errors, present float64
	for _, w := range l.weekdays() {
		p, days := a.chances[w], float64(l.daysOn(w, a.first, a.end))
		errors += p*(1-p)/(days+2) + p*p*variance/(orders+1)
		present += p
	}
	return errors / cmp.Or(present, 1)
}
