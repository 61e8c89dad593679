// Package simplex is a small, dense, revised simplex method for column generation on a few dozen rows. It is used
// where an LP library may be missing, or would cost more to call than the solve itself. Its callers need only good
// duals, and verify whatever they conclude from them.
package simplex

import "math"

// Simplex minimises a cost over columns that add up to a right-hand side.
type Simplex struct {
	// Duals are the rows' prices at the current basis.
	Duals []float64

	// inverse is the inverse of the basis. amount and cost are the values and costs of the basic columns. column
	// is scratch space.
	inverse              [][]float64
	amount, cost, column []float64
}

// New starts from one unit column per row, each of this cost. No right-hand side may be negative.
func New(rightHand []float64, unitCost float64) *Simplex {
	n := len(rightHand)
	s := &Simplex{Duals: make([]float64, n), amount: make([]float64, n), cost: make([]float64, n), column: make([]float64, n)}
	cells := make([]float64, n*n)
	for i := range n {
		s.inverse = append(s.inverse, cells[i*n:][:n])
		// Perturbing the right-hand sides keeps the method from cycling.
		s.inverse[i][i], s.amount[i] = 1, rightHand[i]+1e-7*math.Sqrt(float64(i+2))
		s.cost[i], s.Duals[i] = unitCost, unitCost
	}
	return s
}

// Objective returns the cost of the current basis.
func (s *Simplex) Objective() float64 { return dot(s.cost, s.amount) }

// Enter pivots a column into the basis. It reports false if the LP is unbounded along that column.
func (s *Simplex) Enter(cost float64, entries []float64) bool {
	leaving := -1
	for i, row := range s.inverse {
		s.column[i] = dot(row, entries)
		if s.column[i] > 1e-9 && (leaving < 0 || s.amount[i]*s.column[leaving] < s.amount[leaving]*s.column[i]) {
			leaving = i
		}
	}
	if leaving < 0 {
		return false
	}
	pivot, scale := s.inverse[leaving], 1/s.column[leaving]
	for j := range pivot {
		pivot[j] *= scale
	}
	s.amount[leaving] *= scale
	for i, row := range s.inverse {
		if factor := s.column[i]; i != leaving && factor != 0 {
			addMultiple(row, pivot, -factor)
			s.amount[i] = max(0, s.amount[i]-factor*s.amount[leaving])
		}
	}
	addMultiple(s.Duals, pivot, cost-dot(s.Duals, entries))
	s.cost[leaving] = cost
	return true
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for i, value := range b[:len(a)] {
		sum += a[i] * value
	}
	return sum
}

func addMultiple(to, from []float64, factor float64) {
	for i, value := range from[:len(to)] {
		to[i] += factor * value
	}
}
