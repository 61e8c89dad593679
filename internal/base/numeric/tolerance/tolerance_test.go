package tolerance_test

import (
	"math"
	"testing"

	"priori/internal/base/numeric/tolerance"
)

func TestLimitForgivesRoundingAndNoMore(t *testing.T) {
	a, b := 0.1, 0.2
	if a+b > tolerance.Limit(0.3) {
		t.Error("0.1 and 0.2 do not fit in 0.3")
	}
	if 0.300001 <= tolerance.Limit(0.3) {
		t.Error("0.300001 fits in 0.3")
	}
}

func TestALimitOfZeroIsNone(t *testing.T) {
	if got := tolerance.Limit(0); !math.IsInf(got, 1) {
		t.Errorf("the limit is %v", got)
	}
}

func TestDeadlineIsTightOnAnyClock(t *testing.T) {
	const since1970 = 1.8e9
	for _, closes := range []float64{0, 9 * 3600, since1970} {
		if margin := tolerance.Deadline(closes) - closes; margin <= 0 || margin > 0.001 {
			t.Errorf("at %v the margin is %v seconds, want some, and under a millisecond", closes, margin)
		}
	}
}
