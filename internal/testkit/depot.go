package testkit

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"priori/internal/base/numeric/overload"
	"priori/model"
)

// Depot is a made-up wholesaler whose days are known: its customers with their true
// weekdays and amounts, around a few villages. Vans hold 1,000.
type Depot struct {
	Truth *model.Instance
	// joins has the day on which each customer starts to order.
	joins  []int
	random *rand.Rand
	day    int
}

var workdays = []string{"monday", "tuesday", "wednesday", "thursday", "friday"}

// NewDepot returns a depot where a tenth of the customers join within the first days given.
func NewDepot(customers, joining int, seed uint64) *Depot {
	random := rand.New(rand.NewPCG(seed, uint64(customers)))
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	const hour = 3600
	in := &model.Instance{Depot: "depot", Fleet: model.Fleet{Capacity: 1000}, DaySpread: between(0.08, 0.15)}
	in.Locations = []model.Location{{ID: "depot", Lat: new(52.0), Lon: new(5.0), Window: &model.Window{6 * hour, 16 * hour}}}
	for i, id := range workdays {
		in.DayTypes = append(in.DayTypes, model.DayType{ID: id, Share: 0.2, DemandFactor: []float64{1, 0.85, 0.9, 1, 1.25}[i]})
	}
	villages := make([][2]float64, 3+customers/60)
	for v := 1; v < len(villages); v++ {
		villages[v] = [2]float64{between(-0.12, 0.12), between(-0.2, 0.2)}
	}
	d := &Depot{Truth: in, random: random, joins: make([]int, customers)}
	for i := range customers {
		id, village := fmt.Sprint("c", i), villages[random.IntN(len(villages))]
		in.Locations = append(in.Locations, model.Location{ID: id, Lat: new(52 + village[0] + 0.01*random.NormFloat64()), Lon: new(5 + village[1] + 0.016*random.NormFloat64())})
		c := model.Customer{
			ID: id, Locations: []string{id}, Probabilities: weekOf(random), ServiceTime: 60 * math.Round(between(5, 10)),
			Demand: 35 * overload.Lognormal(0.6, random.NormFloat64()), DemandSpread: between(0.2, 0.7),
			Window: []*model.Window{{7 * hour, 10.5 * hour}, {9 * hour, 13 * hour}, {9 * hour, 13 * hour}, nil}[min(3, random.IntN(11))],
		}
		if random.IntN(10) == 0 {
			d.joins[i] = random.IntN(joining + 1)
		}
		in.Customers = append(in.Customers, c)
	}
	return d
}

// weekOf returns the probabilities of a customer who keeps to a few weekdays, or of one who does not.
func weekOf(random *rand.Rand) map[string]float64 {
	usual, other, count := 0.75+0.2*random.Float64(), 0.04, 1+random.IntN(3)
	if random.IntN(3) == 0 {
		usual, count = 0.05+0.85*random.Float64()*random.Float64(), len(workdays)
	}
	week := map[string]float64{}
	for rank, w := range random.Perm(len(workdays)) {
		week[workdays[w]] = other
		if rank < count {
			week[workdays[w]] = usual
		}
	}
	return week
}

// Sheet returns what the depot's planner knows: the instance with no probabilities or amounts.
func (d *Depot) Sheet() *model.Instance {
	in := *d.Truth
	in.DayTypes, in.DaySpread, in.Customers = nil, 0, slices.Clone(in.Customers)
	for i := range in.Customers {
		c := &in.Customers[i]
		c.Probability, c.Probabilities, c.Demand, c.DemandSpread = 1, nil, 1, 0
	}
	return &in
}

// Next returns the depot's next working days.
func (d *Depot) Next(days int) (history model.History) {
	firstMonday := time.Date(2026, 1, 5, 0, 0, 0, 0, time.UTC)
	for end := d.day + days; d.day < end; d.day++ {
		weeks, dayType := d.day/len(workdays), d.Truth.DayTypes[d.day%len(workdays)]
		day := model.OrderDay{Date: firstMonday.AddDate(0, 0, 7*weeks+d.day%len(workdays))}
		factor := dayType.DemandFactor * overload.Lognormal(d.Truth.DaySpread, d.random.NormFloat64())
		for i, c := range d.Truth.Customers {
			if d.day >= d.joins[i] && d.random.Float64() < c.Probabilities[dayType.ID] {
				amount := factor * c.Demand * overload.Lognormal(c.DemandSpread, d.random.NormFloat64())
				day.Orders = append(day.Orders, model.Order{Customer: c.ID, Quantity: max(1, math.Round(amount))})
			}
		}
		history.Days = append(history.Days, day)
	}
	return history
}
