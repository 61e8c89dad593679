package history

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"priori/internal/text/spelling"
	"priori/model"
)

// week has a value for each [time.Weekday].
type week[T any] [7]T

// ledger is a history by customer, and what has been fitted to it so far.
type ledger struct {
	dates   []time.Time
	weekday []time.Weekday // by day
	// before counts each weekday among the days before each day, and before the end.
	before   []week[int32]
	accounts []account
	// unknown are those who ordered, but are not among the instance's customers.
	unknown []string

	factors   week[float64]
	daySpread float64
}

// account is one customer.
type account struct {
	id     string
	orders []entry // by day

	// Its rate of ordering is counted over the days from first to end−1.
	first, end   int
	joined, left bool
	stays        float64 // the chance that it is still a customer
	rate         float64
	chances      week[float64]
	mean, spread float64
}

type entry struct {
	day      int
	quantity float64
}

func newLedger(history model.History, instance *model.Instance) *ledger {
	l := &ledger{before: make([]week[int32], 1, len(history.Days)+1), factors: week[float64]{1, 1, 1, 1, 1, 1, 1}}
	usual, index := spelling.Book{}.Usual, map[string]int{}
	if instance != nil {
		usual = spelling.Customers(instance).Usual
		for i, c := range instance.Customers {
			index[c.ID], l.accounts = i, append(l.accounts, account{id: c.ID})
		}
	}
	listed := len(l.accounts)
	for day, given := range history.Days {
		counts := l.before[day]
		counts[given.Date.Weekday()]++
		l.dates, l.weekday, l.before = append(l.dates, given.Date), append(l.weekday, given.Date.Weekday()), append(l.before, counts)
		for _, order := range given.Orders {
			id := usual(order.Customer)
			i, known := index[id]
			if !known {
				i, index[id], l.accounts = len(l.accounts), len(l.accounts), append(l.accounts, account{id: id})
			}
			l.accounts[i].add(day, order.Quantity)
		}
	}
	others := l.accounts[listed:]
	slices.SortFunc(others, func(a, b account) int { return strings.Compare(a.id, b.id) })
	if instance != nil {
		for _, a := range others {
			l.unknown = append(l.unknown, a.id)
		}
		l.accounts = l.accounts[:listed]
	}
	return l
}

func (a *account) add(day int, quantity float64) {
	if last := len(a.orders) - 1; last < 0 || a.orders[last].day != day {
		a.orders = append(a.orders, entry{day: day})
	}
	if quantity > 0 {
		a.orders[len(a.orders)-1].quantity += quantity
	}
}

// daysOn counts a weekday among the days from first to end−1.
func (l *ledger) daysOn(w time.Weekday, first, end int) int {
	return int(l.before[end][w] - l.before[first][w])
}

// dayCount counts all days, or only one weekday.
func (l *ledger) dayCount(only *time.Weekday) int {
	if only == nil {
		return len(l.dates)
	}
	return l.daysOn(*only, 0, len(l.dates))
}

func (l *ledger) daysOrdered(a *account, only *time.Weekday) int {
	count := 0
	for _, order := range a.orders {
		if only == nil || l.weekday[order.day] == *only {
			count++
		}
	}
	return count
}

// weekdays lists those that the history has, from Monday on.
func (l *ledger) weekdays() []time.Weekday {
	all := []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Friday, time.Saturday, time.Sunday}
	return slices.DeleteFunc(all, func(w time.Weekday) bool { return l.dayCount(&w) == 0 })
}

// observed returns the mean of a weekday, as it was.
func (l *ledger) observed(w time.Weekday) (day Traffic) {
	for _, a := range l.accounts {
		for _, order := range a.orders {
			if l.weekday[order.day] == w {
				day.Stops, day.Load = day.Stops+1, day.Load+cmp.Or(order.quantity, a.mean*l.factors[w])
			}
		}
	}
	days := float64(l.dayCount(&w))
	return Traffic{rounded(day.Stops / days), rounded(day.Load / days)}
}
