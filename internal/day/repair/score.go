package repair

import "math"

// What a repair counts, the gravest first.
const (
	lost      = iota // orders left out that have no skip cost
	skipped          // regular stops left out that have one
	moved            // regular stops on another route
	letDown          // regular stops among those left out, with a pinned one counted twice
	displaced        // regular stops on their own route, but out of their order or at another location
	spares           // spare vehicles that go out
	levels
)

// score is how bad a day, or a change to one, is. No number of one count makes up for a graver one, and cost comes last.
type score struct {
	counts [levels]int32
	cost   float64
}

func (s score) plus(other score) score {
	for level, count := range other.counts {
		s.counts[level] += count
	}
	s.cost += other.cost
	return s
}

// firstDifference returns the gravest count that differs, and by how much s has more. That is 0 if none does.
func (s score) firstDifference(other score) (level int, rise int32) {
	for level, count := range s.counts {
		if count != other.counts[level] {
			return level, count - other.counts[level]
		}
	}
	return levels, 0
}

func (s score) below(other score) bool {
	const noise = 1e-9
	if _, rise := s.firstDifference(other); rise != 0 {
		return rise < 0
	}
	return s.cost < other.cost-noise*math.Abs(other.cost)
}
