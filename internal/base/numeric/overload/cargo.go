package overload

import (
	"context"
	"math"
	"slices"
	"sync"

	"priori/internal/base/numeric/presence"
)

// Cargo is a route with several kinds of load, or with pickups. All of a stop's
// amounts vary in step, so its risk is no sum or product of the kinds' own.
type Cargo struct {
	Limits []float64 // by kind
	Stops  []Stop
}

// Stop has a customer's mean amounts. Its pickup is of the first kind.
type Stop struct {
	Customer int
	Amounts  []float64
	Pickup   float64
}

// onBoard has a day's total of each kind, then its total of pickups, then the most of the first kind at any time.
type onBoard []float64

func (c Cargo) width() int { return len(c.Limits) + 2 }

// add serves a stop at some multiple of its mean. Its delivery has been on board since the start.
func (b onBoard) add(stop *Stop, multiple float64) {
	kinds := len(stop.Amounts)
	for kind, amount := range stop.Amounts {
		b[kind] += multiple * amount
	}
	b[kinds] += multiple * stop.Pickup
	b[kinds+1] = max(b[kinds+1]+multiple*stop.Amounts[0], b[kinds])
}

// over reports whether one of a day's figures, times the day's factor, is over its limit.
func (c Cargo) over(b onBoard, figure int, factor float64) bool {
	if figure < len(c.Limits) {
		return b[figure]*factor > c.Limits[figure]
	}
	return b[figure]*factor > c.Limits[0]
}

func (c Cargo) anyOver(b onBoard, factor float64) bool {
	for figure := range b {
		if c.over(b, figure, factor) {
			return true
		}
	}
	return false
}

// Sample is a fixed set of [presence.SampleSize] days under a model. It is safe for concurrent use.
type Sample struct {
	Model
	id      func(customer int) string
	types   []int
	factors []float64 // by day

	mu     sync.Mutex
	orders map[int][]drawnOrder // by customer
	kept   int
}

type drawnOrder struct {
	day      int32
	multiple float32
}

// The seed is one that no simulation is likely to be given. keptOrders bounds the memory for draws.
const sampleSeed, keptOrders = 0xca260, 2 << 20

// NewSample returns the sample for a model. A customer's orders in it depend on its id.
func NewSample(m Model, id func(customer int) string) *Sample {
	var shares []float64
	for _, t := range m.Types {
		shares = append(shares, t.Share)
	}
	s := &Sample{Model: m, id: id, types: presence.Types(shares, presence.SampleSize), orders: map[int][]drawnOrder{}}
	random := presence.Random(sampleSeed, "")
	for _, t := range s.types {
		s.factors = append(s.factors, m.Types[t].Factor*Lognormal(m.DaySpread, random.NormFloat64()))
	}
	return s
}

func (s *Sample) ordersOf(customer int) []drawnOrder {
	s.mu.Lock()
	defer s.mu.Unlock()
	orders, known := s.orders[customer]
	if known {
		return orders
	}
	random := presence.Random(sampleSeed, s.id(customer))
	for day, t := range s.types {
		if random.Float64() < s.Types[t].Probabilities[customer] {
			orders = append(orders, drawnOrder{int32(day), float32(Lognormal(s.Amounts[customer].Spread, random.NormFloat64()))})
		}
	}
	if s.kept < keptOrders {
		s.orders[customer], s.kept = orders, s.kept+len(orders)
	}
	return orders
}

// each calls visit with what a cargo has on board on each day on which it is overloaded.
func (s *Sample) each(ctx context.Context, c Cargo, visit func(day int, b onBoard)) {
	width := c.width()
	days := make(onBoard, width*len(s.types))
	for i := 0; i < len(c.Stops) && ctx.Err() == nil; i++ {
		for _, order := range s.ordersOf(c.Stops[i].Customer) {
			days[int(order.day)*width:][:width].add(&c.Stops[i], float64(order.multiple))
		}
	}
	for day, factor := range s.factors {
		if b := days[day*width:][:width]; c.anyOver(b, factor) {
			visit(day, b)
		}
	}
}

// Beyond returns the share of days on which a cargo is overloaded, though one kind's
// total fits. The kind after the last is the pickups.
func (s *Sample) Beyond(ctx context.Context, c Cargo, kind int) float64 {
	count := 0
	s.each(ctx, c, func(day int, b onBoard) {
		if !c.over(b, kind, s.factors[day]) {
			count++
		}
	})
	return float64(count) / presence.SampleSize
}

// Any returns the share of days on which any of some cargoes is overloaded.
func (s *Sample) Any(ctx context.Context, cargoes []Cargo) float64 {
	days := map[int]bool{}
	for _, c := range cargoes {
		s.each(ctx, c, func(day int, _ onBoard) { days[day] = true })
	}
	return float64(len(days)) / presence.SampleSize
}

// Exact returns a cargo's risk by going through all its days, if its amounts are fixed and the days are few.
func (s *Sample) Exact(c Cargo) (risk float64, ok bool) {
	if slices.ContainsFunc(c.Stops, func(stop Stop) bool { return s.Amounts[stop.Customer].Spread > 0 }) {
		return 0, false
	}
	// rows has room for what is on board after each stop.
	rows := make(onBoard, c.width()*(len(c.Stops)+1))
	for _, t := range s.Types {
		doubtful := 0
		for _, stop := range c.Stops {
			if p := t.Probabilities[stop.Customer]; p > 0 && p < 1 {
				doubtful++
			}
		}
		if doubtful > presence.MaxListed && !s.alwaysFits(c, t) {
			return 0, false
		}
		if doubtful <= presence.MaxListed {
			risk += t.Share * s.riskFrom(c, t, c.Stops, rows)
		}
	}
	return min(risk, 1), true
}

func (s *Sample) alwaysFits(c Cargo, t DayType) bool {
	full := make(onBoard, c.width())
	for i := range c.Stops {
		full.add(&c.Stops[i], 1)
	}
	return s.DaySpread == 0 && !c.anyOver(full, t.Factor)
}

// riskFrom returns the risk on a type of day, with the first of the rows on board and some stops to come.
func (s *Sample) riskFrom(c Cargo, t DayType, rest []Stop, rows onBoard) float64 {
	now, next := rows[:c.width()], rows[c.width():]
	if len(rest) == 0 {
		return s.dayRisk(c, now, t.Factor)
	}
	p, risk := t.Probabilities[rest[0].Customer], 0.0
	if p < 1 {
		risk += (1 - p) * s.riskFrom(c, t, rest[1:], rows)
	}
	if p > 0 {
		copy(next, now)
		next[:len(now)].add(&rest[0], 1)
		risk += p * s.riskFrom(c, t, rest[1:], next)
	}
	return risk
}

// dayRisk returns the chance that the day's own factor takes some figure over its limit.
func (s *Sample) dayRisk(c Cargo, b onBoard, factor float64) float64 {
	if s.DaySpread == 0 && c.anyOver(b, factor) {
		return 1
	} else if s.DaySpread == 0 {
		return 0
	}
	fullest := b[len(b)-1] / c.Limits[0]
	for kind, limit := range c.Limits {
		fullest = max(fullest, b[kind]/limit)
	}
	sigma := logSigma(s.DaySpread)
	return NormalTail(sigma/2 - math.Log(fullest*factor)/sigma)
}
