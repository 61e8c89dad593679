//go:build !purego

package simd

import "golang.org/x/sys/cpu"

var vectorised = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func cheapestAVX(s *Step, best *Best)

//go:noescape
func softenAVX(s *Step, choice *Choice, scratch *Pair)

//go:noescape
func spreadAVX(s *Step, choice *Choice, masses, flows *Pair)

//go:noescape
func dotAVX(s *Sparse, x, sums *Vector)

//go:noescape
func addToAVX(s *Sparse, x *Vector, times float32)

//go:noescape
func blendAVX(y []float32, keep float32, x []float32, times float32)

//go:noescape
func climbAVX(a *Adam, slope []float32, pace *Pace)
