package branch

import (
	"math"
	"slices"

	"priori/solver/internal/exact/lp"
	"priori/solver/internal/exact/variables"
)

// row is a constraint with its state in the LP and in the cut pool.
type row struct {
	*variables.Row
	kind rowKind
	at   int  // its index in the LP, or −1
	off  bool // it is a branching row that is in the LP, but with no bound for now
	idle int  // in the LP, the solves since it was last active; in the pool, the scans since it was last violated
	size int  // its number of nonzeros in the LP
}

type rowKind int

const (
	base rowKind = iota
	cut
	branching
)

type column struct {
	Column
	idle int // the solves since its reduced cost was last near zero
}

// master is the restricted master problem. It keeps an LP in step with its lists of rows and columns.
//
// LP column 0 is an artificial column. It satisfies every row by itself, at a cost above the cutoff. So the LP is
// never infeasible. Where no plan is possible, the duals prove a bound above the cutoff, in the same way as any
// other bound.
type master struct {
	sp             *variables.Space
	lp             *lp.Problem
	unit           float64 // the cost that counts as 1 in the LP
	artificialCost float64
	rows           []*row
	columns        []column // the LP's columns from 1 on
	matrix         *matrix
	fresh          *matrix // scratch, for new columns
	solution       lp.Solution
}

func newMaster(sp *variables.Space, unit, artificialCost float64) *master {
	return &master{sp: sp, unit: unit, artificialCost: artificialCost, matrix: newMatrix(sp), fresh: newMatrix(sp)}
}

// load puts the artificial column and these columns and rows into an empty LP, and makes it the master's.
func (m *master) load(problem *lp.Problem, columns []Column, rows []*row) {
	m.lp, m.rows, m.columns = problem, nil, nil
	m.matrix.clear()
	problem.AddColumns([]lp.Vector{{Cost: m.artificialCost / m.unit, Upper: math.Inf(1)}})
	m.addColumns(columns)
	m.addRows(rows)
}

func (r *row) bounds() (lower, upper float64) {
	if r.Equal {
		return r.Lower, r.Lower
	}
	return r.Lower, math.Inf(1)
}

// vector returns a row's coefficients on the LP's current columns.
func (m *master) vector(r *row) lp.Vector {
	var v lp.Vector
	v.Lower, v.Upper = r.bounds()
	if r.Lower != 0 {
		v.Index, v.Value = []int32{0}, []float64{r.Lower}
	}
	m.matrix.read(r.Row, func(column int32, value float64) {
		v.Index, v.Value = append(v.Index, column+1), append(v.Value, value)
	})
	return v
}

func (m *master) addRows(rows []*row) {
	vectors := make([]lp.Vector, len(rows))
	for i, r := range rows {
		vectors[i] = m.vector(r)
		r.at, r.off, r.idle, r.size = len(m.rows), false, 0, len(vectors[i].Index)
		m.rows = append(m.rows, r)
	}
	if len(rows) > 0 {
		m.lp.AddRows(vectors)
	}
}

func (m *master) addColumns(columns []Column) {
	if len(columns) == 0 {
		return
	}
	vectors := make([]lp.Vector, len(columns))
	m.fresh.clear()
	for i, c := range columns {
		vectors[i] = lp.Vector{Cost: c.Cost / m.unit, Lower: c.Lower, Upper: c.Upper}
		m.fresh.add(c)
		m.matrix.add(c)
		m.columns = append(m.columns, column{Column: c})
	}
	for _, r := range m.rows {
		m.fresh.read(r.Row, func(column int32, value float64) {
			v := &vectors[column]
			v.Index, v.Value = append(v.Index, int32(r.at)), append(v.Value, value)
			r.size++
		})
	}
	m.lp.AddColumns(vectors)
}

// switchRow turns a branching row on or off, by restoring or removing its bound. Deleting a binding row would
// invalidate the basis, so a row that is off stays in the LP until it is slack.
func (m *master) switchRow(r *row, on bool) {
	if r.off != on {
		return
	}
	lower, upper := r.bounds()
	r.off = !on
	if r.off {
		lower = math.Inf(-1)
	}
	m.lp.SetRowBounds(r.at, lower, upper)
}

