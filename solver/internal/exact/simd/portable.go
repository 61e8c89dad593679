package simd

import "math"

const (
	// A float32's bits are its logarithm to base 2, to within 0.09, in units of 1/mantissa and offset by one.
	mantissa, one = 1 << 23, 127 << 23
	// faintest is the least weight, 2⁻³⁰. It keeps products clear of the denormal numbers, which some processors are slow on.
	faintest = one - 30*mantissa
	// negligible is a mass that is not worth following.
	negligible = 1e-7
	// trace is added to what would otherwise decay into the denormal numbers.
	trace = 1e-15
)

// power is about 2^x, for x ≤ 0. Weights need not be exact: any give flows that a driver could have.
func power(x float32) float32 {
	return math.Float32frombits(uint32(max(x*mantissa+one, faintest)))
}

// logarithm undoes power.
func logarithm(x float32) float32 { return (float32(math.Float32bits(x)) - one) / mantissa }

// price sets the values of the call to one head.
func (s *Step) price(k int, values *Pair) {
	call, charge := &s.Calls[s.Heads[k]], &s.Charges[k]
	after := &s.Values[call.Ahead][Stale]
	for i := range Width {
		stale := call.Base + call.Present*charge[Leg][i] + call.Absent*after[i]
		values[Stale][i], values[Fresh][i] = stale, call.Extra+charge[Arc][i]+s.Tile.Present[i]*stale
	}
}

func cheapest(s *Step, best *Best) {
	var least, values Pair
	for k, head := range s.Heads {
		s.price(k, &values)
		for state := range values {
			for i, value := range &values[state] {
				if k == 0 || value < least[state][i] {
					least[state][i], best[state][i] = value, head
				}
			}
		}
	}
	s.Values[0] = least
}

func soften(s *Step, choice *Choice, scratch []Pair) {
	scratch = scratch[:len(s.Heads)]
	for k := range scratch {
		s.price(k, &scratch[k])
	}
	for state := range 2 {
		for i := range Width {
			least, sum := scratch[0][state][i], float32(0)
			for k := range scratch {
				if value := scratch[k][state][i]; value < least {
					least = value
				}
			}
			for k := range scratch {
				sum += power((least - scratch[k][state][i]) * s.Tile.Sharpness[state][i])
			}
			choice.least[state][i], choice.sum[state][i] = least, sum
			s.Values[0][state][i] = least - s.Tile.Heat[state][i]*logarithm(sum)
		}
	}
}

func spread(s *Step, choice *Choice, masses, flows []Pair) {
	var shares, values Pair
	for state := range shares {
		for i, mass := range &masses[0][state] {
			if mass > negligible {
				shares[state][i] = mass / choice.sum[state][i]
			}
		}
	}
	if shares == (Pair{}) {
		return
	}
	taken := func(state, i int) float32 {
		return shares[state][i] * power(min(0, choice.least[state][i]-values[state][i])*s.Tile.Sharpness[state][i])
	}
	for k, head := range s.Heads {
		s.price(k, &values)
		call := &s.Calls[head]
		for i := range Width {
			arc := taken(Fresh, i)
			calls := taken(Stale, i) + s.Tile.Present[i]*arc
			flows[k][Leg][i] += call.Present * calls
			flows[k][Arc][i] += arc
			masses[call.Ahead][Stale][i] += call.Absent * calls
			call.Calls += calls
			call.Arcs += arc
		}
	}
}

func dot(s *Sparse, x []Vector, sums *Vector) {
	for _, e := range s.Entries {
		for i, weight := range &s.Weights[e.Weight] {
			sums[i] += weight * x[e.At][i]
		}
	}
}

func addTo(s *Sparse, x []Vector, times float32) {
	for _, e := range s.Entries {
		for i, weight := range &s.Weights[e.Weight] {
			x[e.At][i] += times * weight
		}
	}
}

func blend(y []float32, keep float32, x []float32, times float32) {
	for i := range y {
		y[i] = keep*y[i] + times*x[i] + trace
	}
}

func climb(a *Adam, slope []float32, pace Pace) {
	for i := range a.Value {
		g := slope[i] + trace
		a.Mean[i] += pace.Recent * (g - a.Mean[i])
		a.Square[i] += pace.RecentSquare * (g*g - a.Square[i])
		heading := a.Mean[i] + pace.Lead*(g-a.Mean[i])
		a.Value[i] += pace.Rate * a.Scale[i] * heading / (float32(math.Sqrt(float64(a.Square[i]))) + pace.Flat)
	}
}
