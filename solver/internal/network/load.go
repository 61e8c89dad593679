package network

import (
	"math"

	"priori/internal/numeric/overload"
	"priori/internal/numeric/tolerance"
)

// Overbooking lets a route carry more than the capacity at a stated risk.
type Overbooking struct {
	// Risk includes its slack.
	Risk float64
	// Cells and Units put the capacity and each customer's demand on a grid of
	// whole numbers. Demands are rounded up, so a risk on the grid is never too low.
	Cells int
	Units []int
}

// maxCells bounds the work of one update of a route's load distribution.
const maxCells = 1024

func (n *Network) measureLoads(risk float64) {
	n.Room = n.Capacity
	total, spread := 0.0, 0.0
	for i := range n.Customers {
		c := &n.Customers[i]
		c.Size = c.Demand
		total += c.Demand
		spread = max(spread, (1-c.P)*c.Demand)
	}
	if risk == 0 || total <= n.Capacity {
		return
	}
	n.Overbooking = &Overbooking{Risk: tolerance.Limit(risk)}
	n.Overbooking.Units, n.Overbooking.Cells = n.Grid(maxCells, RoundUp)
	for i := range n.Customers {
		n.Customers[i].Size *= n.Customers[i].P
	}
	// By Cantelli's inequality, a load with mean μ over the capacity Q fits on
	// enough days only if (μ − Q)² ≤ σ²·risk/(1 − risk), and σ² ≤ spread·μ.
	k := spread * n.Overbooking.Risk / max(1-n.Overbooking.Risk, 1e-300)
	n.Room = n.Capacity + k/2 + math.Sqrt(k*n.Capacity+k*k/4)
}

// Rounding is the side that a size is moved to, on a grid too coarse to hold it.
type Rounding bool

// Rounded up, whatever fits on the grid really fits. Rounded down, whatever really fits also fits on the grid.
const (
	RoundUp   Rounding = true
	RoundDown Rounding = false
)

// Grid returns the customers' sizes and the room in whole units, of which the
// room has at most so many. Nothing is rounded if the sizes have a common divisor that is coarse enough.
func (n *Network) Grid(most int, rounding Rounding) (sizes []int, room int) {
	finest := n.Room / float64(most)
	unit := 0.0
	for _, c := range n.Customers {
		for rest := c.Size; rest > finest*1e-6; {
			unit, rest = rest, math.Abs(math.Remainder(unit, rest))
		}
	}
	unit = max(unit, finest)
	// The margins forgive a quotient that misses a whole number by its last digits.
	for _, c := range n.Customers {
		size := math.Floor(c.Size / unit * (1 + 1e-12))
		if rounding == RoundUp {
			size = math.Ceil(c.Size / unit * (1 - 1e-12))
		}
		sizes = append(sizes, int(min(size, float64(most+1))))
	}
	return sizes, int(n.Room / unit * (1 + 2e-12))
}

// Fit is whether some customers can share a vehicle.
type Fit int

// The verdicts. A superset of customers that overflow also overflows.
const (
	Fits Fit = iota
	// Doubtful is a risk too near its limit to be told from it. Such a route
	// cannot be offered as a plan, nor ruled out of a bound.
	Doubtful
	Overflows
)

// Fit says whether these customers keep the load rule on one route.
func (n *Network) Fit(customers []int) Fit {
	load, size := 0.0, 0.0
	for _, c := range customers {
		load, size = load+n.Customers[c].Demand, size+n.Customers[c].Size
	}
	if load <= n.Capacity {
		return Fits
	}
	if size > n.Room {
		return Overflows
	}
	orders := make([]overload.Order, len(customers))
	for i, c := range customers {
		orders[i] = overload.Order{Demand: n.Customers[c].Demand, Probability: n.Customers[c].P}
	}
	switch low, high := overload.Chance(orders, n.Capacity); {
	case high <= n.Overbooking.Risk:
		return Fits
	case low <= n.Overbooking.Risk:
		return Doubtful
	}
	return Overflows
}

// FewestVehicles bounds the routes that serve customers of this total size.
func (n *Network) FewestVehicles(size float64) float64 {
	return max(1, math.Ceil(size/n.Room-1e-9))
}
