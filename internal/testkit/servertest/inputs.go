package servertest

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
)

// MatrixJSON returns an instance of so many locations, with a customer at each but
// the depot, and distances of mostly six digits. With 3,000 locations it has 63 MB.
func MatrixJSON(locations int) []byte {
	random := rand.New(rand.NewPCG(1, 1))
	xs, ys := make([]float64, locations), make([]float64, locations)
	out := []byte(`{"depot":"0","fleet":{"capacity":50},"locations":[`)
	for i := range locations {
		xs[i], ys[i] = 7e5*random.Float64(), 7e5*random.Float64()
		out = fmt.Appendf(out, `{"id":"%d"},`, i)
	}
	out = append(out[:len(out)-1], `],"customers":[`...)
	for i := 1; i < locations; i++ {
		out = fmt.Appendf(out, `{"id":"c%d","locations":["%[1]d"],"probability":0.5},`, i)
	}
	out = append(out[:len(out)-1], `],"distances":[`...)
	for i := range locations {
		out = append(out, '[')
		for j := range locations {
			out = append(strconv.AppendInt(out, int64(math.Hypot(xs[i]-xs[j], ys[i]-ys[j])), 10), ',')
		}
		out = append(out[:len(out)-1], "],"...)
	}
	return append(out[:len(out)-1], "]}"...)
}

// History returns an order history of so many lines, in which the customers take turns.
func History(lines, customers int) []byte {
	out := bytes.NewBufferString("date,customer\n")
	for i := range lines {
		day := i / customers
		fmt.Fprintf(out, "%d-%02d-%02d,c%d\n", 2020+day/(12*28), 1+day/28%12, 1+day%28, i%customers)
	}
	return out.Bytes()
}

// LongRoute returns the body of an evaluation: so many customers, all on one route.
// At a low probability, pricing it takes time that is quadratic in their number.
func LongRoute(customers int) []byte {
	instance, plan := fmt.Appendf(nil, `DIMENSION: %d\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n`, customers+1), []byte("Route #1:")
	for i := 1; i <= customers; i++ {
		instance = fmt.Appendf(instance, `%d %d %d\n`, i+1, i%80, i%170)
		plan = fmt.Appendf(plan, " %d", i)
	}
	return fmt.Appendf(nil, `{"instance":"%s","plan":"%s"}`, instance, plan)
}
