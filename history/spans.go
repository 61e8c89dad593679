package history

// accident is the chance below which a silence is taken to mean that a customer had not joined, or has left.
const accident = 0.01

// findSpans finds who joined and who left, and the days over which each customer's rate is counted.
func (l *ledger) findSpans() {
	for i := range l.accounts {
		a := &l.accounts[i]
		a.end = len(l.dates)
		if len(a.orders) == 0 {
			continue
		}
		first, last := a.orders[0].day, a.orders[len(a.orders)-1].day
		// The order that marks an end of the span is certain to be there, so it says nothing of the rate.
		a.joined = chanceAllWithin(len(a.orders), a.end-first, a.end) < accident
		if a.joined {
			a.first = first + 1
		}
		counted := len(a.counted())
		a.left = counted > 0 && chanceAllWithin(counted, last+1-a.first, a.end-a.first) < accident
		if a.left {
			a.end = last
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

// chanceAllWithin returns the chance that some orders, spread evenly over all the
// days, all fall within a given part of them. That does not depend on the rate.
func chanceAllWithin(orders, part, days int) float64 {
	chance := 1.0
	for i := range orders {
		chance *= float64(part-i) / float64(days-i)
	}
	return chance
}
