package overload

import "math"

// Model says how a day's orders come about. The day is of one type. Each customer
// then orders independently, and the load is
//
//	F · factor · Σ over those who order of their amounts
//
// where each amount is lognormal, and so is F, with mean 1.
type Model struct {
	Amounts []Amount // by customer
	Types   []DayType
	// DaySpread is the standard deviation of F.
	DaySpread float64
}

// Amount is the mean of a customer's order, and its standard deviation over that mean.
type Amount struct{ Mean, Spread float64 }

// Tail returns the chance that the amount is over a limit.
func (a Amount) Tail(limit float64) float64 {
	sigma := logSigma(a.Spread)
	switch {
	case sigma > 0 && a.Mean > 0:
		return NormalTail(math.Log(limit/a.Mean)/sigma + sigma/2)
	case a.Mean > limit:
		return 1
	}
	return 0
}

// DayType is a type of day. The shares add up to 1.
type DayType struct {
	Share, Factor float64
	Probabilities []float64 // by customer
}

// Lognormal returns the value with mean 1 and this spread that a standard normal z stands for.
func Lognormal(spread, z float64) float64 {
	sigma := logSigma(spread)
	return math.Exp(sigma*z - sigma*sigma/2)
}

// logSigma returns the standard deviation of the logarithm of a lognormal value.
func logSigma(spread float64) float64 { return math.Sqrt(math.Log1p(spread * spread)) }

// NormalTail returns the chance that a standard normal value is above z.
func NormalTail(z float64) float64 { return math.Erfc(z/math.Sqrt2) / 2 }

// The table of [QuickTail] reaches so many deviations either way, in so many steps for each.
const tableReach, tableSteps = 6, 64

var tails = func() (table [2*tableReach*tableSteps + 2]float64) {
	for i := range table {
		table[i] = NormalTail(float64(i)/tableSteps - tableReach)
	}
	return table
}()

// QuickTail is [NormalTail] to 1e-5, in a tenth of the time.
func QuickTail(z float64) float64 {
	switch {
	case z <= -tableReach:
		return 1
	case z < tableReach:
		at := (z + tableReach) * tableSteps
		i := int(at)
		return tails[i] + (at-float64(i))*(tails[i+1]-tails[i])
	}
	return 0
}

// Cumulants are the mean, the variance and the third central moment. Those of independent values add up.
type Cumulants struct{ Mean, Variance, Third float64 }

// Cumulants returns those of an amount that is ordered with probability p, and is otherwise 0.
func (a Amount) Cumulants(p float64) Cumulants {
	growth := 1 + a.Spread*a.Spread
	return fromMoments(p*a.Mean, p*a.Mean*a.Mean*growth, p*a.Mean*a.Mean*a.Mean*growth*growth*growth)
}

func fromMoments(first, second, third float64) Cumulants {
	return Cumulants{first, second - first*first, third - 3*first*second + 2*first*first*first}
}

// Plus returns the cumulants of the sum of c and sign times as many independent copies of other.
func (c Cumulants) Plus(other Cumulants, sign float64) Cumulants {
	return Cumulants{c.Mean + sign*other.Mean, c.Variance + sign*other.Variance, c.Third + sign*other.Third}
}

// Times returns the cumulants of the product with an independent lognormal factor of mean 1.
func (c Cumulants) Times(spread float64) Cumulants {
	growth := 1 + spread*spread
	second := c.Variance + c.Mean*c.Mean
	third := c.Third + c.Mean*(3*c.Variance+c.Mean*c.Mean)
	return fromMoments(c.Mean, second*growth, third*growth*growth*growth)
}

// Tail estimates the chance of a value over a limit, from the shifted gamma
// distribution with these cumulants (by Wilson and Hilferty's cube root).
func (c Cumulants) Tail(limit float64) float64 {
	// Past farOut deviations, the tail is too thin to matter at any skew that orders have.
	const farOut, leastSkew, mostSkew = 7, 1e-3, 3
	room := limit - c.Mean
	if room >= 0 && room*room >= farOut*farOut*c.Variance {
		return 0
	}
	if c.Variance <= 0 {
		return 1
	}
	deviation := math.Sqrt(c.Variance)
	z, skew := room/deviation, max(-mostSkew, min(mostSkew, c.Third/(c.Variance*deviation)))
	if math.Abs(skew) > leastSkew {
		z = 6/skew*(cubeRoot(1+skew*z/2)-1) + skew/6
	}
	return QuickTail(z)
}

// cubeRoot is [math.Cbrt] to 1e-4, in a third of the time: a third of the exponent, and one step of Halley's method.
func cubeRoot(x float64) float64 {
	const bias = 0x2a9f7893782da1ce
	size := math.Abs(x)
	root := math.Float64frombits(math.Float64bits(size)/3 + bias)
	cube := root * root * root
	return math.Copysign(root*(cube+2*size)/(2*cube+size), x)
}

// LeastTail bounds the chance of a value over a limit from below, by Cantelli's inequality.
func (c Cumulants) LeastTail(limit float64) float64 {
	excess := c.Mean - limit
	if excess <= 0 {
		return 0
	}
	return excess * excess / (max(c.Variance, 0) + excess*excess)
}
