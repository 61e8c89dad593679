package units

import "testing"

func TestNumbersReadAsTheirScaleSays(t *testing.T) {
	plain, clock, onMap := Scale{}, Scale{Clock: true}, Scale{OnMap: true}
	for _, c := range [][2]string{
		{plain.Time(7200), "7200"}, {clock.Time(7200), "02:00"}, {onMap.Time(29159), "08:05"}, {onMap.Time(28799.9999), "08:00"},
		{clock.Time(90000), "25:00"}, {clock.Time(-1), "-1"}, {clock.Time(2 * Day), "172800"},
		{clock.ExactTime(29100), "08:05"}, {clock.ExactTime(29100.2), "08:05:01"}, {plain.ExactTime(0.1 + 0.2), "0.3"},
		{plain.Duration(61), "61"}, {clock.Duration(61), "2 min"}, {onMap.Duration(27000), "7.5 h"},
		{clock.ExactDuration(3930), "1 h 5 min 30 s"}, {clock.ExactDuration(0), "0 s"}, {plain.ExactDuration(3930), "3930"},
		{clock.Distance(12345.678, 1), "12345.7"}, {onMap.Distance(12345.678, 1), "12.3 km"}, {onMap.ExactDistance(12345.678), "12.346 km"},
		{Number(1234567.8), "1234568"}, {ExactNumber(1234567.8), "1234567.8"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
