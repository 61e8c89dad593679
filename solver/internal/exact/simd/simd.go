// Package simd has the inner loops of package lagrange, on eight float32 values at a time. That package explains
// the probes, levels and states. On amd64 the loops use AVX2 where the processor has it. portable.go has the same
// loops in plain Go, and is the place to read what they do.
//
// The assembly checks no bounds, so a caller's indices must be right.
package simd

import "unsafe"

// Width is the number of lanes in a vector. A tile is a group of Width nodes, one in each lane.
const Width = 8

// Vector has a value for each lane.
type Vector [Width]float32

// Pair is two vectors. For a node, they belong to its two states. For a probe from a node, they belong to the leg
// that is driven and the arc that is planned.
type Pair [2]Vector

// The two states of a vehicle that stands at a node. It is Skipping if it has probed an absent customer since it
// stopped there, and JustServed if it has probed no one yet.
const (
	Skipping = iota
	JustServed
)

// The two flows between a pair of nodes: the leg that is driven, and the arc that is planned.
const (
	Leg = iota
	Arc
)

// Tile has the data of a tile that is the same at every level.
type Tile struct {
	// Present has each node's probability.
	Present Vector
	// In the soft minimum, a probe's weight halves for each Temperature by which it costs more than the cheapest.
	Temperature, InverseTemperature Pair
}

// Probe describes the probe of one node at the current level. With leg and arc the charges from where the vehicle
// stands, its values in the two states are
//
//	skipping   = Base + Present·leg + Absent·values[Ahead][Skipping]
//	justServed = ArcBase + arc + Tile.Present·skipping
type Probe struct {
	Base, ArcBase   float32
	Present, Absent float32
	// Ahead is the offset in a table from a tile at this level to the same tile at the level after the probe.
	Ahead int32
	// Probes and Arcs add up the flows into the node. The assembly needs them to be adjacent, and the struct to
	// have 32 bytes.
	Probes, Arcs float32
	_            float32
}

// Step is one step of the dynamic programme: one tile at one level.
type Step struct {
	Tile *Tile
	// Heads are the lanes that the tile may probe. Charges has the costs of the legs and arcs to each, with the
	// multipliers added.
	Heads   []int32
	Charges []Pair
	// Probes is indexed by lane.
	Probes []Probe
	// Values starts at this tile and level.
	Values []Pair
}

// Choice has the minimum and the sum of the weights, which [Step.SoftMin] leaves for [Step.Propagate].
type Choice struct{ least, sum Pair }

// Best has the cheapest head for each state and lane.
type Best [2][Width]int32

// Cheapest sets Values[0] to the least value of any probe, and best to the heads that reach it.
func (s *Step) Cheapest(best *Best) {
	if vectorised {
		cheapestAVX(s, best)
	} else {
		cheapest(s, best)
	}
}

// SoftMin sets Values[0] to the soft minimum over the probes, −T·log₂ Σ 2^(−value/T). scratch is at least as long
// as Heads.
func (s *Step) SoftMin(choice *Choice, scratch []Pair) {
	if vectorised {
		softMinAVX(s, choice, &scratch[:len(s.Heads)][0])
	} else {
		softMin(s, choice, scratch)
	}
}

// Propagate divides the flow through this step's states, stateFlows[0], among the probes by their weights. It adds
// the results to flows, to Probes and to the state flows of later levels. The flow through JustServed counts every
// probe of the node, whether it was present or not.
func (s *Step) Propagate(choice *Choice, stateFlows, flows []Pair) {
	if vectorised {
		propagateAVX(s, choice, &stateFlows[0], &flows[:len(s.Heads)][0])
	} else {
		propagate(s, choice, stateFlows, flows)
	}
}

// Sparse is a long vector that is mostly zero, stored as blocks of [Width] values. Entries may share a block of
// Weights.
type Sparse struct {
	Entries []Entry
	Weights []Vector
}

// Entry says that the block at index At has Weights[Weight] added to it.
type Entry struct{ At, Weight int32 }

// Dot returns the inner product with x.
func (s *Sparse) Dot(x []Vector) float32 {
	var sums Vector
	if vectorised {
		dotAVX(s, &x[0], &sums)
	} else {
		dot(s, x, &sums)
	}
	return sums[0] + sums[1] + sums[2] + sums[3] + sums[4] + sums[5] + sums[6] + sums[7]
}

// AddTo adds a multiple of s to x.
func (s *Sparse) AddTo(x []Vector, times float32) {
	if vectorised {
		addToAVX(s, &x[0], times)
	} else {
		addTo(s, x, times)
	}
}

// Blend sets y to keep·y + times·x. The length is a multiple of [Width].
func Blend(y []float32, keep float32, x []float32, times float32) {
	if vectorised {
		blendAVX(y, keep, x[:len(y)], times)
	} else {
		blend(y, keep, x, times)
	}
}

// Adam is a vector of values that are maximised by gradient ascent, with the Adam method of Kingma and Ba (2015).
// Its slices all have the same length, a multiple of [Width].
type Adam struct {
	// Scale is each value's step size at a Rate of 1.
	Value, Scale []float32
	// Mean and Square are running means of the gradient and of its square.
	Mean, Square []float32
}

// AdamParams are the parameters of one step of an [Adam].
type AdamParams struct {
	Rate float32
	// Epsilon is added to the divisor. Where the gradient is smaller than this, the steps shrink with it.
	Epsilon float32
	// MeanWeight is the weight of the latest gradient in Mean, and SquareWeight its weight in Square: 1 − β₁ and 1
	// − β₂.
	MeanWeight, SquareWeight float32
	// Nesterov is the weight of the latest gradient in the direction of a step; the rest is Mean's. It damps the
	// oscillation that momentum causes.
	Nesterov float32
}

// NewAdam returns n values of zero. The caller must set their Scale.
func NewAdam(n int) Adam {
	return Adam{make([]float32, n), make([]float32, n), make([]float32, n), make([]float32, n)}
}

// Ascend takes one step along a gradient.
func (a *Adam) Ascend(gradient []float32, params AdamParams) {
	if vectorised {
		ascendAVX(a, gradient[:len(a.Value)], &params)
	} else {
		ascend(a, gradient, params)
	}
}

// Floats returns the same memory as single values.
func Floats[T Vector | Pair](s []T) []float32 { return view[float32](s) }

// Pairs returns the same memory as pairs.
func Pairs(s []float32) []Pair { return view[Pair](s) }

// Vectors returns the same memory as vectors.
func Vectors(s []float32) []Vector { return view[Vector](s) }

func view[To, From any](s []From) []To {
	var from From
	var to To
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(s))), uintptr(len(s))*unsafe.Sizeof(from)/unsafe.Sizeof(to))
}
