package rules

import (
	"math"
	"math/bits"

	"priori/internal/base/numeric/tolerance"
	"priori/internal/base/segment"
	"priori/solver/internal/graph"
)

// timeAhead rules out the start of a route by the time that its remaining customers
// need at the least. It knows that for every subset, and lets each day take them in
// its own best order, so a route that it rules out is late in any fixed order too.
type timeAhead struct {
	*duration
	// late is nil if the times must hold with everyone present.
	late *lateRisk
	// finishes has a row for each subset of the customers, with an entry for each node.
	finishes []finish
	chances  []float64 // scratch
	spare    float64   // the risk that is left
}

// finish relaxes the way from a node through some customers to the terminal.
type finish struct {
	// latest is the last time to leave the node, and work the least driving and service.
	latest, work float64
}

// progress is a day's start of a route: its times, its driving and service, and its last node.
type progress struct {
	times segment.Duration
	work  float64
	last  int
}

func newTimeAhead(times *duration, late *lateRisk) *timeAhead {
	g := times.g
	l := &timeAhead{duration: times, late: late, finishes: make([]finish, len(g.Nodes)<<len(g.Customers))}
	l.chances = make([]float64, len(g.DayTypes)*(len(g.Customers)+2))
	for u := range g.Nodes {
		travel := g.Duration(u, g.Terminal)
		l.row(0)[u] = finish{l.nodes[g.Terminal].Latest - travel, travel}
	}
	for set := uint32(1); set < 1<<len(g.Customers); set++ {
		l.fill(set)
	}
	return l
}

func (l *timeAhead) row(set uint32) []finish {
	return l.finishes[int(set)*len(l.nodes):][:len(l.nodes)]
}

func (l *timeAhead) fill(set uint32) {
	row := l.row(set)
	for u := range row {
		row[u] = finish{math.Inf(-1), math.Inf(1)}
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
				row[u] = finish{max(known.latest, start-travel), min(known.work, travel+visit.Duration+after[a].work)}
			}
		}
	}
}

// exceeds compares two times that were summed in another order than the rules' own.
func exceeds(time, limit float64) bool {
	return math.IsInf(limit, -1) || time > tolerance.Deadline(limit)
}

func (l *timeAhead) rulesOut(path []int, rest uint32) bool {
	day := progress{times: l.nodes[l.g.Terminal], last: l.g.Terminal}
	if l.late == nil {
		for _, node := range path[1:] {
			day = l.visit(day, node, l.nodes[node])
		}
		return l.misses(&day, rest)
	}
	for t, dayType := range l.g.DayTypes {
		l.chances[t] = dayType.Share
	}
	l.spare = l.late.risk * (1 + 1e-9)
	l.along(path[1:], day, rest, l.chances)
	return l.spare < 0
}

func (l *timeAhead) visit(day progress, node int, times segment.Duration) progress {
	travel := l.g.Duration(day.last, node)
	return progress{day.times.Merge(travel, times), day.work + travel + times.Duration, node}
}

// misses reports whether a day that has come so far must be late if it has these customers left.
func (l *timeAhead) misses(day *progress, rest uint32) bool {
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

// along spends the chance of each late day, by who is present on the rest of a path. The chances
// of getting so far, by type of day, head a slice that has room for those of the customers to come.
func (l *timeAhead) along(path []int, day progress, rest uint32, chances []float64) {
	for i, node := range path {
		present, chance := splitDays(l.g.DayTypes, chances, node)
		switch longer := l.visit(day, node, l.late.widest[node]); {
		case l.spare < 0:
			return
		case l.overtime(longer.times) > 0:
			l.spare -= chance
		case chance > 0:
			l.along(path[i+1:], longer, rest, present)
		}
	}
	l.among(&day, rest, rest, chances)
}

// among goes on by who is present of the undecided. It gives up where the day is on time with them all.
func (l *timeAhead) among(day *progress, set, undecided uint32, chances []float64) {
	for ; l.spare >= 0 && l.misses(day, set); undecided &= undecided - 1 {
		if undecided == 0 {
			for _, chance := range chances[:len(l.g.DayTypes)] {
				l.spare -= chance
			}
			return
		}
		if present, chance := splitDays(l.g.DayTypes, chances, l.g.Customers[bits.TrailingZeros32(undecided)].First); chance > 0 {
			l.among(day, set, undecided&(undecided-1), present)
		}
		set &^= undecided & -undecided
	}
}

// splitDays moves the days on which a node's customer is present from the head of chances to the place after it.
func splitDays(types []graph.DayType, chances []float64, node int) (present []float64, total float64) {
	present = chances[len(types):]
	for t := range types {
		present[t] = chances[t] * types[t].P[node]
		chances[t] -= present[t]
		total += present[t]
	}
	return present, total
}
