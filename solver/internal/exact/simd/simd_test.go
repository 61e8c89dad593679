package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func noise(random *rand.Rand, n int) []float32 {
	values := make([]float32, n)
	for i := range values {
		values[i] = random.Float32()
	}
	return values
}

func same(t *testing.T, what string, got, want []float32) {
	t.Helper()
	for i := range want {
		if !(math.Abs(float64(got[i]-want[i])) <= 1e-4*(1+math.Abs(float64(want[i])))) {
			t.Fatalf("%s[%d] = %v, want %v", what, i, got[i], want[i])
		}
	}
}

// randomStep returns the same step for the same seed. Its first probe is barred.
func randomStep(seed uint64) *Step {
	const nodes, levels = 12, 4
	random := rand.New(rand.NewPCG(seed, 0))
	s := &Step{Tile: &Tile{Present: Vector(noise(random, Width))}, Values: Pairs(noise(random, levels*2*Width))}
	for state := range 2 {
		for i := range Width {
			temperature := 0.05 + random.Float32()
			s.Tile.Temperature[state][i], s.Tile.InverseTemperature[state][i] = temperature, 1/temperature
		}
	}
	for range nodes {
		p := random.Float32()
		s.Probes = append(s.Probes, Probe{Base: random.Float32(), ArcBase: random.Float32(), Present: p, Absent: 1 - p, Ahead: 1 + random.Int32N(levels-1)})
	}
	for _, head := range random.Perm(nodes)[:2+random.IntN(nodes-1)] {
		s.Heads = append(s.Heads, int32(head))
	}
	s.Probes[s.Heads[0]].Base, s.Probes[s.Heads[0]].ArcBase = 1e20, 1e20
	s.Charges = Pairs(noise(random, len(s.Heads)*2*Width))
	return s
}

func TestCheapestAgreesWithThePortableLoop(t *testing.T) {
	for seed := range uint64(50) {
		got, want := randomStep(seed), randomStep(seed)
		var gotBest, wantBest Best
		got.Cheapest(&gotBest)
		cheapest(want, &wantBest)
		same(t, "values", Floats(got.Values), Floats(want.Values))
		if gotBest != wantBest {
			t.Fatalf("best = %v, want %v", gotBest, wantBest)
		}
	}
}

func TestPropagateConservesFlowAndAgreesWithThePortableLoops(t *testing.T) {
	for seed := range uint64(50) {
		got, want := randomStep(seed), randomStep(seed)
		n := len(got.Heads)
		var gotChoice, wantChoice Choice
		got.SoftMin(&gotChoice, make([]Pair, n))
		softMin(want, &wantChoice, make([]Pair, n))
		same(t, "values", Floats(got.Values), Floats(want.Values))

		gotStates := Pairs(noise(rand.New(rand.NewPCG(seed, 1)), len(got.Values)*2*Width))
		wantStates, gotFlows, wantFlows := slices.Clone(gotStates), make([]Pair, n), make([]Pair, n)
		got.Propagate(&gotChoice, gotStates, gotFlows)
		propagate(want, &wantChoice, wantStates, wantFlows)
		same(t, "state flows", Floats(gotStates), Floats(wantStates))
		same(t, "flows", Floats(gotFlows), Floats(wantFlows))
		var probed, present float32
		for a, probe := range got.Probes {
			same(t, "probe", []float32{probe.Probes, probe.Arcs}, []float32{want.Probes[a].Probes, want.Probes[a].Arcs})
			probed += probe.Probes
		}
		for i, p := range got.Tile.Present {
			present += gotStates[0][Skipping][i] + p*gotStates[0][JustServed][i]
		}
		same(t, "all probes", []float32{probed}, []float32{present})
	}
}

func TestLongVectorsAgreeWithThePortableLoops(t *testing.T) {
	const n = 5 * Width
	random := rand.New(rand.NewPCG(1, 0))
	sparse := &Sparse{Entries: []Entry{{4, 0}, {1, 1}, {4, 1}}, Weights: Vectors(noise(random, 2*Width))}
	got, x := noise(random, n), noise(random, n)
	want := slices.Clone(got)

	var sums Vector
	dot(sparse, Vectors(x), &sums)
	total := float32(0)
	for _, sum := range sums {
		total += sum
	}
	same(t, "dot", []float32{sparse.Dot(Vectors(x)), new(Sparse).Dot(Vectors(x))}, []float32{total, 0})

	sparse.AddTo(Vectors(got), -3)
	addTo(sparse, Vectors(want), -3)
	same(t, "sum", got, want)

	Blend(got, 0.9, x, 2)
	blend(want, 0.9, x, 2)
	same(t, "blend", got, want)

	gotAdam, wantAdam, params := NewAdam(n), NewAdam(n), AdamParams{Rate: 0.5, Epsilon: 0.03, MeanWeight: 0.1, SquareWeight: 0.01, Nesterov: 0.2}
	gotAdam.Scale, wantAdam.Scale = x, x
	for range 3 {
		gradient := noise(random, n)
		gotAdam.Ascend(gradient, params)
		ascend(&wantAdam, gradient, params)
	}
	same(t, "Adam", gotAdam.Value, wantAdam.Value)
}
