package solver

import (
	"slices"
	"time"

	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/model"
)

// Options steer one solve. Start from [DefaultOptions].
type Options struct {
	// TimeLimit is the solving time over both stages. The default is 30 seconds.
	TimeLimit time.Duration `json:"time_limit"`
	// Exact runs the exact search. If false, all the time goes to the heuristic.
	// The default is true.
	Exact bool `json:"exact"`
	// Gap stops the solve once (plan − bound) / plan is at most this. The default is 0.
	Gap float64 `json:"gap"`
	// Method is the heuristic. The default is [Search].
	Method Method `json:"method"`
	// Bounds is the second stage of the exact search. The default is [Legs].
	Bounds Bounds `json:"bounds"`
	// Seed starts the search's random numbers. The default is 0.
	Seed uint64 `json:"seed"`
	// Iterations ends the search after this many steps. With Exact off, the plan
	// then depends on the instance, Seed and Iterations alone, unless TimeLimit
	// comes first. The default, 0, sets no such limit.
	Iterations int64 `json:"iterations"`
	// Threads is how many cores to use. The default, 0, uses all of them.
	Threads int `json:"threads"`
	// MemoryLimit caps the exact search, in bytes. On reaching it the exact
	// search ends and its bound stands. The default is 2 GiB.
	MemoryLimit int64 `json:"memory_limit"`
	// Engine is the LP library. The default, [AnyEngine], takes the first one found.
	Engine Engine `json:"engine"`
	// Progress, if set, is called with the first plan at once, with better plans and bounds
	// at most twenty times a second, and with the statistics at least once a second.
	// Calls never overlap, and none comes after the solve returns. It may keep the
	// result, but must not change it.
	Progress func(Result) `json:"-"`
}

// DefaultOptions returns the options that the HTTP API and the command line default to.
func DefaultOptions() Options {
	return Options{TimeLimit: 30 * time.Second, Exact: true, Method: Search, Bounds: Legs, MemoryLimit: 2 << 30}
}

// Method is a way to build a plan.
type Method string

// The methods. All but Search are single constructions.
const (
	Search  Method = "search"  // ruin and recreate, for as long as there is time
	MinMin  Method = "min-min" // always the cheapest insertion
	MaxMin  Method = "max-min" // the customer whose cheapest insertion costs most
	Savings Method = "savings" // Clarke and Wright, on expected distance
	Sweep   Method = "sweep"   // by angle around the depot; needs coordinates
)

// Bounds is a way to bound what skipping absent customers saves.
type Bounds string

// The second stages.
const (
	Legs    Bounds = "legs"    // a variable for each leg's expected use
	Classic Bounds = "classic" // one variable for the whole saving: a weak baseline
)

// Engine is a linear programming library, loaded at run time.
type Engine string

// The engines.
const (
	AnyEngine Engine = ""
	HiGHS     Engine = "highs"
	CLP       Engine = "clp"
)

// Validate returns [model.Faults] for the options that are out of range, by their names in the API.
func (o Options) Validate() error {
	var faults model.Faults
	check := func(ok bool, name string, code message.Code, template string, args ...any) {
		if !ok {
			faults = append(faults, fault.Parameter(name, code, template, args...)...)
		}
	}
	neither := func(a, b string) message.Shown { return message.As([]string{a, b}, "neither "+a+" nor "+b) }
	methods := []Method{Search, MinMin, MaxMin, Savings, Sweep}
	check(o.TimeLimit > 0, "time_limit", "option_not_above_zero", "{value} must be above zero", o.TimeLimit)
	check(o.Gap >= 0 && o.Gap <= 1, "gap", "gap_out_of_range", "{value} is outside 0 to 1; 2% is 0.02", o.Gap)
	check(slices.Contains(methods, o.Method), "method", "unknown_choice", "{text:q} is not one of {choices}", string(o.Method), methods)
	check(o.Bounds == Legs || o.Bounds == Classic, "bounds", "unknown_choice", "{text:q} is {choices}", string(o.Bounds), neither(string(Legs), string(Classic)))
	check(o.Iterations >= 0, "iterations", "option_negative", "{value} is negative", o.Iterations)
	check(o.Threads >= 0, "threads", "option_negative", "{value} is negative", o.Threads)
	check(o.MemoryLimit > 0, "memory_limit", "option_not_above_zero", "{value} must be above zero", o.MemoryLimit)
	check(o.Engine == AnyEngine || o.Engine == HiGHS || o.Engine == CLP, "engine", "unknown_choice", "{text:q} is {choices}", string(o.Engine), neither(string(HiGHS), string(CLP)))
	if len(faults) > 0 {
		return faults
	}
	return nil
}
