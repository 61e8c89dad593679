package sheet

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"priori/format/internal/header"
	"priori/internal/text/input"
	"priori/internal/text/spelling"
	"priori/model"
)

// DayOrder is [priori/format.DayOrder], which documents it.
type DayOrder struct {
	Date                        time.Time
	Customer                    string
	Line                        int
	Demand, Pickup, ServiceTime *float64
	Loads                       map[string]float64
	Windows                     []model.Window
	Skills                      []string
	Lat, Lon, X, Y              *float64
	Address                     string
	Metadata                    json.RawMessage
}

// daySchema has the columns of a list of customers that can change from day to day, and a history's date and status.
var daySchema = derive(stopsSchema, func(s *schema) {
	lasting := []string{"probability", "demand_spread", "skip_cost", "location", "location_service_time", "is_depot", "pinned", "depot_lat", "depot_lon"}
	s.kind, s.what, s.needs, s.example = "orders", "a day's orders", needsCustomer, "customer:Account,demand:Kg"
	s.sheetNames, s.pinWhen, s.identities = []header.Pattern{"order|delivery / *"}, nil, []string{"customer"}
	s.synonyms, s.fallbacks = map[string][]string{"customer": nil, "demand": nil, "service_time": nil, "earliest": nil, "latest": nil}, nil
	s.rules = slices.DeleteFunc(slices.Clone(s.rules), func(r rule) bool { return slices.Contains(lasting, r.role) })
	s.rules = slices.Concat(s.rules, dateRules, statusRules, []rule{newRule("demand", isFigure, "amount")})
	s.ruleWords = slices.DeleteFunc(slices.Clone(s.ruleWords), func(word string) bool { return word == "probability" || word == "depot" })
	s.suffices = func(l *layout) bool { return l.has("customer") }
})

// linesPerCustomer sets the limit on a day's lines from that on locations. An export has one for each item of an order.
const linesPerCustomer = 20

// ReadDay reads the orders of a day: from a sheet, or from a list with one id to a line.
func ReadDay(b *Book, dateOrder string, r *input.Report) ([]DayOrder, error) {
	options := b.options
	if err := checkDateOrder(dateOrder); err != nil {
		return nil, err
	}
	from, err := b.choose(daySchema, options.Sheet, options.Columns, r)
	if err != nil {
		return nil, err
	}
	if options.Columns == "" && b.isList(from) {
		ids, err := b.readIDs(from, r)
		return OrdersOf(ids, options.Instance, r), err
	}
	t, err := openTable(from, daySchema, options.Columns, options, r)
	if err != nil {
		return nil, err
	}
	t.chooseCustomers(options.Instance)
	t.settleDayLoads(options.Instance)
	rows, err := t.all(linesPerCustomer)
	if err != nil {
		return nil, err
	}
	rows = withoutVoid(t, withoutSummaries(t, rows))
	onRoads := options.Instance == nil || slices.ContainsFunc(options.Instance.Locations, func(l model.Location) bool { return l.Lat != nil })
	s := newStopTable(t, rows, true)
	if err := cmp.Or(t.survey(rows), t.settleUnits(onRoads)); err != nil {
		return nil, err
	}
	orders, err := s.addUp(rows, s.datesOf(rows, dateOrder))
	t.describe()
	return orders, err
}

// isList reports whether a sheet has only ids. Those may have commas in them, and words such as "Shop".
func (b *Book) isList(from source) bool {
	t := &table{Report: &input.Report{}, layout: layout{schema: daySchema}, source: from, options: b.options}
	if checkWidth(from.text) != nil {
		return false
	}
	_, _ = t.findHeader() // If the context has ended, either reader says so.
	c, in := t.columns["customer"], b.options.Instance
	switch {
	case t.width < 2:
		return true
	case c != nil && c.Ordinal == 0:
		return false
	case in == nil:
		return len(t.columns) < 2
	}
	lines := strings.SplitN(from.text, "\n", sampleRows)
	return spelling.Customers(in).Count(lines[:min(len(lines), sampleRows-1)]) > 0
}

// OrdersOf returns an order for each different id.
func OrdersOf(ids []string, in *model.Instance, r *input.Report) []DayOrder {
	if in != nil {
		respell(r, in, ids)
	}
	var orders []DayOrder
	seen := map[string]bool{}
	for _, id := range ids {
		if !seen[id] {
			seen[id], orders = true, append(orders, DayOrder{Customer: id})
		}
	}
	return orders
}

// settleDayLoads keeps the further kinds of load that an instance has. Of the other amounts, one is the demand.
func (t *table) settleDayLoads(in *model.Instance) {
	if in == nil {
		t.settleLoads()
		return
	}
	var others []*column
	for _, c := range t.headers {
		kind, isLoad := strings.CutPrefix(c.role, "loads.")
		hasKind := func(customer model.Customer) bool { return customer.Loads[kind] > 0 }
		if c.role == "demand" || isLoad && !c.named && !slices.ContainsFunc(in.Customers, hasKind) {
			others = append(others, c)
		}
	}
	if others == nil {
		return
	}
	demand := cmp.Or(t.columns["demand"], others[max(0, slices.Index(others, t.columns["loads.weight"]))])
	var headers []string
	for _, c := range others {
		headers = append(headers, c.Text)
		t.takeBack(c.role)
		t.give(c, asMetadata)
	}
	t.give(demand, "demand")
	if len(others) > 1 && !demand.named && !demand.Has("demand") {
		t.Ask(t.placeOf(demand), "columns", "unclear_demand_column",
			"which of {headers:some} is in the unit of the capacity? It was taken to be {header:short}. Set columns=demand:HEADER", headers, demand.Text)
	}
}

