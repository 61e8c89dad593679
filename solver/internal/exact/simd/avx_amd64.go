//go:build !purego

package simd

import "golang.org/x/sys/cpu"

var vectorised = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func cheapestAVX(s *Step, best *Best)

//go:noescape
func softMinAVX(s *Step, choice *Choice, scratch *Pair)

//go:noescape
func propagateAVX(s *Step, choice *Choice, stateFlows, flows *Pair)

//go:noescape
func dotAVX(s *Sparse, x, sums *Vector)

//go:noescape
func addToAVX(s *Sparse, x *Vector, times float32)

//go:noescape
func blendAVX(y []float32, keep float32, x []float32, times float32)

//go:noescape
func ascendAVX(a *Adam, gradient []float32, params *AdamParams)
