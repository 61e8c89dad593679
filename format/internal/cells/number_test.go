package cells

import (
	"testing"
)

func TestANumberNeedsTheDecimalMarkOnlyWhereItIsAmbiguous(t *testing.T) {
	for _, c := range []struct {
		cell string
		mark Marks
		want float64
	}{
		{"1,5", 0, 1.5},
		{"1.234,5", 0, 1234.5},
		{"1'234.5", 0, 1234.5},
		{"−2", 0, -2},
		{"1.234", Point, 1.234},
		{"1.234", Comma, 1234},
	} {
		if got, err := ParseNumber(c.cell, c.mark); err != nil || got != c.want {
			t.Errorf("%s is %v, %v; want %v", c.cell, got, err, c.want)
		}
	}
	for _, cell := range []string{"1.234", "1,2,3", "ten", ""} {
		if got, err := ParseNumber(cell, 0); err == nil {
			t.Errorf("%q is taken for %v", cell, got)
		}
	}
}

func TestClockTimesAndDurationsAreSeconds(t *testing.T) {
	for cell, want := range map[string]float64{"00:30": 1800, "1:00:15": 3615, "12:30 am": 1800, "1 pm": 13 * 3600, "1h30m": 5400, "10 min": 600} {
		if got, err := ParseTime(cell); err != nil || got != want {
			t.Errorf("%s is %v, %v; want %v", cell, got, err, want)
		}
	}
	for _, cell := range []string{"8:61", "13 pm", "soon"} {
		if got, err := ParseTime(cell); err == nil {
			t.Errorf("%s is taken for %v", cell, got)
		}
	}
}
