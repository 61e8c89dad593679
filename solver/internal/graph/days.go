package graph

import "slices"

// DayType is a share of the days, on which customers order independently.
type DayType struct {
	Share float64
	P     []float64 // by node
}

// findDayTypes lists the instance's types of day, and merges those that have the same probabilities.
func (g *Graph) findDayTypes() {
	for t, given := range g.Problem.DayTypes() {
		p := g.byNode(func(c *Customer) float64 { return g.Problem.Probability(c.Index, t) })
		if same := slices.IndexFunc(g.DayTypes, func(other DayType) bool { return slices.Equal(other.P, p) }); same >= 0 {
			g.DayTypes[same].Share += given.Share
		} else {
			g.DayTypes = append(g.DayTypes, DayType{given.Share, p})
		}
	}
	if len(g.DayTypes) == 1 {
		g.DayTypes[0].Share = 1
	}
}

// byNode returns a probability for each node. A terminal is always present.
func (g *Graph) byNode(probability func(*Customer) float64) []float64 {
	p := slices.Repeat([]float64{1}, len(g.Nodes))
	for a, node := range g.Nodes {
		if node.Customer >= 0 {
			p[a] = probability(&g.Customers[node.Customer])
		}
	}
	return p
}

// Independent reports whether customers order independently, so that their probabilities over all days say everything.
func (g *Graph) Independent() bool { return len(g.DayTypes) == 1 }

// Averaged returns the graph with one type of day, which has the probabilities over
// all days. Its costs are close to the true ones, and several times quicker to keep.
func (g *Graph) Averaged() *Graph {
	averaged := *g
	averaged.DayTypes = []DayType{{1, g.byNode(func(c *Customer) float64 { return c.P })}}
	return &averaged
}

// On returns the graph of one type of day, as if there were no other.
func (g *Graph) On(dayType DayType) *Graph {
	day := *g
	day.DayTypes, day.Nodes, day.Customers = []DayType{{1, dayType.P}}, slices.Clone(g.Nodes), slices.Clone(g.Customers)
	for a := range day.Nodes {
		day.Nodes[a].P = dayType.P[a]
	}
	for c := range day.Customers {
		day.Customers[c].P = dayType.P[day.Customers[c].First]
	}
	return &day
}

// Chance returns the probability of a day on which two nodes are present, and all of some others are absent.
func (g *Graph) Chance(a, b int, absent ...int) float64 {
	total := 0.0
	for _, t := range g.DayTypes {
		chance := t.Share * t.P[a] * t.P[b]
		for _, node := range absent {
			chance *= 1 - t.P[node]
		}
		total += chance
	}
	return total
}
