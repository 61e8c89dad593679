package rules

// maxLookahead is the most customers for which a table over all their subsets is worth its time.
const maxLookahead = 14

// Lookahead rules out the start of a route by the least that its remaining customers
// need, which a [Segment] cannot know. It is not safe for concurrent use.
type Lookahead struct{ rules []lookaheadRule }

type lookaheadRule interface {
	rulesOut(path []int, rest uint32) bool
}

// Lookahead returns the lookahead for these rules. With more than maxLookahead customers it rules out nothing.
func (s *Set) Lookahead() (l Lookahead) {
	if len(s.g.Customers) > maxLookahead {
		return l
	}
	if rule := newPickups(s.g); rule != nil {
		l.rules = append(l.rules, pickupLookahead{rule, s.g})
	}
	if rule := newDistance(s.g); rule != nil {
		l.rules = append(l.rules, newDistanceLookahead(rule))
	}
	if s.times != nil {
		l.rules = append(l.rules, newTimeLookahead(s.times, s.late))
	}
	return l
}

// RulesOut reports true only if every route that starts with a path from the terminal, and
// goes on through a set of customers, breaks a rule. Bit c of the set stands for customer c.
func (l Lookahead) RulesOut(path []int, rest uint32) bool {
	for _, rule := range l.rules {
		if rule.rulesOut(path, rest) {
			return true
		}
	}
	return false
}
