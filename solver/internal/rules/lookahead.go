package rules

// maxLookahead is the most customers for which a table over their subsets pays.
const maxLookahead = 14

// Lookahead rules out the start of a route by the least that its remaining customers
// need, which a [Segment] cannot know. It is not safe for concurrent use.
type Lookahead struct{ rules []aheadRule }

type aheadRule interface {
	rulesOut(path []int, rest uint32) bool
}

// Lookahead returns one for these rules. With many customers it rules out nothing.
func (s *Set) Lookahead() (l Lookahead) {
	if len(s.g.Customers) > maxLookahead {
		return l
	}
	if rule := newPickups(s.g); rule != nil {
		l.rules = append(l.rules, pickupsAhead{rule, s.g})
	}
	if rule := newDistance(s.g); rule != nil {
		l.rules = append(l.rules, newDistanceAhead(rule))
	}
	if s.times != nil {
		l.rules = append(l.rules, newTimeAhead(s.times, s.late))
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
