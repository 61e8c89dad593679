package segment_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"priori/internal/base/segment"
)

func TestMergeJoinsTwoStopsByADrive(t *testing.T) {
	const service, drive = 5, 10
	stop := func(opens, closes float64) segment.Duration { return segment.StopDuration(service, opens, closes) }
	always := stop(math.Inf(-1), math.Inf(1))
	for name, c := range map[string]struct{ first, second, want segment.Duration }{
		"the second window limits the start": {stop(0, 100), stop(0, 100), segment.Duration{Duration: 20, Latest: 85}},
		"a later start saves waiting":        {stop(0, 100), stop(50, 100), segment.Duration{Duration: 20, Earliest: 35, Latest: 85}},
		"waiting that must be is duration":   {stop(0, 10), stop(50, 100), segment.Duration{Duration: 45, Earliest: 10, Latest: 10}},
		"lateness that must be is time warp": {stop(20, 100), stop(0, 30), segment.Duration{Duration: 20, TimeWarp: 5, Earliest: 20, Latest: 20}},
		"an endless window limits nothing":   {stop(20, 100), always, segment.Duration{Duration: 20, Earliest: 20, Latest: 100}},
		"an empty window is always missed":   {stop(30, 27), always, segment.Duration{Duration: 20, TimeWarp: 3, Earliest: 30, Latest: 30}},
	} {
		if got := c.first.Merge(drive, c.second); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

// visit is a stop, and the drive to it from the one before.
type visit struct{ travel, service, opens, closes float64 }

// drive follows the clock from a start at the first stop.
func drive(visits []visit, start float64) (duration, timeWarp float64) {
	clock := start
	for i, v := range visits {
		if i > 0 {
			clock, duration = clock+v.travel, duration+v.travel
		}
		wait, late := max(v.opens-clock, 0), max(clock-v.closes, 0)
		clock, duration, timeWarp = clock+wait-late+v.service, duration+wait+v.service, timeWarp+late
	}
	return duration, timeWarp
}

// tryEveryStart drives from each whole time in the first window. All the times are whole, so the best starts are too.
func tryEveryStart(visits []visit) segment.Duration {
	best := segment.Duration{TimeWarp: math.Inf(1)}
	for start := visits[0].opens; start <= visits[0].closes; start++ {
		switch duration, timeWarp := drive(visits, start); {
		case timeWarp == best.TimeWarp && duration == best.Duration:
			best.Latest = start
		case timeWarp <= best.TimeWarp && (timeWarp < best.TimeWarp || duration < best.Duration):
			best = segment.Duration{Duration: duration, TimeWarp: timeWarp, Earliest: start, Latest: start}
		}
	}
	return best
}

// joinDurations cuts the run at random, down to single stops, and merges the parts.
func joinDurations(random *rand.Rand, visits []visit) segment.Duration {
	if len(visits) == 1 {
		return segment.StopDuration(visits[0].service, visits[0].opens, visits[0].closes)
	}
	cut := 1 + random.IntN(len(visits)-1)
	return joinDurations(random, visits[:cut]).Merge(visits[cut].travel, joinDurations(random, visits[cut:]))
}

func TestDurationsMergedInAnyGroupingMatchASimulation(t *testing.T) {
	random, late, onTime := rand.New(rand.NewPCG(1, 1)), 0, 0
	upTo := func(most int) float64 { return float64(random.IntN(most + 1)) }
	for range 2000 {
		visits := make([]visit, 1+random.IntN(6))
		for i := range visits {
			opens := 10*float64(i) + upTo(50)
			visits[i] = visit{upTo(15), upTo(8), opens, opens + upTo(40)}
		}
		got, want := joinDurations(random, visits), tryEveryStart(visits)
		if got != want {
			t.Fatalf("%v: got %+v, want %+v", visits, got, want)
		}
		if want.TimeWarp > 0 {
			late++
		} else {
			onTime++
		}
	}
	if min(late, onTime) < 200 {
		t.Errorf("%d runs were late and %d on time: too few of one", late, onTime)
	}
}
