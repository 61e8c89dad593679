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

// randomStep returns the same step for the same seed. Its first call is barred.
func randomStep(seed uint64) *Step {
	const nodes, levels = 12, 4
	random := rand.New(rand.NewPCG(seed, 0))
	s := &Step{Tile: &Tile{Present: Vector(noise(random, Width))}, Values: Pairs(noise(random, levels*2*Width))}
	for state := range 2 {
		for i := range Width {
			heat := 0.05 + random.Float32()
			s.Tile.Heat[state][i], s.Tile.Sharpness[state][i] = heat, 1/heat
		}
	}
	for range nodes {
		p := random.Float32()
		s.Calls = append(s.Calls, Call{Base: random.Float32(), Extra: random.Float32(), Present: p, Absent: 1 - p, Ahead: 1 + random.Int32N(levels-1)})
	}
	for _, head := range random.Perm(nodes)[:2+random.IntN(nodes-1)] {
		s.Heads = append(s.Heads, int32(head))
	}
	s.Calls[s.Heads[0]].Base, s.Calls[s.Heads[0]].Extra = 1e20, 1e20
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

func TestSpreadKeepsTheMassAndAgreesWithThePortableLoops(t *testing.T) {
	for seed := range uint64(50) {
		got, want := randomStep(seed), randomStep(seed)
		n := len(got.Heads)
		var gotChoice, wantChoice Choice
		got.Soften(&gotChoice, make([]Pair, n))
		soften(want, &wantChoice, make([]Pair, n))
		same(t, "values", Floats(got.Values), Floats(want.Values))

		gotMasses := Pairs(noise(rand.New(rand.NewPCG(seed, 1)), len(got.Values)*2*Width))
		wantMasses, gotFlows, wantFlows := slices.Clone(gotMasses), make([]Pair, n), make([]Pair, n)
		got.Spread(&gotChoice, gotMasses, gotFlows)
		spread(want, &wantChoice, wantMasses, wantFlows)
		same(t, "masses", Floats(gotMasses), Floats(wantMasses))
		same(t, "flows", Floats(gotFlows), Floats(wantFlows))
		var called, present float32
		for a, call := range got.Calls {
			same(t, "call", []float32{call.Calls, call.Arcs}, []float32{want.Calls[a].Calls, want.Calls[a].Arcs})
			called += call.Calls
		}
		for i, p := range got.Tile.Present {
			present += gotMasses[0][Stale][i] + p*gotMasses[0][Fresh][i]
		}
		same(t, "all calls", []float32{called}, []float32{present})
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

	gotAdam, wantAdam, pace := NewAdam(n), NewAdam(n), Pace{Rate: 0.5, Flat: 0.03, Recent: 0.1, RecentSquare: 0.01, Lead: 0.2}
	gotAdam.Scale, wantAdam.Scale = x, x
	for range 3 {
		slope := noise(random, n)
		gotAdam.Climb(slope, pace)
		climb(&wantAdam, slope, pace)
	}
	same(t, "Adam", gotAdam.Value, wantAdam.Value)
}
