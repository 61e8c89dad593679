//go:build !amd64 || purego

package simd

const vectorised = false

// These are never called.
var (
	cheapestAVX func(*Step, *Best)
	softenAVX   func(*Step, *Choice, *Pair)
	spreadAVX   func(*Step, *Choice, *Pair, *Pair)
	dotAVX      func(*Sparse, *Vector, *Vector)
	addToAVX    func(*Sparse, *Vector, float32)
	blendAVX    func([]float32, float32, []float32, float32)
	climbAVX    func(*Adam, []float32, *Pace)
)
