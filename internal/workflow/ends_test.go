package workflow

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"priori/internal/testkit"
	"priori/internal/workflow/option"
	"priori/model"
)

// daysOf returns a history with so many orders on each day from a Monday on. It skips a day of 0, and as many days as a negative number says.
func daysOf(sizes ...[]int) (history model.History) {
	date := time.Date(2026, 1, 5, 0, 0, 0, 0, time.UTC)
	for _, size := range slices.Concat(sizes...) {
		if size > 0 {
			history.Days = append(history.Days, model.OrderDay{Date: date, Orders: make([]model.Order, size)})
		}
		date = date.AddDate(0, 0, max(1, -size))
	}
	return history
}

func TestAsksAboutTheEndsOfAHistory(t *testing.T) {
	weeks := func(count int, week ...int) []int { return slices.Repeat(week, count) }
	usual, standing := weeks(4, 12, 18, 16, 20, 24, 0, 0), []int{1, 1, 1, 1, 1, 0, 0}
	for name, c := range map[string]struct {
		history model.History
		want    string
	}{
		"a whole history":                   {daysOf(usual), "[]"},
		"a quiet Saturday":                  {daysOf(weeks(4, 12, 18, 16, 20, 24, 2, 0)), "[]"},
		"a small depot's slow day":          {daysOf(weeks(4, 4, 5, 4, 6, 5, 0, 0), []int{1}), "[]"},
		"two seasons":                       {daysOf(usual, []int{-200}, usual), "[]"},
		"two weeks booked ahead":            {daysOf(usual, weeks(2, standing...)), "[history_ends_thinly 2026-01-30]"},
		"half a year booked ahead":          {daysOf(usual, weeks(26, standing...)), "[history_ends_thinly 2026-01-30]"},
		"booked ahead, on Saturdays too":    {daysOf(usual, weeks(2, 1, 1, 1, 1, 1, 1, 0)), "[history_ends_thinly 2026-01-30]"},
		"an export made in the morning":     {daysOf(usual, []int{13, 2}), "[history_ends_thinly 2026-02-02]"},
		"a day in 2062":                     {daysOf(usual, []int{-13000, 18}), "[history_ends_late 2026-01-30]"},
		"booked ahead, and a line in 2062":  {daysOf(usual, standing, []int{-13000, 1}), "[history_ends_thinly 2026-01-30]"},
		"a line from years before the rest": {daysOf([]int{1, -3499}, usual), "[history_starts_early 2035-08-06]"},
	} {
		set, got := option.Default(), []string{}
		for _, q := range askAboutEnds(c.history, &set) {
			answer, _ := q.Values.Map()[q.Parameter].(string)
			got = append(got, q.Code, answer)
			testkit.Must(t, set.Dating()[q.Parameter](answer))
		}
		if fmt.Sprint(got) != c.want {
			t.Errorf("%s: got %v, want %s", name, got, c.want)
		}
		if again := askAboutEnds(c.history.Between(set.From, set.Until), &set); again != nil {
			t.Errorf("%s: with its answers, it asks %v", name, again)
		}
	}
}

func TestAsksNothingOfADepotsOrdinaryDays(t *testing.T) {
	set := option.Default()
	for seed := range uint64(20) {
		history := testkit.NewDepot(10+10*int(seed), 2, seed).Next(80)
		for end := 1; end <= len(history.Days); end++ {
			if questions := askAboutEnds(model.History{Days: history.Days[:end]}, &set); questions != nil {
				t.Errorf("seed %d, %d days: %v", seed, end, questions)
			}
		}
	}
}
