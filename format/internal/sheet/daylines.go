package sheet

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"priori/format/internal/cells"
	"priori/internal/text/spelling"
	"priori/model"
)

// lineGroup is the lines of a day's orders that may add up to one order. Those with no amount stay
// apart from those with one, since they stand for the customer's usual order.
type lineGroup struct {
	customer   string
	date       time.Time
	hasAmounts bool
}

// whenAndWhere is an order's windows, position, address and location, each as text or empty.
type whenAndWhere [4]string

func (o *DayOrder) whenAndWhere() (w whenAndWhere) {
	if o.Windows != nil {
		w[0] = fmt.Sprint(o.Windows)
	}
	for _, coordinate := range []*float64{o.Lat, o.Lon, o.X, o.Y} {
		if coordinate != nil {
			w[1] += fmt.Sprint(*coordinate, " ")
		}
	}
	w[2], w[3] = strings.ToLower(o.Address), o.Location
	return w
}

func (w whenAndWhere) contradicts(other whenAndWhere) bool {
	for i := range w {
		if w[i] != "" && other[i] != "" && w[i] != other[i] {
			return true
		}
	}
	return false
}

// addUp makes orders of the lines. A line joins the order of its customer's line before, or an earlier
// order with the same windows and place. One that has others starts an order: whether they can share a stop is for the day to say.
func (s *stopTable) addUp(rows []cells.Row, dates map[string]time.Time) ([]DayOrder, error) {
	names, usual := make([]string, len(rows)), spelling.Book{}
	for i, row := range rows {
		names[i] = usual.Usual(row.Text("customer"))
	}
	if in := s.Options.Instance; in != nil {
		respell(s.Report, in, names)
	}
	type alike struct {
		lineGroup
		whenAndWhere
	}
	var orders []DayOrder
	latest, same := map[lineGroup]int{}, map[alike]int{}
	for i, row := range rows {
		if err := cmp.Or(s.Options.Err(), s.Options.CheckID(names[i], row.Place("customer"))); err != nil {
			return nil, err
		}
		if names[i] == "" {
			s.Fault(row.Place("customer"), "row_without_customer", "the line has no customer; repeat the customer on each of its lines")
			continue
		}
		line := s.readLine(row)
		line.Customer, line.Date = names[i], dates[cells.WithoutTime(row.Text("date"))]
		key := alike{lineGroup{line.Customer, line.Date, line.Demand != nil || line.Pickup != nil || line.Loads != nil}, line.whenAndWhere()}
		at, joins := latest[key.lineGroup]
		if joins && orders[at].whenAndWhere().contradicts(key.whenAndWhere) {
			at, joins = same[key]
		}
		if joins {
			orders[at].add(line)
		} else {
			at, orders = len(orders), append(orders, line)
		}
		orders[at].Metadata = s.joinMetadata(orders[at].Metadata, row)
		latest[key.lineGroup], same[key] = at, at
	}
	return orders, nil
}

// readLine returns what a line states, but for its customer, date and metadata.
func (s *stopTable) readLine(row cells.Row) DayOrder {
	o := DayOrder{Line: row.Line, Skills: union(nil, cells.ParseNames(row.Text("skills"))), Address: s.addressOf(row), Location: row.Text(orderLocation), Windows: s.windowsOfLine(row)}
	for _, role := range append([]string{"pickup"}, s.loadRoles...) {
		amount, given := row.Number(role)
		kind, isFurther := strings.CutPrefix(role, "loads.")
		switch {
		case !given:
		case amount < 0:
			s.Fault(row.Place(role), "negative_amount", "{role} is below zero", role)
		case isFurther:
			o.addLoad(kind, amount)
		case role == "pickup":
			o.Pickup = &amount
		default:
			o.Demand = &amount
		}
	}
	if seconds, given := row.Number("service_time"); given {
		o.ServiceTime = new(max(seconds, 0))
	}
	into := [2]**float64{&o.X, &o.Y}
	if s.axes[0] == "lat" {
		into = [2]**float64{&o.Lat, &o.Lon}
	}
	position, given := row.PositionCell()
	for i, role := range s.axes {
		value, stated := position[i], given
		if !given {
			value, stated = row.Number(role)
		}
		if stated {
			*into[i] = &value
		}
	}
	return o
}

func (s *stopTable) windowsOfLine(row cells.Row) []model.Window {
	windows := row.Windows(customerHours)
	if windows == nil {
		windows = row.Windows(locationHours)
	}
	for i, w := range windows {
		windows[i], _ = cells.CloseWindow(w, s.HasClockTimes())
	}
	return windows
}

// add takes in a further line. Amounts add up, the longest service time holds, and the rest is filled in.
func (o *DayOrder) add(line DayOrder) {
	o.Demand, o.Pickup = sumOf(o.Demand, line.Demand), sumOf(o.Pickup, line.Pickup)
	for kind, amount := range line.Loads {
		o.addLoad(kind, amount)
	}
	if o.ServiceTime == nil || line.ServiceTime != nil && *line.ServiceTime > *o.ServiceTime {
		o.ServiceTime = line.ServiceTime
	}
	if o.Windows == nil {
		o.Windows = line.Windows
	}
	o.Skills, o.Address, o.Location = union(o.Skills, line.Skills), cmp.Or(o.Address, line.Address), cmp.Or(o.Location, line.Location)
	o.Lat, o.Lon, o.X, o.Y = cmp.Or(o.Lat, line.Lat), cmp.Or(o.Lon, line.Lon), cmp.Or(o.X, line.X), cmp.Or(o.Y, line.Y)
}

func (o *DayOrder) addLoad(kind string, amount float64) {
	if o.Loads == nil {
		o.Loads = map[string]float64{}
	}
	o.Loads[kind] += amount
}

func sumOf(a, b *float64) *float64 {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	return new(*a + *b)
}
