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

// nearestList keeps the nearest node of each of the nearest customers, nearest first.
type nearestList struct {
	nodes  []Node
	except int // the customer whose neighbours these are
	best   []Near
	radius float64 // only a nearer node can enter the list
}

func (g *Graph) newNearestList(except, size int) *nearestList {
	return &nearestList{nodes: g.Nodes, except: except, best: make([]Near, 0, size), radius: math.Inf(1)}
}

// offer adds a node if it is near enough, and nearer than the one that its customer has in the list.
func (s *nearestList) offer(node int, distance float64) {
	if distance >= s.radius || s.nodes[node].Customer == s.except {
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
		s.radius = s.best[len(s.best)-1].Distance
	}
}

// collect offers a list the nodes around node a: from the k-d tree, or else all of them.
func (g *Graph) collect(a int, list *nearestList, byTree bool) {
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
	list := g.newNearestList(g.Nodes[a].Customer, k)
	// The tree measures straight lines. Those rank the legs correctly only if time costs nothing and, for a terminal,
	// if routes end where they start.
	byTree := g.tree != nil && g.rates.perTime == 0 && (g.Nodes[a].Customer >= 0 || g.Vehicle.From == g.Vehicle.To)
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
		list := g.newNearestList(i, maxNeighbours)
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
