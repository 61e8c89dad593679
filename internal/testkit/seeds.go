package testkit

import "testing"

// Seeds returns how many random cases a test tries: short in `make test`, which passes -short, and long in `make test-long`.
func Seeds(short, long int) int {
	if testing.Short() {
		return short
	}
	return long
}
