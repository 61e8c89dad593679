// Package simd has the inner loops of package lagrange, on eight float32 values at a
// time. On amd64 they use AVX2 where the processor has it; portable.go says what they do.
//
// The assembly checks no bounds, so a caller's indices must be right.
package simd

import "unsafe"

// Width is the number of lanes. A tile is so many nodes, one to a lane.
const Width = 8

// Vector has a value for each lane.
type Vector [Width]float32

// Pair has a vector for each of a driver's two states at a node or, for a call from
// there, one for the leg that is driven and one for the arc that is planned.
type Pair [2]Vector

// The two states: a call since the last stop has found no one, or none has been made.
const (
	Stale = iota
	Fresh
)

// The two flows of a call.
const (
	Leg = iota
	Arc
)

// Tile is what stays the same for a tile from level to level.
type Tile struct {
	// Present has each node's probability.
	Present Vector
	// A call's weight halves with each Heat by which it is dearer. Sharpness is 1/Heat.
	Heat, Sharpness Pair
}

// Call is what calling one node means at the current level, from wherever:
//
//	stale = Base + Present·leg + Absent·values[Ahead][Stale]
//	fresh = Extra + arc + Tile.Present·stale
type Call struct {
	Base, Extra     float32
	Present, Absent float32
	// Ahead is how far on in the tables the same tile is, at the level after the call.
	Ahead int32
	// Calls and Arcs gather the flows into the node.
	Calls, Arcs float32
	_           float32
}

// Step is one tile at one level.
type Step struct {
	Tile *Tile
	// Heads are the nodes that the tile may call, and Charges the prices of their legs and arcs.
	Heads   []int32
	Charges []Pair
	// Calls are by node.
	Calls []Call
	// Values starts at this tile and level.
	Values []Pair
}

// Choice is what [Step.Soften] leaves for [Step.Spread].
type Choice struct{ least, sum Pair }

// Best has the cheapest head for each state and lane.
type Best [2][Width]int32

// Cheapest sets Values[0] to the least value of any call.
func (s *Step) Cheapest(best *Best) {
	if vectorised {
		cheapestAVX(s, best)
	} else {
		cheapest(s, best)
	}
}

// Soften sets Values[0] to a soft minimum over the calls. scratch is as long as Heads.
func (s *Step) Soften(choice *Choice, scratch []Pair) {
	if vectorised {
		softenAVX(s, choice, &scratch[:len(s.Heads)][0])
	} else {
		soften(s, choice, scratch)
	}
}

// Spread shares masses[0] among the calls by their weights, and adds the results to
// flows, to Calls and to the later masses. A fresh mass counts calls, present or not.
func (s *Step) Spread(choice *Choice, masses, flows []Pair) {
	if vectorised {
		spreadAVX(s, choice, &masses[0], &flows[:len(s.Heads)][0])
	} else {
		spread(s, choice, masses, flows)
	}
}

// Sparse is a long vector that is mostly zero.
type Sparse struct {
	Entries []Entry
	Weights []Vector
}

// Entry adds Weights[Weight] at the vector At.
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

// Adam is some values that climb noisy slopes, by the method of Kingma and Ba (2015).
// Its slices have one length, a multiple of [Width].
type Adam struct {
	// Scale is each value's step, at a rate of 1.
	Value, Scale []float32
	// Mean and Square are running means of the slope and its square.
	Mean, Square []float32
}

// Pace is how an [Adam] moves.
type Pace struct {
	Rate float32
	// Flat is the slope below which steps shrink with it.
	Flat float32
	// Recent is the weight of the latest slope in Mean, and RecentSquare that in Square.
	Recent, RecentSquare float32
	// Lead is the weight of the latest slope in a step, against that of Mean. It damps the swings that momentum brings.
	Lead float32
}

// NewAdam returns so many zeros, with no scale yet.
func NewAdam(n int) Adam {
	return Adam{make([]float32, n), make([]float32, n), make([]float32, n), make([]float32, n)}
}

// Climb takes one step.
func (a *Adam) Climb(slope []float32, pace Pace) {
	if vectorised {
		climbAVX(a, slope[:len(a.Value)], &pace)
	} else {
		climb(a, slope, pace)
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
