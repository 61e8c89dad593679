package columns

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"priori/solver/internal/exact/branch"
	"priori/solver/internal/graph"
)

// pass is one run of the labelling algorithm from the depot, forwards or backwards.
type pass struct {
	*pricer
	collector
	width            int // the most labels kept for each node and load, or exhaustive
	pause            func()
	charge           []float64
	backward         bool
	ordered          bool // the time and length rules apply
	buildsCompletion bool // its labels also give the completion bounds
	// pairCharge[a*N+b] is the charge for going from a to b, in the direction of the pass.
	pairCharge []float64

	byLevel    [][]*label
	byNode     [][]summary
	byMemory   map[bucketKey][]summary // in place of byNode, if not nil
	candidates []candidate
	scratch    []float64
	bytes      int64
}

// candidate is the extension of a label to the current node, before the dominance test.
type candidate struct {
	from *label
	// present is p·V(node) less the charges, and score is V(node) less the charges.
	present, score float64
	memory         uint64
}

func (p *pricer) newPass(charge []float64, duals *branch.Duals, width int, backward bool) *pass {
	sp := p.sp
	s := &pass{
		pricer: p, width: width, pause: duals.Pause, collector: newCollector(duals.Tolerance), charge: charge, backward: backward, ordered: sp.Rules.Ordered(),
		pairCharge: make([]float64, sp.N*sp.N), byNode: make([][]summary, sp.N), scratch: make([]float64, sp.N),
	}
	if width == exhaustive && !sp.Certain {
		s.byMemory = map[bucketKey][]summary{}
	}
	for a := range sp.N {
		for b := range sp.N {
			x := sp.X(a, b)
			if backward {
				x = sp.X(b, a)
			}
			s.pairCharge[a*sp.N+b] = charge[x]
		}
	}
	return s
}

// distances returns the distances from a node, in the direction of the pass.
func (s *pass) distances(a int) []float64 {
	from, to := s.sp.Rows(a)
	if s.backward {
		return to
	}
	return from
}

func (s *pass) charges(a int) []float64 { return s.pairCharge[a*s.sp.N:][:s.sp.N] }

// remembers reports whether a node's customer is in a label's ng-memory, so that the label may not go there next.
func (s *pass) remembers(l *label, node int) bool {
	return l.memory != 0 && node != graph.Depot && l.memory&s.bit[s.sp.Nodes[l.node].Customer][s.sp.Nodes[node].Customer] != 0
}

// run builds the labels of each load level in turn, up to a limit. It reports false if time or memory ran out.
func (s *pass) run(ctx context.Context, limit int) bool {
	s.arena.reset()
	s.byLevel = [][]*label{{{node: graph.Depot, segment: new(s.sp.Rules.Start(graph.Depot))}}}
	for level := 1; level <= limit; level++ {
		if s.buildsCompletion && level-1 <= s.levels/2 {
			s.completion.add(s, s.byLevel[level-1])
		}
		s.byLevel = append(s.byLevel, nil)
		for v := 1; v < s.sp.N; v++ {
			s.pause()
			if ctx.Err() != nil || s.bytes > s.memoryLimit {
				return false
			}
			if below := level - s.sizes[s.sp.Nodes[v].Customer]; below >= 0 && len(s.byLevel[below]) > 0 {
				s.extendTo(v, level, s.byLevel[below])
				s.keepUndominated(v, level)
			}
		}
		s.peak = max(s.peak, s.bytes)
	}
	return true
}

// extendTo extends these labels to v. It lists as candidates the extensions that can still lead to a route of
// negative reduced cost. It also prices the route that each makes by returning to the depot from v.
func (s *pass) extendTo(v, level int, labels []*label) {
	sp, n := s.sp, s.sp.N
	p, customer := sp.P[v], sp.Nodes[v].Customer
	own, returnCost := s.charge[sp.Y(v)], p*s.distances(v)[graph.Depot]-s.pairCharge[v*n+graph.Depot]
	capacityLeft := s.levels - level
	bounded := !s.backward && capacityLeft < len(s.completion)
	s.candidates = s.candidates[:0]
	// Where the score alone decides dominance, a label that remembers only v dominates every label with a worse
	// score.
	worst, scoreDecides := math.Inf(1), (s.width > 0 || p == 1) && !s.ordered
	for _, k := range s.byNode[v] {
		if scoreDecides && k.memory == 1 {
			worst = min(worst, k.score)
		}
	}
	at, bit := -1, uint64(0)
	var leg, legToDepot, charges float64
	for _, l := range labels {
		if l.node != at {
			// Labels come grouped by node.
			at = l.node
			leg, legToDepot, charges = sp.P[at]*s.distances(at)[v], sp.P[at]*s.distances(at)[graph.Depot], own+s.pairCharge[at*n+v]
			bit = 0
			if at != graph.Depot {
				bit = s.bit[sp.Nodes[at].Customer][customer]
			} else if !s.backward {
				s.priceSingleStop(l, v, level)
			}
		}
		if l.memory&bit != 0 {
			continue
		}
		value := l.baseAt(v) + leg
		c := candidate{from: l, present: p*value - charges, score: value - charges}
		if reduced := c.present + (1-p)*(l.baseAt(graph.Depot)+legToDepot) + returnCost; reduced < 0 && at != graph.Depot && s.drivable(l, v, true) {
			s.add(foundRoute{l, v, reduced}, level)
		}
		if c.score >= worst {
			continue
		}
		c.memory = s.nextMemory(l, customer)
		if bounded && s.prunedByCompletion(c, v, capacityLeft) || !s.drivable(l, v, false) {
			continue
		}
		if scoreDecides && c.memory == 1 {
			worst = c.score
		}
		s.candidates = append(s.candidates, c)
		if s.width > 0 && len(s.candidates) >= 4*s.width {
			slices.SortFunc(s.candidates, byScore)
			s.candidates = s.candidates[:2*s.width-1]
			worst = min(worst, s.candidates[len(s.candidates)-1].score)
		}
	}
}

func byScore(a, b candidate) int { return cmp.Compare(a.score, b.score) }

// priceSingleStop prices the route that visits only v. That has a variable of its own, z.
func (s *pass) priceSingleStop(root *label, v, level int) {
	trip := s.sp.RoundTrip(v)
	if reduced := s.sp.P[v]*trip - s.charge[s.sp.Z(v)]; reduced < 0 && s.drivable(root, v, true) {
		s.add(foundRoute{root, v, reduced}, level)
	}
}

// drivable reports whether a label can go on to v, and from there to the depot if toDepot, within the time and
// length rules.
func (s *pass) drivable(l *label, v int, toDepot bool) bool {
	return !s.ordered || s.sp.Rules.Reaches(*l.segment, v, toDepot)
}

// nextMemory returns a label's ng-memory after it goes on to a customer: that customer, and those of its
// neighbours that the label remembers.
func (s *pass) nextMemory(l *label, customer int) uint64 {
	memory := uint64(1)
	if l.memory != 0 {
		near, bit := s.neighbours[s.sp.Nodes[l.node].Customer], s.bit[customer]
		for rest := l.memory; rest != 0; rest &= rest - 1 {
			memory |= bit[near[bits.TrailingZeros64(rest)]]
		}
	}
	return memory
}
