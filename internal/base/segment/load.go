package segment

// Load sums up what a run of stops has on board, if the run were a trip of its own: the vehicle sets out
// with all the deliveries, and comes back with all the pickups. The zero Load is a run with no stops.
type Load struct {
	// Delivery and Pickup are the totals of the stops.
	Delivery, Pickup float64
	// Peak is the most on board at any time. The trip fits a vehicle whose capacity is at least that.
	Peak float64
}

// StopLoad returns the segment of one stop. The delivery is unloaded before the pickup is loaded.
func StopLoad(delivery, pickup float64) Load {
	return Load{delivery, pickup, max(delivery, pickup)}
}

// Merge returns the segment of s and then next, on the same trip.
// The deliveries of next are on board all through s, and the pickups of s all through next.
func (s Load) Merge(next Load) Load {
	return Load{s.Delivery + next.Delivery, s.Pickup + next.Pickup, max(s.Peak+next.Delivery, next.Peak+s.Pickup)}
}
