package solver

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/exact/lp"
	"priori/solver/internal/network"
	"priori/solver/internal/network/nettest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(patient{m}) }

// patient gives the last step of an exact search, which Solve does not wait for, time to end after the tests.
// Under the race detector one takes seconds.
type patient struct{ *testing.M }

func (p patient) Run() int {
	code := p.M.Run()
	for limit := time.Now().Add(30 * time.Second); time.Now().Before(limit); {
		if goleak.Find() == nil {
			break
		}
	}
	return code
}

func solve(t *testing.T, in *model.Instance, change func(*Options)) Result {
	t.Helper()
	options := DefaultOptions()
	// A proof or a count of iterations ends each solve, even on a busy machine.
	options.TimeLimit = 5 * time.Minute
	if change != nil {
		change(&options)
	}
	result, err := Solve(t.Context(), in, options)
	testkit.Must(t, err)
	if result.Plan != nil {
		e := testkit.Problem(t, in).Evaluate(result.Plan)
		if len(e.Violations) > 0 || !reflect.DeepEqual(e.Plan, result.Plan) || result.LowerBound > result.Plan.ExpectedCost {
			t.Errorf("an invalid result: %+v breaks %v", result, e.Violations)
		}
	}
	return result
}

func proves(t *testing.T, in *model.Instance, want float64) {
	t.Helper()
	result := solve(t, in, nil)
	if result.StopReason != Optimal || !result.Optimal || *result.Gap > 1e-6 || !testkit.Close(result.Plan.ExpectedDistance, want, 1e-9) {
		t.Errorf("%+v, want a proof of %v", result, want)
	}
}

func steps(count int64) func(*Options) {
	return func(o *Options) { o.Exact, o.Iterations = false, count }
}

func needsLP(t *testing.T) {
	t.Helper()
	problem, err := lp.New("")
	if err != nil {
		testkit.Lacking(t, "an LP library (coinor-libclp1)")
	}
	problem.Close()
}

func TestSolveMatchesEnumeration(t *testing.T) {
	nettest.Each(t, testkit.Seeds(60, 150), testkit.Shape{Customers: 5, Nodes: 8, Rules: true}, func(t *testing.T, net *network.Network, _ *rand.Rand) {
		if optimum := nettest.Optimum(net); !math.IsInf(optimum, 1) {
			proves(t, net.Problem.Instance, optimum)
		} else if result := solve(t, net.Problem.Instance, nil); result.StopReason != Infeasible || result.Plan != nil || len(result.Violations) == 0 {
			t.Errorf("%+v, want infeasible with what the closest attempt broke", result)
		}
	})
}

func TestNothingToDrive(t *testing.T) {
	never, huddled := testkit.Town(300, 1), testkit.Town(300, 1)
	for i := range never.Customers {
		never.Customers[i].Probability, huddled.Customers[i].Locations = 0, []string{"depot"}
	}
	crowded := testkit.Town(50, 1)
	crowded.Customers = crowded.Customers[:1]
	for _, l := range crowded.Locations {
		crowded.Customers[0].Locations = append(crowded.Customers[0].Locations, l.ID)
		crowded.Distances = append(crowded.Distances, make([]float64, len(crowded.Locations)))
	}
	for _, in := range []*model.Instance{testkit.Town(0, 1), never, huddled, crowded} {
		proves(t, in, 0)
	}
}

func TestSmallKnownOptima(t *testing.T) {
	grid := &model.Instance{Depot: "0"}
	for i := range 9 {
		id := fmt.Sprint(i)
		grid.Locations = append(grid.Locations, model.Location{ID: id, X: new(float64(i % 3)), Y: new(float64(i / 3))})
		grid.Customers = append(grid.Customers, model.Customer{ID: id, Locations: []string{id}, Probability: 1})
	}
	grid.Customers = grid.Customers[1:]
	proves(t, grid, 8+math.Sqrt2)

	const places = `{"depot":"d","locations":[{"id":"d"},{"id":"a"},{"id":"b"}],`
	proves(t, testkit.Decode(t, places+`"distances":[[9999,3,9],[3,9999,9],[9,9,9999]],"customers":[{"id":"a","locations":["a"],"probability":0.5}]}`), 3)
	proves(t, testkit.Decode(t, places+`"distances":[[0,1,100],[200,0,1],[1,200,0]],
		"customers":[{"id":"a","locations":["a"],"probability":0.5},{"id":"b","locations":["b"]}]}`), 52)
	for capacity, want := range map[string]float64{"0.3": 3, "0.29": 4} {
		proves(t, testkit.Decode(t, places+`"distances":[[0,1,1],[1,0,1],[1,1,0]],"fleet":{"capacity":`+capacity+`},
			"customers":[{"id":"a","locations":["a"],"demand":0.1},{"id":"b","locations":["b"],"demand":0.2}]}`), want)
	}
}

