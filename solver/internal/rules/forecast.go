package rules

import (
	"math"
	"slices"

	"priori/internal/base/numeric/overload"
	"priori/internal/base/scratch"
	"priori/solver/internal/graph"
)

// forecast estimates how often a route is late, in time linear in its stops.
//
// With T(i→j) the driving and service between two stops on a day, the day is late
// exactly if, for some present i before j, one of these holds:
//
//	opens_i + T(i→j) > closes_j
//	T(start→end) > limit
//	T(start→i) − closes_i + opens_j + T(j→end) > limit
//
// No T includes waiting, so each is a sum over the stops, and is approximated by a normal distribution on each type of
// day. The travel times are those of an average day, corrected by each stop's detour.
type forecast struct {
	// travel is, by position, the mean travel time from the last present stop.
	// time is what the stop adds to a day when it is present.
	travel, time []float64
	// arrivals are T(start→stop), by type of day and then by position.
	arrivals []moments
	// windowed lists the positions of the stops that have a window.
	windowed []int
	// days has the route's lateness on each type of day.
	days []lateness
}

type moments struct{ mean, variance float64 }

// lateness is the probability of being late, and an estimate of the time by which.
type lateness struct{ risk, overtime float64 }

// addition is a visit that might be inserted in a gap. Its travel and time are as in [forecast]. The zero value is no
// visit.
type addition struct {
	node, gap    int
	travel, time float64
	// placed means that the visit has a window and a known gap, so that its window is checked too.
	placed bool
}

// travelTo returns the mean travel time to a node from the last present stop up to a position.
func travelTo(g *graph.Graph, stops []graph.Stop, position, node int) float64 {
	// The sum ends where all the stops so far are absent with a probability below cutoff. Those days count as leaving
	// from the last stop looked at.
	const cutoff = 0.03
	total, skip := 0.0, 1.0
	for ; ; position-- {
		from := int(stops[position].Node)
		time, p := g.Duration(from, node), g.Nodes[from].P
		if skip*(1-p) < cutoff {
			return total + skip*time
		}
		total, skip = total+skip*p*time, skip*(1-p)
	}
}

func (f *forecast) update(r *lateRisk, stops []graph.Stop) {
	g, n := r.g, len(stops)
	f.travel, f.time, f.arrivals, f.windowed = scratch.Resized(f.travel, n), scratch.Resized(f.time, n), scratch.Resized(f.arrivals, n*len(g.DayTypes)), f.windowed[:0]
	f.travel[0], f.time[0], f.travel[1] = 0, 0, g.Duration(int(stops[0].Node), int(stops[1].Node))
	for i := 1; i < n-1; i++ {
		node, next := int(stops[i].Node), int(stops[i+1].Node)
		direct, skipping, p := g.Duration(node, next), travelTo(g, stops, i-1, next), g.Nodes[node].P
		f.travel[i+1] = p*direct + (1-p)*skipping
		f.time[i] = r.nodes[node].Duration + f.travel[i] + direct - skipping
		if r.hasWindow(node) {
			f.windowed = append(f.windowed, i)
		}
	}
	for t, dayType := range g.DayTypes {
		arrivals := f.arrivals[t*n:][:n]
		arrivals[0], arrivals[1] = moments{}, moments{mean: f.travel[1]}
		for i := 1; i < n-1; i++ {
			node := stops[i].Node
			p, mean, service := dayType.P[node], g.Nodes[node].P, r.nodes[node].Duration
			// average is the time from the arrival here to the arrival at the next stop, on an average day. On this
			// type of day the stop is present with probability p instead of mean, which the next line corrects for.
			average := mean*(service+f.travel[i]) + f.travel[i+1] - f.travel[i]
			arrivals[i+1] = moments{arrivals[i].mean + average + (p-mean)*f.time[i], arrivals[i].variance + p*(1-p)*f.time[i]*f.time[i]}
		}
		f.days = append(f.days[:t], f.latenessOn(r, stops, t, addition{}))
	}
}

func (r *lateRisk) hasWindow(node int) bool {
	return r.nodes[node].Earliest > r.day.Earliest || r.nodes[node].Latest < r.day.Latest
}

