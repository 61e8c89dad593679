package overload

import (
	"math"
	"slices"
	"testing"
)

func oneType(daySpread float64, amounts ...Amount) Model {
	return Model{Amounts: amounts, DaySpread: daySpread, Types: []DayType{{1, 1, slices.Repeat([]float64{0.5}, len(amounts))}}}
}

// lognormalTail is the chance that a lognormal value with mean 1 is above x.
func lognormalTail(sigma, x float64) float64 { return NormalTail(math.Log(x)/sigma + sigma/2) }

func TestRiskMatchesClosedForms(t *testing.T) {
	for name, c := range map[string]struct {
		model Model
		want  float64
	}{
		"one amount":       {oneType(0, Amount{6, 0.5}), lognormalTail(logSigma(0.5), 10.0/6) / 2},
		"amount and day":   {oneType(0.2, Amount{6, 0.5}), lognormalTail(math.Hypot(logSigma(0.5), logSigma(0.2)), 10.0/6) / 2},
		"two fixed, a day": {oneType(0.2, Amount{4, 0}, Amount{4, 0}), lognormalTail(logSigma(0.2), 10.0/8)/4 + lognormalTail(logSigma(0.2), 10.0/4)/2},
		// The fixed amount fills the vehicle exactly, which is no overload.
		"a full vehicle": {oneType(0, Amount{10, 0}, Amount{1, 0.1}), 0.25},
	} {
		customers := []int{0, 1}[:len(c.model.Amounts)]
		calculator := NewCalculator(c.model, 10, 1)
		_, got := calculator.Risk(t.Context(), customers)
		if anyRisk := AnyRisk(t.Context(), []Load{{calculator, customers}}); math.Abs(got-c.want) > 5e-5 || math.Abs(anyRisk-c.want) > 5e-5 {
			t.Errorf("%s: %v, and %v for any of one route; want %v", name, got, anyRisk, c.want)
		}
	}
}

func TestCumulantsEstimateATail(t *testing.T) {
	m := oneType(0.1, slices.Repeat([]Amount{{40, 0.6}}, 30)...)
	var sum Cumulants
	var customers []int
	for c, a := range m.Amounts {
		sum, customers = sum.Plus(a.Cumulants(0.5), 1), append(customers, c)
	}
	_, risk := NewCalculator(m, 900, 1).Risk(t.Context(), customers)
	if estimate := sum.Times(0.1).Tail(900); risk < 0.02 || math.Abs(estimate-risk) > 0.001 {
		t.Errorf("estimated %v for %v", estimate, risk)
	}
}
