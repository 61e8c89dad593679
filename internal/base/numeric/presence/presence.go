// Package presence says who on a route orders on which days. A day is of one
// type, and each customer then orders independently. The days are listed in
// full where they are few, and are otherwise a fixed sample.
package presence

import (
	"hash/fnv"
	"iter"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"
)

// SampleSize is the most days in a sample.
const SampleSize = 8192

// MaxListed is the most customers, of those who may or may not order, whose days are listed in full.
const MaxListed = 12

// Calendar is safe for concurrent use.
type Calendar struct {
	shares        []float64
	probabilities [][]float64 // by type, then by customer
	id            func(customer int) string

	types func() []int // by day of the sample
	mu    sync.Mutex
	drawn map[int]*draw // by customer
}

// draw is the part of a customer's sample that has been drawn so far: a bit for each day.
type draw struct {
	random *rand.Rand
	words  []uint64
}

// New returns the calendar for day types with these shares. A customer's days in the sample depend on its id.
func New(shares []float64, probabilities [][]float64, id func(customer int) string) *Calendar {
	c := &Calendar{shares: shares, probabilities: probabilities, id: id, drawn: map[int]*draw{}}
	c.types = sync.OnceValue(func() []int { return Types(shares, SampleSize) })
	return c
}

// Types returns the type of each of some days. Any run of them has the types in very nearly their shares.
func Types(shares []float64, days int) []int {
	types := make([]int, days)
	for day := range types {
		_, at := math.Modf((float64(day) + 0.5) * math.Phi)
		for t := 0; t < len(shares)-1 && at >= shares[t]; t++ {
			at -= shares[t]
			types[day]++
		}
	}
	return types
}

// Random returns the random numbers that a seed gives for an id.
func Random(seed uint64, id string) *rand.Rand {
	hash := fnv.New64a()
	hash.Write([]byte(id))
	return rand.New(rand.NewPCG(seed, hash.Sum64()))
}

// Days yields days, each as the positions in a list of the customers who order, in
// order, and its chance. The slice is reused.
type Days = iter.Seq2[[]int, float64]

// All returns every possible set of those who order, among some customers, or nil if there are too many.
func (c *Calendar) All(customers []int) Days { return c.AllUpTo(customers, 1<<MaxListed) }

// AllUpTo is [Calendar.All] for a caller who has time for only so many outcomes.
func (c *Calendar) AllUpTo(customers []int, most int) Days {
	// An outcome has a bit for each customer who may or may not order. A mask of 0 is for one who always orders.
	masks, outcomes := make([]int, len(customers)), 1
	for i, customer := range customers {
		switch {
		case c.always(customer, 1):
		case c.always(customer, 0):
			masks[i] = -1
		case 2*outcomes > most:
			return nil
		default:
			masks[i], outcomes = outcomes, 2*outcomes
		}
	}
	return func(yield func([]int, float64) bool) {
		var present []int
		for outcome, chance := range c.chances(customers, masks, outcomes) {
			present = present[:0]
			for i, mask := range masks {
				if outcome&mask == mask {
					present = append(present, i)
				}
			}
			if chance > 0 && !yield(present, chance) {
				return
			}
		}
	}
}

func (c *Calendar) always(customer int, p float64) bool {
	return !slices.ContainsFunc(c.probabilities, func(ofType []float64) bool { return ofType[customer] != p })
}

// chances returns the chance of each outcome.
func (c *Calendar) chances(customers, masks []int, outcomes int) []float64 {
	total, ofType := make([]float64, outcomes), make([]float64, outcomes)
	for t, share := range c.shares {
		ofType[0] = share
		for i, mask := range masks {
			p := c.probabilities[t][customers[i]]
			for outcome := range mask {
				ofType[outcome], ofType[outcome+mask] = ofType[outcome]*(1-p), ofType[outcome]*p
			}
		}
		for outcome, chance := range ofType {
			total[outcome] += chance
		}
	}
	return total
}

// Sample returns the first days of the sample. Their count is rounded up to a multiple of 64.
func (c *Calendar) Sample(customers []int, count int) Days {
	words := (min(count, SampleSize) + 63) / 64
	return func(yield func([]int, float64) bool) {
		sets := make([][]uint64, len(customers))
		for i, customer := range customers {
			sets[i] = c.daysOf(customer, words)
		}
		var present [64][]int
		for word := range words {
			for i, set := range sets {
				for rest := set[word]; rest != 0; rest &= rest - 1 {
					day := bits.TrailingZeros64(rest)
					present[day] = append(present[day], i)
				}
			}
			for day := range present {
				if !yield(present[day], 1/float64(64*words)) {
					return
				}
				present[day] = present[day][:0]
			}
		}
	}
}

func (c *Calendar) daysOf(customer, words int) []uint64 {
	// The seed is one that no simulation is likely to be given, so that its days are a fair test of these.
	const seed = 0x5eed0fda75
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.drawn[customer] == nil {
		c.drawn[customer] = &draw{random: Random(seed, c.id(customer))}
	}
	d := c.drawn[customer]
	for len(d.words) < words {
		var word uint64
		for bit, t := range c.types()[64*len(d.words):][:64] {
			if d.random.Float64() < c.probabilities[t][customer] {
				word |= 1 << bit
			}
		}
		d.words = append(d.words, word)
	}
	return d.words
}

// Confidence returns the end of Wilson's interval for a share of the whole sample, z standard errors away.
func Confidence(share, z float64) float64 {
	const n = SampleSize
	end := (share + z*z/(2*n) + z*math.Sqrt(max(0, share*(1-share))/n+z*z/(4*n*n))) / (1 + z*z/n)
	return max(0, min(1, end))
}
