package history

import (
	"priori/internal/day"
	"priori/model"
)

// usualOrders returns, for some customers, the quantity that goes with their stated loads and pickup, of which a history
// has no record. A morning takes that to be the demand. But a demand that was left out is 1 until it is
// fitted, and here the options say which were, and the history has their mean orders.
func usualOrders(p *model.Problem, history model.History, options Options) map[int]float64 {
	usual, noDemand := map[int]float64{}, options.noDemand()
	var l *ledger
	for i, c := range p.Instance.Customers {
		if c.Demand != 1 || c.Pickup == 0 && len(c.Loads) == 0 {
			continue
		}
		if usual[i] = c.Demand; !noDemand(&c) {
			continue
		}
		if l == nil {
			l = newLedger(history, p.Instance)
			for _, date := range l.dates {
				l.factors[date.Weekday()] = day.TypeOn(p, date).DemandFactor
			}
			l.fitMeans()
		}
		usual[i] = l.accounts[i].mean
	}
	return usual
}

// orderOf returns a customer's order as a morning takes it. A quantity of 0 is not known.
func (m *mornings) orderOf(customer int, quantity float64) day.Order {
	c := &m.p.Instance.Customers[customer]
	order := day.Order{Customer: c.ID}
	if !(quantity > 0) {
		return order
	}
	order.Demand = &quantity
	if usual := m.usualOrders[customer]; usual > 0 {
		order.Pickup, order.Loads = new(c.Pickup*quantity/usual), map[string]float64{}
		for kind, amount := range c.Loads {
			order.Loads[kind] = amount * quantity / usual
		}
	}
	return order
}
