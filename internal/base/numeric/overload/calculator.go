package overload

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
)

// Calculator gives the risks of one capacity under a model. It is safe for concurrent use.
//
// Where nothing varies but who orders, a risk is exact, or bracketed as by
// [Chance]. Otherwise it is worked out on a grid, with cells an eighth of a typical order or less.
type Calculator struct {
	Model
	capacity float64
	types    []func() typeGrid
}

// typeGrid is the grid of a type of day, and its weights for the chance that a load fits.
type typeGrid struct {
	*grid
	fitting spectrum
}

const (
	cellsPerOrder          = 8
	fewestCells, mostCells = 512, 1 << 14
	// A grid reaches the loads that fit on a day whose factor is rarestDay deviations
	// low, but at most farthest times the capacity. A larger load is an overload on nearly every day.
	rarestDay, farthest = -4.5, 4
	// headroom extends the grid past the limit, which is smoothed over one cell.
	headroom = 1.01
	// gridDoubt is the share by which a risk on the grid may fall when a tiny order is added.
	gridDoubt = 1e-4
	// cacheBytes bounds the memory for the transforms of amounts.
	cacheBytes = 32 << 20
	// noise is the least chance that the transforms can tell from none.
	noise = 1e-9
)

// NewCalculator returns a calculator, which does its work when it is first needed.
// It is one of so many, which share the memory for their tables.
func NewCalculator(m Model, capacity float64, among int) *Calculator {
	c := &Calculator{Model: m, capacity: capacity}
	lightest := slices.MinFunc(m.Types, func(a, b DayType) int { return cmp.Compare(a.Factor, b.Factor) }).Factor
	top := headroom * capacity / lightest * min(farthest, max(1, 1/Lognormal(m.DaySpread, rarestDay)))
	// Types whose factors are within an octave share a grid, and so the transforms of the amounts.
	grids := map[int]func() *grid{}
	for _, t := range m.Types {
		octave := math.Ilogb(t.Factor / lightest)
		if grids[octave] == nil {
			grids[octave] = sync.OnceValue(func() *grid { return c.newGrid(math.Ldexp(top, -octave), cacheBytes/among/len(grids)) })
		}
		shared := grids[octave]
		c.types = append(c.types, sync.OnceValue(func() typeGrid {
			return typeGrid{shared(), shared().fitting(capacity/t.Factor, m.DaySpread)}
		}))
	}
	return c
}

func (c *Calculator) newGrid(top float64, cacheBytes int) *grid {
	// The typical order is a mean weighted by load, so large orders count for more.
	sum, squares := 0.0, 0.0
	for _, a := range c.Amounts {
		mean := min(a.Mean, top)
		sum, squares = sum+mean, squares+mean*mean
	}
	cells := fewestCells
	for cells < mostCells && float64(cells)*squares < cellsPerOrder*top*sum {
		cells *= 2
	}
	return newGrid(cells, top, cacheBytes)
}

// Risk brackets the chance that these customers overload one vehicle. The upper
// end is the figure to report, and more customers never have a risk below the
// lower. Once ctx has ended, the result means nothing.
func (c *Calculator) Risk(ctx context.Context, customers []int) (low, high float64) {
	// A fixed order makes the result, rounding included, depend on the set alone.
	customers = slices.Sorted(slices.Values(customers))
	for t, dayType := range c.Types {
		typeLow, typeHigh := c.riskOn(ctx, t, customers)
		low, high = low+dayType.Share*typeLow, high+dayType.Share*typeHigh
	}
	return min(low, 1), min(high, 1)
}

