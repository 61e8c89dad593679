package lp

import (
	"math"
	"slices"
	"time"
)

// NewFirstOrder returns an empty problem on an engine that needs no library and has no basis. A solve takes
// Limits.Iterations cheap steps from the last solution, and gives only an approximate optimum. On a large LP that
// has just gained some rows, that is many times quicker than the simplex method.
//
// The steps are those of the primal-dual hybrid gradient method, with diagonal step sizes (Pock and Chambolle,
// 2011) and restarted, reflected Halpern iteration (Lu and Yang, 2024).
func NewFirstOrder() *Problem { return &Problem{engine: &firstOrder{}} }

type firstOrder struct {
	// The matrix is stored by rows, so a column has only its cost and bounds. x and y are the primal and dual
	// solutions.
	columns, rows []Vector
	x, y          []float64
}

func (f *firstOrder) Close()         {}
func (f *firstOrder) Basis() Basis   { return nil }
func (f *firstOrder) SetBasis(Basis) {}

func (f *firstOrder) AddColumns(columns []Vector) {
	for _, c := range columns {
		for k, i := range c.Index {
			row := &f.rows[i]
			row.Index, row.Value = append(row.Index, int32(len(f.columns))), append(row.Value, c.Value[k])
		}
		f.columns, f.x = append(f.columns, Vector{Cost: c.Cost, Lower: c.Lower, Upper: c.Upper}), append(f.x, 0)
	}
}

func (f *firstOrder) AddRows(rows []Vector) {
	for _, r := range rows {
		r.Index, r.Value = slices.Clone(r.Index), slices.Clone(r.Value)
		f.rows, f.y = append(f.rows, r), append(f.y, 0)
	}
}

// without removes the items at some ascending indices.
func without[T any](items []T, gone []int32) []T {
	kept := items[:0]
	for i, item := range items {
		if len(gone) > 0 && int(gone[0]) == i {
			gone = gone[1:]
		} else {
			kept = append(kept, item)
		}
	}
	return kept
}

func (f *firstOrder) DeleteRows(rows []int32) {
	f.rows, f.y = without(f.rows, rows), without(f.y, rows)
}

func (f *firstOrder) DeleteColumns(columns []int32) {
	moved := make([]int32, len(f.columns)) // 1 + the new index, or 0
	for j := range moved {
		if below, gone := slices.BinarySearch(columns, int32(j)); !gone {
			moved[j] = int32(j - below + 1)
		}
	}
	for i := range f.rows {
		row, kept := &f.rows[i], 0
		for k, j := range row.Index {
			if moved[j] > 0 {
				row.Index[kept], row.Value[kept] = moved[j]-1, row.Value[k]
				kept++
			}
		}
		row.Index, row.Value = row.Index[:kept], row.Value[:kept]
	}
	f.columns, f.x = without(f.columns, columns), without(f.x, columns)
}

func (f *firstOrder) SetRowBounds(row int, lower, upper float64) {
	f.rows[row].Lower, f.rows[row].Upper = lower, upper
}

func (f *firstOrder) Objective() float64 {
	total := 0.0
	for j, c := range f.columns {
		total += c.Cost * f.x[j]
	}
	return total
}

func (f *firstOrder) Solution(s *Solution) {
	s.resize(len(f.columns), len(f.rows))
	copy(s.Primal, f.x)
	copy(s.Dual, f.y)
	f.reducedCosts(f.y, s.Reduced)
	for i := range f.rows {
		s.Activity[i] = f.rows[i].times(f.x)
	}
}

func (v *Vector) times(x []float64) float64 {
	sum, values := 0.0, v.Value[:len(v.Index)]
	for k, j := range v.Index {
		sum += values[k] * x[j]
	}
	return sum
}

func (f *firstOrder) reducedCosts(y, reduced []float64) {
	for j := range f.columns {
		reduced[j] = f.columns[j].Cost
	}
	for i, dual := range y {
		if dual == 0 {
			continue
		}
		row := &f.rows[i]
		values := row.Value[:len(row.Index)]
		for k, j := range row.Index {
			reduced[j] -= dual * values[k]
		}
	}
}

// stepSizes returns diagonal step sizes with which the method converges for any matrix. Long rows get less weight
// in the columns' steps.
func (f *firstOrder) stepSizes() (primal, dual []float64) {
	const tiny = 1e-12
	primal, dual = slices.Repeat([]float64{tiny}, len(f.columns)), make([]float64, len(f.rows))
	for i, row := range f.rows {
		length := tiny
		for _, value := range row.Value {
			length += math.Abs(value)
		}
		weight := 1 / math.Sqrt(length)
		for k, j := range row.Index {
			primal[j] += math.Abs(row.Value[k]) * weight
		}
		dual[i] = weight / length
	}
	for j, sum := range primal {
		primal[j] = 1 / sum
	}
	return primal, dual
}

func clamp(value, lower, upper float64) float64 {
	if value < lower {
		return lower
	}
	if value > upper {
		return upper
	}
	return value
}

func (f *firstOrder) run(limits Limits, _ time.Duration) Status {
	primal, dual := f.stepSizes()
	x, y := make([]float64, len(f.x)), make([]float64, len(f.y))
	anchorX, anchorY := make([]float64, len(f.x)), make([]float64, len(f.y))
	reduced, ahead := make([]float64, len(f.x)), make([]float64, len(f.x))
	const period = 200
	for step := range limits.Iterations {
		k := step % period
		if k == 0 {
			copy(x, f.x)
			copy(anchorX, f.x)
			copy(y, f.y)
			copy(anchorY, f.y)
		}
		// f.x and f.y are one primal-dual step from x and y. Then x and y are reflected through them, and pulled
		// towards the anchor, which is the solution at the last restart.
		pull := 1 / float64(k+2)
		f.reducedCosts(y, reduced)
		for j := range f.columns {
			c := &f.columns[j]
			f.x[j] = clamp(x[j]-primal[j]*reduced[j], c.Lower, c.Upper)
			ahead[j] = 2*f.x[j] - x[j]
			x[j] = ahead[j] + pull*(anchorX[j]-ahead[j])
		}
		for i := range f.rows {
			row := &f.rows[i]
			slack := row.times(ahead) - y[i]/dual[i]
			f.y[i] = dual[i] * (clamp(slack, row.Lower, row.Upper) - slack)
			reflected := 2*f.y[i] - y[i]
			y[i] = reflected + pull*(anchorY[i]-reflected)
		}
	}
	return Optimal
}
