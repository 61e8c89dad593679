package lagrange

import (
	"math"

	"priori/solver/internal/exact/simd"
)

// multiplier is one Lagrangian multiplier. It moves like one value of a [simd.Adam], except that its steps grow,
// by a factor of up to mostGain, while its gradient stays steady. A cut needs that, because its multiplier may
// have to rise to the cost of a whole trip from the depot.
type multiplier struct {
	value, scale   float32
	mean, square   float32
	gain, mostGain float32
}

func (m *multiplier) ascend(gradient float32, params simd.AdamParams) {
	// A gradient is steady if the square of its mean is at least this share of its mean square.
	const steady, faster, slower = 0.2, 1.1, 0.7
	m.mean += params.MeanWeight * (gradient - m.mean)
	m.square += params.SquareWeight * (gradient*gradient - m.square)
	if m.value != 0 && gradient*m.mean > 0 && m.mean*m.mean > steady*m.square {
		m.gain = min(m.gain*faster, m.mostGain)
	} else {
		m.gain *= slower
	}
	m.gain = max(m.gain, 1)
	direction := m.mean + params.Nesterov*(gradient-m.mean)
	m.value += params.Rate * m.gain * m.scale * direction / (float32(math.Sqrt(float64(m.square))) + params.Epsilon)
}
