package lagrange

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/exact/levels"
	"priori/solver/internal/incumbent"
	"priori/solver/internal/network"
	"priori/solver/internal/network/nettest"
)

// eachSolver runs a check on small instances of every kind that have a plan which loses no orders.
func eachSolver(t *testing.T, count int, check func(t *testing.T, s *Solver, optimum float64, random *rand.Rand)) {
	t.Helper()
	for _, shape := range slices.Concat(testkit.Kinds(5, 8), testkit.Fleets(4, 6)) {
		testkit.Each(t, count, shape, func(t *testing.T, p *model.Problem, random *rand.Rand) {
			net := network.New(p)
			var lost, optimum float64
			if shape.Fleet {
				lost, optimum = testkit.Best(p)
			} else {
				optimum = nettest.Optimum(net)
			}
			if lost == 0 && optimum > 0 && !math.IsInf(optimum, 1) {
				loadLevels := levels.New(t.Context(), net, []int{4, 30}[random.IntN(2)])
				check(t, newSolver(t.Context(), net, incumbent.New(net, nil), loadLevels, optimum), optimum, random)
			}
		})
	}
}

// addNoise adds noise to every multiplier.
func addNoise(s *Solver, size float32, random *rand.Rand) {
	noise := func() float32 { return size * float32(random.NormFloat64()) }
	for _, d := range s.days {
		for c := range d.cover.prizes {
			d.cover.prizes[c].value += noise()
		}
		for _, c := range d.pool.cuts {
			c.value += noise()
		}
		for _, t := range d.tables {
			for _, values := range [][]float32{t.order.Value, t.orderSum.Value, t.reversalProbes.Value, t.reversalPairs.Value} {
				for i := range values {
					values[i] += noise()
				}
			}
			if len(s.days) > 1 {
				for i := range t.dayProbes.Value {
					t.dayProbes.Value[i] += noise()
				}
				for i := width; i < len(t.dayPairs.Value); i += 2 * width {
					for lane := range width {
						t.dayPairs.Value[i+lane] += noise()
					}
				}
			}
		}
	}
}

// No multipliers may give a bound above the optimum. Gradient ascent looks for those that
// would, and the noise tries others that it would not reach.
func TestNoMultipliersPassTheOptimum(t *testing.T) {
	const steps = 300
	var ratios []float64
	eachSolver(t, testkit.Seeds(6, 30), func(t *testing.T, s *Solver, optimum float64, random *rand.Rand) {
		best := 0.0
		check := func() {
			bound := s.bound(t.Context())
			if !(bound <= optimum) {
				t.Fatalf("bound %v, optimum %v", bound, optimum)
			}
			best = max(best, bound)
			s.updateCandidates()
		}
		r, families := &run{Solver: s}, s.families(t.Context())
		for step := range steps {
			r.step(firstTemperature * math.Pow(0.002, float64(step)/steps))
			if step%10 == 9 {
				s.separate(s.days[random.IntN(len(s.days))], families[random.IntN(len(families))].find)
				check()
			}
		}
		for _, size := range []float32{1e-4, 1e-2, 1, 1e3} {
			addNoise(s, size, random)
			check()
		}
		ratios = append(ratios, best/optimum)
	})
	slices.Sort(ratios)
	if median := ratios[len(ratios)/2]; median < 0.97 {
		t.Errorf("the median bound is only %.3f of the optimum, too little to show a flaw", median)
	}
}

func TestRunBoundsATownClosely(t *testing.T) { boundsClosely(t, testkit.Town(6, 1)) }

func boundsClosely(t *testing.T, in *model.Instance) {
	t.Helper()
	net := network.New(testkit.Problem(t, in))
	best := incumbent.New(net, nil)
	optimum := nettest.Optimum(net)
	best.Raise(optimum / 2)
	New(t.Context(), net, best, time.Hour, 1<<30).Run(t.Context(), time.Hour, func() {})
	if bound := best.State().Bound; bound > optimum || bound < 0.9*optimum {
		t.Errorf("bound %v, optimum %v", bound, optimum)
	}
}

func TestThereIsNoSolverForTooLittleTimeOrMemory(t *testing.T) {
	net := network.New(testkit.Problem(t, testkit.Town(100, 1)))
	best := incumbent.New(net, nil)
	best.Raise(500)
	if New(t.Context(), net, best, time.Millisecond, 1<<30) != nil || New(t.Context(), net, best, time.Hour, 1<<20) != nil {
		t.Error("got a solver")
	}
}

// Users give a missing road a great length.
func TestAHugeLegDoesNotSpoilTheBound(t *testing.T) {
	in, straight := testkit.Town(6, 1), testkit.Problem(t, testkit.Town(6, 1))
	for from := range in.Locations {
		in.Distances = append(in.Distances, make([]float64, len(in.Locations)))
		for to := range in.Locations {
			in.Distances[from][to] = straight.Distance(from, to)
		}
	}
	in.Distances[0][1] = 1e9
	boundsClosely(t, in)
}
