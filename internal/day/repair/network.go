package repair

import (
	"cmp"
	"slices"

	"priori/model"
)

// noVan is the van of a customer who is on no route.
const noVan = -1

// network is a day's problem and its regular routes, with everything numbered. A van is the index of a route.
type network struct {
	p         *model.Problem
	regular   []Route
	customers []customer
	nodes     []node
	types     []*vehicleType
	// legCost is what a typical leg costs.
	legCost float64
	// cacheRoom is how many more legs may be cached. It is 0 where the instance has a matrix.
	cacheRoom int
	// work counts what has been done so far, in the unit of [workBudget].
	work int
}

// customer is a customer with an order today. It owns the nodes from first to end−1.
type customer struct {
	first, end int
	// regularVan is its van in the plan, or noVan. rank is its position on that route, and regularNode its node there.
	regularVan, rank, regularNode int
	pinned                        bool
	// unservable means that no van that goes out today may serve it.
	unservable bool
	// size is the largest share of the largest vehicle that it takes, over all kinds of load.
	size float64
	// leftOut is what leaving it out adds to the score.
	leftOut score
	near    []int // its nearest customers, listed when first needed
}

// priority ranks the customers of a route that cannot keep them all. A higher one is put back first.
func (c *customer) priority() int32 {
	return c.leftOut.counts[unserved] + c.leftOut.counts[regularUnserved]
}

// node is a customer at one of its locations.
type node struct {
	model.Visit
	run
	// manyWindows means that it has more than one window.
	manyWindows bool
}

// vehicleType is one of the problem's vehicle types, with what the repair keeps about it.
type vehicleType struct {
	*model.Vehicle
	index int
	may   []bool // by customer: whether this type may serve it
	// legs is the cache, by the location that a leg leaves. A row is nil until it is needed. It has the leg to
	// [routeEnd] first, and then one to each location.
	legs [][]leg
}

func newNetwork(p *model.Problem, regular []Route) *network {
	in := p.Instance
	n := &network{p: p, regular: regular}
	if in.Distances == nil && len(in.Locations) <= mostCachedLocations {
		n.cacheRoom = mostCachedLegs
	}
	for k, v := range p.Vehicles() {
		n.types = append(n.types, &vehicleType{v, k, make([]bool, len(in.Customers)), make([][]leg, len(in.Locations))})
		for c := range in.Customers {
			n.types[k].may[c] = v.May(c)
		}
	}
	for c := range in.Customers {
		n.addCustomer(c)
	}
	for van, route := range regular {
		for rank, visit := range route.Visits {
			c := &n.customers[visit.Customer]
			c.regularVan, c.rank, c.pinned = van, rank, in.Customers[visit.Customer].Pinned
			c.regularNode = c.first + slices.IndexFunc(n.nodes[c.first:c.end], func(a node) bool { return a.Visit == visit })
		}
	}
	for c := range n.customers {
		n.scoreLeavingOut(c)
	}
	return n
}

func (n *network) addCustomer(index int) {
	c := customer{first: len(n.nodes), regularVan: noVan}
	for _, id := range n.p.Instance.Customers[index].Locations {
		location, _ := n.p.Location(id)
		visit := model.Visit{Customer: index, Location: location}
		n.nodes = append(n.nodes, node{visit, stopRun(n.p, visit), len(n.p.Windows(index, location)) > 1})
	}
	c.end = len(n.nodes)
	roomiest := slices.MaxFunc(n.types, func(a, b *vehicleType) int { return cmp.Compare(a.Limits[0], b.Limits[0]) })
	c.size = n.nodes[c.first].load.Peak / roomiest.Limits[0]
	for k, amount := range n.p.Amounts(index) {
		c.size = max(c.size, amount/roomiest.Limits[k])
	}
	n.customers = append(n.customers, c)
}

// scoreLeavingOut sets what it costs to leave a customer out, and whether that cannot be avoided. If the plan already
// leaves the customer to its skip cost, only that cost counts, so it is served only where that is cheaper.
func (n *network) scoreLeavingOut(index int) {
	c, price := &n.customers[index], n.p.Instance.Customers[index].SkipCost
	switch {
	case price == nil:
		c.leftOut.counts[unserved] = 1
	case c.regularVan != noVan:
		c.leftOut.counts[skipped], c.leftOut.cost = 1, *price
	default:
		c.leftOut.cost = *price
	}
	if c.regularVan != noVan {
		c.leftOut.counts[regularUnserved]++
	}
	c.unservable = !slices.ContainsFunc(n.types, func(k *vehicleType) bool { return k.may[index] })
	if c.pinned {
		c.leftOut.counts[regularUnserved]++
		c.unservable = n.regular[c.regularVan].Out || !n.typeOf(n.regular[c.regularVan].Vehicle).may[index]
	}
}

func (n *network) typeOf(v *model.Vehicle) *vehicleType {
	return n.types[slices.Index(n.p.Vehicles(), v)]
}

// near returns the other customers who are nearest to one, nearest first.
func (n *network) near(index int) []int {
	const most = 40
	c := &n.customers[index]
	if c.near == nil {
		others, away := make([]int, len(n.customers)), make([]float64, len(n.customers))
		for other := range others {
			others[other], away[other] = other, n.p.Distance(n.nodes[c.first].Location, n.nodes[n.customers[other].first].Location)
		}
		others = slices.Delete(others, index, index+1)
		slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(away[a], away[b]) })
		c.near = append([]int{}, others[:min(most, len(others))]...)
		n.work += sortWork * len(others)
	}
	return c.near
}

// The work per stop, in the unit of [workBudget], to sort it, to recompute its route, and to have the model time its
// route.
const sortWork, refreshWork, scheduleWork = 8, 4, 25

func (n *network) visits(nodes []int) []model.Visit {
	visits := make([]model.Visit, len(nodes))
	for i, a := range nodes {
		visits[i] = n.nodes[a].Visit
	}
	return visits
}

// onTime asks the model whether some departure keeps a route's windows and its break.
func (n *network) onTime(k *vehicleType, nodes []int) bool {
	everyone := make([]int, len(nodes))
	for i := range everyone {
		everyone[i] = i
	}
	n.work += scheduleWork * len(nodes)
	return k.Tour(n.visits(nodes)).Schedule(everyone).Lateness == 0
}