// withoutVoid leaves out the lines that need no visit, and counts them.
func withoutVoid(t *table, rows []record) []record {
	all, voided, statuses := len(rows), 0, newStatusReader(t)
	rows = slices.DeleteFunc(rows, func(row record) bool {
		isVoid := statuses.isVoid(row) || isBelowZero(row.text("demand"))
		if isVoid {
			voided++
		}
		return isVoid
	})
	if voided > 0 {
		t.Warn("cancelled_lines_left_out", "left out as credit notes or cancellations: {count} of {total} lines", voided, all)
	}
	return rows
}

// datesOf reads the dates of the rows, by their text.
func (s *stopTable) datesOf(rows []record, order string) map[string]time.Time {
	first := map[string]model.Fault{}
	for _, row := range slices.Backward(rows) {
		if cell := withoutTime(row.text("date")); !isBlank(cell) {
			first[cell] = row.place("date")
		}
	}
	if len(first) == 0 {
		return nil
	}
	s.tellOfDate()
	return readDates(first, order, s.Report)
}

// addUp makes one order of each customer's lines on each date.
func (s *stopTable) addUp(rows []record, dates map[string]time.Time) ([]DayOrder, error) {
	names, usual := make([]string, len(rows)), spelling.Book{}
	for i, row := range rows {
		names[i] = usual.Usual(row.text("customer"))
	}
	if in := s.options.Instance; in != nil {
		respell(s.Report, in, names)
	}
	type visit struct {
		customer string
		date     time.Time
	}
	var orders []DayOrder
	index := map[visit]int{}
	for i, row := range rows {
		if err := cmp.Or(s.options.Err(), s.options.CheckID(names[i], row.place("customer"))); err != nil {
			return nil, err
		}
		if names[i] == "" {
			s.Fault(row.place("customer"), "row_without_customer", "the line has no customer; repeat the customer on each of its lines")
			continue
		}
		key := visit{names[i], dates[withoutTime(row.text("date"))]}
		if _, known := index[key]; !known {
			index[key], orders = len(orders), append(orders, DayOrder{Date: key.date, Customer: key.customer, Line: row.line})
		}
		s.addLine(&orders[index[key]], row)
	}
	return orders, nil
}

// addLine adds a line's amounts to an order. Of all else, the first line that states it holds.
func (s *stopTable) addLine(o *DayOrder, row record) {
	for _, role := range append([]string{"pickup"}, s.loadRoles...) {
		amount, given := row.number(role)
		kind, isFurther := strings.CutPrefix(role, "loads.")
		switch {
		case !given:
		case amount < 0:
			s.Fault(row.place(role), "negative_amount", "{role} is below zero", role)
		case isFurther && o.Loads == nil:
			o.Loads = map[string]float64{kind: amount}
		case isFurther:
			o.Loads[kind] += amount
		case role == "pickup":
			o.Pickup = new(amount + *cmp.Or(o.Pickup, new(0.0)))
		default:
			o.Demand = new(amount + *cmp.Or(o.Demand, new(0.0)))
		}
	}
	if seconds, given := row.number("service_time"); given {
		o.ServiceTime = new(max(seconds, *cmp.Or(o.ServiceTime, new(0.0))))
	}
	o.Skills = union(o.Skills, list(row.text("skills")))
	o.Address, o.Metadata = cmp.Or(o.Address, s.addressOf(row)), s.joinMetadata(o.Metadata, row)
	s.addWindows(o, row)
	s.addPosition(o, row)
}

func (s *stopTable) addWindows(o *DayOrder, row record) {
	windows := row.windows(customerHours)
	if windows == nil {
		windows = row.windows(locationHours)
	}
	for i, w := range windows {
		windows[i], _ = closed(w, s.values.clocked)
	}
	if o.Windows == nil {
		o.Windows = windows
	} else if windows != nil && !slices.Equal(o.Windows, windows) {
		s.Ask(row.place(""), "", "order_lines_differ_in_window",
			"{customer:short} has another window on line {line}, and gets one visit, in that window. If it needs two, give this line a customer of its own", o.Customer, o.Line)
	}
}

func (s *stopTable) addPosition(o *DayOrder, row record) {
	into := [2]**float64{&o.X, &o.Y}
	if s.axes[0] == "lat" {
		into = [2]**float64{&o.Lat, &o.Lon}
	}
	position, given := row.positionCell()
	for i, role := range s.axes {
		value, stated := position[i], given
		if !given {
			value, stated = row.number(role)
		}
		if stated && *into[i] != nil && **into[i] != value {
			s.Fault(row.place(role), "order_lines_differ_in_place", "{customer:short} is at another place on line {line}; give each place a customer of its own", o.Customer, o.Line)
			return
		}
		if stated {
			*into[i] = &value
		}
	}
}
