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

// pass labels routes from the depot, forwards or backwards.
type pass struct {
	*pricer
	finder
	width    int
	pause    func()
	charge   []float64
	backward bool
	ordered  bool // it keeps to the time and length rules
	feeds    bool // its labels make the completion bounds
	// pair[a*N+b] is the charge for going on from a to b.
	pair []float64

	byLevel    [][]*label
	byNode     [][]summary
	byMemory   map[place][]summary // in place of byNode, if not nil
	candidates []candidate
	scratch    []float64
	bytes      int64
}

// candidate is a label that may go on to the node in hand.
type candidate struct {
	from *label
	// present is p·V(node) less the charges, and score is V(node) less the charges.
	present, score float64
	memory         uint64
}

func (p *pricer) newPass(charge []float64, duals *branch.Duals, width int, backward bool) *pass {
	sp := p.sp
	s := &pass{
		pricer: p, width: width, pause: duals.Pause, finder: newFinder(duals.Tolerance), charge: charge, backward: backward, ordered: sp.Rules.Ordered(),
		pair: make([]float64, sp.N*sp.N), byNode: make([][]summary, sp.N), scratch: make([]float64, sp.N),
	}
	if width == exhaustive && !sp.Certain {
		s.byMemory = map[place][]summary{}
	}
	for a := range sp.N {
		for b := range sp.N {
			x := sp.X(a, b)
			if backward {
				x = sp.X(b, a)
			}
			s.pair[a*sp.N+b] = charge[x]
		}
	}
	return s
}

// distances returns those from a node, in the direction of the pass.
func (s *pass) distances(a int) []float64 {
	from, to := s.sp.Rows(a)
	if s.backward {
		return to
	}
	return from
}

func (s *pass) charges(a int) []float64 { return s.pair[a*s.sp.N:][:s.sp.N] }

// remembers reports whether a label may not go to a node next.
func (s *pass) remembers(l *label, node int) bool {
	return l.memory != 0 && node != graph.Depot && l.memory&s.bit[s.sp.Nodes[l.node].Customer][s.sp.Nodes[node].Customer] != 0
}

// run labels every load up to a limit. It reports false if time or memory ran out.
func (s *pass) run(ctx context.Context, limit int) bool {
	s.arena.reset()
	s.byLevel = [][]*label{{{node: graph.Depot, segment: new(s.sp.Rules.Start(graph.Depot))}}}
	for level := 1; level <= limit; level++ {
		if s.feeds && level-1 <= s.levels/2 {
			s.completion.add(s, s.byLevel[level-1])
		}
		s.byLevel = append(s.byLevel, nil)
		for v := 1; v < s.sp.N; v++ {
			s.pause()
			if ctx.Err() != nil || s.bytes > s.memory {
				return false
			}
			if below := level - s.sizes[s.sp.Nodes[v].Customer]; below >= 0 && len(s.byLevel[below]) > 0 {
				s.gather(v, level, s.byLevel[below])
				s.keep(v, level)
			}
		}
		s.peak = max(s.peak, s.bytes)
	}
	return true
}

// gather lists the labels that can go on to v and still make a negative route,
// and closes each of them there.
func (s *pass) gather(v, level int, labels []*label) {
	sp, n := s.sp, s.sp.N
	p, customer := sp.P[v], sp.Nodes[v].Customer
	own, home := s.charge[sp.Y(v)], p*s.distances(v)[graph.Depot]-s.pair[v*n+graph.Depot]
	room := s.levels - level
	bounded := !s.backward && room < len(s.completion)
	s.candidates = s.candidates[:0]
	// Where the score says all, a label that remembers only v dominates any with a worse one.
	worst, free := math.Inf(1), (s.width > 0 || p == 1) && !s.ordered
	for _, k := range s.byNode[v] {
		if free && k.memory == 1 {
			worst = min(worst, k.score)
		}
	}
	at, bit := -1, uint64(0)
	var leg, legHome, charges float64
	for _, l := range labels {
		if l.node != at {
			// Labels come grouped by node.
			at = l.node
			leg, legHome, charges = sp.P[at]*s.distances(at)[v], sp.P[at]*s.distances(at)[graph.Depot], own+s.pair[at*n+v]
			bit = 0
			if at != graph.Depot {
				bit = s.bit[sp.Nodes[at].Customer][customer]
			} else if !s.backward {
				s.closeAlone(l, v, level)
			}
		}
		if l.memory&bit != 0 {
			continue
		}
		value := l.rest(v) + leg
		c := candidate{from: l, present: p*value - charges, score: value - charges}
		if reduced := c.present + (1-p)*(l.rest(graph.Depot)+legHome) + home; reduced < 0 && at != graph.Depot && s.drivable(l, v, true) {
			s.add(closing{l, v, reduced}, level)
		}
		if c.score >= worst {
			continue
		}
		c.memory = s.carry(l, customer)
		if bounded && s.hopeless(c, v, room) || !s.drivable(l, v, false) {
			continue
		}
		if free && c.memory == 1 {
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

// closeAlone prices the route of one stop, which has a variable of its own.
func (s *pass) closeAlone(root *label, v, level int) {
	trip := s.sp.RoundTrip(v)
	if reduced := s.sp.P[v]*trip - s.charge[s.sp.Z(v)]; reduced < 0 && s.drivable(root, v, true) {
		s.add(closing{root, v, reduced}, level)
	}
}

func (s *pass) drivable(l *label, v int, home bool) bool {
	return !s.ordered || s.sp.Rules.Reaches(*l.segment, v, home)
}

// carry returns the memory at a customer: itself, and what both it and the label's last stop remember.
func (s *pass) carry(l *label, customer int) uint64 {
	memory := uint64(1)
	if l.memory != 0 {
		near, bit := s.neighbours[s.sp.Nodes[l.node].Customer], s.bit[customer]
		for rest := l.memory; rest != 0; rest &= rest - 1 {
			memory |= bit[near[bits.TrailingZeros64(rest)]]
		}
	}
	return memory
}
