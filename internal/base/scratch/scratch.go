// Package scratch reuses memory in the inner loops of the searches.
package scratch

import "slices"

// Resized returns a slice of this length and any contents, in the same memory if it can.
func Resized[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }
