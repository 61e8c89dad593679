package graph

import (
	"cmp"
	"math"
	"slices"

	"priori/model"
)

// point is a place in three dimensions. Straight lines between points rank pairs of locations as the problem's
// distances do.
type point [3]float64

func (p point) squaredTo(q point) float64 {
	x, y, z := p[0]-q[0], p[1]-q[1], p[2]-q[2]
	return x*x + y*y + z*z
}

// embedLocations returns a point for each location, on a plane or on the unit sphere. It returns nil if straight lines
// do not rank the distances.
func embedLocations(problem *model.Problem) []point {
	in := problem.Instance
	nonEuclidean := []model.Metric{model.ManhattanRounded, model.MaximumRounded, model.TSPLIBGeo}
	if in.Distances != nil || slices.Contains(nonEuclidean, in.Metric) {
		return nil
	}
	points := make([]point, len(in.Locations))
	for i, l := range in.Locations {
		if l.Lat == nil {
			points[i] = point{*l.X, *l.Y}
			continue
		}
		up, flat := math.Sincos(*l.Lat * math.Pi / 180)
		east, front := math.Sincos(*l.Lon * math.Pi / 180)
		points[i] = point{flat * front, flat * east, up}
	}
	return points
}

// spatialOrder lists the instance's customers so that near ones are mostly near in the list.
func spatialOrder(problem *model.Problem, points []point) []int {
	order := make([]int, len(problem.Instance.Customers))
	items := make([]item, len(order))
	for i, c := range problem.Instance.Customers {
		if location, _ := problem.Location(c.Locations[0]); points != nil {
			items[i].at = points[location]
		}
		items[i].id = i
	}
	for i, it := range newKDTree(items).items {
		order[i] = it.id
	}
	return order
}

// kdTree is a k-d tree with no pointers: the middle item of each range splits the rest of that range, along its axis.
type kdTree struct {
	items []item
	where []point // by node
}

type item struct {
	at       point
	id, axis int
}

const leafSize = 8

func newKDTree(items []item) *kdTree {
	split(items)
	return &kdTree{items: items}
}

// split arranges items as a k-d tree, each time along the axis on which they are spread widest.
func split(items []item) {
	if len(items) <= leafSize {
		return
	}
	axis, widest := 0, 0.0
	for a := range len(point{}) {
		low, high := math.Inf(1), math.Inf(-1)
		for _, it := range items {
			low, high = min(low, it.at[a]), max(high, it.at[a])
		}
		if high-low > widest {
			axis, widest = a, high-low
		}
	}
	slices.SortFunc(items, func(a, b item) int { return cmp.Compare(a.at[axis], b.at[axis]) })
	middle := len(items) / 2
	items[middle].axis = axis
	split(items[:middle])
	split(items[middle+1:])
}

// near offers the list every item that could enter it, by squared distance.
func near(items []item, at point, list *nearestList) {
	if len(items) <= leafSize {
		for _, it := range items {
			list.offer(it.id, at.squaredTo(it.at))
		}
		return
	}
	middle := len(items) / 2
	pivot := items[middle]
	side, other := items[:middle], items[middle+1:]
	offset := at[pivot.axis] - pivot.at[pivot.axis]
	if offset > 0 {
		side, other = other, side
	}
	near(side, at, list)
	list.offer(pivot.id, at.squaredTo(pivot.at))
	if offset*offset < list.radius {
		near(other, at, list)
	}
}
