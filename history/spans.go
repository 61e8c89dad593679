package history

const (
	// turnover is the chance, before its orders are seen, that a customer joins on a given day, and
	// that it leaves: about one in ten within half a year.
	turnover = 1.0 / 1300
	// A customer counts as new, or as gone, from these chances on. Missing a newcomer would understate a risk, so the first is lower.
	likelyNew, likelyGone = 0.25, 0.5
)

// findSpans finds who joined and who left, and the days over which each customer's rate is counted.
func (l *ledger) findSpans() {
	rates := l.usualRates()
	for i := range l.accounts {
		a := &l.accounts[i]
		a.end, a.stays = len(l.dates), 1
		if len(a.orders) == 0 {
			continue
		}
		first, last := a.orders[0].day, a.orders[len(a.orders)-1].day
		// The order that marks an end of the span is certain to be there, so it says nothing of the rate.
		a.joined = rates.absence(len(a.orders), a.end-first, first) > likelyNew
		if a.joined {
			a.first = first + 1
		}
		counted := len(a.counted())
		gone := rates.absence(counted, last+1-a.first, a.end-last-1)
		if counted > 0 && gone > likelyGone {
			a.left, a.end, a.stays = true, last, 1-gone
		}
	}
}

// counted returns the orders within the account's span.
func (a *account) counted() []entry {
	orders := a.orders
	if a.joined {
		orders = orders[1:]
	}
	if a.left {
		orders = orders[:len(orders)-1]
	}
	return orders
}

// beta is a distribution of customers' rates, as if from so many days with an order and so many without.
type beta struct{ with, without float64 }

// usualRates matches the mean and the variance of the customers' rates.
func (l *ledger) usualRates() beta {
	// Outside these weights in days, a few customers would make it too sure, or too extreme.
	const leastWeight, mostWeight = 2, 10
	var count, sum, squares float64
	for _, a := range l.accounts {
		if rate := float64(len(a.orders)) / float64(len(l.dates)+1); rate > 0 {
			count, sum, squares = count+1, sum+rate, squares+rate*rate
		}
	}
	mean := sum / max(count, 1)
	weight := max(leastWeight, min(mostWeight, mean*(1-mean)/max(squares/max(count, 1)-mean*mean, 1e-9)-1))
	return beta{mean * weight, (1 - mean) * weight}
}

// absence returns the chance that someone was no customer for some part of a silence,
// which lies next to so many days with so many orders. It goes by Bayes's rule, over the day of the change.
func (b beta) absence(orders, days, silence int) float64 {
	// silent is the chance that a customer with such a record is silent for so many days more.
	silent, changed := 1.0, 0.0
	for day := range silence {
		changed += turnover * silent
		silent *= (b.without + float64(days-orders+day)) / (b.with + b.without + float64(days+day))
	}
	return changed / (changed + silent)
}