func (c *Calculator) riskOn(ctx context.Context, t int, customers []int) (low, high float64) {
	if math.IsInf(c.capacity, 1) {
		return 0, 0
	}
	var fixed, varying []int
	for _, i := range customers {
		if a := c.Amounts[i]; c.DaySpread == 0 && (a.Spread == 0 || a.Mean == 0) {
			fixed = append(fixed, i)
		} else {
			varying = append(varying, i)
		}
	}
	// On the days when only fixed amounts are ordered, a load can meet the capacity
	// exactly. The grid would blur that, so those days are counted without it.
	dayType, onlyFixed := c.Types[t], 1.0
	for _, i := range varying {
		onlyFixed *= 1 - dayType.Probabilities[i]
	}
	orders := make([]Order, len(fixed))
	for k, i := range fixed {
		orders[k] = Order{c.Amounts[i].Mean, dayType.Probabilities[i]}
	}
	low, high = ChanceContext(ctx, orders, c.capacity/dayType.Factor)
	if onlyFixed == 1 {
		return low, high
	}
	g := c.types[t]()
	load := c.sum(ctx, t, g.zero(), fixed)
	blurred := 1 - load.dot(g.fitting)
	rest := 1 - c.sum(ctx, t, load, varying).dot(g.fitting) - onlyFixed*blurred
	if rest < noise {
		rest = 0
	}
	return onlyFixed*low + rest*(1-gridDoubt), onlyFixed*high + rest
}

// sum adds the customers' orders on a type of day to a load.
func (c *Calculator) sum(ctx context.Context, t int, load spectrum, customers []int) spectrum {
	g := c.types[t]()
	for _, i := range customers {
		if p := c.Types[t].Probabilities[i]; p > 0 && ctx.Err() == nil {
			load.add(g.amount(c.Amounts[i]), p)
		}
	}
	return load
}

// Load is some customers on a vehicle.
type Load struct {
	*Calculator
	Customers []int
}

// AnyRisk returns the chance that at least one of some loads, all under the same
// day types and day spread, is over its capacity. They share the day's type and
// its factor F, and are independent given the two.
func AnyRisk(ctx context.Context, loads []Load) float64 {
	if len(loads) == 0 {
		return 0
	}
	risk := 0.0
	factors, weights := factorQuadrature(loads[0].DaySpread)
	for t, dayType := range loads[0].Types {
		allFit := slices.Clone(weights)
		for _, load := range loads {
			for k, fits := range load.fitsByFactor(ctx, t, factors) {
				allFit[k] *= fits
			}
		}
		for k, weight := range weights {
			risk += dayType.Share * (weight - allFit[k])
		}
	}
	if risk < noise {
		return 0
	}
	return min(risk, 1)
}

// factorQuadrature returns values of the day's factor, and weights that add up to 1.
func factorQuadrature(spread float64) (factors, weights []float64) {
	if spread == 0 {
		return []float64{1}, []float64{1}
	}
	const reach, step = 6, 1.0 / 128 // in deviations
	for z := -reach + step/2; z < reach; z += step {
		factors = append(factors, Lognormal(spread, z))
		weights = append(weights, NormalTail(z-step/2)-NormalTail(z+step/2))
	}
	return factors, weights
}

// fitsByFactor returns the chance that a load fits on a type of day, for each value of F.
func (l Load) fitsByFactor(ctx context.Context, t int, factors []float64) []float64 {
	if l.DaySpread == 0 || math.IsInf(l.capacity, 1) {
		_, risk := l.riskOn(ctx, t, l.Customers)
		return slices.Repeat([]float64{1 - risk}, len(factors))
	}
	g := l.types[t]()
	// within[x] is the chance of a load below cell x − ½.
	within := make([]float64, g.cells+2)
	for x, mass := range g.masses(l.sum(ctx, t, g.zero(), l.Customers)) {
		within[x+1] = within[x] + mass
	}
	fits := make([]float64, len(factors))
	for k, factor := range factors {
		whole, part := math.Modf(min(l.capacity/(factor*l.Types[t].Factor*g.step), float64(g.cells)) + 0.5)
		x := int(whole)
		fits[k] = max(0, min(1, (1-part)*within[x]+part*within[x+1]))
	}
	return fits
}