func (f *forecast) newAddition(r *lateRisk, stops []graph.Stop, node, gap int) addition {
	travel := travelTo(r.g, stops, gap, node)
	time := r.nodes[node].Duration + travel + r.g.Duration(node, int(stops[gap+1].Node)) - f.travel[gap+1]
	return addition{node, gap, travel, time, r.hasWindow(node)}
}

// latenessWith returns the route's lateness with a visit added.
func (f *forecast) latenessWith(r *lateRisk, stops []graph.Stop, added addition) (total lateness) {
	// The full check is slow. For a visit with no window, it is left out on a type of day on which the customer rarely
	// orders, or on which the route has no risk so far.
	const rarely = 0.06
	for t, dayType := range r.g.DayTypes {
		day := f.days[t]
		if added.placed || dayType.P[added.node] > rarely && day.risk > 0 {
			day = f.latenessOn(r, stops, t, added)
		} else {
			day = f.withLongerDay(r, t, added)
		}
		total = total.plus(day, dayType.Share)
	}
	return total
}

// leastLateness is a quick lower estimate of latenessWith. It counts only that the day gets longer.
func (f *forecast) leastLateness(r *lateRisk, added addition) (total lateness) {
	for t, dayType := range r.g.DayTypes {
		total = total.plus(f.withLongerDay(r, t, added), dayType.Share)
	}
	return total
}

// withLongerDay returns the lateness on one type of day, if a visit only adds to the route's duration.
func (f *forecast) withLongerDay(r *lateRisk, t int, added addition) lateness {
	day := f.days[t]
	if added.time > 0 {
		end := f.arrivals[(t+1)*len(f.time)-1].plus(added.delay(r.g.DayTypes[t]))
		late := end.plus(moments{mean: r.breakTime - min(r.limit, r.day.Latest-r.day.Earliest)}).late()
		day = lateness{max(day.risk, late.risk), max(day.overtime, late.overtime)}
	}
	return day
}

func (a addition) delay(dayType graph.DayType) moments {
	p := dayType.P[a.node]
	return moments{p * a.time, p * (1 - p) * a.time * a.time}
}

func (o lateness) plus(other lateness, share float64) lateness {
	return lateness{o.risk + share*other.risk, o.overtime + share*other.overtime}
}

// latenessOn returns the lateness on one type of day, by checking each window along the route.
func (f *forecast) latenessOn(r *lateRisk, stops []graph.Stop, t int, added addition) lateness {
	n, dayType := len(stops), r.g.DayTypes[t]
	arrivals, delay := f.arrivals[t*n:][:n], added.delay(dayType)
	day := dayCheck{rule: r, end: arrivals[n-1].plus(delay).plus(moments{mean: r.breakTime})}
	day.openings.add(window{1, moments{mean: r.day.Earliest}})
	pass := func(positions []int, delay moments) {
		for _, i := range positions {
			day.pass(int(stops[i].Node), dayType.P[stops[i].Node], arrivals[i].plus(delay), f.time[i])
		}
	}
	before, _ := slices.BinarySearch(f.windowed, added.gap+1)
	pass(f.windowed[:before], moments{})
	if next := added.gap + 1; added.placed {
		day.pass(added.node, dayType.P[added.node], arrivals[next].plus(moments{mean: added.travel - f.travel[next]}), added.time)
	}
	pass(f.windowed[before:], delay)
	day.finish()
	return day.lateness
}

func (f *forecast) copyFrom(other *forecast) {
	f.travel, f.time = append(f.travel[:0], other.travel...), append(f.time[:0], other.time...)
	f.arrivals, f.windowed = append(f.arrivals[:0], other.arrivals...), append(f.windowed[:0], other.windowed...)
	f.days = append(f.days[:0], other.days...)
}

func (m moments) plus(other moments) moments {
	return moments{m.mean + other.mean, m.variance + other.variance}
}

