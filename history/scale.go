package history

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"time"

	"priori/model"
)

// scale sizes an order's other loads and its pickup, of which a history has no record.
type scale struct {
	customers []model.Customer
	factors   week[float64]
	// usual has, by customer, the order that goes with its stated loads and pickup.
	usual []float64
}

// newScale takes a customer's demand as its usual order or, if that was left out, its mean in the history.
func newScale(p *model.Problem, history model.History, options Options) scale {
	s := scale{customers: p.Instance.Customers, factors: weekdayFactors(p)}
	means := sync.OnceValue(func() []account {
		l := newLedger(history, p.Instance)
		l.factors = s.factors
		l.fitMeans()
		return l.accounts
	})
	noDemand := options.noDemand()
	for i, c := range s.customers {
		s.usual = append(s.usual, c.Demand)
		// A demand that was left out is 1 until it is fitted.
		if c.Demand == 1 && noDemand(&c) && (c.Pickup > 0 || len(c.Loads) > 0) {
			s.usual[i] = means()[i].mean
		}
	}
	return s
}

// amountOf returns an order's quantity, and the proportion to the customer's means that its other loads and its pickup are taken at.
func (s scale) amountOf(order model.Order, customer int, w time.Weekday) (quantity, proportion float64) {
	if usual := s.usual[customer]; order.Quantity > 0 && usual > 0 {
		return order.Quantity, order.Quantity / usual
	}
	return cmp.Or(order.Quantity, s.customers[customer].Demand*s.factors[w]), s.factors[w]
}

// weekdayFactors returns the factors of the day types that are named for weekdays, and 1 for the other days.
func weekdayFactors(p *model.Problem) week[float64] {
	factors := week[float64]{1, 1, 1, 1, 1, 1, 1}
	for _, t := range p.DayTypes() {
		if w := slices.Index(weekdayNames[:], strings.ToLower(t.ID)); w >= 0 {
			factors[w] = t.DemandFactor
		}
	}
	return factors
}
