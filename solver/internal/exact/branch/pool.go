package branch

import (
	"cmp"
	"hash/maphash"
	"math"
	"slices"

	"priori/solver/internal/exact/variables"
)

// pool is the cut pool. It holds every cut that is in the LP or was recently violated.
type pool struct {
	seed  maphash.Seed
	known map[uint64]bool
	rows  []*row
	bytes int64
}

func newPool() *pool { return &pool{seed: maphash.MakeSeed(), known: map[uint64]bool{}} }

// violated returns the pool's cuts that are not in the LP and that a point violates. It drops those that no point
// has violated for a long time.
func (p *pool) violated(point *variables.Point, least float64) []*row {
	var found []*row
	p.rows = slices.DeleteFunc(p.rows, func(r *row) bool {
		if r.at >= 0 {
			return false
		}
		r.idle++
		if point.Violation(r.Row) > least {
			found, r.idle = append(found, r), 0
		}
		if r.idle <= poolPatience {
			return false
		}
		delete(p.known, r.Key(p.seed))
		p.bytes -= r.Bytes()
		return true
	})
	return found
}

// poolPatience is the number of scans that a cut stays in the pool without being violated.
const poolPatience = 100

func (p *pool) has(r *variables.Row) bool { return p.known[r.Key(p.seed)] }

// keep adds a cut, and reports whether it is new.
func (p *pool) keep(r *row) bool {
	key := r.Key(p.seed)
	if p.known[key] {
		return false
	}
	p.known[key], p.rows, p.bytes = true, append(p.rows, r), p.bytes+r.Bytes()
	return true
}

// selectCuts returns the cuts with the highest efficacy, which is the violation divided by the length of the
// coefficients. It skips any cut that is nearly parallel to one already chosen.
func (m *master) selectCuts(candidates []*row, point *variables.Point, least float64, most int) []*row {
	type scored struct {
		*row
		index    []int32
		unit     []float64 // the coefficients, scaled to length 1
		efficacy float64
	}
	var all []scored
	for _, r := range candidates {
		violation := point.Violation(r.Row)
		if violation <= least {
			continue
		}
		s, length := scored{row: r}, 1e-12
		m.matrix.read(r.Row, func(column int32, value float64) {
			s.index, s.unit, length = append(s.index, column), append(s.unit, value), length+value*value
		})
		length = math.Sqrt(length)
		for i := range s.unit {
			s.unit[i] /= length
		}
		s.efficacy = violation / length
		all = append(all, s)
	}
	slices.SortFunc(all, func(a, b scored) int { return cmp.Compare(b.efficacy, a.efficacy) })
	var chosen []*row
	// entries lists, by column, the chosen rows' coefficients on it.
	type entry struct {
		row   int
		value float64
	}
	entries, cosines := make([][]entry, len(m.columns)), make([]float64, most)
	for _, s := range all {
		if len(chosen) == most {
			break
		}
		clear(cosines)
		for i, column := range s.index {
			for _, e := range entries[column] {
				cosines[e.row] += e.value * s.unit[i]
			}
		}
		if slices.Max(cosines) > parallelCosine {
			continue
		}
		for i, column := range s.index {
			entries[column] = append(entries[column], entry{len(chosen), s.unit[i]})
		}
		chosen = append(chosen, s.row)
	}
	return chosen
}

// parallel is the cosine above which two cuts count as one.
const parallelCosine = 0.8