// With 26 sure customers the proof is the LP's.
func TestOrderAndScaleDoNotMatter(t *testing.T) {
	for _, customers := range []int{12, 26} {
		town := func() *model.Instance {
			in := testkit.Town(customers, 3)
			in.Fleet = model.Fleet{Vehicles: 3}
			for i := range in.Customers {
				in.Fleet.Capacity += in.Customers[i].Demand / 2.75
				if customers > 20 {
					needsLP(t)
					in.Customers[i].Probability = 1
				}
			}
			return in
		}
		want := solve(t, town(), nil).Plan.ExpectedDistance
		for _, scale := range []float64{1, 1e9, 1e-6} {
			in := town()
			slices.Reverse(in.Customers)
			slices.Reverse(in.Locations)
			for _, l := range in.Locations {
				*l.X, *l.Y = scale**l.X, scale**l.Y
			}
			proves(t, in, scale*want)
		}
	}
}

func TestInfeasiblePacking(t *testing.T) {
	for _, customers := range []int{3, 30} {
		in := testkit.Town(customers, 1)
		in.Fleet = model.Fleet{Vehicles: customers * 2 / 3, Capacity: 10}
		for i := range in.Customers {
			in.Customers[i].Demand = 6
		}
		result := solve(t, in, steps(100))
		if result.StopReason != NoPlanFound || result.Violations[0].Rule != model.RuleCapacity || len(result.Violations[0].Customers) < 2 {
			t.Errorf("without a proof: %+v", result)
		}
		if customers > 3 {
			needsLP(t)
		}
		if result := solve(t, in, nil); result.StopReason != Infeasible || !strings.Contains(result.Reason, "over the capacity of 10") {
			t.Errorf("with a proof: %+v", result)
		}
	}
}

// The fleet is tight, so a construction has to hand its leftovers to the search.
func TestConstructions(t *testing.T) {
	in := testkit.Town(40, 2)
	in.Fleet = model.Fleet{Vehicles: 5, UseAll: true}
	for _, c := range in.Customers {
		in.Fleet.Capacity += c.Demand / 4.85
	}
	searched := solve(t, in, steps(50_000)).Plan.ExpectedDistance
	for _, method := range []Method{MinMin, MaxMin, Savings, Sweep} {
		result := solve(t, in, func(o *Options) { o.Exact, o.Method = false, method })
		if result.StopReason != Constructed || result.Plan.ExpectedDistance < searched*0.99 {
			t.Errorf("%s: %s at %v, against the search's %v", method, result.StopReason, result.Plan.ExpectedDistance, searched)
		}
	}
}

func TestWarmStart(t *testing.T) {
	in := testkit.Town(80, 1)
	cold := solve(t, in, steps(1)).Plan
	good := solve(t, in, steps(20_000)).Plan
	in.InitialPlan = good
	if warm := solve(t, in, steps(1)).Plan; warm.ExpectedDistance > good.ExpectedDistance || good.ExpectedDistance >= cold.ExpectedDistance {
		t.Errorf("from %v it reached %v; from nothing, %v", good.ExpectedDistance, warm.ExpectedDistance, cold.ExpectedDistance)
	}
	// One customer has left, one is new, and the vans have shrunk.
	in.Customers[0].ID, in.Fleet.Capacity = "new", 50
	if result := solve(t, in, steps(2000)); result.Plan == nil || !strings.Contains(fmt.Sprint(result.Warnings), `"c0"`) {
		t.Errorf("from a stale plan: %+v", result)
	}
}

