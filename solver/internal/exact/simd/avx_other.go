//go:build !amd64 || purego

package simd

const vectorised = false

// These are never called.
var (
	cheapestAVX  func(*Step, *Best)
	softMinAVX   func(*Step, *Choice, *Pair)
	propagateAVX func(*Step, *Choice, *Pair, *Pair)
	dotAVX       func(*Sparse, *Vector, *Vector)
	addToAVX     func(*Sparse, *Vector, float32)
	blendAVX     func([]float32, float32, []float32, float32)
	ascendAVX    func(*Adam, []float32, *AdamParams)
)
