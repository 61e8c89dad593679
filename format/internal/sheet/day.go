package sheet

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"priori/format/internal/cells"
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
	Location                    string
	Metadata                    json.RawMessage
}

// daySchema has the columns of a list of customers that can change from day to day, and a history's date and status.
var daySchema = derive(stopsSchema, func(s *cells.Schema) {
	lasting := []string{"probability", "demand_spread", "skip_cost", "location", "location_service_time", "is_depot", "pinned", "depot_lat", "depot_lon"}
	s.Kind, s.What, s.Needs, s.Example = "orders", "a day's orders", needsCustomer, "customer:Account,demand:Kg"
	s.SheetNames, s.DocumentedWhen, s.Identities = []header.Pattern{"order|delivery / *"}, nil, []string{"customer"}
	s.Synonyms, s.Fallbacks = map[string][]string{"customer": nil, "demand": nil, "service_time": nil, "earliest": nil, "latest": nil}, nil
	s.Rules = slices.DeleteFunc(slices.Clone(s.Rules), func(r cells.Rule) bool { return slices.Contains(lasting, r.Role) })
	s.Rules = slices.Concat(s.Rules, dateRules, statusRules, []cells.Rule{cells.NewRule("demand", cells.IsFigure, "amount")})
	s.RuleWords = slices.DeleteFunc(slices.Clone(s.RuleWords), func(word string) bool { return word == "probability" || word == "depot" })
	s.IsEnough = func(l *cells.Layout) bool { return l.Has("customer") }
})

// linesPerCustomer sets the limit on a day's lines from that on locations. An export has one for each item of an order.
const linesPerCustomer = 20

// ReadDay reads the orders of a day: from a sheet, or from a list with one id to a line.
func ReadDay(b *Book, dateOrder string, r *input.Report) ([]DayOrder, error) {
	options := b.options
	if err := cells.CheckDateOrder(dateOrder); err != nil {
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
	t, err := cells.Open(from, daySchema, options.Columns, options, r)
	if err != nil {
		return nil, err
	}
	chooseCustomers(t, options.Instance)
	settleDayLoads(t, options.Instance)
	rows, err := t.AllRows(linesPerCustomer)
	if err != nil {
		return nil, err
	}
	rows = withoutVoid(t, withoutSummaries(t, rows))
	onRoads := options.Instance == nil || slices.ContainsFunc(options.Instance.Locations, func(l model.Location) bool { return l.Lat != nil })
	findLocationColumn(t, rows, options.Instance)
	s := newStopTable(t, rows, true)
	if err := t.Survey(rows, onRoads); err != nil {
		return nil, err
	}
	orders, err := s.addUp(rows, s.datesOf(rows, dateOrder))
	t.FinishReading()
	return orders, err
}

// isList reports whether a sheet has only ids. Those may have commas in them, and words such as "Shop".
func (b *Book) isList(from cells.Source) bool {
	t, err := cells.GuessHeader(from, daySchema, b.options)
	if err != nil {
		return false // Opening it as a table fails in the same way.
	}
	c, in := t.ByRole["customer"], b.options.Instance
	switch {
	case t.Width < 2:
		return true
	case c != nil && c.Ordinal == 0:
		return false
	case in == nil:
		return len(t.ByRole) < 2
	}
	lines := strings.SplitN(from.Text, "\n", cells.SampleRows)
	return spelling.Customers(in).Count(lines[:min(len(lines), cells.SampleRows-1)]) > 0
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
func settleDayLoads(t *cells.Table, in *model.Instance) {
	if in == nil {
		settleLoads(t)
		return
	}
	var others []*cells.Column
	for _, c := range t.Columns {
		kind, isLoad := strings.CutPrefix(c.Role, "loads.")
		hasKind := func(customer model.Customer) bool { return customer.Loads[kind] > 0 }
		if c.Role == "demand" || isLoad && !c.Named && !slices.ContainsFunc(in.Customers, hasKind) {
			others = append(others, c)
		}
	}
	if others == nil {
		return
	}
	demand := cmp.Or(t.ByRole["demand"], others[max(0, slices.Index(others, t.ByRole["loads.weight"]))])
	var headers []string
	for _, c := range others {
		headers = append(headers, c.Text)
		t.ClearRole(c.Role)
		t.SetRole(c, cells.AsMetadata)
	}
	t.SetRole(demand, "demand")
	if len(others) > 1 && !demand.Named && !demand.Has("demand") {
		t.Ask(t.PlaceOf(demand), "columns", "unclear_demand_column",
			"which of {headers:some} is in the unit of the capacity? It was taken to be {header:short}. Set columns=demand:HEADER", headers, demand.Text)
	}
}

// orderLocation is the role of a column that says at which of its locations a customer is served today.
const orderLocation = "order_location"

// findLocationColumn takes a column "location" for that if each of its cells is one of its customer's locations.
// In an export of orders the word may just as well mean a town or a shelf, and such a column stays metadata.
func findLocationColumn(t *cells.Table, rows []cells.Row, in *model.Instance) {
	at := slices.IndexFunc(t.Columns, func(c *cells.Column) bool { return c.Key == "location" && !c.Named && c.Role != "customer" })
	if at < 0 || in == nil {
		return
	}
	column, own := t.Columns[at], map[[2]string]bool{}
	for _, c := range in.Customers {
		for _, location := range c.Locations {
			own[[2]string{c.ID, location}] = true
		}
	}
	customers, locations := spelling.Customers(in), spelling.Locations(in)
	var known, unknown []string
	for _, row := range rows {
		if cell := row.Cell(column.Offset); own[[2]string{customers.Usual(row.Text("customer")), locations.Usual(cell)}] {
			known = append(known, cell)
		} else if cell != "" {
			unknown = append(unknown, cell)
		}
	}
	if known != nil && unknown != nil {
		t.Warn("order_locations_unknown", "in the column {header:short}, {locations:some} are not among their customers' locations, so the column is not used", column.Text, unknown)
	} else if known != nil {
		t.ClearRole(column.Role)
		t.SetRole(column, orderLocation)
	}
}

// withoutVoid leaves out the lines that need no visit, and counts them.
func withoutVoid(t *cells.Table, rows []cells.Row) []cells.Row {
	all, voided, statuses := len(rows), 0, newStatusReader(t)
	rows = slices.DeleteFunc(rows, func(row cells.Row) bool {
		isVoid := statuses.isVoid(row) || isBelowZero(row.Text("demand"))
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
func (s *stopTable) datesOf(rows []cells.Row, order string) map[string]time.Time {
	first := map[string]model.Fault{}
	for _, row := range slices.Backward(rows) {
		if cell := cells.WithoutTime(row.Text("date")); !cells.IsBlank(cell) {
			first[cell] = row.Place("date")
		}
	}
	if len(first) == 0 {
		return nil
	}
	explainDateColumn(s.Table)
	return cells.ReadDates(first, order, s.Report)
}
