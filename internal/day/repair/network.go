package repair

import (
	"cmp"
	"slices"

	"priori/model"
)

// noVan is the van of a customer who is on no route.
const noVan = -1

// network is a day's problem and its regular routes, by index.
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
	// work counts what has been done, in the unit of [budget].
	work int
}

// customer owns the nodes from first to end−1.
type customer struct {
	first, end int
	// home is its regular van, rank its place on that route, and usual its node there.
	home, rank, usual int
	pinned            bool
	// hopeless means that no van that goes out may serve it.
	hopeless bool
	// size is the largest share of a vehicle that it takes, and absence the score of leaving it out.
	size    float64
	absence score
	near    []int // made when first needed
}

// claim is its right to a place on its route.
func (c *customer) claim() int32 {
	return c.absence.counts[lost] + c.absence.counts[letDown]
}

// node is a customer at one of its locations.
type node struct {
	model.Visit
	run
	// choosy means that it has several windows.
	choosy bool
}

// vehicleType is a vehicle type.
type vehicleType struct {
	*model.Vehicle
	index int
	may   []bool // by customer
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
			c.home, c.rank, c.pinned = van, rank, in.Customers[visit.Customer].Pinned
			c.usual = c.first + slices.IndexFunc(n.nodes[c.first:c.end], func(a node) bool { return a.Visit == visit })
		}
	}
	for c := range n.customers {
		n.weigh(c)
	}
	return n
}

func (n *network) addCustomer(index int) {
	c := customer{first: len(n.nodes), home: noVan}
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

// weigh says what it means to leave a customer out. One whom the plan leaves to its skip cost is served only if that is cheaper.
func (n *network) weigh(index int) {
	c, price := &n.customers[index], n.p.Instance.Customers[index].SkipCost
	switch {
	case price == nil:
		c.absence.counts[lost] = 1
	case c.home != noVan:
		c.absence.counts[skipped], c.absence.cost = 1, *price
	default:
		c.absence.cost = *price
	}
	if c.home != noVan {
		c.absence.counts[letDown]++
	}
	c.hopeless = !slices.ContainsFunc(n.types, func(k *vehicleType) bool { return k.may[index] })
	if c.pinned {
		c.absence.counts[letDown]++
		c.hopeless = n.regular[c.home].Out || !n.typeOf(n.regular[c.home].Vehicle).may[index]
	}
}

func (n *network) typeOf(v *model.Vehicle) *vehicleType {
	return n.types[slices.Index(n.p.Vehicles(), v)]
}

// near returns the customers who are nearest to one, nearest first.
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

// What else a stop costs in the unit of [budget]: to sort it, to sum up its route, and to have the model time that.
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