// dayCheck evaluates the three conditions of [forecast] on one type of day, stop by stop.
type dayCheck struct {
	lateness
	rule *lateRisk
	end  moments // T(start→end)
	// openings has opens_i − T(start→i) for the stops so far, and closings has T(start→i) − closes_i. An opening's
	// variance is stored as negative: after a wait for that window, the variance of the earlier stops no longer counts.
	openings, closings windows
}

// pass checks the window of a stop that is present with probability p, and that adds time to the day when it is.
func (d *dayCheck) pass(node int, p float64, arrival moments, time float64) {
	if p == 0 {
		return
	}
	r := d.rule
	at, day := &r.nodes[node], &r.day
	extraTime := (1 - p) * time // what its presence adds to the later arrivals, beyond their means
	closing := moments{arrival.mean - at.Latest, arrival.variance}
	opening := moments{at.Earliest - arrival.mean + extraTime, -arrival.variance - p*extraTime*time}
	if at.Latest < day.Latest {
		d.count(p, d.openings.late(closing))
	}
	if at.Earliest > day.Earliest {
		if r.forcesWaits {
			d.count(p, d.closings.late(opening.plus(d.end).plus(moments{mean: -r.limit})))
		}
		d.openings.add(window{p, opening})
	}
	if at.Latest < day.Latest && r.forcesWaits {
		d.closings.add(window{p, closing})
	}
}

func (d *dayCheck) finish() {
	d.count(1, d.openings.late(d.end.plus(moments{mean: -d.rule.day.Latest})))
	d.count(1, d.end.plus(moments{mean: -d.rule.limit}).late())
}

// count adds one cause of lateness, which applies with probability p. A slow day is slow for all stops, so the risks
// are not added up: the late days of a lesser cause are taken to be among those of a greater.
func (d *dayCheck) count(p float64, cause lateness) {
	if cause.risk > d.risk {
		d.risk += p * (cause.risk - d.risk)
	}
	d.overtime += p * cause.overtime
}

// late returns the lateness of a normally distributed time that should be at most zero.
func (m moments) late() lateness {
	// A tail that is more standard deviations away than this counts as no risk.
	const mostDeviations = 3.5
	if m.mean <= 0 && m.mean*m.mean >= mostDeviations*mostDeviations*m.variance {
		return lateness{}
	}
	return lateness{overload.QuickTail(-m.mean / math.Sqrt(max(m.variance, 1e-300))), over(m.mean, 0)}
}

// window is the term of one stop's window, and the chance that the stop is present.
type window struct {
	p float64
	moments
}

// windows keeps the few windows with the largest terms, largest first. On any day, the first of them whose stop is
// present is the one that binds.
type windows struct {
	count int
	all   [keptWindows + 1]window
}

// keptWindows is the length of that list. A sum over it ends at the first risk below negligibleRisk, since the later
// ones are smaller still.
const keptWindows, negligibleRisk = 4, 2e-4

func (w *windows) add(next window) {
	// A window that would hardly ever be the one that binds is not kept.
	const leastChance = 0.002
	at, binds := 0, next.p
	for ; at < w.count && w.all[at].mean >= next.mean; at++ {
		binds *= 1 - w.all[at].p
	}
	if binds < leastChance {
		return
	}
	for i := w.count; i > at; i-- {
		w.all[i] = w.all[i-1]
	}
	w.all[at] = next
	w.count++
	if w.count > keptWindows {
		// The last two are merged into their mean, weighted by how often each binds.
		a, b := w.all[keptWindows-1], w.all[keptWindows]
		p := a.p + (1-a.p)*b.p
		share := a.p / p
		w.all[keptWindows-1] = window{p, moments{share*a.mean + (1-share)*b.mean, share*a.variance + (1-share)*b.variance}}
		w.count--
	}
}

// late returns the lateness of a term plus the term of whichever window binds.
func (w *windows) late(term moments) (total lateness) {
	skip := 1.0
	for i := range w.all[:w.count] {
		cause, p := term.plus(w.all[i].moments).late(), w.all[i].p
		if cause.risk*skip < negligibleRisk {
			break
		}
		total, skip = lateness{total.risk + skip*p*cause.risk, total.overtime + skip*p*cause.overtime}, skip*(1-p)
	}
	return total
}
