package search

// slotSet is a set of slots that is emptied in constant time. It always contains the negative values of annealer.slotOf
// (open, outside and skipped), so that callers need not test for them.
type slotSet struct {
	// A slot is in the set if its entry in stamps equals stamp. The entries for the negative values come first.
	stamps []int
	stamp  int
}

// marks is the number of those negative values.
const marks = -skipped

// grow makes room for this many slots.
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
