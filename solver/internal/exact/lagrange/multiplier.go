package lagrange

import (
	"math"

	"priori/solver/internal/exact/simd"
)

// multiplier moves as one value of a [simd.Adam] does, but may gather speed while its slope is
// steady. A cut's price may have to go as far as a trip from the depot costs.
type multiplier struct {
	value, scale   float32
	mean, square   float32
	gain, mostGain float32
}

func (m *multiplier) climb(slope float32, pace simd.Pace) {
	// A slope is steady if the square of its mean is this part of its mean square.
	const steady, faster, slower = 0.2, 1.1, 0.7
	m.mean += pace.Recent * (slope - m.mean)
	m.square += pace.RecentSquare * (slope*slope - m.square)
	if m.value != 0 && slope*m.mean > 0 && m.mean*m.mean > steady*m.square {
		m.gain = min(m.gain*faster, m.mostGain)
	} else {
		m.gain *= slower
	}
	m.gain = max(m.gain, 1)
	heading := m.mean + pace.Lead*(slope-m.mean)
	m.value += pace.Rate * m.gain * m.scale * heading / (float32(math.Sqrt(float64(m.square))) + pace.Flat)
}
