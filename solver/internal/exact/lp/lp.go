// Package lp is a narrow interface to a linear programming library: HiGHS or
// COIN-OR CLP. Either is loaded at run time, so the build needs no C compiler.
package lp

import (
	"cmp"
	"context"
	"errors"
	"math"
	"time"

	"priori/internal/base/message"
)

// Vector is a row or a column: its bounds, which may be infinite, and its entries.
type Vector struct {
	Cost         float64 // of a column
	Lower, Upper float64
	Index        []int32
	Value        []float64
}

// Status is how a solve ended.
type Status int

// The statuses.
const (
	Optimal Status = iota
	Infeasible
	Stopped // at a limit; the values are those of the last basis
	Failed
	paused // a time slice ran out
)

// Limits are the options of one solve. The zero value runs the dual simplex method until it ends.
type Limits struct {
	// Primal suits a problem that has only gained columns since it was last solved.
	Primal bool
	// Iterations, if above zero, stops the solve after that many pivots.
	Iterations int
}

// Basis is an engine's own record of a basis. It is valid until the number of rows or columns changes.
type Basis []byte

// engine is what a library must provide.
type engine interface {
	AddColumns(columns []Vector)
	AddRows(rows []Vector)
	// DeleteColumns and DeleteRows take ascending indices. Later ones move down.
	DeleteColumns(columns []int32)
	DeleteRows(rows []int32)
	SetRowBounds(row int, lower, upper float64)
	Objective() float64
	// Solution writes the last solve's values into s.
	Solution(s *Solution)
	Basis() Basis
	SetBasis(basis Basis)
	// Close frees the library's memory.
	Close()
	// run solves from the last basis for at most a slice of time.
	run(limits Limits, slice time.Duration) Status
}

// Solution holds a solve's values. A dual is at least zero on a binding lower bound.
type Solution struct {
	Primal, Reduced []float64 // by column
	Activity, Dual  []float64 // by row
}

func (s *Solution) resize(columns, rows int) {
	sized := func(values []float64, n int) []float64 {
		if cap(values) < n {
			return make([]float64, n, 2*n)
		}
		return values[:n]
	}
	*s = Solution{sized(s.Primal, columns), sized(s.Reduced, columns), sized(s.Activity, rows), sized(s.Dual, rows)}
}

// Problem is a minimisation problem that keeps its basis between solves. It is
// not safe for concurrent use.
type Problem struct {
	engine
	// Engine is the library's name: "highs" or "clp".
	Engine string
}

// Solve re-solves the problem. It notices the end of ctx within half a second.
func (p *Problem) Solve(ctx context.Context, limits Limits) Status {
	// A library cannot be interrupted from outside, so it runs in slices.
	const slice = 400 * time.Millisecond
	for ctx.Err() == nil {
		if status := p.run(limits, slice); status != paused {
			return status
		}
	}
	return Stopped
}

// ErrNoLibrary means that there is no LP library. One that is there but cannot be used has another error.
var ErrNoLibrary error = message.New("no_lp_library", "no LP library was found")

// missingError is [ErrNoLibrary] with a message that says more.
type missingError struct{ message.Message }

func (e missingError) Unwrap() []error { return []error{e.Message, ErrNoLibrary} }

// Engines lists the libraries by preference.
var Engines = []string{"highs", "clp"}

// library is an engine's shared library.
type library struct {
	// name is the part of the file's name between "lib" and the extension.
	name string
	// variable names an environment variable. If that is set, its value is the only path that is tried.
	variable string
	// needed names the versions that work, for error messages.
	needed string
}

// New returns an empty problem on the named engine or, for "", on the first that loads.
func New(name string) (*Problem, error) {
	return firstThatLoads(name, map[string]func() (engine, error){"highs": newHiGHS, "clp": newCLP})
}

// firstThatLoads opens the first engine that works. If none does, it prefers the error of a library that is
// installed but unusable to that of one that is missing.
func firstThatLoads(name string, open map[string]func() (engine, error)) (*Problem, error) {
	var unusable, missing error
	for _, candidate := range Engines {
		if name != "" && name != candidate {
			continue
		}
		e, err := open[candidate]()
		switch {
		case err == nil:
			return &Problem{e, candidate}, nil
		case errors.Is(err, ErrNoLibrary):
			missing = cmp.Or(missing, err)
		default:
			unusable = cmp.Or(unusable, err)
		}
	}
	if name != "" && missing != nil {
		return nil, missingError{message.New("lp_engine_missing", "for the engine {engine}, {cause}", name, missing)}
	}
	return nil, cmp.Or(unusable, missing, ErrNoLibrary)
}

// packed is vectors in the compressed form that both libraries take.
type packed struct {
	cost, lower, upper, value []float64
	start, index              []int32
}

func pack(vectors []Vector) packed {
	p := packed{start: []int32{0}}
	for _, v := range vectors {
		p.cost, p.lower, p.upper = append(p.cost, v.Cost), append(p.lower, finite(v.Lower)), append(p.upper, finite(v.Upper))
		p.index, p.value = append(p.index, v.Index...), append(p.value, v.Value...)
		p.start = append(p.start, int32(len(p.index)))
	}
	// An empty slice would reach the library as a null pointer.
	p.index, p.value = append(p.index, 0), append(p.value, 0)
	return p
}

// finite replaces an infinite bound by the largest float64, which both libraries read as infinity.
func finite(bound float64) float64 { return max(-math.MaxFloat64, min(math.MaxFloat64, bound)) }
