package search

// relocateAlternative tries to serve a customer at another of its locations or windows, in the same
// place on its route. It reports whether it made the move.
func (an *annealer) relocateAlternative(customer int, allowance float64) bool {
	c := &an.net.Customers[customer]
	s, at := int(an.slotOf[customer]), int(an.position[customer])
	if s < 0 {
		return false
	}
	r := an.slots[s].Route
	node := c.First + an.random.IntN(c.End-c.First)
	if node == int(r.Stops[at].Node) {
		return false
	}
	price := r.RelocationCost(at, node)
	if price > allowance+an.avoidable(s) {
		return false
	}
	before := an.edit(s).Cost - r.RouteTerm
	r.Remove(at)
	r.Insert(node, at-1)
	an.done(s, len(r.Stops))
	if an.check != nil {
		an.checkPrice("relocation", price, r.Cost-r.RouteTerm-before)
	}
	return true
}
