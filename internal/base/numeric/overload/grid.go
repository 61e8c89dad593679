package overload

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/dsp/fourier"
)

// grid holds loads as Fourier transforms, so that adding an order is a product.
//
// A load between two cells is split between them so that its mean is kept. Loads
// past the last cell are dropped, which counts them as overloads. Sums that pass
// the transform's length would wrap around, so cell x is damped by decay^x first.
type grid struct {
	cells int
	step  float64 // the load of one cell
	decay float64
	ffts  sync.Pool // of *fourier.FFT, which is not safe for concurrent use

	mu     sync.Mutex
	cached map[Amount]spectrum
	room   int // for so many more
}

// spectrum is the transform of some damped masses on a grid.
type spectrum []complex128

// wrapped is the weight left to a load that wraps around.
const wrapped = 1e-10

func newGrid(cells int, top float64, cacheBytes int) *grid {
	g := &grid{cells: cells, step: top / float64(cells), decay: math.Pow(wrapped, 0.5/float64(cells)), cached: map[Amount]spectrum{}, room: cacheBytes / (16 * cells)}
	g.ffts.New = func() any { return fourier.NewFFT(2 * cells) }
	return g
}

// transform returns the spectrum of the values by cell, each times decay^cell.
func (g *grid) transform(values []float64, decay float64) spectrum {
	padded, weight := make([]float64, 2*g.cells), 1.0
	for x, value := range values {
		padded[x], weight = value*weight, weight*decay
	}
	fft := g.ffts.Get().(*fourier.FFT)
	defer g.ffts.Put(fft)
	return fft.Coefficients(nil, padded)
}

// masses is the reverse of the transform of a load.
func (g *grid) masses(load spectrum) []float64 {
	fft := g.ffts.Get().(*fourier.FFT)
	defer g.ffts.Put(fft)
	masses, weight := fft.Sequence(nil, load)[:g.cells+1], 0.5/float64(g.cells)
	for x := range masses {
		masses[x], weight = masses[x]*weight, weight/g.decay
	}
	return masses
}

// zero returns the spectrum of no load.
func (g *grid) zero() spectrum { return slices.Repeat(spectrum{1}, g.cells+1) }

// amount returns the spectrum of one order.
func (g *grid) amount(a Amount) spectrum {
	g.mu.Lock()
	known := g.cached[a]
	g.mu.Unlock()
	if known != nil {
		return known
	}
	// A split that keeps the mean gives each cell the second difference of E[(amount − x)⁺].
	const vanishing = 1e-13
	masses := make([]float64, g.cells+1)
	excess, passed := a.Mean, 1.0 // at cell x, and the mass from it on
	for x := 0; x <= g.cells && passed > vanishing; x++ {
		next := a.excess(float64(x+1) * g.step)
		beyond := min(passed, (excess-next)/g.step)
		masses[x], excess, passed = passed-beyond, next, beyond
	}
	known = g.transform(masses, g.decay)
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.room > 0 {
		g.cached[a], g.room = known, g.room-1
	}
	return known
}

// excess returns E[(amount − x)⁺].
func (a Amount) excess(x float64) float64 {
	sigma := logSigma(a.Spread)
	if sigma == 0 || a.Mean == 0 {
		return max(0, a.Mean-x)
	}
	z := math.Log(x/a.Mean)/sigma + sigma/2
	return a.Mean*NormalTail(z-sigma) - x*NormalTail(z)
}

// add adds an order that comes with probability p.
func (s spectrum) add(order spectrum, p float64) {
	for k, c := range order[:len(s)] {
		s[k] *= complex(1-p+p*real(c), p*imag(c))
	}
}

// fitting returns the weights that turn a load's spectrum into the chance that
// it is within a limit after a lognormal factor of this spread.
func (g *grid) fitting(limit, spread float64) spectrum {
	// A limit that is sharp is blurred over one cell, so that it may lie between two.
	sigma := logSigma(spread)
	blurred := max(sigma, g.step/limit/2)
	chances := make([]float64, g.cells+1)
	for x := range chances {
		chances[x] = NormalTail((math.Log(float64(x)*g.step/limit) - sigma*sigma/2) / blurred)
	}
	return g.transform(chances, 1/g.decay)
}

// dot returns the sum over the cells of a load's masses times some weights, by Parseval's identity.
func (s spectrum) dot(weights spectrum) float64 {
	last := len(s) - 1
	// Each term but the two real ones stands for its conjugate too.
	sum := -(real(s[0])*real(weights[0]) + real(s[last])*real(weights[last])) / 2
	for k, w := range weights[:len(s)] {
		sum += real(s[k])*real(w) + imag(s[k])*imag(w)
	}
	return sum / float64(last)
}
