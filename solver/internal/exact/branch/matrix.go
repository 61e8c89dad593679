package branch

import (
	"math"

	"priori/solver/internal/exact/variables"
)

// matrix computes a row's coefficients on a list of columns.
type matrix struct {
	graph *variables.Graph
	// uses holds a linked list for each variable, of the columns that contain it. A list starts at first and
	// follows next.
	first   []int32 // by variable: 1 + the index of its first use, or 0
	uses    []use
	sums    []float64 // by column
	touched []int32
}

type use struct {
	variable     variables.Var
	column, next int32
}

func newMatrix(sp *variables.Space) *matrix {
	return &matrix{graph: sp.NewGraph(), first: make([]int32, sp.Size())}
}

func (m *matrix) clear() {
	for _, u := range m.uses {
		m.first[u.variable] = 0
	}
	m.uses, m.sums = m.uses[:0], m.sums[:0]
	m.graph.Clear()
}

func (m *matrix) add(c Column) {
	for _, v := range c.Vars {
		m.uses = append(m.uses, use{v, int32(len(m.sums)), m.first[v]})
		m.first[v] = int32(len(m.uses))
		m.graph.Include(v)
	}
	m.sums = append(m.sums, 0)
}

// read calls visit for each column on which a row is not zero.
func (m *matrix) read(row *variables.Row, visit func(column int32, value float64)) {
	m.graph.Each(row, func(v variables.Var, coef float64) {
		for i := m.first[v]; i != 0; i = m.uses[i-1].next {
			column := m.uses[i-1].column
			if m.sums[column] == 0 {
				m.touched = append(m.touched, column)
			}
			m.sums[column] += coef
		}
	})
	for _, column := range m.touched {
		if math.Abs(m.sums[column]) > 1e-11 {
			visit(column, m.sums[column])
		}
		m.sums[column] = 0
	}
	m.touched = m.touched[:0]
}
