package segment

// Duration sums up the timing of a run of stops (Vidal, Crainic, Gendreau and Prins, 2013).
//
// A vehicle that comes early waits. One that comes late "travels back in time" to the window's close, and
// the time that it goes back is the time warp. So every run has a schedule, and it keeps all its windows
// exactly if it has no time warp.
type Duration struct {
	// Duration is the least travel, service and waiting from the first stop's start to the last stop's end.
	Duration float64
	// TimeWarp is the least total by which windows are missed.
	TimeWarp float64
	// Earliest and Latest bound the starts at the first stop that achieve both.
	Earliest, Latest float64
}

// StopDuration returns the segment of one stop, whose service must start between opens and closes.
// Either may be infinite. A window that closes before it opens is missed by the difference.
func StopDuration(service, opens, closes float64) Duration {
	if opens > closes {
		return Duration{Duration: service, TimeWarp: opens - closes, Earliest: opens, Latest: opens}
	}
	return Duration{Duration: service, Earliest: opens, Latest: closes}
}

// Merge returns the segment of s, then a drive that takes the time travel, and then next.
func (s Duration) Merge(travel float64, next Duration) Duration {
	// shift is the time on the clock from the start of s to the arrival at next.
	shift := s.Duration - s.TimeWarp + travel
	merged := Duration{s.Duration + travel + next.Duration, s.TimeWarp + next.TimeWarp, s.Earliest, s.Latest}
	if earliest := next.Earliest - shift; earliest > s.Latest { // even the latest start must wait for next
		merged.Duration += earliest - s.Latest
		merged.Earliest = s.Latest
	} else if earliest > s.Earliest {
		merged.Earliest = earliest
	}
	if latest := next.Latest - shift; latest < s.Earliest { // even the earliest start is late for next
		merged.TimeWarp += s.Earliest - latest
		merged.Latest = s.Earliest
	} else if latest < s.Latest {
		merged.Latest = latest
	}
	return merged
}
