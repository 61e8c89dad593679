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
// just if, for some present i before j, one of these holds:
//
//	opens_i + T(i→j) > closes_j
//	T(start→end) > limit
//	T(start→i) − closes_i + opens_j + T(j→end) > limit
//
// No T has a wait in it, so each is a sum over the stops, and is taken as normal on
// each type of day. Travel is that of an average day, corrected by each stop's detour.
type forecast struct {
	// travel is, by position, the mean travel time from the last present stop.
	// time is what the stop adds to a day when it is present.
	travel, time []float64
	// arrivals are T(start→stop), by type of day and then by position.
	arrivals []moments
	// windowed lists the positions of the stops that have a window.
	windowed []int
	// days has the outlook of each type of day.
	days []outlook
}

type moments struct{ mean, variance float64 }

// outlook is a risk, and the mean time by which the late days are late.
type outlook struct{ risk, overtime float64 }

// addition is a visit in a gap, as forecast's fields describe a stop. The zero value is none.
type addition struct {
	node, gap    int
	travel, time float64
	// placed means that the gap is really the visit's, so that its window counts.
	placed bool
}

// travelTo returns the mean travel time to a node from the last present stop up to a position.
func travelTo(g *graph.Graph, stops []graph.Stop, position, node int) float64 {
	// The days on which all of so many stops are absent count as leaving from the last of them.
	const faint = 0.03
	total, skip := 0.0, 1.0
	for ; ; position-- {
		from := int(stops[position].Node)
		time, p := g.Duration(from, node), g.Nodes[from].P
		if skip*(1-p) < faint {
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
			// Up to the arrival at the next stop, an average day has this one's legs on its share of days.
			average := mean*(service+f.travel[i]) + f.travel[i+1] - f.travel[i]
			arrivals[i+1] = moments{arrivals[i].mean + average + (p-mean)*f.time[i], arrivals[i].variance + p*(1-p)*f.time[i]*f.time[i]}
		}
		f.days = append(f.days[:t], f.outlookOn(r, stops, t, addition{}))
	}
}

func (r *lateRisk) hasWindow(node int) bool {
	return r.nodes[node].Earliest > r.day.Earliest || r.nodes[node].Latest < r.day.Latest
}

func (f *forecast) visit(r *lateRisk, stops []graph.Stop, node, gap int) addition {
	travel := travelTo(r.g, stops, gap, node)
	time := r.nodes[node].Duration + travel + r.g.Duration(node, int(stops[gap+1].Node)) - f.travel[gap+1]
	return addition{node, gap, travel, time, r.hasWindow(node)}
}

// outlook judges the route with a visit added.
func (f *forecast) outlook(r *lateRisk, stops []graph.Stop, added addition) (total outlook) {
	// A visit with no window of its own is taken not to change those of others on a day when it seldom orders, or when they are safe.
	const seldom = 0.06
	for t, dayType := range r.g.DayTypes {
		day := f.days[t]
		if added.placed || dayType.P[added.node] > seldom && day.risk > 0 {
			day = f.outlookOn(r, stops, t, added)
		} else {
			day = f.longer(r, t, added)
		}
		total = total.plus(day, dayType.Share)
	}
	return total
}

// least is a quick guess at the least that a visit makes of the outlook: that the day takes longer.
func (f *forecast) least(r *lateRisk, added addition) (total outlook) {
	for t, dayType := range r.g.DayTypes {
		total = total.plus(f.longer(r, t, added), dayType.Share)
	}
	return total
}

// longer returns a type of day's outlook if a visit only adds to its duration.
func (f *forecast) longer(r *lateRisk, t int, added addition) outlook {
	day := f.days[t]
	if added.time > 0 {
		end := f.arrivals[(t+1)*len(f.time)-1].plus(added.delay(r.g.DayTypes[t]))
		late := end.plus(moments{mean: r.pause - min(r.limit, r.day.Latest-r.day.Earliest)}).late()
		day = outlook{max(day.risk, late.risk), max(day.overtime, late.overtime)}
	}
	return day
}

func (a addition) delay(dayType graph.DayType) moments {
	p := dayType.P[a.node]
	return moments{p * a.time, p * (1 - p) * a.time * a.time}
}

