package rules

import (
	"math"
	"math/bits"

	"priori/internal/base/numeric/tolerance"
	"priori/internal/base/segment"
	"priori/solver/internal/graph"
)

// timeLookahead rules out the start of a route by the least time that its remaining customers need. It has that time
// for every subset of the customers, in the subset's own best order. That is a relaxation, so a route that it rules out
// is late in any fixed order too.
type timeLookahead struct {
	*duration
	// late is nil if the times must hold with everyone present.
	late *lateRisk
	// completions has a row for each subset of the customers, with an entry for each node.
	completions []completion
	chances     []float64 // scratch
	riskLeft    float64   // the late risk that is still allowed; below 0, the route is ruled out
}

// completion bounds the rest of a route: from a node, through a set of customers, to the terminal.
type completion struct {
	// latest is the last time to leave the node, and work the least driving and service.
	latest, work float64
}

// partialDay is the start of a route on one day: its times, its total driving and service, and its last node.
type partialDay struct {
	times segment.Duration
	work  float64
	last  int
}

func newTimeLookahead(times *duration, late *lateRisk) *timeLookahead {
	g := times.g
	l := &timeLookahead{duration: times, late: late, completions: make([]completion, len(g.Nodes)<<len(g.Customers))}
	l.chances = make([]float64, len(g.DayTypes)*(len(g.Customers)+2))
	for u := range g.Nodes {
		travel := g.Duration(u, g.Terminal)
		l.row(0)[u] = completion{l.nodes[g.Terminal].Latest - travel, travel}
	}
	for set := uint32(1); set < 1<<len(g.Customers); set++ {
		l.fill(set)
	}
	return l
}

func (l *timeLookahead) row(set uint32) []completion {
	return l.completions[int(set)*len(l.nodes):][:len(l.nodes)]
}

func (l *timeLookahead) fill(set uint32) {
	row := l.row(set)
	for u := range row {
		row[u] = completion{math.Inf(-1), math.Inf(1)}
	}
	for rest := set; rest != 0; rest &= rest - 1 {
		c, after := &l.g.Customers[bits.TrailingZeros32(rest)], l.row(set&^(rest&-rest))
		for a := c.First; a < c.End; a++ {
			visit := l.nodes[a]
			start := min(visit.Latest, after[a].latest-visit.Duration)
			if exceeds(visit.Earliest, start) {
				continue
			}
			for u, known := range row {
				travel := l.g.Duration(u, a)
				row[u] = completion{max(known.latest, start-travel), min(known.work, travel+visit.Duration+after[a].work)}
			}
		}
	}
}

// exceeds reports whether a time is past a limit. It allows for rounding, since the two were summed in another order
// than the rule's own.
func exceeds(time, limit float64) bool {
	return math.IsInf(limit, -1) || time > tolerance.Deadline(limit)
}

func (l *timeLookahead) rulesOut(path []int, rest uint32) bool {
	day := partialDay{times: l.nodes[l.g.Terminal], last: l.g.Terminal}
	if l.late == nil {
		for _, node := range path[1:] {
			day = l.visit(day, node, l.nodes[node])
		}
		return l.mustBeLate(&day, rest)
	}
	for t, dayType := range l.g.DayTypes {
		l.chances[t] = dayType.Share
	}
	l.riskLeft = l.late.risk * (1 + 1e-9)
	l.branchOnPath(path[1:], day, rest, l.chances)
	return l.riskLeft < 0
}

func (l *timeLookahead) visit(day partialDay, node int, times segment.Duration) partialDay {
	travel := l.g.Duration(day.last, node)
	return partialDay{day.times.Merge(travel, times), day.work + travel + times.Duration, node}
}

// mustBeLate reports whether a day is late in whatever order it serves its remaining customers.
func (l *timeLookahead) mustBeLate(day *partialDay, rest uint32) bool {
	if day.last == l.g.Terminal && rest == 0 {
		return false // The vehicle stays in.
	}
	end := l.row(rest)[day.last]
	if day.times.TimeWarp > 0 || exceeds(day.times.Earliest+day.times.Duration, end.latest) || exceeds(day.times.Duration+end.work, l.limit) {
		return true
	}
	pause, shift, work := l.g.Vehicle.Break, l.nodes[l.g.Terminal], day.work+end.work
	if pause == nil || !exceeds(work+pause.Duration, min(l.limit, shift.Latest-shift.Earliest)) {
		return false
	}
	// With no time for the break, the route must start after its window opens or end before it closes.
	return exceeds(pause.Window[0]+work, shift.Latest) && exceeds(shift.Earliest+work, pause.Window[1])
}

// branchOnPath enumerates who is present on the rest of a path, and takes the probability of each late day off
// riskLeft. chances starts with the probability of the day so far, by type of day, and has room after that for the
// deeper calls.
func (l *timeLookahead) branchOnPath(path []int, day partialDay, rest uint32, chances []float64) {
	for i, node := range path {
		present, chance := splitDays(l.g.DayTypes, chances, node)
		switch longer := l.visit(day, node, l.late.spanning[node]); {
		case l.riskLeft < 0:
			return
		case l.overtime(longer.times) > 0:
			l.riskLeft -= chance
		case chance > 0:
			l.branchOnPath(path[i+1:], longer, rest, present)
		}
	}
	l.branchOnRest(&day, rest, rest, chances)
}

// branchOnRest goes on to enumerate who is present among the undecided customers of a set. It stops where the day can
// be on time even with all of them.
func (l *timeLookahead) branchOnRest(day *partialDay, set, undecided uint32, chances []float64) {
	for ; l.riskLeft >= 0 && l.mustBeLate(day, set); undecided &= undecided - 1 {
		if undecided == 0 {
			for _, chance := range chances[:len(l.g.DayTypes)] {
				l.riskLeft -= chance
			}
			return
		}
		if present, chance := splitDays(l.g.DayTypes, chances, l.g.Customers[bits.TrailingZeros32(undecided)].First); chance > 0 {
			l.branchOnRest(day, set, undecided&(undecided-1), present)
		}
		set &^= undecided & -undecided
	}
}

// splitDays splits the probabilities at the start of chances, one for each type of day, by whether a node's customer is
// present. The absent part stays there. The present part goes in the next places, and is returned with its total.
func splitDays(types []graph.DayType, chances []float64, node int) (present []float64, total float64) {
	present = chances[len(types):]
	for t := range types {
		present[t] = chances[t] * types[t].P[node]
		chances[t] -= present[t]
		total += present[t]
	}
	return present, total
}
