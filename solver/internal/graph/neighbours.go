package graph

import (
	"context"
	"math"
)

// maxNeighbours is the length of a customer's neighbour list.
const maxNeighbours = 64

// Near is a node and how far away it is, in the shorter direction.
type Near struct {
	Node     int
	Distance float64
	customer int
}

// shortlist keeps the nearest node of each of the nearest customers.
type shortlist struct {
	nodes  []Node
	except int // a customer
	best   []Near
	reach  float64 // only what is nearer can enter
}

func (g *Graph) newShortlist(except, size int) *shortlist {
	return &shortlist{nodes: g.Nodes, except: except, best: make([]Near, 0, size), reach: math.Inf(1)}
}

func (s *shortlist) offer(node int, distance float64) {
	if distance >= s.reach || s.nodes[node].Customer == s.except {
		return
	}
	customer := s.nodes[node].Customer
	at := 0
	for at < len(s.best) && s.best[at].customer != customer {
		at++
	}
	switch {
	case at < len(s.best) && s.best[at].Distance <= distance:
		return
	case at == cap(s.best):
		at--
	case at == len(s.best):
		s.best = s.best[:at+1]
	}
	for ; at > 0 && s.best[at-1].Distance > distance; at-- {
		s.best[at] = s.best[at-1]
	}
	s.best[at] = Near{node, distance, customer}
	if len(s.best) == cap(s.best) {
		s.reach = s.best[len(s.best)-1].Distance
	}
}

func (g *Graph) collect(a int, list *shortlist, byTree bool) {
	if byTree {
		near(g.tree.items, g.tree.where[a], list)
		return
	}
	for b := 1; b < g.Visits(); b++ {
		list.offer(b, min(g.Distance(a, b), g.Distance(b, a)))
	}
}

// Nearest returns, nearest first, the nearest node of each of the k other
// customers that are nearest to node a. No customer left out is any nearer.
func (g *Graph) Nearest(a, k int) []Near {
	list := g.newShortlist(g.Nodes[a].Customer, k)
	// The tree knows straight lines, which order the legs only if time costs nothing and routes end where they start.
	byTree := g.tree != nil && g.tariff.perTime == 0 && (g.Nodes[a].Customer >= 0 || g.Vehicle.From == g.Vehicle.To)
	g.collect(a, list, byTree)
	if byTree {
		for i, b := range list.best {
			list.best[i].Distance = g.Distance(a, b.Node)
		}
	}
	return list.best
}

func (g *Graph) findNeighbours(ctx context.Context, points []point) {
	if points != nil {
		items, where := make([]item, g.size), make([]point, g.size)
		for a, node := range g.Nodes {
			where[a] = points[node.Location]
			items[a] = item{at: where[a], id: a}
		}
		g.tree = newKDTree(items[1:g.Visits()])
		g.tree.where = where
	}
	for i := range g.Customers {
		c := &g.Customers[i]
		if ctx.Err() != nil {
			c.Neighbours = g.nextInOrder(i)
			continue
		}
		list := g.newShortlist(i, maxNeighbours)
		for a := c.First; a < c.End; a++ {
			g.collect(a, list, g.tree != nil)
		}
		c.Neighbours = make([]int32, len(list.best))
		for k, b := range list.best {
			c.Neighbours[k] = int32(b.customer)
		}
	}
}

// nextInOrder returns the customers just before and after one, which are usually near it.
func (g *Graph) nextInOrder(customer int) (near []int32) {
	for _, step := range []int{1, -1, 2, -2} {
		if other := customer + step; other >= 0 && other < len(g.Customers) {
			near = append(near, int32(other))
		}
	}
	return near
}