func (o outlook) plus(other outlook, share float64) outlook {
	return outlook{o.risk + share*other.risk, o.overtime + share*other.overtime}
}

// outlookOn goes along the route on one type of day.
func (f *forecast) outlookOn(r *lateRisk, stops []graph.Stop, t int, added addition) outlook {
	n, dayType := len(stops), r.g.DayTypes[t]
	arrivals, delay := f.arrivals[t*n:][:n], added.delay(dayType)
	day := dayCheck{rule: r, end: arrivals[n-1].plus(delay).plus(moments{mean: r.pause})}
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
	return day.outlook
}

func (f *forecast) copyFrom(other *forecast) {
	f.travel, f.time = append(f.travel[:0], other.travel...), append(f.time[:0], other.time...)
	f.arrivals, f.windowed = append(f.arrivals[:0], other.arrivals...), append(f.windowed[:0], other.windowed...)
	f.days = append(f.days[:0], other.days...)
}

func (m moments) plus(other moments) moments {
	return moments{m.mean + other.mean, m.variance + other.variance}
}

// dayCheck goes along a route on one type of day.
type dayCheck struct {
	outlook
	rule *lateRisk
	end  moments // T(start→end)
	// openings has opens_i − T(start→i) for the stops so far, and closings T(start→i) − closes_i.
	// An opening's variance is negative: what varies before it is not felt after it.
	openings, closings windows
}

// pass checks a stop that is present with probability p, and then takes so much time.
func (d *dayCheck) pass(node int, p float64, arrival moments, time float64) {
	if p == 0 {
		return
	}
	r := d.rule
	at, day := &r.nodes[node], &r.day
	unplanned := (1 - p) * time // by the later arrivals, on a day when it is present
	closing := moments{arrival.mean - at.Latest, arrival.variance}
	opening := moments{at.Earliest - arrival.mean + unplanned, -arrival.variance - p*unplanned*time}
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

// count adds a way to be late. A slow day is slow for all stops, so the late days of one way are taken to be among another's.
func (d *dayCheck) count(p float64, way outlook) {
	if way.risk > d.risk {
		d.risk += p * (way.risk - d.risk)
	}
	d.overtime += p * way.overtime
}

// late judges a time that should not be above zero.
func (m moments) late() outlook {
	// A tail past farOut deviations is too thin to steer by.
	const farOut = 3.5
	if m.mean <= 0 && m.mean*m.mean >= farOut*farOut*m.variance {
		return outlook{}
	}
	return outlook{overload.QuickTail(-m.mean / math.Sqrt(max(m.variance, 1e-300))), over(m.mean, 0)}
}

// window is the term of one stop's window, and the chance that the stop is present.
type window struct {
	p float64
	moments
}

// windows keeps the few with the largest terms, largest first. On a day, the first that is present binds.
type windows struct {
	count int
	all   [keptWindows + 1]window
}

// A way to be late whose chance is below negligibleRisk ends the list, since the rest are less likely still.
const keptWindows, negligibleRisk = 4, 2e-4

func (w *windows) add(next window) {
	// One that would hardly ever be the first present is not worth a place.
	const seldom = 0.002
	at, binds := 0, next.p
	for ; at < w.count && w.all[at].mean >= next.mean; at++ {
		binds *= 1 - w.all[at].p
	}
	if binds < seldom {
		return
	}
	for i := w.count; i > at; i-- {
		w.all[i] = w.all[i-1]
	}
	w.all[at] = next
	w.count++
	if w.count > keptWindows {
		// The last two become one, nearer to the likelier to bind.
		a, b := w.all[keptWindows-1], w.all[keptWindows]
		p := a.p + (1-a.p)*b.p
		share := a.p / p
		w.all[keptWindows-1] = window{p, moments{share*a.mean + (1-share)*b.mean, share*a.variance + (1-share)*b.variance}}
		w.count--
	}
}

// late judges a term plus that of whichever window binds.
func (w *windows) late(term moments) (total outlook) {
	skip := 1.0
	for i := range w.all[:w.count] {
		way, p := term.plus(w.all[i].moments).late(), w.all[i].p
		if way.risk*skip < negligibleRisk {
			break
		}
		total, skip = outlook{total.risk + skip*p*way.risk, total.overtime + skip*p*way.overtime}, skip*(1-p)
	}
	return total
}
