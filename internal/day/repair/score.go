package repair

import "math"

// What a repair counts, the most serious first.
const (
	unserved        = iota // orders left out that have no skip cost
	skipped                // regular stops left out that have one
	moved                  // regular stops on another route
	regularUnserved        // regular stops among those left out, with a pinned one counted twice
	displaced              // regular stops on their own route, but out of their order or at another location
	spares                 // spare vehicles that go out
	scoreLevels
)

// score is how bad a day is, or a change to one. Scores are compared lexicographically: by each count in turn, and last
// by cost.
type score struct {
	counts [scoreLevels]int32
	cost   float64
}

func (s score) plus(other score) score {
	for level, count := range other.counts {
		s.counts[level] += count
	}
	s.cost += other.cost
	return s
}

// firstDifference returns the most serious count that differs, and how much more of it s has. rise is 0 if all counts
// are equal.
func (s score) firstDifference(other score) (level int, rise int32) {
	for level, count := range s.counts {
		if count != other.counts[level] {
			return level, count - other.counts[level]
		}
	}
	return scoreLevels, 0
}

// below reports whether s is better than other, by more than rounding.
func (s score) below(other score) bool {
	const noise = 1e-9
	if _, rise := s.firstDifference(other); rise != 0 {
		return rise < 0
	}
	return s.cost < other.cost-noise*math.Abs(other.cost)
}
