package construct

import (
	"context"
	"slices"

	"priori/solver/internal/graph"
	"priori/solver/internal/heap"
	"priori/solver/internal/network"
)

const (
	// savingsNeighbours is how many of its nearest customers each may be joined to at first.
	savingsNeighbours = 24
	// savingsEnds is the most route ends for which all pairs are tried after that.
	savingsEnds = 1000
	// savingsDepth is how many stops at each route's end count towards a saving.
	savingsDepth = 12
	// savingsCutoff is the probability of a run of absences below which the stops after it are ignored.
	savingsCutoff = 1e-3
)

// join is a candidate: the route that ends at customer a would go on to the route that starts at customer b.
type join struct {
	a, b   int
	saving float64
}

type merger struct {
	net *network.Network
	// allPresent prices a join as if everyone were present.
	allPresent bool
	// routes has, by customer, the route that the customer is an end of, or nil. sizes has that route's size in the
	// knapsack.
	routes [][]int
	sizes  []float64
	count  int
	joins  *heap.Heap[join]
}

// Savings starts with a route for each customer and keeps joining the two whose
// joining saves most expected distance (Clarke and Wright).
func Savings(ctx context.Context, net *network.Network) network.Plan { return savings(ctx, net, false) }

// AllPresentSavings is [Savings] as if everyone were present. It is the better start for the search: [Savings] joins
// the likely customers first, which leaves the others no place between them.
func AllPresentSavings(ctx context.Context, net *network.Network) network.Plan {
	return savings(ctx, net, true)
}

func savings(ctx context.Context, net *network.Network, allPresent bool) network.Plan {
	n := len(net.Customers)
	m := &merger{net: net, allPresent: allPresent, routes: make([][]int, n), sizes: make([]float64, n), count: n}
	m.joins = heap.New(func(x, y join) bool { return x.saving > y.saving })
	for c := range n {
		m.routes[c], m.sizes[c] = []int{nearestNode(net, c)}, net.Knapsack.Sizes[c]
	}
	for c := 0; c < n && ctx.Err() == nil; c++ {
		m.offerNeighbours(c)
	}
	m.joinAll(ctx)
	var ends []int
	for c, r := range m.routes {
		if r != nil {
			ends = append(ends, c)
		}
	}
	for i := 0; i < len(ends) && len(ends) <= savingsEnds && ctx.Err() == nil; i++ {
		for _, other := range ends[:i] {
			m.offer(ends[i], other)
		}
	}
	m.joinAll(ctx)
	if ctx.Err() != nil {
		m.joinInOrder()
	}
	var plan [][]int
	for c, r := range m.routes {
		if r != nil && m.owner(r[0]) == c {
			plan = append(plan, r)
		}
	}
	return net.PlanOf(plan...)
}

func (m *merger) offerNeighbours(c int) {
	near := m.net.Customers[c].Neighbours
	for _, other := range near[:min(len(near), savingsNeighbours)] {
		m.offer(c, int(other))
	}
}

func (m *merger) offer(a, b int) {
	for _, j := range [...]join{{a: a, b: b}, {a: b, b: a}} {
		if (j.a == a || !m.net.Symmetric) && m.possible(j) {
			j.saving = m.saving(j)
			m.joins.Push(j)
		}
	}
}

func (m *merger) joinAll(ctx context.Context) {
	for m.joins.Len() > 0 && (!m.net.UseAll || m.count > m.net.Vehicles) && ctx.Err() == nil {
		j := m.joins.Pop()
		if !m.possible(j) {
			continue
		}
		// A saving changes when its routes do. One that has fallen goes back in the queue with its new value.
		if now := m.saving(j); now < j.saving {
			m.joins.Push(join{j.a, j.b, now})
		} else if now >= 0 || m.count > m.net.Vehicles {
			m.merge(j)
		}
	}
}

// joinInOrder finishes quickly when time has run out. It joins each route to that of the next customer in the list, who
// is usually near. A route is joined only once in a pass, so the rules are checked on each stop only a few times.
func (m *merger) joinInOrder() {
	m.allPresent = true
	for before := m.count + 1; m.count < before; {
		before = m.count
		last, joined := 0, graph.Depot // joined is the first node of the route that was joined last
		for c := 1; c < len(m.routes) && (!m.net.UseAll || m.count > m.net.Vehicles); c++ {
			if m.routes[c] == nil {
				continue
			}
			if j := (join{a: last, b: c}); m.possible(j) && m.routes[last][0] != joined {
				if route := m.merge(j); route != nil {
					joined = route[0]
				}
			}
			last = c
		}
	}
}

func (m *merger) owner(node int) int { return m.net.Nodes[node].Customer }

// possible reports whether a and b end two routes that may fit one vehicle.
// Where distances are asymmetric, routes keep their direction.
func (m *merger) possible(j join) bool {
	head, tail := m.routes[j.a], m.routes[j.b]
	return head != nil && tail != nil && head[0] != tail[0] && m.sizes[j.a]+m.sizes[j.b] <= m.net.Knapsack.Capacity &&
		(m.net.Symmetric || m.owner(head[len(head)-1]) == j.a && m.owner(tail[0]) == j.b)
}

// from returns the k-th node of a customer's route, counted from that customer's end.
func (m *merger) from(customer, k int) int {
	r := m.routes[customer]
	if m.owner(r[0]) == customer {
		return r[k]
	}
	return r[len(r)-1-k]
}

// saving is the expected gain from driving straight from the last present stop
// of one route to the first of the other, and not by way of the depot.
func (m *merger) saving(j join) float64 {
	net, total := m.net, 0.0
	direct := func(a, b int) float64 {
		return net.Distance(a, graph.Depot) + net.Distance(graph.Depot, b) - net.Distance(a, b)
	}
	if m.allPresent {
		return direct(m.from(j.a, 0), m.from(j.b, 0))
	}
	for i, skipHead := 0, 1.0; i < min(len(m.routes[j.a]), savingsDepth) && skipHead > savingsCutoff; i++ {
		a := m.from(j.a, i)
		for k, skip := 0, skipHead; k < min(len(m.routes[j.b]), savingsDepth) && skip > savingsCutoff; k++ {
			b := m.from(j.b, k)
			total += skip * net.Nodes[a].P * net.Nodes[b].P * direct(a, b)
			skip *= 1 - net.Nodes[b].P
		}
		skipHead *= 1 - net.Nodes[a].P
	}
	return total
}

// merge carries out a join and returns the route, unless that would break a rule.
func (m *merger) merge(j join) []int {
	net, head, tail := m.net, m.routes[j.a], m.routes[j.b]
	if m.owner(head[len(head)-1]) != j.a {
		head = graph.Reversed(head)
	}
	if m.owner(tail[0]) != j.b {
		tail = graph.Reversed(tail)
	}
	joined := slices.Concat(head, tail)
	if !net.Rules.Keeps(joined) {
		slices.Reverse(joined)
		if !net.Symmetric || !net.Rules.Keeps(joined) {
			return nil
		}
	}
	size := m.sizes[j.a] + m.sizes[j.b]
	m.routes[j.a], m.routes[j.b] = nil, nil
	first, last := m.owner(joined[0]), m.owner(joined[len(joined)-1])
	m.routes[first], m.routes[last], m.sizes[first], m.sizes[last] = joined, joined, size, size
	m.count--
	// The longer route's ends may now save more than they were offered at.
	if !m.allPresent && !net.Certain {
		m.offerNeighbours(first)
		m.offerNeighbours(last)
	}
	return joined
}
