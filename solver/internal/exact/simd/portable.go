package simd

import "math"

const (
	// A float32's bits, read as an integer, approximate its logarithm to base 2: (bits − one) / mantissa is within
	// 0.09 of it.
	mantissa, one = 1 << 23, 127 << 23
	// leastWeight is the bits of the smallest weight, 2⁻³⁰. It keeps products away from the denormal numbers, on
	// which some processors are slow.
	leastWeight = one - 30*mantissa
	// negligible is the flow through a state below which it is not passed on.
	negligible = 1e-7
	// denormalGuard is added to running means, which would otherwise decay into the denormal numbers.
	denormalGuard = 1e-15
)

// fastExp2 approximates 2^x, for x ≤ 0. The weights need not be exact: any weights describe a valid policy, and
// the bound itself uses none.
func fastExp2(x float32) float32 {
	return math.Float32frombits(uint32(max(x*mantissa+one, leastWeight)))
}

// fastLog2 is the inverse of fastExp2.
func fastLog2(x float32) float32 { return (float32(math.Float32bits(x)) - one) / mantissa }

// price computes the value of probing Heads[k], in both states and from every lane of the tile.
func (s *Step) price(k int, values *Pair) {
	probe, charge := &s.Probes[s.Heads[k]], &s.Charges[k]
	after := &s.Values[probe.Ahead][Skipping]
	for i := range Width {
		skipping := probe.Base + probe.Present*charge[Leg][i] + probe.Absent*after[i]
		values[Skipping][i], values[JustServed][i] = skipping, probe.ArcBase+charge[Arc][i]+s.Tile.Present[i]*skipping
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

func softMin(s *Step, choice *Choice, scratch []Pair) {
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
				sum += fastExp2((least - scratch[k][state][i]) * s.Tile.InverseTemperature[state][i])
			}
			choice.least[state][i], choice.sum[state][i] = least, sum
			s.Values[0][state][i] = least - s.Tile.Temperature[state][i]*fastLog2(sum)
		}
	}
}

func propagate(s *Step, choice *Choice, stateFlows, flows []Pair) {
	var shares, values Pair
	for state := range shares {
		for i, flow := range &stateFlows[0][state] {
			if flow > negligible {
				shares[state][i] = flow / choice.sum[state][i]
			}
		}
	}
	if shares == (Pair{}) {
		return
	}
	taken := func(state, i int) float32 {
		return shares[state][i] * fastExp2(min(0, choice.least[state][i]-values[state][i])*s.Tile.InverseTemperature[state][i])
	}
	for k, head := range s.Heads {
		s.price(k, &values)
		probe := &s.Probes[head]
		for i := range Width {
			arc := taken(JustServed, i)
			probes := taken(Skipping, i) + s.Tile.Present[i]*arc
			flows[k][Leg][i] += probe.Present * probes
			flows[k][Arc][i] += arc
			stateFlows[probe.Ahead][Skipping][i] += probe.Absent * probes
			probe.Probes += probes
			probe.Arcs += arc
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
		y[i] = keep*y[i] + times*x[i] + denormalGuard
	}
}

func ascend(a *Adam, gradient []float32, params AdamParams) {
	for i := range a.Value {
		g := gradient[i] + denormalGuard
		a.Mean[i] += params.MeanWeight * (g - a.Mean[i])
		a.Square[i] += params.SquareWeight * (g*g - a.Square[i])
		direction := a.Mean[i] + params.Nesterov*(g-a.Mean[i])
		a.Value[i] += params.Rate * a.Scale[i] * direction / (float32(math.Sqrt(float64(a.Square[i]))) + params.Epsilon)
	}
}