// age updates, after a solve, how long each row and column has been inactive.
func (m *master) age() {
	for i, r := range m.rows {
		r.idle++
		if !r.off && m.solution.Activity[i] < r.Lower+1e-6 && math.Abs(m.solution.Dual[i]) > 1e-9 {
			r.idle = 0
		}
	}
	for i := range m.columns {
		m.columns[i].idle++
		if m.solution.Reduced[i+1] < nearZero {
			m.columns[i].idle = 0
		}
	}
}

// nearZero is the reduced cost, in LP units, below which a column may soon enter the basis.
const nearZero = 0.02

// dropRows deletes the cuts that have been inactive for more than patience solves, and the branching rows that are
// off. A row that is inactive but still tight stays four times as long.
func (m *master) dropRows(patience int) {
	var gone []int32
	m.rows = slices.DeleteFunc(m.rows, func(r *row) bool {
		at := r.at
		slack := math.Abs(m.solution.Activity[at]-r.Lower) > 1e-6 || r.idle > 4*patience
		r.at -= len(gone)
		if slack && (r.kind == cut && r.idle > patience || r.off) {
			gone, r.at, r.idle = append(gone, int32(at)), -1, 0
		}
		return r.at < 0
	})
	if len(gone) > 0 {
		m.lp.DeleteRows(gone)
	}
}

// dropColumns deletes the columns at zero that are fixed to zero or have long had a high reduced cost, if they are
// more than a tenth of all columns. Pricing brings back any that is needed.
func (m *master) dropColumns(patience int, fixedToZero []bool) {
	var gone []int32
	for i, c := range m.columns {
		unwanted := c.idle > patience || slices.ContainsFunc(c.Vars, func(v variables.Var) bool { return fixedToZero[v] })
		if unwanted && c.Lower == 0 && m.solution.Primal[i+1] < 1e-9 && m.solution.Reduced[i+1] > 1e-7 {
			gone = append(gone, int32(i+1))
		}
	}
	if 10*len(gone) <= len(m.columns) {
		return
	}
	m.lp.DeleteColumns(gone)
	kept := m.columns[:0]
	m.matrix.clear()
	for i, c := range m.columns {
		if len(gone) > 0 && int(gone[0]) == i+1 {
			gone = gone[1:]
			continue
		}
		kept = append(kept, c)
		m.matrix.add(c.Column)
	}
	m.columns = kept
}

// readDuals turns the LP's duals into charges on the variables. A dual of the
// wrong sign is taken as zero, which keeps the bound valid.
func (m *master) readDuals(d *Duals) {
	clear(d.Charge)
	d.Value = 0
	for i, r := range m.rows {
		if dual := m.solution.Dual[i] * m.unit; !r.off && math.Abs(dual) > 1e-11*m.unit && (dual > 0 || r.Equal) && !math.IsInf(dual, 0) {
			m.sp.AddRowTo(r.Row, dual, d.Charge)
			d.Value += dual * r.Lower
		}
	}
}

// readPoint sets a point from the LP's columns whose values are above least, scaled up to make up for the
// artificial column. It reports false if the artificial column is nearly the whole solution.
func (m *master) readPoint(p *variables.Point, least float64) bool {
	share := 1 - m.solution.Primal[0]
	p.Clear()
	for i, c := range m.columns {
		if value := m.solution.Primal[i+1]; math.Abs(value) > least {
			for _, v := range c.Vars {
				p.Add(v, value/share)
			}
		}
	}
	return share > 1e-4
}

// bytes estimates the LP's memory: the library keeps the matrix twice, and its factors.
func (m *master) bytes() int64 {
	entries := 0
	for _, r := range m.rows {
		entries += r.size
	}
	return int64(60*entries + 400*(len(m.rows)+len(m.columns)) + 40*len(m.matrix.uses))
}

// dropLast deletes the rows added last, which must be slack.
func (m *master) dropLast(count int) {
	kept := len(m.rows) - count
	gone := make([]int32, count)
	for i, r := range m.rows[kept:] {
		gone[i], r.at = int32(r.at), -1
	}
	m.lp.DeleteRows(gone)
	m.rows = m.rows[:kept]
}
