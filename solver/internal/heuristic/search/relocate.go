package search

// relocate tries to serve a customer at another of its locations, in the same
// place on its route. It reports whether it made the move.
func (w *walker) relocate(customer int, allowance float64) bool {
	c := &w.net.Customers[customer]
	s, at := int(w.slotOf[customer]), int(w.position[customer])
	r := w.slots[s].Route
	node := c.First + w.random.IntN(c.End-c.First)
	if node == int(r.Stops[at].Node) {
		return false
	}
	price := r.RelocationCost(at, node)
	if price > allowance+w.penalty(s) {
		return false
	}
	before := w.edit(s).Cost
	r.Remove(at)
	r.Insert(node, at-1)
	w.done(s, len(r.Stops))
	if w.check != nil {
		w.checkPrice("relocation", price, r.Cost-before)
	}
	return true
}
