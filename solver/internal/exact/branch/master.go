package branch

import (
	"math"
	"slices"

	"priori/solver/internal/exact/lp"
	"priori/solver/internal/exact/variables"
)

// row is a row's life in the LP and the pool.
type row struct {
	*variables.Row
	kind rowKind
	at   int  // its index in the LP, or −1
	off  bool // a branching row that is in the LP with its bound lifted
	idle int  // solves since it last bound the LP, or scans since the pool last found it violated
	size int  // its entries in the LP
}

type rowKind int

const (
	base rowKind = iota
	cut
	branching
)

type column struct {
	Column
	idle int
}

// master keeps an LP in step with lists of rows and columns.
//
// LP column 0 is "give up": it meets every row by itself, at a cost above the
// cutoff. So the LP is never infeasible, and where no plan is possible its duals
// prove a bound above the cutoff in the same way as any other bound.
type master struct {
	sp       *variables.Space
	lp       *lp.Problem
	unit     float64 // of cost in the LP
	giveUp   float64
	rows     []*row
	columns  []column // LP columns 1 on
	matrix   *matrix
	fresh    *matrix // scratch, for new columns
	solution lp.Solution
}

func newMaster(sp *variables.Space, unit, giveUp float64) *master {
	return &master{sp: sp, unit: unit, giveUp: giveUp, matrix: newMatrix(sp), fresh: newMatrix(sp)}
}

// load starts on an empty problem.
func (m *master) load(problem *lp.Problem, columns []Column, rows []*row) {
	m.lp, m.rows, m.columns = problem, nil, nil
	m.matrix.clear()
	problem.AddColumns([]lp.Vector{{Cost: m.giveUp / m.unit, Upper: math.Inf(1)}})
	m.addColumns(columns)
	m.addRows(rows)
}

func (r *row) bounds() (lower, upper float64) {
	if r.Equal {
		return r.Lower, r.Lower
	}
	return r.Lower, math.Inf(1)
}

// vector returns a row as the LP would hold it now.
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

// switchRow lifts a branching row's bound or puts it back. Deleting a row that
// binds would cost the basis, so it stays until it has gone slack.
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

// age counts, after a solve, how long each row and column has been of no use.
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

// nearZero is the reduced cost, in LP units, below which a column may soon be wanted.
const nearZero = 0.02

// dropRows deletes the cuts and lifted branching rows that have long been slack.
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

// dropColumns deletes the columns at zero that are banned or have long been
// dear, if there are enough of them to be worth it. Pricing brings back any that is needed.
func (m *master) dropColumns(patience int, banned []bool) {
	var gone []int32
	for i, c := range m.columns {
		unwanted := c.idle > patience || slices.ContainsFunc(c.Vars, func(v variables.Var) bool { return banned[v] })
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
			m.sp.Spread(r.Row, dual, d.Charge)
			d.Value += dual * r.Lower
		}
	}
}

// readPoint sets a point from the LP's columns that are above least, and reports false if the LP has given up.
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
