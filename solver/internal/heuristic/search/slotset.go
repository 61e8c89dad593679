package search

// slotSet is a set of slots that is emptied in constant time. It always holds
// the marks for a customer on no route, so that callers need not test for them.
type slotSet struct {
	// stamps has, from the lowest mark on, the value that stamp had when each was last added.
	stamps []int
	stamp  int
}

const marks = -skipped

// grow makes room for so many slots.
func (s *slotSet) grow(slots int) {
	for len(s.stamps) < marks+slots {
		s.stamps = append(s.stamps, 0)
	}
}

func (s *slotSet) clear() {
	s.stamp++
	*(*[marks]int)(s.stamps) = [marks]int{s.stamp, s.stamp, s.stamp}
}

func (s *slotSet) has(slot int32) bool { return s.stamps[marks+slot] == s.stamp }

// add returns how much the set grew: 1 or 0.
func (s *slotSet) add(slot int32) (added int) {
	if !s.has(slot) {
		added = 1
	}
	s.stamps[marks+slot] = s.stamp
	return added
}
