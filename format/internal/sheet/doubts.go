package sheet

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"priori/format/internal/cells"
	"priori/model"
)

// askAboutSharedService asks whether a service time is the place's, where all who are served there state the same.
func (r *builder) askAboutSharedService(t *cells.Table) {
	column := t.ByRole["service_time"]
	if column == nil || column.Named || t.Has("location_service_time") {
		return
	}
	first, count := map[string]float64{}, map[string]int{}
	for _, c := range r.Instance.Customers {
		at := c.Locations[0]
		first[at] = cmp.Or(first[at], c.ServiceTime)
		count[at]++
		if len(c.Locations) > 1 || c.ServiceTime == 0 || c.ServiceTime != first[at] {
			count[at] = math.MinInt
		}
	}
	if i := slices.IndexFunc(r.Instance.Locations, func(l model.Location) bool { return count[l.ID] > 1 }); i >= 0 {
		shared := r.Instance.Locations[i].ID
		r.Ask(t.PlaceOf(column), "columns", "service_time_may_be_shared",
			"{count} customers at {location:short} have the same service time: is it spent once, or for each? It was counted for each. "+
				"Set columns=location_service_time:{header} or columns=service_time:{header}", count[shared], shared, column.AsOption(), column.AsOption())
	}
}

// askAboutLongService doubts a service time such as 10:00, which is ten hours.
func (r *builder) askAboutLongService(t *cells.Table) {
	const longest = 3 * 3600
	c := t.ByRole["service_time"]
	for i := 0; c != nil && !c.Named && i < len(c.Sample); i++ {
		if seconds, _ := cells.ParseTime(c.Sample[i]); seconds >= longest && strings.Contains(c.Sample[i], ":") {
			r.Ask(t.PlaceOf(c), "columns", "service_time_looks_long",
				"is {text:short} in the column {header:short} hours and minutes? It was read so. Write minutes as 10 min, or set columns=service_time:{header} to keep it",
				c.Sample[i], c.Text, c.AsOption())
			return
		}
	}
}

// timeInText matches a time of day among words.
var timeInText = regexp.MustCompile(`(?i)\pL\s+\d{1,2}([:h]\d\d|\s*([ap]m|uhr|uur))\b`)

// warnOfTimesInNotes warns of a window that is written among the notes.
func (s *stopTable) warnOfTimesInNotes() {
	for _, c := range s.Find("remark / *") {
		if i := slices.IndexFunc(c.Sample, timeInText.MatchString); i >= 0 {
			s.Warn("times_in_notes", "the column {header:short} has times, as in {text:short}, and no plan keeps to them; put them in a column window", c.Text, c.Sample[i])
		}
	}
}
