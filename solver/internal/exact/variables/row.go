package variables

import (
	"hash/maphash"
	"math"
)

// Row is the constraint that its terms and blocks add up to at least Lower or,
// if Equal, to exactly Lower.
type Row struct {
	// Family names the kind of cut, for the statistics.
	Family string
	Terms  []Term
	Blocks []Block
	Lower  float64
	Equal  bool
}

// Term is a multiple of one variable.
type Term struct {
	Var  Var
	Coef float64
}

// Block gives many pairs the same coefficients. It stores only their nodes, so it takes memory by nodes and not by
// pairs.
type Block struct {
	// From and To are two sets with no node in common, or From is a single node.
	// If To is nil, the block covers the pairs within From.
	From, To []int
	// OneWay leaves out the pairs from To to From, where pairs are ordered.
	OneWay bool
	Coefs
}

// Coefs adds X·x_ab + S·s_ab + W·W_ab for each pair.
type Coefs struct{ X, S, W float64 }

// Add adds a term.
func (r *Row) Add(v Var, coef float64) {
	if coef != 0 {
		r.Terms = append(r.Terms, Term{v, coef})
	}
}

// Bytes estimates the row's memory.
func (r *Row) Bytes() int64 {
	bytes := 100 + 16*cap(r.Terms)
	for _, b := range r.Blocks {
		bytes += 80 + 8*(len(b.From)+len(b.To))
	}
	return int64(bytes)
}

// Key returns a hash of the row that does not depend on the order of its terms and nodes.
func (r *Row) Key(seed maphash.Seed) uint64 {
	hash := func(a, b, c int, value float64) uint64 {
		return maphash.Comparable(seed, [4]int64{int64(a), int64(b), int64(c), int64(math.Round(value * 1e9))})
	}
	key := hash(-1, 0, 0, r.Lower)
	for _, t := range r.Terms {
		key += hash(-2, int(t.Var), 0, t.Coef)
	}
	for i, b := range r.Blocks {
		oneWay := 0
		if b.OneWay {
			oneWay = 2
		}
		for side, nodes := range [2][]int{b.From, b.To} {
			for _, a := range nodes {
				key += hash(i, side+oneWay, a, b.X+math.Pi*b.S+math.E*b.W)
			}
		}
	}
	return key
}

// Boundary returns the row x(δ(S)) ≥ 0 for a node set S without the depot or, if expected, W(δ(S)) ≥ 0. The caller
// adds the right-hand side. For a small set it uses the degree equations to write the row on the pairs inside S,
// which is sparser.
func (sp *Space) Boundary(family string, set []int, expected bool) *Row {
	coefs := func(value float64) Coefs {
		if expected {
			return Coefs{W: value}
		}
		return Coefs{X: value}
	}
	row := &Row{Family: family}
	if 5*len(set) > 2*sp.N {
		row.Blocks = []Block{{From: set, To: sp.Outside(set), Coefs: coefs(1)}}
		return row
	}
	row.Blocks = []Block{{From: set, Coefs: coefs(-2)}}
	for _, a := range set {
		if expected {
			row.Add(sp.Y(a), 2*sp.P[a])
		} else {
			row.Add(sp.Y(a), 2)
		}
	}
	return row
}

// Visits returns the row that the routes enter some customers at least this many
// times: x(δ(S)) + 2·z(S) ≥ 2·times.
func (sp *Space) Visits(family string, customers []int, times float64) *Row {
	set := sp.NodesOf(customers...)
	if 5*len(set) <= 2*sp.N {
		// With y + z = 1 for each customer and the degree equations, only the pairs inside the set remain.
		return &Row{Family: family, Blocks: []Block{{From: set, Coefs: Coefs{X: -2}}}, Lower: 2 * (times - float64(len(customers)))}
	}
	row := sp.Boundary(family, set, false)
	for _, a := range set {
		row.Add(sp.Z(a), 2)
	}
	row.Lower = 2 * times
	return row
}

// Opposite returns the row that the same sum is at most upper.
func (r *Row) Opposite(upper float64) *Row {
	opposite := &Row{Family: r.Family, Lower: -upper}
	for _, t := range r.Terms {
		opposite.Add(t.Var, -t.Coef)
	}
	for _, b := range r.Blocks {
		b.Coefs = Coefs{-b.X, -b.S, -b.W}
		opposite.Blocks = append(opposite.Blocks, b)
	}
	return opposite
}

// AddRowTo adds a multiple of a row's coefficients to a dense vector over all the variables.
func (sp *Space) AddRowTo(r *Row, times float64, vector []float64) {
	for _, t := range r.Terms {
		vector[t.Var] += times * t.Coef
	}
	skips := Var(sp.N * sp.N)
	for _, block := range r.Blocks {
		x, w, s := times*block.X, times*block.W, times*(block.S+block.W)
		bothWays := !sp.Symmetric && !block.OneWay
		for i, a := range block.From {
			to := block.To
			if to == nil {
				to = block.From[i+1:]
			}
			for _, b := range to {
				pair, coef := sp.X(a, b), x+w*sp.Both(a, b)
				vector[pair] += coef
				if s != 0 {
					vector[pair+skips] += s
				}
				if bothWays {
					pair = sp.X(b, a)
					vector[pair] += coef
					vector[pair+skips] += s
				}
			}
		}
	}
}