func TestRepeatableOverThreadsAndStages(t *testing.T) {
	in, options := testkit.Town(60, 1), DefaultOptions()
	options.Exact, options.Iterations, options.Seed, options.Threads = false, 6000, 5, 1
	whole, err := Solve(t.Context(), in, options)
	testkit.Must(t, err)
	options.Threads = 3
	started, err := Start(t.Context(), in, options)
	testkit.Must(t, err)
	var stored Result
	data, err := json.Marshal(started)
	testkit.Must(t, errors.Join(err, json.Unmarshal(data, &stored)))
	continued, err := Continue(t.Context(), in, options, stored)
	testkit.Must(t, err)
	if started.StopReason != "" || continued.StopReason != IterationsReached || continued.Statistics.Iterations != 6000 || !reflect.DeepEqual(whole.Plan, continued.Plan) {
		t.Errorf("%v in one go; in two, %v and %+v", whole.Plan.ExpectedDistance, continued.Plan.ExpectedDistance, continued.Statistics)
	}
}

func TestBoundRisesUntilTheGapIsReached(t *testing.T) {
	needsLP(t)
	in, last := testkit.Town(35, 1), Result{}
	in.Fleet = model.Fleet{Vehicles: 1}
	result := solve(t, in, func(o *Options) {
		o.Gap, o.Threads = 0.1, 1
		o.Progress = func(now Result) {
			if now.LowerBound < last.LowerBound || last.Plan != nil && now.Plan.ExpectedDistance > last.Plan.ExpectedDistance {
				t.Errorf("went from %+v to %+v", last, now)
			}
			last = now
		}
	})
	if s := result.Statistics; result.StopReason != GapReached || *result.Gap > 0.1 || last.Plan == nil || s.Engine == "" || s.Cuts["presence"] == 0 {
		t.Errorf("%+v", result)
	}
}

// Each of these has an hour to run, so only the cancellation can end it.
func TestCancelInEachStage(t *testing.T) {
	for name, c := range map[string]struct {
		customers int
		exact     bool
		when      func(Result) bool
	}{
		"first plan":       {400, true, func(Result) bool { return true }},
		"search":           {30, false, func(r Result) bool { return r.Statistics.Iterations > 20_000 }},
		"subsets":          {21, true, func(r Result) bool { return r.Stage == Exact }},
		"branch and cut":   {100, true, func(r Result) bool { return r.Stage == Exact && r.Statistics.Seconds > 1 }},
		"no move possible": {1, false, func(Result) bool { return true }},
	} {
		t.Run(name, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			in, options := testkit.Town(c.customers, 1), DefaultOptions()
			if c.customers == 1 {
				// The bound falls short of the only plan, since the nearer location cannot be reached in time.
				in.Distances, in.Locations[2].Window = model.Matrix{{0, 9, 1}, {9, 0, 9}, {1, 9, 0}}, &model.Window{0, 0}
			}
			options.TimeLimit, options.Exact = time.Hour, c.exact
			options.Progress = func(r Result) {
				if c.when(r) {
					cancel()
				}
			}
			if result, err := Solve(ctx, in, options); err != nil || result.StopReason != Cancelled || result.Plan == nil {
				t.Errorf("%s, %v", result.StopReason, err)
			}
		})
	}
}

func TestLargeInstanceGetsAPlanAndAWarning(t *testing.T) {
	in := testkit.Town(2000, 1)
	in.Fleet = model.Fleet{Vehicles: 1}
	options := DefaultOptions()
	options.TimeLimit, options.Iterations = time.Hour, 100
	result, err := Solve(t.Context(), in, options)
	if err != nil || result.LowerBound <= 0 || !strings.Contains(fmt.Sprint(result.Warnings), "too many for the LP") {
		t.Errorf("bound %v, warnings %v, error %v", result.LowerBound, result.Warnings, err)
	}
	if result := solve(t, in, func(o *Options) { o.TimeLimit = time.Nanosecond }); result.StopReason != TimeLimitReached || result.Plan == nil {
		t.Errorf("with no time: %s", result.StopReason)
	}
}

func TestMemoryLimitEndsOnlyTheExactSearch(t *testing.T) {
	needsLP(t)
	result := solve(t, testkit.Town(60, 1), func(o *Options) { o.MemoryLimit, o.Iterations = 1<<20, 500 })
	if result.StopReason != IterationsReached || result.LowerBound <= 0 || !strings.Contains(fmt.Sprint(result.Warnings), "memory limit of 1 MB") {
		t.Errorf("%+v", result)
	}
}
