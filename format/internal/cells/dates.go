package cells

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"priori/format/internal/header"
	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/internal/text/input"
	"priori/model"
)

// CheckDateOrder checks the option date_order.
func CheckDateOrder(order string) error {
	if orders := []string{"dmy", "mdy", "ymd"}; order != "" && !slices.Contains(orders, order) {
		return fault.Parameter("date_order", "unknown_choice", "{text:short} is not one of {choices}", order, message.As(orders, "dmy, mdy and ymd"))
	}
	return nil
}

// ReadDates reads every spelling in the one order that suits them all.
func ReadDates(first map[string]model.Fault, order string, r *input.Report) map[string]time.Time {
	cells := slices.SortedFunc(maps.Keys(first), func(a, b string) int { return first[a].Line - first[b].Line })
	read := func(order string) map[string]time.Time {
		dates := map[string]time.Time{}
		for _, cell := range cells {
			if date, ok := parseDate(cell, order); ok {
				dates[cell] = date
			}
		}
		return dates
	}
	orders := []string{order}
	if order == "" {
		orders = []string{"dmy", "mdy"}
		if slices.ContainsFunc(cells, shortISO.MatchString) {
			orders = append(orders, "ymd")
		}
	}
	var dates map[string]time.Time
	for _, candidate := range orders {
		switch other := read(candidate); {
		case dates == nil || len(other) > len(dates):
			dates, order = other, candidate
		case len(other) == len(cells) && !maps.Equal(other, dates):
			cell := cells[slices.IndexFunc(cells, func(cell string) bool { return !other[cell].Equal(dates[cell]) })]
			r.Fault(first[cell], "ambiguous_date_order", "the dates, such as {text:short}, do not show which part comes first; set {option} to one of {choices}",
				cell, "date_order", orders)
			return nil
		}
	}
	for _, cell := range cells {
		if _, ok := dates[cell]; ok {
			continue
		}
		if slices.ContainsFunc([]string{"dmy", "mdy"}, func(other string) bool { _, ok := parseDate(cell, other); return ok }) {
			r.Fault(first[cell], "date_in_other_order", "{text:short} is not a date in the order {order}, as the others are", cell, order)
		} else {
			r.Fault(first[cell], "not_a_date", "{text:short} is not a date; 2026-03-31 is always understood", cell)
		}
	}
	return dates
}

var (
	numericDate = regexp.MustCompile(`^(?:\pL{2,12}\.?,? )?(\d{1,4})[-/. ] ?(\d{1,2})[-/. ] ?(\d{1,4})\.?$`)
	shortISO    = regexp.MustCompile(`^\d\d-\d\d-\d\d$`)
	serialDate  = regexp.MustCompile(`^([3-6]\d{4})([.,]\d+)?$`)
	namedMonth  = regexp.MustCompile(`^(?:\pL+\.?,? )?(\d{1,2})(?:st|nd|rd|th|er)?[-./ ]+(?:de )?(\pL{3,})[-./, ]+(?:de )?(\d{2}|\d{4})$`)
	wordyDate   = strings.NewReplacer(",", "", "-", " ", "/", " ", ".", "")
	dateLayouts = []string{"20060102", "2 Jan 2006", "2 January 2006", "2 Jan 06", "Jan 2 2006", "January 2 2006",
		"Monday January 2 2006", "Monday 2 January 2006", "Mon 2 Jan 2006", "Mon Jan 2 2006"}
)

// WithoutTime cuts the time of day off a date.
func WithoutTime(cell string) string {
	untilHour, _, timed := strings.Cut(cell, ":")
	beforeHour := strings.TrimRight(untilHour, "0123456789")
	if date := strings.TrimRight(beforeHour, "Tt ,"); timed && date != beforeHour {
		return date
	}
	return cell
}

func parseDate(cell, order string) (time.Time, bool) {
	if m := serialDate.FindStringSubmatch(cell); m != nil {
		// A spreadsheet's count of days.
		days, _ := strconv.Atoi(m[1])
		return time.Date(1899, 12, 30+days, 0, 0, 0, 0, time.UTC), true
	}
	layouts, text := dateLayouts, wordyDate.Replace(cell)
	if m := namedMonth.FindStringSubmatch(cell); m != nil && header.Month(m[2]) > 0 {
		layouts, text = []string{"2 1 2006", "2 1 06"}, fmt.Sprint(m[1], " ", header.Month(m[2]), " ", m[3])
	}
	if m := numericDate.FindStringSubmatch(cell); m != nil {
		text = strings.Join(m[1:], " ")
		if len(m[1]) == 4 {
			order = "ymd"
		}
		layouts = map[string][]string{"dmy": {"2 1 2006", "2 1 06"}, "mdy": {"1 2 2006", "1 2 06"}, "ymd": {"2006 1 2", "06 1 2"}}[order]
	}
	for _, layout := range layouts {
		if date, err := time.Parse(layout, text); err == nil {
			return date, true
		}
	}
	return time.Time{}, false
}

// IsDate reports whether a cell is a date in any order, perhaps with a time.
func IsDate(cell string) bool {
	cell = WithoutTime(cell)
	return slices.ContainsFunc([]string{"dmy", "mdy", "ymd"}, func(order string) bool { _, ok := parseDate(cell, order); return ok })
}

// DateColumns returns those whose names are dates. A plain number is more likely an amount.
func (l *Layout) DateColumns() []*Column {
	return slices.DeleteFunc(slices.Clone(l.Columns), func(c *Column) bool {
		return PossibleMarks(c.Text) != 0 || !strings.ContainsAny(c.Text, "0123456789") || !IsDate(c.Text)
	})
}
