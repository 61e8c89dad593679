package lp

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"priori/internal/testkit"
)

var inf = math.Inf(1)

// conform runs a test on each engine that is installed. CI must have CLP.
func conform(t *testing.T, test func(*testing.T, *Problem)) {
	t.Helper()
	for _, engine := range Engines {
		t.Run(engine, func(t *testing.T) {
			p, err := New(engine)
			if err != nil && engine == "clp" {
				testkit.Lacking(t, "coinor-libclp1")
			} else if err != nil {
				t.Skip(err)
			}
			defer p.Close()
			test(t, p)
		})
	}
}

func want(t *testing.T, p *Problem, limits Limits, objective float64, primal, dual []float64) {
	t.Helper()
	if status := p.Solve(t.Context(), limits); status != Optimal {
		t.Fatalf("status %v", status)
	}
	var s Solution
	p.Solution(&s)
	got, expected := append(append([]float64{p.Objective()}, s.Primal...), s.Dual...), append(append([]float64{objective}, primal...), dual...)
	for i := range got {
		if len(got) != len(expected) || math.Abs(got[i]-expected[i]) > 1e-6 {
			t.Fatalf("objective, primal and dual are %v, want %v", got, expected)
		}
	}
}

func TestEdits(t *testing.T) {
	conform(t, func(t *testing.T, p *Problem) {
		// min 2a + 3b  with  a + b ≥ 4,  a ≤ 3
		p.AddColumns([]Vector{{Cost: 2, Upper: 3}, {Cost: 3, Upper: inf}})
		p.AddRows([]Vector{{Lower: 4, Upper: inf, Index: []int32{0, 1}, Value: []float64{1, 1}}})
		want(t, p, Limits{}, 9, []float64{3, 1}, []float64{3})

		p.AddRows([]Vector{{Lower: -inf, Upper: 1, Index: []int32{0, 1}, Value: []float64{1, -1}}, {Lower: -5, Upper: inf}})
		want(t, p, Limits{}, 9.5, []float64{2.5, 1.5}, []float64{2.5, -0.5, 0})

		p.AddColumns([]Vector{{Cost: 1, Upper: 1, Index: []int32{0}, Value: []float64{1}}})
		want(t, p, Limits{Primal: true}, 8, []float64{2, 1, 1}, []float64{2.5, -0.5, 0})

		p.SetRowBounds(1, -inf, inf)
		p.SetRowBounds(0, 5, inf)
		want(t, p, Limits{}, 10, []float64{3, 1, 1}, []float64{3, 0, 0})

		p.DeleteRows([]int32{1, 2})
		p.DeleteColumns([]int32{1})
		if status := p.Solve(t.Context(), Limits{}); status != Infeasible {
			t.Fatalf("status %v, want infeasible", status)
		}
		p.SetRowBounds(0, 1.5, 1.5)
		want(t, p, Limits{}, 2, []float64{0.5, 1}, []float64{2})
	})
}

// cover makes p a random covering problem, and returns its rows.
func cover(p *Problem) []Vector {
	const size = 60
	random := rand.New(rand.NewPCG(1, 1))
	columns, rows := make([]Vector, size), make([]Vector, size)
	for i := range size {
		columns[i], rows[i] = Vector{Cost: 1 + random.Float64(), Upper: inf}, Vector{Lower: 1, Upper: inf}
		for _, j := range random.Perm(size)[:5] {
			rows[i].Index, rows[i].Value = append(rows[i].Index, int32(j)), append(rows[i].Value, 0.5+random.Float64())
		}
	}
	p.AddColumns(columns)
	p.AddRows(rows)
	return rows
}

func TestDualsProveTheObjective(t *testing.T) {
	conform(t, func(t *testing.T, p *Problem) {
		rows := cover(p)
		p.Solve(t.Context(), Limits{})
		var s Solution
		p.Solution(&s)
		value := 0.0
		for i, row := range rows {
			activity := 0.0
			for k, j := range row.Index {
				activity += row.Value[k] * s.Primal[j]
			}
			value += s.Dual[i]
			if s.Dual[i] < -1e-7 || s.Reduced[i] < -1e-7 || math.Abs(activity-s.Activity[i]) > 1e-7 || activity < 1-1e-7 {
				t.Errorf("%d: dual %v, reduced cost %v, activity %v against %v", i, s.Dual[i], s.Reduced[i], s.Activity[i], activity)
			}
		}
		if math.Abs(value-p.Objective()) > 1e-6 || value < 1 {
			t.Errorf("the duals are worth %v and the objective is %v", value, p.Objective())
		}
	})
}

func TestLimitsAndBases(t *testing.T) {
	conform(t, func(t *testing.T, p *Problem) {
		cover(p)
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		if a, b := p.Solve(ended, Limits{}), p.Solve(t.Context(), Limits{Iterations: 2}); a != Stopped || b != Stopped {
			t.Fatalf("statuses %v and %v, want stopped", a, b)
		}
		p.Solve(t.Context(), Limits{})
		objective, basis := p.Objective(), p.Basis()
		for row := range 30 {
			p.SetRowBounds(row, 5, inf)
		}
		p.Solve(t.Context(), Limits{})
		for row := range 30 {
			p.SetRowBounds(row, 1, inf)
		}
		p.SetBasis(basis)
		if status := p.Solve(t.Context(), Limits{Iterations: 2}); status != Optimal || math.Abs(p.Objective()-objective) > 1e-7 {
			t.Errorf("from the saved basis: status %v, objective %v, want %v at once", status, p.Objective(), objective)
		}
	})
}

// The optimum is that of TestEdits after its second step, whatever is added and deleted around it.
func TestFirstOrderComesNear(t *testing.T) {
	p := NewFirstOrder()
	p.AddColumns([]Vector{{Cost: -9, Upper: 1}, {Cost: 2, Upper: 3}})
	p.AddRows([]Vector{
		{Lower: 7, Upper: inf, Index: []int32{1}, Value: []float64{1}},
		{Lower: 4, Upper: inf, Index: []int32{0, 1}, Value: []float64{1, 1}},
		{Lower: -inf, Upper: 0, Index: []int32{1}, Value: []float64{1}},
	})
	p.AddColumns([]Vector{{Cost: 3, Upper: 9, Index: []int32{1, 2}, Value: []float64{1, -1}}})
	p.DeleteRows([]int32{0})
	p.DeleteColumns([]int32{0})
	p.SetRowBounds(1, -inf, 1)
	want(t, p, Limits{Iterations: 2000}, 9.5, []float64{2.5, 1.5}, []float64{2.5, -0.5})
}

func TestMissingLibrary(t *testing.T) {
	if _, err := New("none"); !errors.Is(err, ErrNoLibrary) {
		t.Errorf("got %v", err)
	}
}
